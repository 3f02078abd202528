//! Doubts that take the whole tree to see or to mend. Most are looked for only if a rule hints at them.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use super::notes::{Answer, Doubt};
use super::oddities::oddities;
use super::survey::Observations;
use super::tally::Sign;
use crate::edit::TextEdit;
use crate::formats::bnf::marks::Angles;
use crate::formats::bnf::notation::Notation;
use crate::formats::bnf::pins::Pins;
use crate::syntax::{DirectiveKind, ElementKind, Form, SyntaxTree};
use crate::text::{is_line_end, is_space};

/// So many doubts of one kind get a note at a time.
const MOST_OF_A_KIND: usize = 8;

pub type Names<'a> = FxHashSet<&'a str>;

/// Adds to `doubts`, but not where there is one already.
pub fn review(
    tree: &SyntaxTree,
    notation: &Notation,
    observations: &Observations,
    pins: &Pins,
    doubts: &mut Vec<Doubt>,
) {
    let tally = observations.tally(notation.weak_operator);
    let rules = tally[Sign::Rule].count;
    let heads = heads(tree);
    let mut found = Vec::new();
    if tally[Sign::AngledHead].count == rules && pins.bare_terminals.is_none() {
        found.extend(keywords(tree));
    }
    if tally[Sign::HyphenatedWord].any() && pins.juxtaposed != Some(false) {
        found.extend(joined_heads(tree, &heads, notation));
    }
    let commas = tally[Sign::FinalComma].count;
    if commas > 0 && rules > 1 && commas + 1 >= rules && pins.commas.is_none() {
        found.extend(final_commas(tree));
    }
    if tally[Sign::EquationNumber].any() && !notation.no_trailing_comments {
        found.extend(equation_numbers(tree));
    }
    if tally[Sign::BracketedWord].any()
        && notation.ebnf.is_some()
        && pins.style.is_none()
        && pins.listed_classes.is_none()
    {
        found.extend(class(tree, &heads, tally[Sign::Class].any()));
    }
    if tally[Sign::Prose].any() && pins.prose.is_none() {
        found.extend(prose(tree, &heads, notation));
    }
    if tally[Sign::DoubledBar].any() && !notation.bar_less {
        found.push(doubled_bar(tree, tally[Sign::DoubledBar].first));
    }
    found.retain(|new| doubts.iter().all(|old| old.range.start() != new.range.start()));
    doubts.extend(found);
    oddities(tree, notation, &tally, pins, &heads, doubts);
}

pub fn heads(tree: &SyntaxTree) -> Names<'_> {
    tree.rules().map(|(_, rule)| rule.head.text.as_str()).collect()
}

pub fn bare_names(tree: &SyntaxTree) -> impl Iterator<Item = (&str, TextRange)> {
    let bare = tree.names_in_bodies().filter(|(name, _)| name.form == Form::Bare);
    bare.map(|(name, range)| (name.text.as_str(), range))
}

/// The uses of rules that have no angle brackets.
pub fn bare_heads(tree: &SyntaxTree) -> impl Iterator<Item = (&str, TextRange)> {
    let heads = heads(tree);
    bare_names(tree).filter(move |(name, _)| heads.contains(name))
}

/// Replaces each bare mention of `name`.
fn respell(tree: &SyntaxTree, name: &str, title: &str, new: &str) -> Answer {
    let mentions = bare_names(tree).filter(|(other, _)| *other == name);
    Answer::Edit(title.into(), mentions.map(|(_, range)| TextEdit::replace(range, new)).collect())
}

fn quote(tree: &SyntaxTree, name: &str) -> Answer {
    respell(tree, name, "Quote it, as a terminal", &format!("\"{name}\""))
}

/// The second word of `<if> ::= if b then <s>`.
fn keywords(tree: &SyntaxTree) -> Vec<Doubt> {
    let words = bare_heads(tree).unique_by(|it| it.0);
    let doubts = words.take(MOST_OF_A_KIND).map(|(name, range)| Doubt {
        range,
        message: format!("`{name}` is read as the rule `<{name}>`, not as a terminal"),
        answers: vec![
            respell(tree, name, "Bracket it, as the rule", &format!("<{name}>")),
            quote(tree, name),
        ],
    });
    doubts.collect()
}

/// `expr-term`, where only `expr` and `term` have rules.
fn joined_heads(tree: &SyntaxTree, heads: &Names, notation: &Notation) -> Option<Doubt> {
    let declarations = tree.items.iter().filter_map(|item| match &item.with_directive()?.1.kind {
        DirectiveKind::Tokens(tokens) | DirectiveKind::Precedence(_, tokens) => Some(tokens),
        _ => None,
    });
    let declared: Names = declarations.flatten().map(|token| token.name.text.as_str()).collect();
    let (name, range) = bare_names(tree).find(|(name, _)| {
        !heads.contains(name)
            && !declared.contains(name)
            && name.split('-').all(|part| heads.contains(part))
    })?;
    let minus = if notation.is_strict_ebnf() { " \"-\" " } else { " - " };
    let spaced = name.replace('-', minus);
    Some(Doubt {
        range,
        message: format!("`{name}` is read as one terminal, not as `{spaced}`"),
        answers: vec![quote(tree, name), respell(tree, name, "Make `-` a terminal", &spaced)],
    })
}

/// The commas of `S -> A B,` and `A -> a,` above a last rule.
fn final_commas(tree: &SyntaxTree) -> Option<Doubt> {
    let ends = tree.items.iter().filter_map(|item| {
        Some(item.range(item.rule()?.alternatives.last()?.elements.last()?.span))
    });
    let commas = ends.filter(|&range| &tree.text[range] == ",").collect_vec();
    let removals = commas.iter().map(|&range| TextEdit::replace(range, "")).collect();
    Some(Doubt {
        range: *commas.first()?,
        message: "a final `,` is read as a terminal, not as the end of the rule".into(),
        answers: vec![
            Answer::pin("Keep commas as terminals", "no-commas"),
            Answer::Edit("Remove the comma after each rule".into(), removals),
        ],
    })
}

/// The `(1)` or `(4.2)` that ends a line, if it is set well apart or is one of several.
fn equation_numbers(tree: &SyntaxTree) -> Option<Doubt> {
    let alternatives = tree.items.iter().flat_map(|item| {
        item.rule().into_iter().flat_map(|rule| &rule.alternatives).map(|it| item.range(it.span))
    });
    let number =
        |range: TextRange| {
            let (before, rest) = tree.text[range].rsplit_once('(')?;
            let inner = rest.strip_suffix(')')?;
            let after = tree.text[range.end().into()..].trim_start_matches(is_space);
            let is_number = inner.starts_with(|c: char| c.is_ascii_digit())
                && inner.chars().all(|c| c.is_ascii_alphanumeric() || c == '.');
            let gap = &before[before.trim_end_matches(is_space).len()..];
            let place = TextRange::new(range.start() + TextSize::of(before), range.end());
            (is_number && !gap.is_empty() && after.chars().next().is_none_or(is_line_end))
                .then_some((place, inner, gap != " "))
        };
    let numbers = alternatives.filter_map(number).collect_vec();
    let &(range, ..) = numbers.first().filter(|(.., is_apart)| *is_apart || numbers.len() > 1)?;
    let spaces =
        numbers.iter().map(|&(at, inner, _)| TextEdit::replace(at, format!("( {inner} )")));
    let comments = numbers.iter().map(|(at, ..)| TextEdit::insert(at.start(), "// "));
    Some(Doubt {
        range,
        message: format!("`{}` is read as symbols, not as the rule's number", &tree.text[range]),
        answers: vec![
            Answer::Edit("Keep the numbers as symbols, with spaces".into(), spaces.collect()),
            Answer::Edit("Make the numbers comments".into(), comments.collect()),
        ],
    })
}

/// `[01]` or `[abc]+`: an option is seldom a number, and there is no point in repeating one.
fn class(tree: &SyntaxTree, heads: &Names, has_classes: bool) -> Option<Doubt> {
    let (range, word) = tree.elements().find_map(|(element, range)| {
        let rest = tree.text[range]
            .strip_prefix('[')
            .filter(|_| matches!(element.kind, ElementKind::Group(..)))?;
        let (word, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric())?);
        let is_class = rest.strip_prefix(']')?.starts_with(['+', '*'])
            || word.chars().all(|c| c.is_ascii_digit() || (has_classes && c.is_lowercase()));
        (is_class && word.len() > 1 && word.chars().all_unique() && !heads.contains(word))
            .then(|| (TextRange::at(range.start(), TextSize::of(word) + TextSize::of("[]")), word))
    })?;
    let replace =
        |title: &str, new| Answer::Edit(title.into(), vec![TextEdit::replace(range, new)]);
    let choice = word.chars().map(|c| format!("\"{c}\"")).join(" | ");
    Some(Doubt {
        range,
        message: format!(
            "`[{word}]` is read as an optional `{word}`, not as a class of characters"
        ),
        answers: vec![
            replace("Keep it as an option, with spaces", format!("[ {word} ]")),
            replace("Write it as a choice of characters", format!("({choice})")),
        ],
    })
}

/// Descriptions that could be symbols, or names whose rules are missing.
fn prose(tree: &SyntaxTree, heads: &Names, notation: &Notation) -> Vec<Doubt> {
    let described = tree.names_in_bodies().filter(|(name, _)| match name.form {
        Form::Described => notation.angles != Angles::Tight && !heads.contains(&*name.text),
        Form::Class => name.characters.is_none() && !name.text.starts_with(['?', '[', '"', '\'']),
        _ => false,
    });
    let doubts = described.take(MOST_OF_A_KIND).map(|(_, range)| Doubt {
        range,
        message: "these words are read as the description of one terminal".into(),
        answers: vec![
            Answer::pin("Keep descriptions as terminals", "prose"),
            Answer::pin("Read no words as descriptions", "no-prose"),
        ],
    });
    doubts.collect()
}

/// The first bar of `"+" | | "-"`.
fn doubled_bar(tree: &SyntaxTree, range: TextRange) -> Doubt {
    let before = tree.text[..range.start().into()].trim_end_matches(is_space);
    let spaces = TextRange::new(TextSize::of(before), range.end());
    Doubt {
        range,
        message: "an empty alternative is read between these two bars".into(),
        answers: vec![
            Answer::Edit(
                "Write the empty alternative".into(),
                vec![TextEdit::insert(range.end(), " ε")],
            ),
            Answer::Edit("Remove one bar".into(), vec![TextEdit::replace(spaces, "")]),
        ],
    }
}
