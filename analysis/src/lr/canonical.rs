//! Knuth's canonical LR(1) automaton, built by splitting the states of the LR(0) one.
//!
//! A state is an LR(0) state, its *core*, with a lookahead for each kernel item. How lookaheads
//! flow from the kernel to the rest of a state depends on the core alone, so it is worked out once.

use index_vec::{IndexVec, define_index_type, index_vec};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::automaton::Closure;
use super::{Automaton, Item, State, Transition};
use crate::grammar::{Grammar, Nonterminal, Terminal};
use crate::limits;
use crate::rows::Rows;
use crate::sets::{Sets, TerminalSet, Unions, propagate};
use crate::stop::{Stop, Stopped};

define_index_type! {
    /// A position among the nonterminals that a state predicts.
    struct Place = u32;
}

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
    let mut flows: IndexVec<State, Option<Flow>> = lr0.states().map(|_| None).collect();
    let (mut unions, mut lookaheads, mut size) = (Unions::default(), Vec::new(), 0);
    states.intern(State::START, &[TerminalSet::default()]);
    while let Some(&core) = states.splitting.cores.get(automaton.closure_of.next_idx()) {
        stop.check()?;
        if states.splitting.cores.len() > limits::LR1_STATES || size > limits::LR_SIZE {
            return Ok(None);
        }
        let flow = match &mut flows[core] {
            Some(flow) => flow,
            unknown => {
                // A long run of nullable symbols is read again in each state along it.
                let ahead = lr0.kernel(core).iter().map(|&item| lr0.items.rest(grammar, item));
                size += ahead.map(|rest| sets.left_corners(rest).len()).sum::<usize>();
                unknown.insert(Flow::new(grammar, sets, lr0, core, stop)?)
            }
        };
        let slots = flow.lookaheads(
            &states.splitting.kernel_lookaheads[automaton.closure_of.next_idx()],
            &mut unions,
        );
        let (mut kernel, mut successors) = (Vec::new(), flow.successors.iter());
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
        lookaheads.extend(flow.reductions.iter().map(|&slot| slots[slot].clone()));
        size += flow.successors.len() + flow.reductions.len();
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

/// How lookaheads flow through one core. A *slot* holds the lookahead of a kernel item, or that of all
/// items of a predicted nonterminal.
pub struct Flow {
    /// For each predicted nonterminal: the tokens that follow it within the state.
    spontaneous: IndexVec<Place, TerminalSet>,
    /// For each predicted nonterminal: the kernel items whose lookahead it has too.
    inherited: Rows<Place, usize>,
    /// For each transition in turn: the slots of the items that make the target's kernel.
    successors: Vec<usize>,
    reductions: Vec<usize>,
}

impl Flow {
    /// `automaton` may be either one, since a state has the items of its core.
    pub fn new(
        grammar: &Grammar,
        sets: &Sets,
        automaton: &Automaton,
        core: State,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let (items, kernel, predicted) =
            (&automaton.items, automaton.kernel(core), automaton.predicted(core));
        let place: FxHashMap<Nonterminal, Place> =
            predicted.iter().copied().zip((0..).map(Place::new)).collect();
        let head_place = |item: Item| place[&grammar.head(items.production(item))];
        let slot = |item: Item| {
            kernel.binary_search(&item).unwrap_or_else(|_| kernel.len() + head_place(item).index())
        };

        // The lookahead of kernel item `i` is propagated as the made-up terminal `marks + i`.
        let marks = grammar.symbols.terminals.len();
        let mut direct: IndexVec<Place, TerminalSet> =
            index_vec![TerminalSet::default(); predicted.len()];
        let mut ends = Vec::new();
        for item in automaton.all_items(grammar, core) {
            let Some(next) = items.next(item).and_then(|symbol| symbol.nonterminal()) else {
                continue;
            };
            let (next, rest) = (place[&next], items.rest(grammar, item + 1));
            direct[next] = direct[next].union(&sets.first_of(rest));
            match kernel.binary_search(&item) {
                _ if !sets.all_nullable(rest) => {}
                Ok(index) => {
                    direct[next] =
                        direct[next].union(&TerminalSet::single(Terminal::new(marks + index)))
                }
                Err(_) => ends.push((next, head_place(item))),
            }
        }
        let follow = propagate(&Rows::group(predicted.len(), &ends), direct, stop)?;
        let complete = |production| items.first(production) + grammar.body(production).len();
        Ok(Self {
            spontaneous: follow
                .iter()
                .map(|set| set.iter().take_while(|token| token.index() < marks).collect())
                .collect(),
            inherited: follow
                .iter()
                .map(|set| set.iter().filter_map(|token| token.index().checked_sub(marks)))
                .collect(),
            successors: automaton
                .transitions(core)
                .flat_map(|to| automaton.kernel(to.target))
                .map(|&item| slot(item - 1))
                .collect(),
            reductions: automaton
                .reductions(core)
                .iter()
                .map(|&production| slot(complete(production)))
                .collect(),
        })
    }

    /// The value of each slot.
    pub fn lookaheads(&self, kernel: &[TerminalSet], unions: &mut Unions) -> Vec<TerminalSet> {
        let predicted = self.spontaneous.iter_enumerated().map(|(place, spontaneous)| {
            unions.of(self.inherited[place].iter().map(|&item| &kernel[item]).chain([spontaneous]))
        });
        kernel.iter().cloned().chain(predicted).collect_vec()
    }
}
