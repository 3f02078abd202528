//! How lookaheads flow from the kernel of a state to the rest of its items.
//!
//! That depends on the items alone, so it holds for all states that an LR(0) state is split into.

use index_vec::{IndexVec, define_index_type, index_vec};
use itertools::{Either, Itertools};
use rustc_hash::FxHashMap;

use super::{Automaton, Item, Items, State};
use crate::grammar::{Grammar, Nonterminal, Terminal};
use crate::rows::Rows;
use crate::sets::{Sets, TerminalSet, Unions, propagate};
use crate::stop::{Stop, Stopped};

define_index_type! {
    /// A position among the nonterminals that a state predicts.
    struct Place = u32;
}

/// A *slot* holds the lookahead of a kernel item, or that of all items of a predicted nonterminal.
pub struct Flow<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    kernel: &'a [Item],
    places: FxHashMap<Nonterminal, Place>,
    /// For each predicted nonterminal: the tokens that follow it within the state.
    spontaneous: IndexVec<Place, TerminalSet>,
    /// For each predicted nonterminal: the kernel items whose lookahead it has too.
    inherited: Rows<Place, usize>,
    /// It counts toward the limits, since a run of nullable symbols is read again in each state along it.
    pub symbols_read: usize,
}

impl<'a> Flow<'a> {
    pub fn new(
        grammar: &'a Grammar,
        sets: &Sets,
        automaton: &'a Automaton,
        state: State,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let (items, kernel, predicted) =
            (&automaton.items, automaton.kernel(state), automaton.predicted(state));
        let places: FxHashMap<Nonterminal, Place> =
            predicted.iter().copied().zip((0..).map(Place::new)).collect();

        // The lookahead of kernel item `i` is propagated as the made-up terminal `marks + i`.
        let marks = grammar.symbols.terminals.len();
        let mut direct: IndexVec<Place, TerminalSet> =
            index_vec![TerminalSet::default(); predicted.len()];
        let mut ends = Vec::new();
        for item in automaton.all_items(grammar, state) {
            let Some(next) = items.next(item).and_then(|symbol| symbol.nonterminal()) else {
                continue;
            };
            let (next, rest) = (places[&next], items.rest(grammar, item + 1));
            direct[next] = direct[next].union(&sets.first_of(rest));
            match kernel.binary_search(&item) {
                _ if !sets.all_nullable(rest) => {}
                Ok(index) => {
                    direct[next] =
                        direct[next].union(&TerminalSet::single(Terminal::new(marks + index)))
                }
                Err(_) => ends.push((next, places[&grammar.head(items.production(item))])),
            }
        }
        let follow = propagate(&Rows::group(predicted.len(), &ends), direct, stop)?;
        let all_marks: TerminalSet = (marks..marks + kernel.len()).map(Terminal::new).collect();
        let ahead = kernel.iter().map(|&item| sets.left_corners(items.rest(grammar, item)).len());
        Ok(Self {
            grammar,
            items,
            kernel,
            places,
            spontaneous: follow.iter().map(|set| set.difference(&all_marks)).collect(),
            inherited: follow
                .iter()
                .map(|set| set.iter_from(Terminal::new(marks)).map(|mark| mark.index() - marks))
                .collect(),
            symbols_read: ahead.sum(),
        })
    }

    /// How many slots there are.
    pub fn size(&self) -> usize {
        self.kernel.len() + self.places.len()
    }

    /// The slot of one of the state's items.
    pub fn slot(&self, item: Item) -> usize {
        self.kernel.binary_search(&item).unwrap_or_else(|_| {
            self.kernel.len() + self.places[&self.grammar.head(self.items.production(item))].index()
        })
    }

    /// The kernel items that can give `token` to an item, or `None` if the item has it in any case.
    pub fn sources(&self, item: Item, token: Terminal) -> Option<impl Iterator<Item = usize>> {
        let slot = self.slot(item);
        let Some(place) = slot.checked_sub(self.kernel.len()).map(Place::new) else {
            return Some(Either::Left([slot].into_iter()));
        };
        (!self.spontaneous[place].contains(token))
            .then(|| Either::Right(self.inherited[place].iter().copied()))
    }

    /// The value of each slot.
    pub fn lookaheads(&self, kernel: &[TerminalSet], unions: &mut Unions) -> Vec<TerminalSet> {
        (0..self.size()).map(|slot| self.lookahead(slot, kernel, unions)).collect_vec()
    }

    /// The value of one slot. A kernel item that is not given has no lookahead.
    pub fn lookahead(
        &self,
        slot: usize,
        kernel: &[TerminalSet],
        unions: &mut Unions,
    ) -> TerminalSet {
        let Some(place) = slot.checked_sub(self.kernel.len()).map(Place::new) else {
            return kernel.get(slot).cloned().unwrap_or_default();
        };
        let inherited = self.inherited[place].iter().filter_map(|&item| kernel.get(item));
        unions.of(inherited.chain([&self.spontaneous[place]]))
    }
}
