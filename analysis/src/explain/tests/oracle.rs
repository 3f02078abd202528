//! A parser that shares nothing with the search: it reads the rules as written, EBNF included.
//!
//! It finds up to two trees for each rule and span, as a least fixed point. Groups are not nodes.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::grammar::{Alternative, ElementKind, Nonterminal, Repeat, RuleSet, Symbol};

/// How many trees, up to two, `root` has for a sentence.
pub fn trees(rules: &RuleSet, root: &str, sentence: &[String]) -> usize {
    let mut chart =
        Chart { rules, sentence, found: FxHashMap::default(), nodes: FxHashMap::default() };
    for from in (0..=sentence.len()).rev() {
        while rules.rules.indices().filter(|&head| chart.grow(head, from)).count() > 0 {}
    }
    let root = rules.symbols.written().find(|&head| rules.symbols.name(head) == root).unwrap();
    chart.found[&(root, 0)].get(&sentence.len()).map_or(0, Vec::len)
}

/// For each end, up to two different rows of trees.
type Ways = BTreeMap<usize, Vec<Vec<usize>>>;

struct Chart<'a> {
    rules: &'a RuleSet,
    sentence: &'a [String],
    found: FxHashMap<(Nonterminal, usize), Ways>,
    /// Numbers trees so that equal ones are equal numbers. The tokens are numbered by their positions.
    nodes: FxHashMap<(Nonterminal, Vec<usize>), usize>,
}

fn add(ways: &mut Ways, end: usize, row: Vec<usize>) -> bool {
    let rows = ways.entry(end).or_default();
    let is_new = rows.len() < 2 && !rows.contains(&row);
    rows.extend(is_new.then_some(row));
    is_new
}

fn each(ways: Ways) -> impl Iterator<Item = (usize, Vec<usize>)> {
    ways.into_iter().flat_map(|(end, rows)| rows.into_iter().map(move |row| (end, row)))
}

fn merge(into: &mut Ways, more: Ways) -> bool {
    each(more).filter(|(end, row)| add(into, *end, row.clone())).count() > 0
}

impl Chart<'_> {
    fn grow(&mut self, head: Nonterminal, from: usize) -> bool {
        let mut trees = Ways::new();
        for (end, row) in
            each(self.choice(&self.rules.rules[head], &Ways::from([(from, vec![vec![]])])))
        {
            let next = self.sentence.len() + self.nodes.len();
            add(&mut trees, end, vec![*self.nodes.entry((head, row)).or_insert(next)]);
        }
        merge(self.found.entry((head, from)).or_default(), trees)
    }

    fn choice(&self, alternatives: &[Alternative], before: &Ways) -> Ways {
        let mut all = Ways::new();
        for alternative in alternatives {
            let elements = alternative.elements.iter();
            merge(&mut all, elements.fold(before.clone(), |ways, it| self.element(&it.kind, ways)));
        }
        all
    }

    fn element(&self, element: &ElementKind, before: Ways) -> Ways {
        let mut after = Ways::new();
        match element {
            ElementKind::Symbol(symbol) => {
                for (at, row) in each(before) {
                    for (end, tree) in each(self.symbol(*symbol, at)) {
                        add(&mut after, end, [&row[..], &tree].concat());
                    }
                }
            }
            ElementKind::Group(repeat, group) => {
                after = self.choice(group, &before);
                let mut grew = matches!(repeat, Repeat::ZeroOrMore | Repeat::OneOrMore);
                while grew {
                    let again = self.choice(group, &after);
                    grew = merge(&mut after, again);
                }
                if matches!(repeat, Repeat::ZeroOrMore | Repeat::Optional) {
                    merge(&mut after, before);
                }
            }
        }
        after
    }

    fn symbol(&self, symbol: Symbol, at: usize) -> Ways {
        match symbol {
            Symbol::Nonterminal(used) => self.found.get(&(used, at)).cloned().unwrap_or_default(),
            _ if self.sentence.get(at).is_some_and(|it| it == self.rules.symbols.name(symbol)) => {
                Ways::from([(at + 1, vec![vec![at]])])
            }
            _ => Ways::new(),
        }
    }
}

#[test]
fn the_oracle_counts_trees() {
    let count = |text, sentence: &str| {
        let sentence: Vec<_> = sentence.split_whitespace().map(str::to_owned).collect();
        trees(&crate::testing::rules(text), "S", &sentence)
    };
    assert_eq!(["a +", "a + a", "a + a + a"].map(|it| count("S -> S + S | a", it)), [0, 1, 2]);
    assert_eq!(count("S -> S | ε", ""), 2);
    assert_eq!(count("%notation ebnf\nS -> 'a'* 'a'*", "a a"), 1);
    assert_eq!(count("%notation ebnf\nS -> A+\nA -> 'a'+", "a a"), 2);
}
