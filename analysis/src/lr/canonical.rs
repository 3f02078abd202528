//! Knuth's canonical LR(1) automaton, built by splitting the states of the LR(0) one.
//!
//! A state is an LR(0) state, its *core*, with a lookahead for each kernel item. How lookaheads
//! flow from the kernel to the rest of a state depends on the core alone, so it is worked out once.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::automaton::Closure;
use super::flow::Flow;
use super::{Automaton, State, Transition};
use crate::grammar::Grammar;
use crate::limits;
use crate::rows::Rows;
use crate::sets::{Sets, TerminalSet, Unions};
use crate::stop::{Stop, Stopped};

pub struct Canonical {
    pub automaton: Automaton,
    /// For each of the automaton's reductions.
    pub lookaheads: Vec<TerminalSet>,
    pub splitting: Splitting,
}

/// How the canonical states relate to the LR(0) ones.
#[derive(Debug, Default)]
pub struct Splitting {
    pub cores: IndexVec<State, State>,
    pub kernel_lookaheads: Rows<State, TerminalSet>,
}

/// `None` if the automaton is past the limits.
pub fn build(
    grammar: &Grammar,
    sets: &Sets,
    lr0: &Automaton,
    stop: &Stop,
) -> Result<Option<Canonical>, Stopped> {
    let mut automaton = Automaton { items: lr0.items.clone(), ..Automaton::default() };
    let mut states = States::default();
    let mut cores: IndexVec<State, Option<Core>> = lr0.states().map(|_| None).collect();
    let (mut unions, mut lookaheads, mut size) = (Unions::default(), Vec::new(), 0);
    for start in lr0.starts() {
        states.intern(start, &[TerminalSet::default()]);
    }
    while let Some(&core) = states.splitting.cores.get(automaton.closure_of.next_idx()) {
        stop.check()?;
        if states.splitting.cores.len() > limits::LR1_STATES || size > limits::LR_SIZE {
            return Ok(None);
        }
        let Core { flow, successors, reductions } = match &mut cores[core] {
            Some(known) => known,
            unknown => {
                let flow = Flow::new(grammar, sets, lr0, core, stop)?;
                size += flow.symbols_read;
                unknown.insert(Core::new(grammar, lr0, core, flow))
            }
        };
        let slots = flow.lookaheads(
            &states.splitting.kernel_lookaheads[automaton.closure_of.next_idx()],
            &mut unions,
        );
        size += successors.len() + reductions.len();
        let (mut kernel, mut successors) = (Vec::new(), successors.iter());
        automaton.own_transitions.push(lr0.transitions(core).map(
            |Transition { symbol, target }| {
                kernel.clear();
                kernel.extend(
                    successors
                        .by_ref()
                        .take(lr0.kernel(target).len())
                        .map(|&slot| slots[slot].clone()),
                );
                Transition { symbol, target: states.intern(target, &kernel) }
            },
        ));
        automaton.kernels.push(lr0.kernel(core).iter().copied());
        automaton.reductions.push(lr0.reductions(core).iter().copied());
        automaton.closure_of.push(lr0.closure_of[core]);
        lookaheads.extend(reductions.iter().map(|&slot| slots[slot].clone()));
    }
    // States that predict alike differ in where that leads, so they share no transitions.
    let unshared =
        |closure: &Closure| Closure { predicted: closure.predicted.clone(), ..Closure::default() };
    automaton.closures = lr0.closures.iter().map(unshared).collect();
    Ok(Some(Canonical { automaton, lookaheads, splitting: states.splitting }))
}

#[derive(Default)]
struct States {
    splitting: Splitting,
    by_core: FxHashMap<State, FxHashMap<Box<[TerminalSet]>, State>>,
}

impl States {
    fn intern(&mut self, core: State, kernel: &[TerminalSet]) -> State {
        let splits = self.by_core.entry(core).or_default();
        splits.get(kernel).copied().unwrap_or_else(|| {
            splits.insert(kernel.into(), self.splitting.cores.push(core));
            self.splitting.kernel_lookaheads.push(kernel.iter().cloned())
        })
    }
}

/// The slots that the items of one core take their lookaheads from.
struct Core<'a> {
    flow: Flow<'a>,
    /// For each transition in turn: those of the items that make the target's kernel.
    successors: Vec<usize>,
    reductions: Vec<usize>,
}

impl<'a> Core<'a> {
    fn new(grammar: &Grammar, lr0: &Automaton, state: State, flow: Flow<'a>) -> Self {
        let moved = lr0.transitions(state).flat_map(|to| lr0.kernel(to.target));
        let complete = lr0.reductions(state).iter().map(|&it| lr0.items.last(grammar, it));
        Self {
            successors: moved.map(|&item| flow.slot(item - 1)).collect(),
            reductions: complete.map(|item| flow.slot(item)).collect(),
            flow,
        }
    }
}
