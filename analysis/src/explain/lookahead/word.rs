//! One word of lookahead, and the stretches of it that each symbol derives.
//!
//! A word is finite, or goes round its last tokens for ever. Either way it has few positions, so a
//! symbol is a relation between positions, and that is a least fixed point.

use std::cell::Cell;
use std::hash::Hash;

use index_vec::{IndexVec, define_index_type};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::search::Search;
use crate::explain::budget::{Budget, Spent};
use crate::grammar::{Nonterminal, Production, Symbol, Terminal};
use crate::graph::{Graph, components};
use crate::sets::TerminalSet;

/// The most tokens of a word.
pub const LONGEST: usize = 30;

/// The position after all of a word: past the end of a finite one, or as far as wanted into another.
pub const BEYOND: usize = 31;

/// A set of positions, as bits.
pub type Positions = u32;

pub fn members(positions: Positions) -> impl Iterator<Item = usize> + Clone {
    let rests = std::iter::successors(Some(positions), |rest| Some(rest & rest.checked_sub(1)?));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

pub struct Word<'a> {
    search: &'a Search<'a>,
    tokens: &'a [Terminal],
    /// The position that the last token leads to.
    end: usize,
    /// For each position, the productions that can start with its token.
    starting: Vec<Vec<Production>>,
    /// Where a nonterminal that starts at a position can end, if it is not empty.
    ends: FxHashMap<(Nonterminal, usize), Positions>,
    /// How many symbols have been read and not yet paid for.
    unpaid: Cell<usize>,
}

impl<'a> Word<'a> {
    /// With an `end` before the length, the word goes round.
    pub fn new(
        search: &'a Search,
        tokens: &'a [Terminal],
        end: usize,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        budget.glance((tokens.len() + 1) * search.firsts.len())?;
        let starting = |&token: &Terminal| {
            let found = search.firsts.iter().filter(|(_, first)| first.contains(token));
            found.map(|&(production, _)| production).collect()
        };
        let starting = tokens.iter().map(starting).collect();
        let (ends, unpaid) = Default::default();
        let mut word = Self { search, tokens, end, starting, ends, unpaid };
        word.close(budget)?;
        if word.goes_round() {
            for start in word.pumped(budget)? {
                *word.ends.entry(start).or_default() |= 1 << BEYOND;
            }
            word.close(budget)?;
        }
        Ok(word)
    }

    pub fn pay(&self, budget: &mut Budget) -> Result<(), Spent> {
        budget.spend(self.unpaid.take().max(1))
    }

    pub fn goes_round(&self) -> bool {
        self.end < self.tokens.len()
    }

    /// Each production, with a position at which it can start.
    fn starts(&self) -> impl Iterator<Item = (Production, usize)> + '_ {
        let all = self.starting.iter().enumerate().rev();
        all.flat_map(|(at, productions)| productions.iter().map(move |&it| (it, at)))
    }

    fn close(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        let (grammar, starts) = (self.search.grammar, self.starts().collect_vec());
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &(production, at) in &starts {
                self.pay(budget)?;
                let found = self.after(grammar.body(production), at);
                let known = self.ends.entry((grammar.head(production), at)).or_default();
                has_grown |= found & !*known != 0;
                *known |= found;
            }
        }
        Ok(())
    }

    /// Where some symbols can end.
    pub fn after(&self, symbols: &[Symbol], at: usize) -> Positions {
        let mut positions = 1 << at;
        for &symbol in symbols {
            positions = self.step(positions, symbol);
            if positions & !(1 << BEYOND) == 0 {
                break;
            }
        }
        positions
    }

    fn step(&self, positions: Positions, symbol: Symbol) -> Positions {
        let (sets, len) = (self.search.sets, self.tokens.len());
        self.unpaid.set(self.unpaid.get() + 1);
        let first = sets.first_of_symbol(symbol);
        let from = |at: usize| match symbol {
            _ if at == BEYOND || (at == len && !first.is_empty()) => 1 << BEYOND,
            Symbol::Nonterminal(head) => self.ends.get(&(head, at)).copied().unwrap_or(0),
            Symbol::Terminal(_) if !first.contains(self.tokens[at]) => 0,
            Symbol::Terminal(_) => 1 << if at + 1 == len { self.end } else { at + 1 },
        };
        let empty = if sets.is_nullable(symbol) { positions } else { 0 };
        members(positions).fold(empty, |all, at| all | from(at))
    }

    /// Each of some symbols, with each position at which it can start.
    fn visits(&self, symbols: &[Symbol], at: usize) -> Vec<(Symbol, usize)> {
        let (mut visits, mut positions) = (Vec::new(), 1 << at);
        for &symbol in symbols {
            positions &= !(1 << BEYOND);
            if positions == 0 {
                break;
            }
            visits.extend(members(positions).map(|at| (symbol, at)));
            positions = self.step(positions, symbol);
        }
        visits
    }

    /// The tokens that can come right after a finite word, within some of `starts`.
    pub fn next_tokens(
        &self,
        starts: &[(&[Symbol], usize)],
        budget: &mut Budget,
    ) -> Result<TerminalSet, Spent> {
        let Search { grammar, sets, .. } = self.search;
        let mut open = starts.iter().flat_map(|&(it, at)| self.visits(it, at)).collect_vec();
        let (mut next, mut seen) = (TerminalSet::default(), FxHashSet::default());
        while let Some((symbol, at)) = open.pop() {
            let first = sets.first_of_symbol(symbol);
            match (self.tokens.get(at), symbol) {
                _ if !seen.insert((symbol, at)) => {}
                (None, _) => next = next.union(first),
                (Some(&token), Symbol::Nonterminal(head)) if first.contains(token) => {
                    self.pay(budget)?;
                    let bodies = grammar.productions_of(head).iter().map(|&it| grammar.body(it));
                    open.extend(bodies.flat_map(|body| self.visits(body, at)));
                }
                _ => {}
            }
        }
        Ok(next)
    }

    /// The nonterminals that read on without bound from a position, by `A ⇒ v A …` or by `A ⇒ A v`.
    ///
    /// Each is a cycle in a graph. One that passes two positions reads a token on every round.
    fn pumped(&self, budget: &mut Budget) -> Result<Vec<(Nonterminal, usize)>, Spent> {
        let Search { grammar, sets, .. } = self.search;
        let (mut calls, mut returns) = (Vec::new(), Vec::new());
        for (production, start) in self.starts() {
            let (head, body) = (grammar.head(production), grammar.body(production));
            self.pay(budget)?;
            for (symbol, at) in self.visits(body, start) {
                calls.extend(symbol.nonterminal().map(|used| ((head, start), (used, at))));
            }
            for (index, &symbol) in sets.left_corners(body).iter().enumerate() {
                let Some(corner) = symbol.nonterminal() else { continue };
                for from in members(self.step(1 << start, symbol)) {
                    self.pay(budget)?;
                    let ends = members(self.after(&body[index + 1..], from));
                    returns.extend(ends.map(|to| ((corner, start, from), (head, start, to))));
                }
            }
        }
        budget.spend(calls.len() + returns.len())?;
        let calls =
            cycles(&calls).into_iter().filter(|cycle| !cycle.iter().map(|it| it.1).all_equal());
        let returns =
            cycles(&returns).into_iter().filter(|cycle| !cycle.iter().map(|it| it.2).all_equal());
        Ok(calls.flatten().chain(returns.flatten().map(|(head, start, _)| (head, start))).collect())
    }
}

define_index_type! {
    struct Node = u32;
}

/// The strongly connected components of several nodes.
pub fn cycles<N: Copy + Eq + Hash>(edges: &[(N, N)]) -> Vec<Vec<N>> {
    let (mut nodes, mut numbers) = (IndexVec::<Node, N>::new(), FxHashMap::default());
    let mut number = |node: N| *numbers.entry(node).or_insert_with(|| nodes.push(node));
    let edges = edges.iter().map(|&(from, to)| (number(from), number(to))).collect_vec();
    let components = components(&Graph::group(nodes.len(), &edges));
    let members = components.indices().map(|it| &components[it]).filter(|it| it.len() > 1);
    members.map(|it| it.iter().map(|&node| nodes[node]).collect()).collect()
}
