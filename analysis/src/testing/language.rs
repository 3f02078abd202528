//! The sentences of a grammar up to a length, as a least fixed point over the rules as written.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use crate::grammar::{Alternative, ElementKind, Nonterminal, Repeat, RuleSet, Symbol, Terminal};

/// The sentences of `root` with at most `most` tokens, by their terminals' names.
pub fn sentences(rules: &RuleSet, root: Nonterminal, most: usize) -> BTreeSet<Vec<String>> {
    languages(rules, most).remove(rules.symbols.name(root)).unwrap()
}

/// The same for each nonterminal, by its name.
pub fn languages(rules: &RuleSet, most: usize) -> BTreeMap<String, BTreeSet<Vec<String>>> {
    let mut known = Languages { of: index_vec![Language::default(); rules.rules.len()], most };
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for (head, alternatives) in rules.rules.iter_enumerated().rev() {
            let language = known.choice(alternatives);
            grew |= language.len() > known.of[head].len();
            known.of[head] = language;
        }
    }
    let spell = |sentence: &Vec<Terminal>| {
        sentence.iter().map(|&token| rules.symbols.name(token).to_owned()).collect()
    };
    let named = |(head, language): (Nonterminal, &Language)| {
        (rules.symbols.name(head).to_owned(), language.iter().map(spell).collect())
    };
    known.of.iter_enumerated().map(named).collect()
}

type Language = FxHashSet<Vec<Terminal>>;

struct Languages {
    of: IndexVec<Nonterminal, Language>,
    most: usize,
}

impl Languages {
    fn choice(&self, alternatives: &[Alternative]) -> Language {
        alternatives.iter().flat_map(|alternative| self.sequence(alternative)).collect()
    }

    fn sequence(&self, alternative: &Alternative) -> Language {
        alternative.elements.iter().fold(Language::from_iter([vec![]]), |prefixes, element| {
            match &element.kind {
                ElementKind::Symbol(Symbol::Terminal(token)) => {
                    self.product(&prefixes, &Language::from_iter([vec![*token]]))
                }
                ElementKind::Symbol(Symbol::Nonterminal(used)) => {
                    self.product(&prefixes, &self.of[*used])
                }
                ElementKind::Group(repeat, group) => {
                    self.product(&prefixes, &self.group(*repeat, group))
                }
            }
        })
    }

    fn group(&self, repeat: Repeat, group: &[Alternative]) -> Language {
        let once = self.choice(group);
        let mut all = once.clone();
        if matches!(repeat, Repeat::ZeroOrMore | Repeat::OneOrMore) {
            (1..self.most).for_each(|_| all.extend(self.product(&all, &once)));
        }
        if matches!(repeat, Repeat::ZeroOrMore | Repeat::Optional) {
            all.insert(vec![]);
        }
        all
    }

    fn product(&self, left: &Language, right: &Language) -> Language {
        let mut right = Vec::from_iter(right);
        right.sort_by_key(|sentence| sentence.len());
        let fitting =
            |a: &[Terminal]| &right[..right.partition_point(|b| a.len() + b.len() <= self.most)];
        left.iter().flat_map(|a| fitting(a).iter().map(move |b| [&a[..], b].concat())).collect()
    }
}
