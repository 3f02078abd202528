//! What a file means by `{ x }`, where that is not EBNF's "any number".

use itertools::Itertools;
use text_size::TextRange;

use crate::syntax::{Element, ElementKind, Repeat, SyntaxTree, TokenKind};

/// What the keys of grammars say. The first that a line has decides.
const MEANINGS: [(&str, Repeat); 13] = [
    ("zero or one", Repeat::Optional),
    ("0 or 1", Repeat::Optional),
    ("zero", Repeat::ZeroOrMore),
    ("0 or more", Repeat::ZeroOrMore),
    ("none", Repeat::ZeroOrMore),
    ("one or more", Repeat::OneOrMore),
    ("1 or more", Repeat::OneOrMore),
    ("at least on", Repeat::OneOrMore),
    ("repe", Repeat::ZeroOrMore),
    ("any number", Repeat::ZeroOrMore),
    ("many", Repeat::ZeroOrMore),
    ("option", Repeat::Optional),
    ("group", Repeat::Once),
];

pub struct Evidence {
    /// The first braces without an operator.
    pub range: TextRange,
    pub meaning: Repeat,
    pub reason: &'static str,
}

pub fn other_meaning(tree: &SyntaxTree) -> Option<Evidence> {
    memchr::memchr(b'{', tree.text.as_bytes())?;
    let groups = tree.elements().filter(|(it, _)| matches!(it.kind, ElementKind::Group(..)));
    let braced = groups.map(|it| it.1).filter(|&it| tree.text[it].starts_with('{')).collect_vec();
    let plain = braced.iter().filter(|&&it| tree.text[it].ends_with('}')).collect_vec();
    let range = **plain.first()?;
    if let Some(meaning) = key(tree) {
        let reason = "the file's own key says so";
        return (meaning != Repeat::ZeroOrMore).then_some(Evidence { range, meaning, reason });
    }
    let starred = braced.iter().filter(|&&it| tree.text[it].ends_with(['*', '?'])).count();
    if starred >= plain.len() {
        let reason = "others have an operator after them";
        return Some(Evidence { range, meaning: Repeat::Once, reason });
    }
    let written = |wanted: Repeat| {
        let is_it = |(it, range): &(&Element, TextRange)| {
            matches!(it.kind, ElementKind::Group(repeat, _) if repeat == wanted)
                && !tree.text[*range].starts_with('{')
        };
        tree.elements().filter(is_it).count()
    };
    let reason = "the file repeats with `*` and has no other options";
    (written(Repeat::ZeroOrMore) >= plain.len().max(3) && written(Repeat::Optional) == 0)
        .then_some(Evidence { range, meaning: Repeat::Optional, reason })
}

/// The meaning that a comment such as `{ x } is optional` gives.
fn key(tree: &SyntaxTree) -> Option<Repeat> {
    let remarks =
        tree.tokens().filter(|it| matches!(it.0, TokenKind::Comment | TokenKind::Skipped));
    remarks.flat_map(|(_, range)| tree.text[range].split(['\n', '\r'])).find_map(|line| {
        let (before, rest) = line.split_once('{')?;
        let (inner, after) = rest.split_once('}')?;
        let is_example =
            inner.split_whitespace().count() <= 1 && !after.starts_with(['*', '+', '?']);
        // One line may explain several kinds of bracket, each before its words or each after them.
        let is_first = !before
            .split(['[', '('])
            .find(|it| it.contains(char::is_alphabetic))
            .is_some_and(|it| meaning(it).is_some() && !it.contains([']', ')']));
        let words = if is_first {
            after.split(['[', '(', '{']).next()
        } else {
            before.rsplit([']', ')']).next()
        };
        meaning(words.filter(|_| is_example)?)
    })
}

fn meaning(words: &str) -> Option<Repeat> {
    let words = words.to_lowercase();
    MEANINGS.into_iter().find(|(phrase, _)| words.contains(phrase)).map(|(_, meaning)| meaning)
}
