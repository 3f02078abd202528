//! Patterns and sets of characters, in the spellings that people borrow from other tools.

use itertools::Itertools;

use super::class::characters;
use super::ranges::is_bare_range;
use super::spelling::{class_len, is_name_char, is_series, literal_text, quoted_len};
use crate::char_set::CharSet;
use crate::text::{is_space, run_len};

/// What may stand before and after a pattern in quotes.
const WRAPPERS: [(&str, &str); 8] = [
    ("r", ""),
    ("#", ""),
    ("re", ""),
    ("regex", ""),
    ("re(", ")"),
    ("regex(", ")"),
    ("regexp(", ")"),
    ("pattern(", ")"),
];

/// Slashes are common terminals, so a pattern needs a class, an escape, or to end in a repetition.
pub fn is_regular(text: &str) -> bool {
    text.contains(['[', '\\'])
        || text.contains(".*")
        || text.contains(".+")
        || (text.starts_with(|c| is_name_char(c) || c == '(')
            && text.ends_with(['+', '*', '?'])
            && !text.contains(is_space))
}

/// The pattern and the whole length of `r"[0-9]+"`, `#'[0-9]+'` or `RE("[0-9]+")`.
pub fn wrapped(line: &str) -> Option<(&str, usize)> {
    WRAPPERS.into_iter().find_map(|(before, after)| {
        let (start, rest) = line.split_at_checked(before.len())?;
        if !start.eq_ignore_ascii_case(before) || !rest.starts_with(['"', '\'']) {
            return None;
        }
        let (quoted, rest) = rest.split_at(quoted_len(rest)?);
        let inner = &quoted[1..quoted.len() - 1];
        // In `r' [ r' ]` the quotes are primes.
        let is_pattern = is_regular(inner) && !inner.starts_with(is_space);
        (is_pattern && rest.starts_with(after))
            .then_some((inner, before.len() + quoted.len() + after.len()))
    })
}

/// `\.` or `\(`, as a pattern writes a mark that would else be an operator.
pub fn starts_escaped_mark(text: &str) -> bool {
    text.strip_prefix('\\').is_some_and(|rest| rest.starts_with(|c| ".()[]{}*+?^$".contains(c)))
}

/// The length of `U+000A`.
pub fn code_point_len(text: &str) -> Option<usize> {
    let rest = text.strip_prefix("U+")?;
    let digits = &rest[..run_len(rest, is_name_char)];
    ((4..=6).contains(&digits.len()) && digits.bytes().all(|it| it.is_ascii_hexdigit()))
        .then_some(2 + digits.len())
}

/// The characters of `"a..z"`, `"0-9"` or `"a-z|A-Z"`.
pub fn quoted_range(quoted: &str) -> Option<CharSet> {
    let inner = quoted.get(1..quoted.len() - 1)?;
    if inner.split('|').all(is_bare_range) {
        return characters(&format!("[{}]", inner.replace('|', "")));
    }
    let mut chars = inner.chars();
    let (first, last) = (chars.next()?, chars.next_back()?);
    let is_range = matches!(chars.as_str(), ".." | "...") && is_series(first, last);
    is_range.then(|| CharSet::range(first, last))
}

/// What is between the quotes of `"[a-z]+"`, `"--.*"` or `"u8|u16"`, which no language has as a keyword.
pub fn quoted_pattern(quoted: &str) -> Option<&str> {
    let inner = quoted.get(1..quoted.len() - 1).filter(|it| it.len() > 2)?;
    let has_class =
        inner.match_indices('[').take(8).any(|(at, _)| class_len(&inner[at..]).is_some());
    let has_repetition =
        [r"\d+", r"\w+", r"\s+", r"\d*", r"\w*", r"\s*"].iter().any(|it| inner.contains(it))
            || (inner.len() > 3 && inner.contains(".*"));
    let is_choice = inner.contains('|')
        && inner.split('|').all(|it| it.len() > 1 && it.chars().all(is_name_char));
    let is_posix = inner.contains("[:") && inner.contains(":]") && inner.len() > 8;
    (has_class || is_posix || has_repetition || is_choice).then_some(inner)
}

/// The length of `[01]`, `[xX]` or `[*/]`, which may as well be an option.
pub fn listed_class_len(line: &str) -> Option<usize> {
    let inner = &line[1..line.find(']')?];
    let is_list = inner.len() > 1
        && inner.chars().all(|c| c.is_ascii_graphic() && !"[|".contains(c))
        && inner.chars().all_unique()
        && !(inner.contains('<') && inner.contains(char::is_alphabetic));
    is_list.then_some(inner.len() + 2)
}

/// The characters and the length of `~"x"`, `^[a-z]` or `~('"' | '\n')`: all but those.
pub fn complement(line: &str) -> Option<(CharSet, usize)> {
    let operand = line.strip_prefix(['~', '^', '¬'])?;
    let (set, rest) = listed_sets(operand).or_else(|| operand_set(operand))?;
    Some((set.complement(), line.len() - rest.len()))
}

/// `('a' | 'b')` or `["a", "b"]`, and the text after it.
fn listed_sets(text: &str) -> Option<(CharSet, &str)> {
    let (mut rest, mut ranges) = (text.strip_prefix(['(', '['])?, Vec::new());
    if rest.starts_with('\\') && text.starts_with('[') {
        return None;
    }
    loop {
        let (set, after) = operand_set(rest.trim_start_matches(is_space))?;
        ranges.extend(set.ranges());
        let after = after.trim_start_matches(is_space);
        match after.strip_prefix(['|', ',']) {
            Some(more) => rest = more,
            None => return Some((ranges.into_iter().collect(), after.strip_prefix([')', ']'])?)),
        }
    }
}

/// One character in quotes, one escape or one class, and the text after it.
fn operand_set(text: &str) -> Option<(CharSet, &str)> {
    if let Some(len) = quoted_len(text) {
        let only = literal_text(&text[..len]).chars().exactly_one().ok()?;
        return Some((CharSet::range(only, only), &text[len..]));
    }
    let len = match text.as_bytes() {
        [b'[', ..] => class_len(text).or_else(|| listed_class_len(text))?,
        [b'\\', next, ..] if next.is_ascii() && run_len(&text[1..], is_name_char) < 2 => 2,
        _ => return None,
    };
    Some((characters(&text[..len])?, &text[len..]))
}
