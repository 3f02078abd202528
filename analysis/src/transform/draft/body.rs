//! One alternative of a draft.

use std::rc::Rc;

use super::Term;
use crate::grammar::{Alternative, Element, ElementKind, Nonterminal, Origin, Symbol, Terminal};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Body {
    pub uses: Vec<Use>,
    pub prec: Option<Terminal>,
    /// The written alternative that it carries on, and whose comments it gets.
    pub origin: Origin,
    /// How it was made by inlining. A later change leaves it stale, so its reader must check it.
    pub term: Option<Rc<Term>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Use {
    pub symbol: Symbol,
    pub origin: Origin,
}

impl From<Nonterminal> for Use {
    fn from(head: Nonterminal) -> Self {
        Self { symbol: head.into(), origin: Origin(None) }
    }
}

impl Body {
    /// A body that carries on no alternative.
    pub fn of(uses: impl IntoIterator<Item = impl Into<Use>>) -> Self {
        Self { uses: uses.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// The same alternative with other symbols.
    pub fn with(&self, uses: impl Into<Vec<Use>>) -> Self {
        Self { uses: uses.into(), term: None, ..*self }
    }

    pub fn without_first(&self, count: usize) -> Self {
        self.with(&self.uses[count..])
    }

    pub fn then(mut self, next: Nonterminal) -> Self {
        self.uses.push(next.into());
        self
    }

    pub fn with_in_place(&self, position: usize, inner: &Self) -> Self {
        let uses = [&self.uses[..position], &inner.uses, &self.uses[position + 1..]].concat();
        let origin = if self.origin.0.is_some() { self.origin } else { inner.origin };
        Self {
            uses,
            prec: self.prec.or(inner.prec),
            origin,
            term: Term::inlining(self, position, inner),
        }
    }

    pub fn first(&self) -> Option<Nonterminal> {
        self.uses.first()?.symbol.nonterminal()
    }

    pub fn last(&self) -> Option<Nonterminal> {
        self.uses.last()?.symbol.nonterminal()
    }

    /// The nonterminal that is the whole body.
    pub fn unit(&self) -> Option<Nonterminal> {
        self.first().filter(|_| self.uses.len() == 1)
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.uses.iter().filter_map(|used| used.symbol.nonterminal())
    }

    pub fn symbols(&self) -> Vec<Symbol> {
        self.uses.iter().map(|used| used.symbol).collect()
    }

    pub(super) fn to_alternative(&self, origin: Origin) -> Alternative {
        let element =
            |used: &Use| Element { kind: ElementKind::Symbol(used.symbol), origin: used.origin };
        Alternative { elements: self.uses.iter().map(element).collect(), prec: self.prec, origin }
    }
}
