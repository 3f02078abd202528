//! Nullable, FIRST, FOLLOW and PREDICT.

use index_vec::IndexVec;

use super::{TerminalSet, Unions, nullable, propagate, reachable};
use crate::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use crate::graph::Graph;
use crate::rows::Rows;
use crate::stop::{Stop, Stopped};

#[derive(Debug)]
pub struct Sets {
    pub nullable: IndexVec<Nonterminal, bool>,
    /// Terminals only: ε is in `nullable`.
    pub first: IndexVec<Nonterminal, TerminalSet>,
    pub follow: IndexVec<Nonterminal, TerminalSet>,
    of_terminals: IndexVec<Terminal, TerminalSet>,
}

impl Sets {
    pub fn new(grammar: &Grammar, stop: &Stop) -> Result<Self, Stopped> {
        let parts =
            |it: Terminal| grammar.symbols.parts(it.into()).filter_map(Symbol::terminal).collect();
        let of_terminals = grammar.symbols.terminals.indices().map(parts).collect();
        let mut sets = Self {
            nullable: nullable(grammar),
            first: IndexVec::new(),
            follow: IndexVec::new(),
            of_terminals,
        };
        sets.first = sets.compute_first(grammar, stop)?;
        sets.follow = sets.compute_follow(grammar, stop)?;
        Ok(sets)
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable[nonterminal])
    }

    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that can come first: up to and with the first one that is not nullable.
    pub fn left_corners<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.split_inclusive(|&symbol| !self.is_nullable(symbol)).next().unwrap_or_default()
    }

    pub fn first_of_symbol(&self, symbol: Symbol) -> &TerminalSet {
        match symbol {
            Symbol::Terminal(terminal) => &self.of_terminals[terminal],
            Symbol::Nonterminal(nonterminal) => &self.first[nonterminal],
        }
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let firsts =
            self.left_corners(symbols).iter().map(|&symbol| self.first_of_symbol(symbol).clone());
        firsts.reduce(|a, b| a.union(&b)).unwrap_or_default()
    }

    /// The tokens on which an LL(1) parser chooses the production.
    pub fn predict(&self, grammar: &Grammar, production: Production) -> TerminalSet {
        let body = grammar.body(production);
        let first = self.first_of(body);
        if self.all_nullable(body) {
            first.union(&self.follow[grammar.head(production)])
        } else {
            first
        }
    }

    /// An edge from each nonterminal to those that one of its bodies can begin with.
    pub fn begins_with(&self, grammar: &Grammar) -> Graph<Nonterminal> {
        let targets = |head| self.corners_of(grammar, head).filter_map(Symbol::nonterminal);
        grammar.nonterminals().map(targets).collect()
    }

    fn corners_of(&self, grammar: &Grammar, head: Nonterminal) -> impl Iterator<Item = Symbol> {
        let bodies =
            grammar.productions_of(head).iter().map(|&production| grammar.body(production));
        bodies.flat_map(|body| self.left_corners(body)).copied()
    }

    fn compute_first(
        &self,
        grammar: &Grammar,
        stop: &Stop,
    ) -> Result<IndexVec<Nonterminal, TerminalSet>, Stopped> {
        let direct = |head| {
            self.corners_of(grammar, head)
                .flat_map(|it| grammar.symbols.parts(it))
                .filter_map(Symbol::terminal)
                .collect()
        };
        propagate(&self.begins_with(grammar), grammar.nonterminals().map(direct).collect(), stop)
    }

    fn compute_follow(
        &self,
        grammar: &Grammar,
        stop: &Stop,
    ) -> Result<IndexVec<Nonterminal, TerminalSet>, Stopped> {
        let reachable = reachable(grammar, &[], |_| true);
        let mut direct: IndexVec<Nonterminal, Vec<TerminalSet>> =
            grammar.for_each_nonterminal(Vec::new());
        let mut ends = Vec::new();
        for production in grammar.productions() {
            stop.check()?;
            let head = grammar.head(production);
            let (mut after, mut at_end) = (TerminalSet::default(), true);
            for &symbol in grammar.body(production).iter().rev() {
                // An unreachable rule adds nothing to FOLLOW of a reachable one.
                if let Some(used) =
                    symbol.nonterminal().filter(|&used| reachable[head] || !reachable[used])
                {
                    direct[used].push(after.clone());
                    ends.extend(at_end.then_some((used, head)));
                }
                let first = self.first_of_symbol(symbol);
                after = if self.is_nullable(symbol) { after.union(first) } else { first.clone() };
                at_end &= self.is_nullable(symbol);
            }
        }
        let mut unions = Unions::default();
        propagate(
            &Rows::group(direct.len(), &ends),
            direct.iter().map(|sets| unions.of(sets)).collect(),
            stop,
        )
    }
}
