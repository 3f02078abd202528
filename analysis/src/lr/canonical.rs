//! Knuth's canonical LR(1) automaton, built by splitting the states of the LR(0) one.
//!
//! A state is an LR(0) state, its *core*, with a lookahead for each kernel item. How lookaheads
//! flow from the kernel to the rest of a state depends on the core alone, so it is worked out once.
//! States whose seeds get the same lookaheads share a closure, with its transitions.

use std::sync::Arc;

use index_vec::{IndexVec, define_index_type};
use itertools::{Either, Itertools};
use rustc_hash::FxHashMap;

use super::automaton::{Closure, ClosureId, find};
use super::flow::{Carried, Flow, Flows, Place, Prediction};
use super::{Automaton, State, Transition};
use crate::grammar::{Grammar, Symbol};
use crate::limits;
use crate::rows::Rows;
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};

pub struct Canonical {
    pub automaton: Automaton,
    pub kernels: KernelSets,
    /// What each of the automaton's reductions carries.
    pub reductions: Vec<TerminalSet>,
}

/// What each kernel item carries.
#[derive(Debug, Default)]
pub struct KernelSets {
    sets: IndexVec<SetId, TerminalSet>,
    of: Rows<State, SetId>,
}

impl KernelSets {
    pub fn of(&self, state: State) -> impl Iterator<Item = &TerminalSet> {
        self.of[state].iter().map(|&id| &self.sets[id])
    }
}

/// Splits the states of `base` by what their items carry. `None` if that is past the limits.
pub fn build(
    grammar: &Grammar,
    carried: Carried,
    base: &Automaton,
    stop: &Stop,
) -> Result<Option<Canonical>, Stopped> {
    let mut flows = Flows::new(grammar, carried, base);
    let mut cores: IndexVec<State, Option<Core>> = base.states().map(|_| None).collect();
    let mut splitting = Splitting::new(grammar, base);
    for start in base.starts() {
        splitting.states.intern(start, [SetId::EMPTY].into_iter(), None);
    }
    while let Some(&core) = splitting.states.cores.get(splitting.automaton.closure_of.next_idx()) {
        stop.check()?;
        if splitting.states.cores.len() > limits::LR1_STATES
            || flows.size + splitting.size() > limits::LR_SIZE
        {
            return Ok(None);
        }
        let known = match &mut cores[core] {
            Some(known) => known,
            unknown => unknown.insert(splitting.core(core, flows.of(core, stop)?)),
        };
        splitting.add_next_state(known);
    }
    Ok(Some(splitting.finish()))
}

define_index_type! {
    /// An interned set.
    struct SetId = u32;
}

impl SetId {
    const EMPTY: Self = Self::from_raw_unchecked(0);
}

/// A grammar has few distinct lookahead sets, so each union is made once.
#[derive(Default)]
struct Interner {
    sets: IndexVec<SetId, TerminalSet>,
    ids: FxHashMap<TerminalSet, SetId>,
    unions: FxHashMap<(SetId, SetId), SetId>,
}

impl Interner {
    fn intern(&mut self, set: &TerminalSet) -> SetId {
        *self.ids.entry(set.clone()).or_insert_with(|| self.sets.push(set.clone()))
    }

    fn union(&mut self, a: SetId, b: SetId) -> SetId {
        let (a, b) = (a.min(b), a.max(b));
        if a == SetId::EMPTY || a == b {
            return b;
        }
        self.unions.get(&(a, b)).copied().unwrap_or_else(|| {
            let union = self.intern(&self.sets[a].union(&self.sets[b]));
            self.unions.insert((a, b), union);
            union
        })
    }
}

#[derive(Default)]
struct States {
    cores: IndexVec<State, State>,
    kernels: Rows<State, SetId>,
    parents: IndexVec<State, Option<State>>,
    /// In most states all kernel items carry the same set.
    by_set: FxHashMap<(State, SetId), State>,
    by_sets: FxHashMap<State, FxHashMap<Box<[SetId]>, State>>,
    scratch: Vec<SetId>,
}

impl States {
    fn intern(
        &mut self,
        core: State,
        kernel: impl Iterator<Item = SetId>,
        parent: Option<State>,
    ) -> State {
        self.scratch.clear();
        self.scratch.extend(kernel);
        let kernel = &self.scratch[..];
        let mut add = || {
            self.parents.push(parent);
            self.kernels.push(kernel.iter().copied());
            self.cores.push(core)
        };
        if let Ok(&set) = kernel.iter().all_equal_value() {
            return *self.by_set.entry((core, set)).or_insert_with(add);
        }
        let splits = self.by_sets.entry(core).or_default();
        splits.get(kernel).copied().unwrap_or_else(|| *splits.entry(kernel.into()).or_insert(add()))
    }
}

/// A transition of a core or of its closure.
struct Step {
    to: Transition,
    /// Steps are taken in this order, which numbers the states.
    order: usize,
    /// The slots of the items that make the target's kernel. Those of a closure count from its first place.
    slots: Vec<usize>,
}

struct Core<'a> {
    state: State,
    flow: Flow<'a>,
    given: IndexVec<Place, SetId>,
    steps: Vec<Step>,
    reductions: Vec<usize>,
}

/// What the closures that are split from one have in common.
struct CoreClosure {
    spontaneous: IndexVec<Place, SetId>,
    steps: Vec<Step>,
    by_seeds: FxHashMap<Box<[SetId]>, ClosureId>,
}

/// A closure whose transitions are made only once some state does not hide them.
struct OpenClosure {
    core: ClosureId,
    places: Vec<SetId>,
    transitions: Vec<Transition>,
    /// The indices of the steps that every state so far has hidden.
    hidden: Vec<usize>,
}

struct Splitting<'a> {
    grammar: &'a Grammar,
    base: &'a Automaton,
    automaton: Automaton,
    states: States,
    sets: Interner,
    core_closures: FxHashMap<ClosureId, CoreClosure>,
    closures: IndexVec<ClosureId, OpenClosure>,
    reductions: Vec<TerminalSet>,
    /// The places, steps and slots so far.
    stored: usize,
}

impl<'a> Splitting<'a> {
    fn new(grammar: &'a Grammar, base: &'a Automaton) -> Self {
        let automaton = Automaton { items: base.items.clone(), ..Automaton::default() };
        let (states, core_closures, closures, reductions) = Default::default();
        let mut sets = Interner::default();
        sets.intern(&TerminalSet::default());
        Self {
            grammar,
            base,
            automaton,
            states,
            sets,
            core_closures,
            closures,
            reductions,
            stored: 0,
        }
    }

    fn size(&self) -> usize {
        let own = self.automaton.own_transitions.cells().len();
        self.stored + own + self.states.kernels.cells().len() + self.reductions.len()
    }

    fn core<'b>(&mut self, state: State, flow: Flow<'b>) -> Core<'b> {
        let base = self.base;
        let id = base.closure_of[state];
        if !self.core_closures.contains_key(&id) {
            let shared = base.shared(&base.closures[id], base.closures[id].usual.iter());
            let spontaneous = flow.prediction.spontaneous.iter();
            let closure = CoreClosure {
                spontaneous: spontaneous.map(|set| self.sets.intern(set)).collect(),
                steps: self.steps(&shared.collect_vec(), &flow, base.kernel(state).len()),
                by_seeds: FxHashMap::default(),
            };
            self.core_closures.insert(id, closure);
        }
        let complete = base.reductions(state).iter().map(|&it| base.items.last(self.grammar, it));
        Core {
            state,
            given: flow.seeds.iter().map(|seed| self.sets.intern(&seed.given)).collect(),
            steps: self.steps(&base.own_transitions[state], &flow, 0),
            reductions: complete.map(|item| flow.slot(item)).collect(),
            flow,
        }
    }

    fn steps(&mut self, transitions: &[Transition], flow: &Flow, first_slot: usize) -> Vec<Step> {
        let step = |&to: &Transition| {
            let kernel = self.base.kernel(to.target);
            let order = match to.symbol {
                // Lezer's order, on which its groups of tokens depend.
                _ if self.grammar.markers.is_some() => kernel[0].index(),
                Symbol::Nonterminal(it) => it.index(),
                Symbol::Terminal(it) => self.grammar.nonterminals().len() + it.index(),
            };
            self.stored += kernel.len();
            let slots = kernel.iter().map(|&item| flow.slot(item - 1) - first_slot);
            Step { to, order, slots: slots.collect() }
        };
        transitions.iter().map(step).sorted_by_key(|step| step.order).collect()
    }

    fn add_next_state(&mut self, core: &Core) {
        let (base, state) = (self.base, self.automaton.closure_of.next_idx());
        let kernel = self.states.kernels[state].to_vec();
        let seeds = core.flow.seeds.iter().zip(&core.given).map(|(seed, &given)| {
            seed.inherited.iter().fold(given, |all, &item| self.sets.union(all, kernel[item]))
        });
        let seeds = seeds.collect_vec();
        let id = self.closure(base.closure_of[core.state], &seeds, &core.flow.prediction);
        let OpenClosure { core: closure, places, transitions, hidden } = &mut self.closures[id];
        let value =
            |slot: usize| kernel.get(slot).copied().unwrap_or_else(|| places[slot - kernel.len()]);

        let shared = &self.core_closures[closure].steps;
        let is_hidden =
            |&at: &usize| find(&base.own_transitions[core.state], shared[at].to.symbol).is_some();
        let (still_hidden, shown): (Vec<_>, Vec<_>) = hidden.iter().copied().partition(is_hidden);
        *hidden = still_hidden;
        transitions.reserve_exact(shown.len());
        let mut own = Vec::with_capacity(core.steps.len());
        let shown = shown.iter().map(|&at| &shared[at]);
        for step in core.steps.iter().merge_join_by(shown, |a, b| a.order <= b.order) {
            match step {
                Either::Left(Step { to, slots, .. }) => {
                    let sets = slots.iter().map(|&slot| value(slot));
                    own.push(Transition {
                        target: self.states.intern(to.target, sets, Some(state)),
                        ..*to
                    });
                }
                Either::Right(Step { to, slots, .. }) => {
                    let sets = slots.iter().map(|&place| places[place]);
                    transitions.push(Transition {
                        target: self.states.intern(to.target, sets, Some(state)),
                        ..*to
                    });
                }
            }
        }
        own.sort_unstable_by_key(|transition| transition.symbol);
        self.reductions.extend(core.reductions.iter().map(|&it| self.sets.sets[value(it)].clone()));
        self.automaton.own_transitions.push(own);
        self.automaton.kernels.push(base.kernel(core.state).iter().copied());
        self.automaton.reductions.push(base.reductions(core.state).iter().copied());
        self.automaton.closure_of.push(id);
    }

    fn closure(&mut self, core: ClosureId, seeds: &[SetId], prediction: &Prediction) -> ClosureId {
        let CoreClosure { spontaneous, steps, by_seeds } = &self.core_closures[&core];
        if let Some(&known) = by_seeds.get(seeds) {
            return known;
        }
        let places = spontaneous.iter_enumerated().map(|(place, &own)| {
            let inherited = prediction.inherited[place].iter().map(|seed| seeds[seed.index()]);
            inherited.fold(own, |all, set| self.sets.union(all, set))
        });
        let (places, hidden) = (places.collect_vec(), (0..steps.len()).collect());
        // A place takes a third of the room of a transition.
        self.stored += places.len() / 3 + steps.len();
        let id = self.closures.push(OpenClosure { core, places, transitions: Vec::new(), hidden });
        self.core_closures.entry(core).and_modify(|it| _ = it.by_seeds.insert(seeds.into(), id));
        id
    }

    fn finish(self) -> Canonical {
        let Self { base, states, sets, closures, reductions, .. } = self;
        let closed = |OpenClosure { core, mut transitions, .. }| {
            transitions.sort_unstable_by_key(|transition| transition.symbol);
            let Closure { predicted, seed_count, shifts, .. } = &base.closures[core];
            let (predicted, shifts) = (Arc::clone(predicted), shifts.clone());
            Closure {
                predicted,
                seed_count: *seed_count,
                shifts,
                usual: TerminalSet::default(),
                transitions,
            }
        };
        let automaton = Automaton {
            closures: closures.into_iter().map(closed).collect(),
            cores: states.cores,
            parents: states.parents,
            contexts: base.contexts.clone(),
            ..self.automaton
        };
        Canonical {
            automaton,
            kernels: KernelSets { sets: sets.sets, of: states.kernels },
            reductions,
        }
    }
}
