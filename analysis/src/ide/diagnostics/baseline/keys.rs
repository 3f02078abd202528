//! Keys by which the pieces of two grammars are compared. They hold names, and no places or numbers.

use std::hash::{DefaultHasher, Hash, Hasher};

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::marks::Mark;
use crate::code::Code;
use crate::grammar::{
    Alternative, Element, ElementKind, Grammar, Nonterminal, NonterminalKind, RuleSet, Symbol,
    Symbols,
};

/// An exact key, and a rough one for when the exact one has no match.
pub type Key = [u64; 2];

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Which of the `new` keys are left once each `old` one has taken one, exactly or else roughly.
pub fn unmatched(old: impl Iterator<Item = Key>, new: impl Iterator<Item = Key>) -> Vec<bool> {
    let mut exact = old.map(|[exact, rough]| (exact, rough)).into_group_map();
    let left = new.map(|[key, rough]| match exact.get_mut(&key).and_then(Vec::pop) {
        Some(_) => None,
        None => Some(rough),
    });
    let left = left.collect_vec();
    let mut rough = exact.into_values().flatten().counts();
    let mut is_left = |key: u64| match rough.get_mut(&key) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    };
    left.into_iter().map(|key| key.is_some_and(&mut is_left)).collect()
}

/// All rules that only one of the grammars has share one key, so that a rename changes nothing.
pub struct Keys<'a> {
    shared: FxHashSet<&'a str>,
}

impl<'a> Keys<'a> {
    pub fn new(old: &'a RuleSet, new: &'a RuleSet) -> Self {
        let names = |rules: &'a RuleSet| rules.symbols.written().map(|it| rules.symbols.name(it));
        let old: FxHashSet<_> = names(old).collect();
        Self { shared: names(new).filter(|name| old.contains(name)).collect() }
    }

    pub fn is_shared(&self, symbols: &Symbols, rule: Nonterminal) -> bool {
        self.shared.contains(symbols.name(rule))
    }

    fn of_symbol(&self, symbols: &Symbols, symbol: Symbol) -> u64 {
        let Some(rule) = symbol.nonterminal() else { return hash(symbols.name(symbol)) };
        let owner = self.shared.get(symbols.name(symbols.owner(rule)));
        match symbols.nonterminals[rule].kind {
            NonterminalKind::Written | NonterminalKind::Goal => hash((0, owner)),
            NonterminalKind::MidRuleAction { .. } => hash((1, owner)),
            NonterminalKind::Helper { repeat, .. } => hash((2, owner, repeat)),
        }
    }

    /// Roughly, a conflict is the same while it is in the same rule and on the same token.
    pub fn of_mark(&self, grammar: &Grammar, mark: &Mark) -> Key {
        let (symbols, head) = (&grammar.symbols, grammar.head(mark.production));
        let body =
            if mark.code == Code::LeftRecursion { &[] } else { grammar.body(mark.production) };
        let all = [head.into()].into_iter().chain(body.iter().copied());
        let production = all.map(|it| self.of_symbol(symbols, it)).collect_vec();
        let what = (mark.code, mark.token.map(|token| symbols.name(token)));
        [hash((what, production)), hash((what, symbols.name(symbols.owner(head))))]
    }

    pub fn of_alternative(&self, symbols: &Symbols, head: Nonterminal, it: &Alternative) -> u64 {
        hash((self.of_symbol(symbols, head.into()), self.of_body(symbols, it)))
    }

    fn of_body(&self, symbols: &Symbols, alternative: &Alternative) -> u64 {
        let key = |element: &Element| match &element.kind {
            ElementKind::Symbol(symbol) => self.of_symbol(symbols, *symbol),
            ElementKind::Group(repeat, group) => {
                hash((repeat, group.iter().map(|it| self.of_body(symbols, it)).collect_vec()))
            }
        };
        let prec = alternative.prec.map(|token| symbols.name(token));
        hash((alternative.elements.iter().map(key).collect_vec(), prec))
    }
}
