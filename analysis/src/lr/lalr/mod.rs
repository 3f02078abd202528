//! LALR(1) lookaheads, after DeRemer and Pennello (1982).
//!
//! `Follow(p, A)` is what can come after `A` when it was begun in state `p`. It is what can be read
//! after the transition, and the Follow of each transition that *includes* this one at its end. A
//! reduction *looks back* to the transitions on its head from where its body was begun.
//!
//! Only a state's own transitions each get a set. Where the union of several is all that matters, a
//! made-up transition stands for them.

mod first_steps;
mod walks;

use index_vec::{IndexSlice, IndexVec, define_index_type, index_vec};

use self::first_steps::{FirstSteps, groups};
use super::{Automaton, Scope, State, Transition};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::limits;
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
///
/// `None` if the relations are past the limits.
pub fn lookaheads(
    grammar: &Grammar,
    nullable: &IndexSlice<Nonterminal, [bool]>,
    automaton: &Automaton,
    scope: Scope,
    stop: &Stop,
) -> Result<Option<Vec<TerminalSet>>, Stopped> {
    let own_gotos = automaton.states().map(|state| {
        let own = automaton.own_transitions[state].iter().copied();
        own.take_while(|it| it.symbol.nonterminal().is_some())
    });
    let wanted = automaton.states().map(|state| scope.covers(automaton, state));
    let (own_gotos, wanted) = (own_gotos.collect(), wanted.collect());
    let lalr = Lalr { grammar, nullable, automaton, own_gotos, wanted };
    let read = lalr.read(stop)?;
    let Some(Relations { targets, includes, lookback }) = lalr.relations(stop)? else {
        return Ok(None);
    };
    let read = targets.iter().map(|target| target.map(|it| read[it].clone()).unwrap_or_default());
    let follow = propagate(&Rows::group(targets.len(), &includes), read.collect(), stop)?;
    let lookback = Rows::group(automaton.reductions.cells().len(), &lookback);
    stop.check()?;
    let mut unions = Unions::default();
    let lookahead = |reduction| unions.of(lookback[reduction].iter().map(|&goto| &follow[goto]));
    Ok(Some(lookback.indices().map(lookahead).collect()))
}

struct Lalr<'a> {
    grammar: &'a Grammar,
    nullable: &'a IndexSlice<Nonterminal, [bool]>,
    automaton: &'a Automaton,
    /// They are the first [`Goto`]s, in this order.
    own_gotos: Rows<State, Transition>,
    wanted: IndexVec<State, bool>,
}

struct Relations {
    /// Where each transition leads. One that only includes others leads nowhere.
    targets: IndexVec<Goto, Option<State>>,
    includes: Vec<(Goto, Goto)>,
    lookback: Vec<(Reduction, Goto)>,
}

impl Relations {
    fn made_up(&mut self) -> Goto {
        self.targets.push(None)
    }

    fn len(&self) -> usize {
        self.includes.len() + self.lookback.len()
    }

    fn is_past_limit(&self) -> bool {
        self.len() > limits::LR_SIZE
    }
}

impl Lalr<'_> {
    fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable[nonterminal])
    }

    /// For each state after a nonterminal: what can be shifted there, or past nullable symbols.
    fn read(&self, stop: &Stop) -> Result<IndexVec<State, TerminalSet>, Stopped> {
        let (mut direct, mut reads) = (IndexVec::new(), Rows::default());
        for state in self.automaton.states() {
            if let Some(Symbol::Nonterminal(_)) = self.automaton.symbol_before(state) {
                let past = self.automaton.gotos(state).filter(|goto| self.is_nullable(goto.symbol));
                direct.push(self.automaton.shifts(state));
                reads.push(past.map(|goto| goto.target));
            } else {
                direct.push(TerminalSet::default());
                reads.push([]);
            }
        }
        propagate(&reads, direct, stop)
    }

    fn relations(&self, stop: &Stop) -> Result<Option<Relations>, Stopped> {
        let targets = index_vec![None; self.own_gotos.cells().len()];
        let mut relations = Relations { targets, includes: Vec::new(), lookback: Vec::new() };
        let Some(begun) = self.walk_all(&mut relations, stop)? else { return Ok(None) };
        let (mut steps, groups) =
            (FirstSteps::new(self, &begun, relations), groups(self.automaton));
        for group in groups.indices() {
            stop.check()?;
            steps.take_shared(&groups[group]);
            for &state in &groups[group] {
                steps.take_own(state);
                if steps.relations.is_past_limit() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(steps.relations))
    }
}
