//! LALR(1) lookaheads, after DeRemer and Pennello (1982).
//!
//! `Follow(p, A)` is what can come after `A` when it was begun in state `p`. It is what can be read
//! after the transition, and the Follow of each transition that *includes* this one at its end. A
//! reduction *looks back* to the transitions on its head from where its body was begun.

use index_vec::{IndexSlice, IndexVec, define_index_type, index_vec};
use itertools::Itertools;

use super::{Automaton, Scope, State, Transition};
use crate::grammar::{Grammar, Nonterminal, Production, Symbol};
use crate::rows::Rows;
use crate::sets::{TerminalSet, Unions, propagate};
use crate::stop::{Stop, Stopped};

define_index_type! {
    /// A transition on a nonterminal.
    struct Goto = u32;
}

define_index_type! {
    /// A state with one of its complete productions.
    struct Reduction = u32;
}

/// The lookahead of each of the automaton's reductions. Those outside `scope` get none.
pub fn lookaheads(
    grammar: &Grammar,
    nullable: &IndexSlice<Nonterminal, [bool]>,
    automaton: &Automaton,
    scope: Scope,
    stop: &Stop,
) -> Result<Vec<TerminalSet>, Stopped> {
    let gotos = automaton.states().map(|state| {
        automaton
            .transitions(state)
            .take_while(|transition| transition.symbol.nonterminal().is_some())
    });
    let wanted = automaton.states().map(|state| scope.covers(automaton, state));
    let lalr =
        Lalr { grammar, nullable, automaton, gotos: gotos.collect(), wanted: wanted.collect() };
    let read = lalr.read();
    let Relations { includes, lookback } = lalr.relations(stop)?;
    let follow = propagate(&includes, read);
    stop.check()?;
    let mut unions = Unions::default();
    Ok(lookback
        .indices()
        .map(|reduction| unions.of(lookback[reduction].iter().map(|&goto| &follow[goto])))
        .collect())
}

struct Lalr<'a> {
    grammar: &'a Grammar,
    nullable: &'a IndexSlice<Nonterminal, [bool]>,
    automaton: &'a Automaton,
    gotos: Rows<State, Transition>,
    wanted: IndexVec<State, bool>,
}

struct Relations {
    includes: Rows<Goto, Goto>,
    lookback: Rows<Reduction, Goto>,
}

impl Lalr<'_> {
    fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable[nonterminal])
    }

    /// What can be shifted after each transition, past nullable symbols. That depends on its target alone.
    fn read(&self) -> IndexVec<Goto, TerminalSet> {
        let mut direct = index_vec![None; self.gotos.len()];
        for goto in self.gotos.cells() {
            direct[goto.target].get_or_insert_with(|| self.automaton.shifts(goto.target));
        }
        let past_nullable = |state| {
            self.gotos[state]
                .iter()
                .filter(|goto| self.is_nullable(goto.symbol))
                .map(|goto| goto.target)
        };
        let reads = self.automaton.states().map(past_nullable).collect();
        let read = propagate(&reads, direct.into_iter().map(Option::unwrap_or_default).collect());
        self.gotos.cells().iter().map(|goto| read[goto.target].clone()).collect()
    }

    /// Walks each production from each state that predicts it.
    fn relations(&self, stop: &Stop) -> Result<Relations, Stopped> {
        let worth_walking = self.worth_walking();
        let (mut includes, mut lookback) = (Vec::new(), Vec::new());
        for start in self.automaton.states() {
            stop.check()?;
            for (goto, transition) in self.gotos.range(start).map(Goto::new).zip(&self.gotos[start])
            {
                let Some(head) = transition.symbol.nonterminal() else { continue };
                for &(production, tail) in &worth_walking[head] {
                    let end = self.grammar.body(production).iter().enumerate().try_fold(
                        start,
                        |state, (position, &symbol)| {
                            if position >= tail {
                                includes.push((self.goto(state, symbol)?, goto));
                            }
                            self.automaton.goto(state, symbol)
                        },
                    );
                    lookback.extend(
                        end.and_then(|end| self.wanted_reduction(end, production))
                            .map(|reduction| (reduction, goto)),
                    );
                }
            }
        }
        Ok(Relations {
            includes: Rows::group(self.gotos.cells().len(), &includes),
            lookback: Rows::group(self.automaton.reductions.cells().len(), &lookback),
        })
    }

    /// The productions that add to either relation, which spares most of a list of keywords. Each comes with
    /// the position of its tail: the nonterminals that only nullable symbols follow.
    fn worth_walking(&self) -> Rows<Nonterminal, (Production, usize)> {
        let mut is_wanted: IndexVec<Production, bool> =
            index_vec![false; self.grammar.productions().len()];
        for state in self.automaton.states().filter(|&state| self.wanted[state]) {
            self.automaton
                .reductions(state)
                .iter()
                .for_each(|&production| is_wanted[production] = true);
        }
        let walks = self.grammar.productions().filter_map(|production| {
            let body = self.grammar.body(production);
            let last_solid = body.iter().rposition(|&symbol| !self.is_nullable(symbol));
            let tail =
                last_solid.map_or(0, |last| last + usize::from(body[last].terminal().is_some()));
            (is_wanted[production] || tail < body.len())
                .then_some((self.grammar.head(production), (production, tail)))
        });
        Rows::group(self.grammar.nonterminals().len(), &walks.collect_vec())
    }

    fn goto(&self, state: State, symbol: Symbol) -> Option<Goto> {
        let at = self.gotos[state].binary_search_by_key(&symbol, |goto| goto.symbol).ok()?;
        Some(Goto::new(self.gotos.range(state).start + at))
    }

    fn wanted_reduction(&self, state: State, production: Production) -> Option<Reduction> {
        let at = self.wanted[state]
            .then(|| self.automaton.reductions(state).binary_search(&production).ok())??;
        Some(Reduction::new(self.automaton.reductions.range(state).start + at))
    }
}
