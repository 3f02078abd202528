//! Tests of the reader, from text to tree.

mod borrowed;
mod errors;
mod loose;
mod oddities;
mod properties;
pub mod random;
mod readings;

use itertools::Itertools;

use super::{Bnf, Notation};
use crate::formats::{self, Format, Hints, Parsed};
use crate::syntax::{Alternative, Element, ElementKind, Form, Repeat, SyntaxTree};

pub fn read(text: &str) -> SyntaxTree {
    SyntaxTree::clone(&parsed(text, None).tree)
}

pub fn parsed(text: &str, previous: Option<&Parsed>) -> Parsed {
    formats::read(text.into(), &Hints::default(), previous)
}

pub fn notation(format: &dyn Format) -> Option<&Notation> {
    Some(&format.downcast::<Bnf>()?.notation)
}

/// Each rule in one spelling: literals are quoted, and groups are in `⟦ ⟧`.
pub fn rules(tree: &SyntaxTree) -> Vec<String> {
    let rules = tree.items.iter().filter_map(|item| item.rule());
    rules.map(|rule| format!("{} → {}", rule.head.text, choice(&rule.alternatives))).collect()
}

fn choice(alternatives: &[Alternative]) -> String {
    alternatives.iter().map(sequence).join(" | ")
}

fn spell(element: &Element) -> String {
    match &element.kind {
        ElementKind::Symbol(name) if name.form == Form::Literal => format!("'{}'", name.text),
        ElementKind::Symbol(name) => name.text.replace(' ', "·"),
        ElementKind::Group(repeat, alternatives) => {
            let operator = match repeat {
                Repeat::Once => "",
                Repeat::Optional => "?",
                Repeat::ZeroOrMore => "*",
                Repeat::OneOrMore => "+",
            };
            format!("⟦{}⟧{operator}", choice(alternatives))
        }
        ElementKind::Count(operand, least, most) => format!(
            "{}{{{least},{}}}",
            spell(operand),
            most.map(|it| it.to_string()).unwrap_or_default()
        ),
        ElementKind::Except(sides) => format!("⟦{} − {}⟧", spell(&sides[0]), spell(&sides[1])),
        ElementKind::Implied(kind) => {
            spell(&Element { span: element.span, kind: (**kind).clone() })
        }
        ElementKind::EndMarker | ElementKind::MidRuleAction => "⊣".to_owned(),
    }
}

fn sequence(alternative: &Alternative) -> String {
    let elements = alternative.elements.iter().map(spell);
    let prec = alternative.prec.iter().map(|name| format!("%prec {}", name.text));
    Some(elements.chain(prec).join(" ")).filter(|text| !text.is_empty()).unwrap_or("ε".into())
}

/// The rules, then each problem and note with the text that it is on.
pub fn describe(tree: &SyntaxTree) -> String {
    let problems = tree.items.iter().flat_map(|item| {
        item.problems
            .iter()
            .map(|problem| (problem.code, item.range(problem.span), &problem.message))
    });
    let notes = tree.notes.iter().map(|note| (note.code, note.range, &note.message));
    let messages = problems
        .chain(notes)
        .map(|(code, range, message)| format!("{code} at «{}»: {message}", &tree.text[range]));
    rules(tree).into_iter().chain(messages).map(|line| line + "\n").collect()
}
