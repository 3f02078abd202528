//! Small pieces of English that messages share.

use std::borrow::Cow;

use itertools::Itertools;

use crate::grammar::{Symbol, Symbols, Terminal};
use crate::sets::TerminalSet;

/// A user's text with control and direction characters escaped, so that it cannot steer a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(steers) {
        return text.into();
    }
    text.chars()
        .map(|c| if steers(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// A symbol as the author wrote it, in backticks.
pub fn quoted(symbols: &Symbols, symbol: impl Into<Symbol>) -> String {
    format!("`{}`", symbols.spelling(symbol))
}

/// `1 state`, `2,918 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// `2,918`.
pub fn grouped(number: usize) -> String {
    number.to_string().as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// `a`, `a and b`, `a, b and c`; past `most` items, `a, b and 7 more`.
pub fn list(
    items: impl IntoIterator<Item = String, IntoIter: ExactSizeIterator>,
    conjunction: &str,
    most: usize,
) -> String {
    let mut items = items.into_iter();
    let mut shown = items.by_ref().take(most).collect_vec();
    shown.extend(if items.len() > 1 {
        Some(format!("{} more", grouped(items.len())))
    } else {
        items.next()
    });
    match &shown[..] {
        [first @ .., last] if !first.is_empty() => {
            format!("{} {conjunction} {last}", first.join(", "))
        }
        _ => shown.concat(),
    }
}

/// `{ a, b, … 7 more, ε }` or `∅`, for a set of `size` terminals of which the first are `shown`.
pub fn set(shown: impl Iterator<Item = String>, size: usize, with_empty: bool) -> String {
    let mut shown = shown.collect_vec();
    if size > shown.len() {
        shown.push(format!("… {} more", grouped(size - shown.len())));
    }
    shown.extend(with_empty.then(|| "ε".to_owned()));
    if shown.is_empty() { "∅".to_owned() } else { format!("{{ {} }}", shown.join(", ")) }
}

/// The same tokens for people to read: a set that the author wrote stands for its parts, if all are there.
pub fn as_written(symbols: &Symbols, tokens: &TerminalSet) -> TerminalSet {
    let (mut loose, mut whole) = (tokens.clone(), Vec::new());
    for &set in &symbols.sets {
        let parts = &symbols.terminals[set].parts;
        if parts.len() > 1
            && parts.iter().all(|&it| tokens.contains(it))
            && parts.iter().any(|&it| loose.contains(it))
        {
            loose = loose.difference(&parts.iter().copied().collect());
            whole.push(set);
        }
    }
    if whole.is_empty() { loose } else { loose.iter().chain(whole).collect() }
}

/// The order in which people are shown a set: as first written, with `$` last.
pub fn in_reading_order(tokens: &TerminalSet) -> impl Iterator<Item = Terminal> + Clone + '_ {
    tokens
        .iter()
        .filter(|&token| token != Terminal::END)
        .chain(tokens.contains(Terminal::END).then_some(Terminal::END))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_read_as_english() {
        let letters = |count: usize| {
            list(["a", "b", "c", "d", "e"][..count].iter().map(|s| s.to_string()), "or", 2)
        };
        assert_eq!(
            [0, 1, 2, 3, 5].map(letters),
            ["", "a", "a or b", "a, b or c", "a, b or 3 more"]
        );
        assert_eq!([count(1, "rule"), count(1_234_567, "rule")], ["1 rule", "1,234,567 rules"]);
    }

    #[test]
    fn control_characters_become_visible() {
        assert_eq!(printable("é\u{1b}[31m\n\u{202e}"), r"é\u{1b}[31m\n\u{202e}");
    }
}
