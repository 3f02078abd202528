//! Trials of forms that authors borrow from programming languages and parser generators.

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::reading::Reading;
use super::review::heads;
use super::tally::Sign;
use super::trials::Trial;
use crate::formats::bnf::lexer::window;
use crate::formats::bnf::ranges::is_whole_series;
use crate::formats::bnf::spelling::{is_name_char, tagged_token};
use crate::syntax::{SyntaxTree, TokenKind};
use crate::text::run_len;

/// Where `mark` is read as a symbol or a bracket of its own.
fn places<'a>(tree: &'a SyntaxTree, mark: &'a str) -> impl Iterator<Item = TextRange> + 'a {
    let found = memchr::memmem::find_iter(tree.text.as_bytes(), mark);
    found.filter_map(move |at| {
        let (kind, range) = tree.token_at(TextSize::new(at as u32))?;
        (matches!(kind, TokenKind::Symbol | TokenKind::Meta) && &tree.text[range] == mark)
            .then_some(range)
    })
}

fn after(tree: &SyntaxTree, range: TextRange) -> &str {
    window(&tree.text[range.end().into()..])
}

/// `sign = "+" || "-"`
pub fn double_bars(reading: &Reading) -> Option<Trial> {
    let tree = &reading.tree;
    if reading.pins.double_bars.is_some() || !reading.tally()[Sign::QuotedPunctuation].any() {
        return None;
    }
    let range = places(tree, "||").find(|&range| {
        tree.text[..range.start().into()].trim_end().ends_with(['"', '\''])
            && after(tree, range).trim_start().starts_with(['"', '\''])
    })?;
    let message = "`||` is read as parting alternatives, not as a terminal".to_owned();
    let titles = ["Keep it between alternatives", "Read `||` as a terminal"];
    Some(Trial::noted("double-bars", "no-double-bars", range, message, titles).likelier())
}

/// `sum : sum "+" term -> add`. It takes several arrows, most of them before a word that is no symbol.
pub fn arrow_actions(reading: &Reading) -> Option<Trial> {
    let (tree, tally) = (&reading.tree, reading.tally());
    if reading.pins.arrow_actions.is_some() || !tally[Sign::QuotedPunctuation].any() {
        return None;
    }
    let arrows =
        places(tree, "->").chain(places(tree, "=>")).sorted_by_key(|it| it.start()).collect_vec();
    let &[range, _, ..] = &arrows[..] else { return None };
    if tree.rules().any(|(item, rule)| matches!(&tree.text[item.range(rule.operator)], "->" | "=>"))
    {
        return None;
    }
    let uses = tree.names_in_bodies().map(|(name, _)| name.text.as_str()).counts();
    let heads = heads(tree);
    let words = arrows.iter().map(|&range| {
        let rest = after(tree, range).trim_start();
        &rest[..run_len(rest, is_name_char)]
    });
    let is_new =
        |(word, times): &(&str, usize)| !heads.contains(word) && uses.get(word) == Some(times);
    let new: usize = words.counts().into_iter().filter(is_new).map(|(_, times)| times).sum();
    let message = format!(
        "`{}` and what follows it are skipped as an action, not read as symbols",
        &tree.text[range]
    );
    let titles = ["Keep skipping what follows an arrow", "Read arrows as terminals"];
    (2 * new > arrows.len()).then(|| {
        Trial::noted("arrow-actions", "no-arrow-actions", range, message, titles).likelier()
    })
}

/// `KEYWORD(if)` and `KEYWORD(do)`, whose parentheses would group nothing.
pub fn tagged_tokens(reading: &Reading) -> Option<Trial> {
    let tree = &reading.tree;
    if reading.pins.tagged_tokens.is_some() || !reading.notation.is_strict_ebnf() {
        return None;
    }
    let names = tree
        .names_in_bodies()
        .filter(|(_, range)| tree.text[range.end().into()..].starts_with('('));
    let tagged = names.filter_map(|(_, range)| {
        let (tag, value) = tagged_token(window(&tree.text[range.start().into()..]))?;
        Some((range, tag, value))
    });
    let tagged = tagged.collect_vec();
    let range = tagged.iter().map(|it| it.0).min_by_key(|it| it.start())?;
    let heads = heads(tree);
    let new = tagged.iter().filter(|(_, _, value)| !heads.contains(value)).count();
    let is_likely =
        new > 1 && 2 * new > tagged.len() && tagged.iter().all(|(_, tag, _)| !heads.contains(tag));
    let message = format!("`{}` and its parentheses are read as one terminal", &tree.text[range]);
    let titles = ["Keep each as one terminal", "Read the parentheses as a group"];
    is_likely.then(|| {
        Trial::noted("tagged-tokens", "no-tagged-tokens", range, message, titles).likelier()
    })
}

/// `[ a | b ]*` and `[ c ]?`: there is no point in repeating an option, or in making it optional.
pub fn grouping_brackets(reading: &Reading) -> Option<Trial> {
    let tree = &reading.tree;
    if reading.pins.grouping_brackets.is_some() || reading.notation.ebnf.is_none() {
        return None;
    }
    let closings = places(tree, "]")
        .filter(|it| tree.token_at(it.start()).is_some_and(|(kind, _)| kind == TokenKind::Meta));
    let closings = closings.collect_vec();
    let before = |marks: &'static [char]| {
        closings.iter().filter(move |&&it| after(tree, it).starts_with(marks))
    };
    let &range = before(&['*', '+']).next()?;
    let (marked, optional) = (before(&['*', '+', '?']).count(), before(&['?']).count());
    // Some write `[ x ]` for an option and `[ x ]*` for a repetition.
    let is_likely =
        marked > 1 && (marked == closings.len() || (optional > 0 && 2 * marked >= closings.len()));
    let message = "square brackets are read as plain groups, not as options, since most have an operator after them".to_owned();
    let titles = ["Keep reading them as groups", "Read them as options"];
    is_likely.then(|| {
        Trial::noted("grouping-brackets", "optional-brackets", range, message, titles).likelier()
    })
}

/// `letter -> a - z | A - Z`, where none of the ends has a rule.
pub fn spaced_ranges(reading: &Reading) -> Option<Trial> {
    let tree = &reading.tree;
    let alternatives = tree.rules().filter(|_| reading.pins.spaced_ranges.is_none());
    let alternatives = alternatives
        .flat_map(|(item, rule)| rule.alternatives.iter().map(|it| item.range(it.span)));
    let ranges = alternatives.filter_map(|range| {
        let (low, "-", high) = tree.text[range].split_whitespace().collect_tuple()? else {
            return None;
        };
        is_whole_series(low.parse().ok()?, high.parse().ok()?).then_some((range, [low, high]))
    });
    let ranges = ranges.collect_vec();
    let (&(range, _), heads) = (ranges.first()?, heads(tree));
    let message = format!("`{}` is read as a range, not as three symbols", &tree.text[range]);
    let titles = ["Keep it as a range", "Read it as three symbols"];
    ranges.iter().flat_map(|it| it.1).all(|end| !heads.contains(end)).then(|| {
        Trial::noted("spaced-ranges", "no-spaced-ranges", range, message, titles).likelier()
    })
}
