//! How lookaheads flow from the kernel of a state to the rest of its items.
//!
//! That depends on the items alone, so it holds for all states that an LR(0) state is split into. It has
//! two steps: from the kernel to the *seeds*, which are the nonterminals after its dots, and from
//! those to all that are predicted. States with the same seeds share the second step.

use std::rc::Rc;

use index_vec::{IndexVec, define_index_type, index_vec};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Automaton, Item, State, contexts};
use crate::grammar::{Grammar, Markers, Nonterminal, Symbol, Terminal};
use crate::rows::Rows;
use crate::sets::{Sets, TerminalSet, Unions, propagate};
use crate::stop::{Stop, Stopped};

define_index_type! {
    /// A position among the nonterminals that a state predicts. The seeds come first.
    pub struct Place = u32;
}

/// What the items of a state carry.
#[derive(Clone, Copy)]
pub enum Carried<'a> {
    Lookaheads(&'a Sets),
    /// They flow as lookaheads do, but not past a nullable symbol.
    Contexts(&'a Markers),
}

/// What an item hands to the items of the nonterminal after its dot.
#[derive(Clone)]
pub struct Handover {
    pub given: TerminalSet,
    /// Whether they also get what the item itself carries.
    pub passes_own: bool,
}

/// The flows of one automaton, which are worked out when asked for.
pub struct Flows<'a> {
    grammar: &'a Grammar,
    carried: Carried<'a>,
    automaton: &'a Automaton,
    /// What the productions of a nonterminal hand to each nonterminal that they start with.
    by_head: FxHashMap<Nonterminal, Vec<(Nonterminal, Handover)>>,
    by_seeds: FxHashMap<&'a [Nonterminal], Rc<Prediction>>,
    /// The work so far. A run of nullable symbols is read again in each state along it.
    pub size: usize,
}

/// The second step.
pub struct Prediction {
    pub places: FxHashMap<Nonterminal, Place>,
    /// What each predicted nonterminal gets from the other predicted items.
    pub spontaneous: IndexVec<Place, TerminalSet>,
    /// The seeds whose lookaheads it has too.
    pub inherited: Rows<Place, Place>,
}

/// A *slot* holds the lookahead of a kernel item, or that of all items of a predicted nonterminal.
pub struct Flow<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    kernel: &'a [Item],
    pub seeds: IndexVec<Place, Seed>,
    pub prediction: Rc<Prediction>,
}

/// What a seed gets from the kernel.
#[derive(Clone, Default)]
pub struct Seed {
    pub given: TerminalSet,
    /// The positions of the kernel items whose lookaheads it has too.
    pub inherited: Vec<usize>,
}

impl<'a> Flows<'a> {
    pub fn new(grammar: &'a Grammar, carried: Carried<'a>, automaton: &'a Automaton) -> Self {
        let (by_head, by_seeds) = Default::default();
        Self { grammar, carried, automaton, by_head, by_seeds, size: 0 }
    }

    pub fn of(&mut self, state: State, stop: &Stop) -> Result<Flow<'a>, Stopped> {
        let (grammar, automaton) = (self.grammar, self.automaton);
        let (kernel, closure) = (automaton.kernel(state), automaton.closure(state));
        let prediction = match self.by_seeds.get(closure.seeds()) {
            Some(known) => Rc::clone(known),
            None => {
                let prediction = Rc::new(self.predict(state, stop)?);
                self.by_seeds.insert(closure.seeds(), Rc::clone(&prediction));
                prediction
            }
        };
        let mut seeds: IndexVec<Place, Seed> = index_vec![Seed::default(); closure.seeds().len()];
        for (position, &item) in kernel.iter().enumerate() {
            if let Some((next, handover)) = self.handover(item) {
                let seed = &mut seeds[prediction.places[&next]];
                seed.given = seed.given.union(&handover.given);
                seed.inherited.extend(handover.passes_own.then_some(position));
            }
        }
        self.size += kernel.len();
        Ok(Flow { grammar, automaton, kernel, seeds, prediction })
    }

    /// `None` unless a nonterminal is after the dot.
    fn handover(&mut self, item: Item) -> Option<(Nonterminal, Handover)> {
        let items = &self.automaton.items;
        let next = items.next(item).and_then(Symbol::nonterminal)?;
        let rest = items.rest(self.grammar, item + 1);
        let handover = match self.carried {
            Carried::Lookaheads(sets) => {
                self.size += sets.left_corners(rest).len();
                Handover { given: sets.first_of(rest), passes_own: sets.all_nullable(rest) }
            }
            Carried::Contexts(markers) => Handover {
                given: contexts::given(markers, items, item + 1),
                passes_own: rest.is_empty(),
            },
        };
        Some((next, handover))
    }

    fn handovers(&mut self, head: Nonterminal) -> &[(Nonterminal, Handover)] {
        if !self.by_head.contains_key(&head) {
            let (items, productions) = (&self.automaton.items, self.grammar.productions_of(head));
            let all = productions.iter().filter_map(|&it| self.handover(items.first(it)));
            let joined = all.sorted_by_key(|&(next, _)| next).coalesce(|a, b| {
                if a.0 != b.0 {
                    return Err((a, b));
                }
                let (given, passes_own) =
                    (a.1.given.union(&b.1.given), a.1.passes_own || b.1.passes_own);
                Ok((a.0, Handover { given, passes_own }))
            });
            self.by_head.insert(head, joined.collect());
        }
        &self.by_head[&head]
    }

    fn predict(&mut self, state: State, stop: &Stop) -> Result<Prediction, Stopped> {
        let closure = self.automaton.closure(state);
        let places: FxHashMap<Nonterminal, Place> =
            closure.predicted.iter().copied().zip((0..).map(Place::new)).collect();
        let (mut given, mut ends) = (Vec::new(), Vec::new());
        for (place, &head) in (0..).map(Place::new).zip(closure.predicted.iter()) {
            for (next, handover) in self.handovers(head) {
                given.push((places[next], handover.given.clone()));
                ends.extend(handover.passes_own.then_some((places[next], place)));
            }
        }
        let mut direct: IndexVec<Place, TerminalSet> =
            index_vec![TerminalSet::default(); places.len()];
        for (place, set) in given {
            direct[place] = direct[place].union(&set);
        }
        let ends = Rows::group(places.len(), &ends);
        // Seed `i` is propagated as if it were terminal `i`.
        let own = (0..places.len()).map(|place| match place < closure.seeds().len() {
            true => TerminalSet::single(Terminal::new(place)),
            false => TerminalSet::default(),
        });
        let inherited: Rows<Place, Place> = propagate(&ends, own.collect(), stop)?
            .iter()
            .map(|seeds| seeds.iter().map(|seed| Place::new(seed.index())))
            .collect();
        self.size += places.len() + inherited.cells().len();
        Ok(Prediction { places, spontaneous: propagate(&ends, direct, stop)?, inherited })
    }
}

impl Flow<'_> {
    /// The slot of one of the state's items.
    pub fn slot(&self, item: Item) -> usize {
        self.kernel.binary_search(&item).unwrap_or_else(|_| {
            let head = self.grammar.head(self.automaton.items.production(item));
            self.kernel.len() + self.prediction.places[&head].index()
        })
    }

    fn place(&self, slot: usize) -> Option<Place> {
        slot.checked_sub(self.kernel.len()).map(Place::new)
    }

    fn seeds_of(&self, place: Place) -> impl Iterator<Item = &Seed> + Clone {
        self.prediction.inherited[place].iter().map(|&seed| &self.seeds[seed])
    }

    /// The kernel items that can give `token` to an item, or `None` if the item has it in any case.
    pub fn sources(&self, item: Item, token: Terminal) -> Option<Vec<usize>> {
        let slot = self.slot(item);
        let Some(place) = self.place(slot) else { return Some(vec![slot]) };
        let is_sure = self.prediction.spontaneous[place].contains(token)
            || self.seeds_of(place).any(|seed| seed.given.contains(token));
        (!is_sure).then(|| self.seeds_of(place).flat_map(|seed| &seed.inherited).copied().collect())
    }

    /// The value of each slot.
    pub fn lookaheads(&self, kernel: &[TerminalSet], unions: &mut Unions) -> Vec<TerminalSet> {
        let slots = 0..self.kernel.len() + self.prediction.places.len();
        slots.map(|slot| self.lookahead(slot, kernel, unions)).collect()
    }

    /// The value of one slot. A kernel item that is not given has no lookahead.
    pub fn lookahead(
        &self,
        slot: usize,
        kernel: &[TerminalSet],
        unions: &mut Unions,
    ) -> TerminalSet {
        let Some(place) = self.place(slot) else {
            return kernel.get(slot).cloned().unwrap_or_default();
        };
        let from_seeds = self.seeds_of(place).flat_map(|seed| {
            seed.inherited.iter().filter_map(|&item| kernel.get(item)).chain([&seed.given])
        });
        unions.of(from_seeds.chain([&self.prediction.spontaneous[place]]))
    }
}
