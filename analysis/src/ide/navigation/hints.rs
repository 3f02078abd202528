//! FIRST and FOLLOW, written beside each rule.

use text_size::{TextRange, TextSize};

use crate::grammar::{Nonterminal, Symbols};
use crate::ide::file::GrammarFile;
use crate::ide::words;
use crate::sets::TerminalSet;

/// A hint shares its line with a rule. Hover shows more.
const MOST_TOKENS: usize = 6;

/// Text to show at a place, which is no part of the file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// The end of the line that a nonterminal's first rule starts on.
    pub offset: TextSize,
    /// Plain text.
    pub text: String,
}

pub fn hints(file: &GrammarFile, range: TextRange) -> Vec<Hint> {
    let Some(facts) = file.facts() else { return Vec::new() };
    let (symbols, sets) = (&facts.rules.symbols, facts.ll_sets());
    let mut hints = Vec::new();
    for head in symbols.written() {
        let Some(offset) = end_of_first_line(file, head).filter(|&it| range.contains_inclusive(it))
        else {
            continue;
        };
        let first = spell(symbols, &sets.first[head], sets.nullable[head]);
        let follow = spell(symbols, &sets.follow[head], false);
        hints.extend(
            [format!("FIRST {first}"), format!("FOLLOW {follow}")]
                .map(|text| Hint { offset, text }),
        );
    }
    hints
}

/// Where several rules share a line, it is the end of the rule.
fn end_of_first_line(file: &GrammarFile, head: Nonterminal) -> Option<TextSize> {
    // Of the nonterminals that one rule gives, as a template does, the first stands for it.
    let (item, rule) = file
        .definitions(head)
        .next()
        .filter(|(item, _)| file.rule_at(item.full_range()) == Some(head))?;
    let rest = TextRange::new(item.range(rule.head.span).end(), item.full_range().end());
    Some(rest.start() + TextSize::of(file.text()[rest].split(['\r', '\n']).next()?.trim_end()))
}

fn spell(symbols: &Symbols, tokens: &TerminalSet, with_empty: bool) -> String {
    let spelled = |token| words::printable(symbols.spelling(token)).into_owned();
    let tokens = words::as_written(symbols, tokens);
    let shown = words::in_reading_order(&tokens).take(MOST_TOKENS).map(spelled);
    words::set(shown, tokens.len(), with_empty)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::super::marked::analyse;
    use super::*;
    use crate::edit::TextEdit;

    /// The text with the hints from the cursor on.
    fn hinted(marked: &str) -> String {
        let (analysis, cursor) = analyse(marked);
        let hints = analysis.hints(TextRange::new(cursor, TextSize::of(analysis.text())));
        let edits =
            hints.iter().map(|hint| TextEdit::insert(hint.offset, format!(" «{}»", hint.text)));
        TextEdit::apply(analysis.text(), &edits.collect_vec())
    }

    #[test]
    fn the_first_rule_of_each_head_has_its_sets() {
        assert_eq!(
            hinted("s -> t a\r\n   | t\r\nt -> b\r\nt -> ε"),
            "s -> t a «FIRST { a, b, ε }» «FOLLOW { $ }»\r\n   | t\r\nt -> b «FIRST { b, ε }» «FOLLOW { a, $ }»\r\nt -> ε"
        );
    }

    #[test]
    fn long_sets_are_cut_and_only_the_range_is_looked_at() {
        assert_eq!(
            hinted("s -> a\n¦t -> a | b | c | d | f | g | h | i"),
            "s -> a\nt -> a | b | c | d | f | g | h | i «FIRST { a, b, c, d, f, g, … 2 more }» «FOLLOW ∅»"
        );
    }
}
