//! Going through the automaton again, and keeping apart the ways into a state that decide a contest differently.
//!
//! Which ways end up together depends on their order, and the number of conflicts with it. The order
//! here is Bison's: breadth first, and tokens before nonterminals.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use index_vec::IndexVec;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::annotations::{Annotation, Annotations};
use super::{GaveUp, Ielr, Work};
use crate::grammar::Symbol;
use crate::limits;
use crate::lr::automaton::hiding;
use crate::lr::{Automaton, State, Transition};
use crate::sets::{TerminalSet, Unions};

pub fn split(work: &mut Work, annotations: &Annotations) -> Result<Ielr, GaveUp> {
    let lr0 = work.lr0;
    let filter = |core: State| {
        let mut by_item = vec![Vec::new(); lr0.kernel(core).len()];
        for (item, token) in annotations[&core].iter().flat_map(Annotation::deciding) {
            by_item[item].push(token);
        }
        by_item.into_iter().map(TerminalSet::from_iter).collect()
    };
    let mut splitting = Splitting {
        work,
        annotations,
        filters: annotations.keys().map(|&core| (core, filter(core))).collect(),
        states: lr0.states().map(Isocore::new).collect(),
        isocores: FxHashMap::default(),
        reached: VecDeque::new(),
        unions: Unions::default(),
    };
    for start in lr0.starts() {
        splitting.reach(start, vec![TerminalSet::default()]);
    }
    let mut copies = (lr0.states().len()..).map(State::new).peekable();
    while let Some(state) = (splitting.reached.pop_front())
        .or_else(|| copies.next_if(|&copy| copy < splitting.states.next_idx()))
    {
        splitting.leave(state)?;
    }
    Ok(assemble(lr0, &splitting.states))
}

/// An LR(0) state, or a copy of one.
#[derive(Clone)]
struct Isocore {
    core: State,
    /// For each kernel item, the lookaheads that decide a contest. `None` until a way leads here.
    lookaheads: Option<Vec<TerminalSet>>,
    /// The transitions that no longer lead to the core's target.
    redirected: BTreeMap<Symbol, State>,
}

impl Isocore {
    fn new(core: State) -> Self {
        Self { core, lookaheads: None, redirected: BTreeMap::new() }
    }

    fn target(&self, of_core: Transition) -> State {
        self.redirected.get(&of_core.symbol).copied().unwrap_or(of_core.target)
    }
}

struct Splitting<'a, 'b> {
    work: &'a mut Work<'b>,
    annotations: &'a Annotations,
    /// For each kernel item of an annotated core, the tokens that can decide a contest.
    filters: FxHashMap<State, Vec<TerminalSet>>,
    states: IndexVec<State, Isocore>,
    /// The states of each annotated core, as a ring.
    isocores: FxHashMap<State, Vec<State>>,
    /// The LR(0) states that are reached, and not yet left.
    reached: VecDeque<State>,
    unions: Unions,
}

impl Splitting<'_, '_> {
    fn reach(&mut self, state: State, lookaheads: Vec<TerminalSet>) {
        self.states[state].lookaheads = Some(lookaheads);
        self.reached.push_back(state);
    }

    /// The transitions of a state's core, the first to take last.
    fn ways_out(&self, state: State) -> Vec<Transition> {
        let mut ways = self.work.lr0.transitions(self.states[state].core).collect_vec();
        let gotos = ways.partition_point(|way| way.symbol.nonterminal().is_some());
        ways.rotate_left(gotos);
        ways.reverse();
        ways
    }

    /// Takes each transition of a state, and again those of any state that gains lookaheads by it.
    fn leave(&mut self, state: State) -> Result<(), GaveUp> {
        let mut stack = vec![(state, self.ways_out(state))];
        loop {
            let is_again = stack.len() > 1;
            let Some((from, ways)) = stack.last_mut() else { return Ok(()) };
            // A state with a target that is not reached has yet to be left, which will see to the rest.
            let way = ways.pop().filter(|&way| {
                !is_again || self.states[self.states[*from].target(way)].lookaheads.is_some()
            });
            let (from, Some(way)) = (*from, way) else {
                stack.pop();
                continue;
            };
            if let Some(grown) = self.take(from, way)? {
                let ways = self.ways_out(grown);
                self.work.spend(ways.len())?;
                stack.push((grown, ways));
            }
        }
    }

    /// Leads a transition to a state that agrees with it. Returns that state if it gains lookaheads.
    fn take(&mut self, from: State, way: Transition) -> Result<Option<State>, GaveUp> {
        let lookaheads = self.carried(from, way.target)?;
        let old = self.states[from].target(way);
        if self.states[old].lookaheads.is_none() {
            self.reach(old, lookaheads);
            return Ok(None);
        }
        if lookaheads.is_empty() || self.states[old].lookaheads.as_ref() == Some(&lookaheads) {
            return Ok(None);
        }
        let target = self.agreeing(old, &lookaheads)?;
        if target != old {
            self.states[from].redirected.insert(way.symbol, target);
        }
        let Some(known) = &mut self.states[target].lookaheads else {
            self.states[target].lookaheads = Some(lookaheads);
            return Ok(None);
        };
        let merged = known.iter().zip(&lookaheads).map(|(a, b)| a.union(b)).collect_vec();
        Ok((std::mem::replace(known, merged) != *known).then_some(target))
    }

    /// The deciding lookaheads that a state gives to the kernel of `core`. Nothing if that has no annotations.
    fn carried(&mut self, from: State, core: State) -> Result<Vec<TerminalSet>, GaveUp> {
        let Some(filter) = self.filters.get(&core) else { return Ok(Vec::new()) };
        let (lr0, from) = (self.work.lr0, &self.states[from]);
        let kernel = from.lookaheads.as_deref().unwrap_or_default();
        self.work.spend(filter.len())?;
        let flow = self.work.flow(from.core)?;
        let carried = lr0.kernel(core).iter().zip(filter).map(|(&item, deciding)| {
            flow.lookahead(flow.slot(item - 1), kernel, &mut self.unions).intersection(deciding)
        });
        Ok(carried.collect())
    }

    /// The first state from `old` on in its ring that decides no contest otherwise, or else a new one.
    fn agreeing(&mut self, old: State, lookaheads: &[TerminalSet]) -> Result<State, GaveUp> {
        let core = self.states[old].core;
        let annotations = &self.annotations[&core];
        let ring = self.isocores.entry(core).or_insert_with(|| vec![core]);
        let at = ring.iter().position(|&state| state == old).unwrap_or_default();
        let outcomes = annotations.iter().filter_map(|it| Some((it, it.outcome(lookaheads)?)));
        let outcomes = outcomes.collect_vec();
        for &state in ring[at..].iter().chain(&ring[..at]) {
            self.work.spend(1 + annotations.len() / 8)?;
            let known = self.states[state].lookaheads.as_deref().unwrap_or(lookaheads);
            if outcomes.iter().all(|(it, ours)| it.outcome(known).is_none_or(|it| it == *ours)) {
                return Ok(state);
            }
        }
        if self.states.len() >= limits::LR0_STATES {
            return Err(GaveUp);
        }
        self.work.spend(self.work.lr0.transitions(core).count())?;
        let copy = self.states.push(Isocore { lookaheads: None, ..self.states[old].clone() });
        ring.insert(at, copy);
        Ok(copy)
    }
}

/// A redirected transition becomes the state's own, and so hides the one that it shared.
fn assemble(lr0: &Automaton, states: &IndexVec<State, Isocore>) -> Ielr {
    let cores: IndexVec<State, State> = states.iter().map(|state| state.core).collect();
    let own_transitions = states.iter().map(|state| {
        let redirected =
            state.redirected.iter().map(|(&symbol, &target)| Transition { symbol, target });
        let own = lr0.own_transitions[state.core].iter().copied();
        hiding(redirected, own)
    });
    let automaton = Automaton {
        items: lr0.items.clone(),
        kernels: cores.iter().map(|&core| lr0.kernel(core).iter().copied()).collect(),
        own_transitions: own_transitions.collect(),
        reductions: cores.iter().map(|&core| lr0.reductions(core).iter().copied()).collect(),
        closure_of: cores.iter().map(|&core| lr0.closure_of[core]).collect(),
        closures: lr0.closures.clone(),
        contexts: lr0.contexts.clone(),
        usual: lr0.usual.clone(),
        parents: IndexVec::new(),
        cores,
    };
    Ielr { automaton: Arc::new(automaton) }
}
