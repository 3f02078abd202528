//! The states and transitions of an LR parser, before lookaheads and precedence.
//!
//! In a large grammar most transitions are on keywords, and are the same in the many states that
//! predict the same nonterminals. Those are stored once, in a [`Closure`]. A state itself stores only
//! the transitions on the symbols after its kernel's dots, and these hide the shared ones.
//! Most keywords even lead to the same state from all closures, and a closure only has the set of those.

use std::sync::Arc;

use index_vec::{IndexVec, define_index_type};
use itertools::Itertools;

use super::{Contexts, Item, Items};
use crate::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use crate::rows::Rows;
use crate::sets::TerminalSet;

define_index_type! {
    /// Numbered breadth first, as textbooks do.
    pub struct State = u32;
}

define_index_type! {
    pub struct ClosureId = u32;
}

impl State {
    /// That of the first start symbol. Those of the others follow it.
    pub const START: Self = Self::from_raw_unchecked(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub symbol: Symbol,
    pub target: State,
}

/// What closing a kernel adds to it.
#[derive(Clone, Debug, Default)]
pub struct Closure {
    /// The nonterminals whose productions are added, in the order in which they are found.
    pub predicted: Arc<[Nonterminal]>,
    /// How many of them stand after a dot of the kernel.
    pub seed_count: usize,
    /// The terminals that those productions start with.
    pub shifts: TerminalSet,
    /// The terminals that lead to their usual state.
    pub usual: TerminalSet,
    /// Those on all other symbols, by symbol.
    pub transitions: Vec<Transition>,
}

impl Closure {
    pub fn seeds(&self) -> &[Nonterminal] {
        &self.predicted[..self.seed_count]
    }
}

#[derive(Debug, Default)]
pub struct Automaton {
    pub items: Items,
    pub(super) kernels: Rows<State, Item>,
    /// By symbol.
    pub(super) own_transitions: Rows<State, Transition>,
    pub(super) reductions: Rows<State, Production>,
    pub(super) closure_of: IndexVec<State, ClosureId>,
    pub(super) closures: IndexVec<ClosureId, Closure>,
    /// For the terminals that some closure has among its usual ones.
    pub(super) usual: IndexVec<Terminal, State>,
    /// If states are split by their lookaheads: the LR(0) state of each.
    pub(super) cores: IndexVec<State, State>,
    /// If states are split canonically: the one from which each was first reached.
    pub(super) parents: IndexVec<State, Option<State>>,
    /// For a grammar with markers. They go by the LR(0) states.
    pub contexts: Option<Arc<Contexts>>,
}

impl Automaton {
    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + ExactSizeIterator + use<> {
        self.kernels.indices()
    }

    /// One for each start symbol, in their order.
    pub fn starts(&self) -> impl Iterator<Item = State> + use<> {
        self.states().take(self.items.starts().len())
    }

    /// The state that a parse of `root` begins in, if that is a start symbol.
    pub fn start_for(&self, grammar: &Grammar, root: Symbol) -> Option<State> {
        self.starts().zip(grammar.starts()).find(|&(_, it)| root == it.into()).map(|it| it.0)
    }

    /// The state of the LR(0) automaton with the same items.
    pub fn core(&self, state: State) -> State {
        self.cores.get(state).copied().unwrap_or(state)
    }

    /// For a canonical automaton: the fewest symbols that lead to a state.
    pub fn way_to(&self, state: State) -> Vec<Symbol> {
        let states = std::iter::successors(Some(state), |&it| *self.parents.get(it)?);
        let mut symbols = states.map_while(|state| self.symbol_before(state)).collect_vec();
        symbols.reverse();
        symbols
    }

    /// The symbol before the dot of the first kernel item. A start state has none.
    pub(super) fn symbol_before(&self, state: State) -> Option<Symbol> {
        let first = self.kernel(state)[0];
        (self.items.dot(first) > 0).then(|| self.items.next(first - 1))?
    }

    /// In order.
    pub fn kernel(&self, state: State) -> &[Item] {
        &self.kernels[state]
    }

    /// The nonterminals whose productions the state holds with the dot at their start.
    pub fn predicted(&self, state: State) -> &[Nonterminal] {
        &self.closure(state).predicted
    }

    /// The kernel, then the rest of its closure.
    pub fn all_items(&self, grammar: &Grammar, state: State) -> impl Iterator<Item = Item> {
        let predicted = self.predicted(state).iter().flat_map(|&head| grammar.productions_of(head));
        self.kernel(state)
            .iter()
            .copied()
            .chain(predicted.map(|&production| self.items.first(production)))
    }

    /// The productions that are complete in the state, in order.
    pub fn reductions(&self, state: State) -> &[Production] {
        &self.reductions[state]
    }

    /// The state's item `S' → S • $`, if it has one.
    pub fn accepting(&self, state: State) -> Option<Item> {
        self.kernel(state).first().copied().filter(|&item| self.items.accepts(item))
    }

    pub fn accepts(&self, state: State) -> bool {
        self.accepting(state).is_some()
    }

    pub fn goto(&self, state: State, symbol: Symbol) -> Option<State> {
        let closure = self.closure(state);
        let usual =
            || Some(self.usual[symbol.terminal().filter(|&it| closure.usual.contains(it))?]);
        find(&self.own_transitions[state], symbol)
            .or_else(|| find(&closure.transitions, symbol))
            .or_else(usual)
    }

    /// By symbol, so those on nonterminals come first.
    pub fn transitions(&self, state: State) -> impl Iterator<Item = Transition> + '_ {
        let closure = self.closure(state);
        hiding(
            self.own_transitions[state].iter().copied(),
            self.shared(closure, closure.usual.iter()),
        )
    }

    /// Only those on nonterminals.
    pub(super) fn gotos(&self, state: State) -> impl Iterator<Item = Transition> + '_ {
        let [own, shared] = [&self.own_transitions[state], &self.closure(state).transitions]
            .map(|all| all.iter().copied().take_while(|it| it.symbol.nonterminal().is_some()));
        hiding(own, shared)
    }

    /// By symbol, the transitions of a closure, with those on some of its usual terminals.
    pub(super) fn shared<'a>(
        &'a self,
        closure: &'a Closure,
        usual: impl Iterator<Item = Terminal> + 'a,
    ) -> impl Iterator<Item = Transition> + 'a {
        let usual =
            usual.map(|token| Transition { symbol: token.into(), target: self.usual[token] });
        hiding(closure.transitions.iter().copied(), usual)
    }

    /// The terminals that can be shifted, with `$` where the state accepts.
    pub fn shifts(&self, state: State) -> TerminalSet {
        let own = self.own_transitions[state]
            .iter()
            .filter_map(|transition| transition.symbol.terminal());
        let own: TerminalSet =
            self.accepts(state).then_some(Terminal::END).into_iter().chain(own).collect();
        own.union(&self.closure(state).shifts)
    }

    /// Whether the state needs lookahead to choose its action: it is *inadequate*.
    pub fn is_inadequate(&self, state: State) -> bool {
        match self.reductions(state) {
            [] => false,
            [_] => {
                let shifts_own = self.own_transitions[state]
                    .last()
                    .is_some_and(|last| last.symbol.terminal().is_some());
                shifts_own || self.accepts(state) || !self.closure(state).shifts.is_empty()
            }
            _ => true,
        }
    }

    pub(super) fn closure(&self, state: State) -> &Closure {
        &self.closures[self.closure_of[state]]
    }
}

/// Both are by symbol, and so is the result. Of two on one symbol, the first counts.
pub(super) fn hiding(
    first: impl Iterator<Item = Transition>,
    second: impl Iterator<Item = Transition>,
) -> impl Iterator<Item = Transition> {
    first.merge_join_by(second, |a, b| a.symbol.cmp(&b.symbol)).map(|either| either.into_left())
}

pub(super) fn find(transitions: &[Transition], symbol: Symbol) -> Option<State> {
    transitions
        .binary_search_by_key(&symbol, |transition| transition.symbol)
        .ok()
        .map(|at| transitions[at].target)
}
