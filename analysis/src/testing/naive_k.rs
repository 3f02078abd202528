//! LL(k) and LALR(k) from their definitions, with whole sets of words. No rule may be useless.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use crate::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};

type Words = BTreeSet<Vec<Terminal>>;

/// FIRST_k of each nonterminal.
struct First<'a> {
    grammar: &'a Grammar,
    k: usize,
    of: BTreeMap<Nonterminal, Words>,
}

impl<'a> First<'a> {
    fn new(grammar: &'a Grammar, k: usize) -> Self {
        let of = grammar.nonterminals().map(|head| (head, Words::new())).collect();
        let mut first = Self { grammar, k, of };
        loop {
            let before = first.of.clone();
            for production in grammar.productions() {
                let words = first.then(grammar.body(production), &Words::from([vec![]]));
                first.of.entry(grammar.head(production)).or_default().extend(words);
            }
            if first.of == before {
                return first;
            }
        }
    }

    /// FIRST_k of some symbols and then one of the words.
    fn then(&self, symbols: &[Symbol], words: &Words) -> Words {
        symbols.iter().rev().fold(words.clone(), |words, symbol| {
            let starts = match *symbol {
                Symbol::Terminal(token) => &Words::from([vec![token]]),
                Symbol::Nonterminal(head) => &self.of[&head],
            };
            let join = |start: &Vec<Terminal>| {
                let room = self.k - start.len();
                let ends = words.iter().map(|word| &word[..room.min(word.len())]).dedup();
                ends.map(|end| [&start[..], end].concat()).collect_vec()
            };
            starts.iter().flat_map(join).collect()
        })
    }

    fn end(&self) -> Words {
        Words::from([vec![Terminal::END; self.k]])
    }

    /// The pairs of a nonterminal and what follows it that a production gives.
    fn uses(&self, production: Production, follow: &Words) -> Vec<(Nonterminal, Words)> {
        let body = self.grammar.body(production);
        let at = |at: usize| Some((body[at].nonterminal()?, self.then(&body[at + 1..], follow)));
        (0..body.len()).filter_map(at).collect()
    }
}

/// For each `S ⇒* w A α`, the alternatives of `A` followed by `α` have no word in common.
pub fn is_ll(grammar: &Grammar, k: usize) -> bool {
    let first = First::new(grammar, k);
    let (mut open, mut seen) = (vec![(grammar.start, first.end())], BTreeSet::new());
    while let Some((head, follow)) = open.pop() {
        if seen.insert((head, follow.clone())) {
            let productions = grammar.productions_of(head).iter();
            if !productions
                .clone()
                .flat_map(|&it| first.then(grammar.body(it), &follow))
                .all_unique()
            {
                return false;
            }
            open.extend(productions.flat_map(|&it| first.uses(it, &follow)));
        }
    }
    true
}

/// The LR(k) item sets, merged where their cores are equal, have one action for each word.
pub fn is_lalr(grammar: &Grammar, k: usize) -> bool {
    type Items = BTreeMap<(Production, usize), Words>;
    let first = First::new(grammar, k);
    let close = |mut items: Items| loop {
        let before = items.clone();
        for (&(production, dot), words) in &before {
            if let [Symbol::Nonterminal(next), rest @ ..] = &grammar.body(production)[dot..] {
                for &inner in grammar.productions_of(*next) {
                    items.entry((inner, 0)).or_default().extend(first.then(rest, words));
                }
            }
        }
        if items == before {
            return items;
        }
    };
    let mut merged: BTreeMap<Vec<(Production, usize)>, Items> = BTreeMap::new();
    let mut open = vec![Items::from([((Production::GOAL, 0), first.end())])];
    while let Some(kernel) = open.pop() {
        let state = merged.entry(kernel.keys().copied().collect()).or_default();
        let before = state.clone();
        for (item, words) in close(kernel) {
            state.entry(item).or_default().extend(words);
        }
        let mut successors: BTreeMap<Symbol, Items> = BTreeMap::new();
        for (&(production, dot), words) in state.iter().filter(|_| *state != before) {
            if let Some(&next) = grammar.body(production).get(dot) {
                successors.entry(next).or_default().insert((production, dot + 1), words.clone());
            }
        }
        open.extend(successors.into_values());
    }
    merged.values().all(|state| {
        let (mut shifts, mut reductions) = (Words::new(), Vec::new());
        for (&(production, dot), words) in state {
            match &grammar.body(production)[dot..] {
                [] => reductions.extend(words),
                rest @ [Symbol::Terminal(_), ..] => shifts.extend(first.then(rest, words)),
                _ => {}
            }
        }
        shifts.iter().chain(reductions).all_unique()
    })
}
