//! The grammar as its author wrote it, with names resolved.

use std::sync::Arc;

use index_vec::IndexVec;

use super::{Compiled, Nonterminal, Origin, Repeat, Symbol, Symbols, Terminal};
use crate::graph::Graph;

/// Equal rule sets have equal analyses, whatever their texts looked like.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSet {
    pub symbols: Symbols,
    /// The alternatives of each nonterminal, gathered from all rules with that head.
    pub rules: IndexVec<Nonterminal, Vec<Alternative>>,
    /// The first start symbol, which is the one taken where only one can be.
    pub start: Nonterminal,
    pub other_starts: Vec<Nonterminal>,
    /// Whether a production without `%prec` takes the precedence of its last terminal.
    pub default_precedence: bool,
    /// Whether the states that precedence cuts off stay in an LR table.
    pub keeps_unreachable_states: bool,
    /// Each rule with an exception such as `a - b`, and a rule that it names there but has in no alternative.
    pub in_exceptions: Vec<(Nonterminal, Nonterminal)>,
    /// Only where the format expands rules in its own way. It then also reports what is wrong with them,
    /// and they cannot be rewritten, since `rules` has no markers.
    pub compiled: Option<Arc<Compiled>>,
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

impl Element {
    /// `None` for a group.
    pub fn symbol(&self) -> Option<Symbol> {
        if let ElementKind::Symbol(symbol) = self.kind { Some(symbol) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ElementKind {
    Symbol(Symbol),
    /// Nested at most [`crate::limits::NESTING`] deep.
    Group(Repeat, Vec<Alternative>),
}

impl RuleSet {
    pub fn starts(&self) -> impl Iterator<Item = Nonterminal> + Clone + '_ {
        std::iter::once(self.start).chain(self.other_starts.iter().copied())
    }

    pub fn is_start(&self, head: Nonterminal) -> bool {
        self.starts().any(|start| start == head)
    }

    /// An edge from each rule to those that it names.
    pub fn uses(&self) -> Graph<Nonterminal> {
        let mut edges = self.in_exceptions.clone();
        for (head, choice) in self.rules.iter_enumerated() {
            for_each_symbol(choice, &mut |symbol| {
                edges.extend(symbol.nonterminal().map(|it| (head, it)))
            });
        }
        Graph::group(self.rules.len(), &edges)
    }

    /// All elements, those within groups too.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        let mut pending: Vec<&Element> =
            self.rules.iter().flatten().flat_map(|it| &it.elements).collect();
        std::iter::from_fn(move || {
            let element = pending.pop()?;
            if let ElementKind::Group(_, group) = &element.kind {
                pending.extend(group.iter().flat_map(|it| &it.elements));
            }
            Some(element)
        })
    }

    pub fn has_groups(&self) -> bool {
        self.rules.iter().any(|choice| has_groups(choice))
    }
}

fn for_each_symbol(choice: &[Alternative], visit: &mut impl FnMut(Symbol)) {
    for element in choice.iter().flat_map(|alternative| &alternative.elements) {
        match &element.kind {
            ElementKind::Symbol(symbol) => visit(*symbol),
            ElementKind::Group(_, group) => for_each_symbol(group, visit),
        }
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
