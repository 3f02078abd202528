//! The grammar as its author wrote it, with names resolved.

use index_vec::IndexVec;

use super::{Nonterminal, Origin, Repeat, Symbol, Symbols, Terminal};

/// Equal rule sets have equal analyses, whatever their texts looked like.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSet {
    pub symbols: Symbols,
    /// The alternatives of each nonterminal, gathered from all rules with that head.
    pub rules: IndexVec<Nonterminal, Vec<Alternative>>,
    pub start: Nonterminal,
    /// Whether a production without `%prec` takes the precedence of its last terminal.
    pub default_precedence: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Alternative {
    pub elements: Vec<Element>,
    /// The terminal after `%prec`.
    pub prec: Option<Terminal>,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    pub kind: ElementKind,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ElementKind {
    Symbol(Symbol),
    /// Nested at most [`crate::limits::NESTING`] deep.
    Group(Repeat, Vec<Alternative>),
}

impl RuleSet {
    pub fn has_groups(&self) -> bool {
        self.rules.iter().any(|choice| has_groups(choice))
    }
}

pub fn has_groups(choice: &[Alternative]) -> bool {
    let mut elements = choice.iter().flat_map(|alternative| &alternative.elements);
    elements.any(|element| matches!(element.kind, ElementKind::Group(..)))
}

/// Where a spelled group or alternative is cut short, in bytes.
const SPELLING_WIDTH: usize = 60;

impl Symbols {
    /// A group in postfix EBNF, such as `("," item)*`. A long one is cut short.
    pub fn spell_group(&self, repeat: Repeat, alternatives: &[Alternative]) -> String {
        let mut text = String::new();
        self.write_group(&mut text, repeat, alternatives);
        text
    }

    /// An alternative in postfix EBNF. A long one is cut short.
    pub fn spell_alternative(&self, alternative: &Alternative) -> String {
        let mut text = String::new();
        self.write_alternative(&mut text, alternative);
        text
    }

    fn write_group(&self, text: &mut String, repeat: Repeat, alternatives: &[Alternative]) {
        let is_one_symbol = matches!(alternatives, [only] if matches!(only.elements[..], [Element { kind: ElementKind::Symbol(_), .. }]));
        let (open, close) =
            if is_one_symbol && repeat != Repeat::Once { ("", "") } else { ("(", ")") };
        text.push_str(open);
        write_joined(text, alternatives, " | ", |text, alternative| {
            self.write_alternative(text, alternative)
        });
        text.push_str(close);
        text.push_str(match repeat {
            Repeat::Once => "",
            Repeat::Optional => "?",
            Repeat::ZeroOrMore => "*",
            Repeat::OneOrMore => "+",
        });
    }

    fn write_alternative(&self, text: &mut String, alternative: &Alternative) {
        if alternative.elements.is_empty() {
            text.push('ε');
        }
        write_joined(text, &alternative.elements, " ", |text, element| match &element.kind {
            ElementKind::Symbol(symbol) => text.push_str(self.spelling(*symbol)),
            ElementKind::Group(repeat, alternatives) => {
                self.write_group(text, *repeat, alternatives)
            }
        });
    }
}

fn write_joined<T>(
    text: &mut String,
    parts: &[T],
    separator: &str,
    write: impl Fn(&mut String, &T),
) {
    for (index, part) in parts.iter().enumerate() {
        if index > 0 {
            text.push_str(separator);
        }
        if text.len() > SPELLING_WIDTH {
            return text.push('…');
        }
        write(text, part);
    }
}
