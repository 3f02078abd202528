//! Alternatives that are written twice in one rule or group.

use rustc_hash::FxHashMap;

use super::{Alternative, Element, ElementKind, Nonterminal, Origin, RuleSet};

#[derive(Debug)]
pub struct Duplicate {
    pub head: Nonterminal,
    pub first: Origin,
    pub again: Alternative,
}

impl RuleSet {
    pub fn duplicates(&self) -> Vec<Duplicate> {
        let mut found = Vec::new();
        let mut choices: Vec<(Nonterminal, &Vec<Alternative>)> =
            self.rules.iter_enumerated().collect();
        while let Some((head, choice)) = choices.pop() {
            let mut seen: FxHashMap<&[Element], &Alternative> =
                FxHashMap::with_capacity_and_hasher(choice.len(), Default::default());
            for alternative in choice {
                let first = *seen.entry(&alternative.elements).or_insert(alternative);
                if !std::ptr::eq(first, alternative) {
                    found.push(Duplicate { head, first: first.origin, again: alternative.clone() });
                }
                choices.extend(alternative.elements.iter().filter_map(
                    |element| match &element.kind {
                        ElementKind::Group(_, group) => Some((head, group)),
                        ElementKind::Symbol(_) => None,
                    },
                ));
            }
        }
        found
    }
}
