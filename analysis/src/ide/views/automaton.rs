//! An LR automaton as states with items, and transitions. Of a large one, a part is shown.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::table::Rows;
use super::{ParseTable, SourceRange, TerminalList, spelling};
use crate::grammar::{Symbol, Symbols};
use crate::lr::{Conflict, Item, State, Table, Transition};
use crate::parser_class::ParserClass;
use crate::sets::TerminalSet;

/// An automaton up to this size can be read as a whole.
const WHOLE_STATES: usize = 60;
const WHOLE_TRANSITIONS: usize = 300;
/// How many neighbours of a state are shown in a larger one.
const PREDECESSORS: usize = 3;
const SUCCESSORS: usize = 6;

/// How much of a state is shown.
#[derive(Clone, Copy)]
struct Detail {
    items: usize,
    lookaheads: usize,
}

impl Detail {
    const ALL: Self = Self { items: usize::MAX, lookaheads: usize::MAX };
    const FULL: Self = Self { items: 16, lookaheads: 6 };
    const BRIEF: Self = Self { items: 3, lookaheads: 2 };
}

/// All of an automaton, or the states around one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct AutomatonView {
    /// How many states the whole automaton has.
    pub state_count: usize,
    /// The state that the view is about.
    pub center: usize,
    /// All states with a conflict, shown or not.
    pub conflicts: Vec<usize>,
    /// Those that are shown.
    pub states: Vec<StateView>,
    /// Each is between two of the states that are shown.
    pub transitions: Vec<TransitionView>,
}

/// One state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StateView {
    /// Its number, as in the table.
    pub id: usize,
    /// Whether it has a conflict.
    pub conflict: bool,
    /// The kernel first. Where some are left out, those in a conflict are the last to go.
    pub items: Vec<ItemView>,
    /// How many items were left out.
    pub more_items: usize,
    /// How many of the transitions from it were left out.
    pub more_transitions: usize,
}

/// One item of a state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ItemView {
    /// Such as `E → E • + T`.
    pub text: String,
    /// Whether it is in the kernel.
    pub kernel: bool,
    /// Whether its shift or reduction is part of a conflict.
    pub conflict: bool,
    /// For LR(1), its lookahead. For SLR(1) and LALR(1), the tokens on which a complete item is reduced.
    pub lookaheads: Option<TerminalList>,
    /// Its production in the text.
    pub range: SourceRange,
}

/// A shift or a goto.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TransitionView {
    /// The state that it leaves.
    pub from: usize,
    /// The state that it enters.
    pub to: usize,
    /// As the author spells it.
    pub symbol: String,
}

impl ParseTable<'_> {
    /// The whole automaton with all its items, or `None` for LL(1).
    pub fn automaton(&self) -> Option<AutomatonView> {
        let Rows::States(table) = self.rows else { return None };
        let edges = all_edges(table).collect_vec();
        Some(self.draw(table, State::START, &table.states, &edges, |_| Detail::ALL))
    }

    /// As much of the automaton as can be read, or `None` for LL(1).
    ///
    /// It is about `state` if there is such a state, and else about the first conflict or the start.
    pub fn automaton_around(&self, state: Option<usize>) -> Option<AutomatonView> {
        let Rows::States(table) = self.rows else { return None };
        let asked = table.states.iter().copied().find(|known| Some(known.index()) == state);
        let first_conflict = table.conflicts.first().map(|conflict| conflict.state);
        let center = asked.or(first_conflict).unwrap_or(State::START);

        let edges = all_edges(table).take(WHOLE_TRANSITIONS + 1).collect_vec();
        if table.states.len() <= WHOLE_STATES && edges.len() <= WHOLE_TRANSITIONS {
            return Some(self.draw(table, center, &table.states, &edges, |_| Detail::FULL));
        }
        let edges = edges_around(&self.grammar.symbols, table, center);
        let ends = edges.iter().flat_map(|(from, transition)| [*from, transition.target]);
        let states = ends.chain([center]).sorted().dedup().collect_vec();
        let detail = |state| if state == center { Detail::FULL } else { Detail::BRIEF };
        Some(self.draw(table, center, &states, &edges, detail))
    }

    fn draw(
        &self,
        table: &Table,
        center: State,
        states: &[State],
        edges: &[Edge],
        detail: impl Fn(State) -> Detail,
    ) -> AutomatonView {
        let drawn = edges.iter().counts_by(|&(from, _)| from);
        let state_view = |&state: &State| {
            let items = self.items(table, state, detail(state));
            StateView {
                id: state.index(),
                conflict: !conflicts_in(table, state).is_empty(),
                more_items: table.automaton.all_items(self.grammar, state).count() - items.len(),
                more_transitions: table.transitions(state).count()
                    - drawn.get(&state).unwrap_or(&0),
                items,
            }
        };
        let transition_view = |(from, transition): &Edge| TransitionView {
            from: from.index(),
            to: transition.target.index(),
            symbol: self.grammar.symbols.spelling(transition.symbol).to_owned(),
        };
        AutomatonView {
            state_count: table.states.len(),
            center: center.index(),
            conflicts: table
                .conflicts
                .iter()
                .map(|conflict| conflict.state.index())
                .dedup()
                .collect(),
            states: states.iter().map(state_view).collect(),
            transitions: edges.iter().map(transition_view).collect(),
        }
    }

    /// All items of a state, each with the states that its next symbol leads to.
    pub(super) fn items_with_targets(
        &self,
        table: &Table,
        state: State,
    ) -> Vec<(ItemView, Vec<usize>)> {
        let automaton = &table.automaton;
        let target_on: FxHashMap<_, _> =
            table.transitions(state).map(|it| (it.symbol, it.target.index())).collect();
        let targets = automaton.all_items(self.grammar, state).map(|item| {
            let next = automaton.items.next(item).into_iter();
            let parts = next.flat_map(|symbol| self.grammar.symbols.parts(symbol));
            parts.filter_map(|part| target_on.get(&part).copied()).unique().collect()
        });
        self.items(table, state, Detail::ALL).into_iter().zip(targets).collect()
    }

    fn items(&self, table: &Table, state: State, detail: Detail) -> Vec<ItemView> {
        let (grammar, automaton) = (self.grammar, &table.automaton);
        let (items, conflicts) = (&automaton.items, conflicts_in(table, state));
        let (kernel, contested) = (automaton.kernel(state), contested(conflicts));
        let competes = |item: Item| {
            conflicts.iter().any(|conflict| match items.next(item) {
                None => conflict.reductions.contains(&items.production(item)),
                Some(next @ Symbol::Terminal(_)) => {
                    conflict.shifts
                        && grammar
                            .symbols
                            .parts(next)
                            .filter_map(Symbol::terminal)
                            .any(|it| conflict.tokens.contains(it))
                }
                Some(Symbol::Nonterminal(_)) => false,
            })
        };

        // `Table::item_lookaheads` has a slot for each kernel item, then for each predicted head.
        let canonical = table.item_lookaheads(grammar, self.facts.lr_sets(), state);
        let predicted = automaton.predicted(state).iter().zip(kernel.len()..);
        let slots = (0..kernel.len()).chain(
            predicted
                .flat_map(|(&head, slot)| grammar.productions_of(head).iter().map(move |_| slot)),
        );
        let lookaheads = |item: Item, slot: usize| match &canonical {
            _ if self.class == ParserClass::Lr0 => None,
            Some(slots) => Some(&slots[slot]).filter(|tokens| !tokens.is_empty()),
            None if items.next(item).is_some() => None,
            None => table
                .reductions(state)
                .find(|&(by, _)| by == items.production(item))
                .map(|(_, tokens)| tokens),
        };

        let all = automaton.all_items(grammar, state).zip(slots).enumerate();
        // One reduction can compete with hundreds of shifts.
        let by_interest = all.sorted_by_cached_key(|&(_, (item, _))| {
            let competes = competes(item);
            (!competes, competes && items.next(item).is_some())
        });
        let shown = by_interest.take(detail.items).sorted_by_key(|&(position, _)| position);
        let view = |(position, (item, slot))| ItemView {
            text: spelling::production(grammar, items.production(item), Some(items.dot(item))),
            kernel: position < kernel.len(),
            conflict: competes(item),
            lookaheads: lookaheads(item, slot).map(|tokens| {
                TerminalList::new(&grammar.symbols, tokens, &contested, detail.lookaheads)
            }),
            range: self.range_of(items.production(item)),
        };
        shown.map(view).collect()
    }
}

/// A transition with the state that it leaves.
type Edge = (State, Transition);

fn edges_from(table: &Table, state: State) -> impl Iterator<Item = Edge> {
    table.transitions(state).map(move |transition| (state, transition))
}

fn all_edges(table: &Table) -> impl Iterator<Item = Edge> {
    table.states.iter().flat_map(|&state| edges_from(table, state))
}

/// A few ways into `center`, and a few ways out: first those in a conflict, then those of its kernel.
fn edges_around(symbols: &Symbols, table: &Table, center: State) -> Vec<Edge> {
    let automaton = &table.automaton;
    let (kernel, contested) = (automaton.kernel(center), contested(conflicts_in(table, center)));
    let entered_on =
        (automaton.items.dot(kernel[0]) > 0).then(|| automaton.items.next(kernel[0] - 1)).flatten();
    let incoming = (table.states.iter().copied())
        .filter(|&from| from != center)
        .filter(|&from| {
            entered_on
                .iter()
                .flat_map(|&it| symbols.parts(it))
                .any(|it| automaton.goto(from, it) == Some(center))
        })
        .filter_map(|from| edges_from(table, from).find(|(_, edge)| edge.target == center));
    let awaited = kernel.iter().filter_map(|&item| automaton.items.next(item)).counts();
    let outgoing =
        edges_from(table, center).sorted_by_cached_key(|(_, Transition { symbol, .. })| {
            let is_contested = symbol.terminal().is_some_and(|token| contested.contains(token));
            (!is_contested, !awaited.contains_key(symbol))
        });
    incoming.take(PREDECESSORS).chain(outgoing.take(SUCCESSORS)).collect()
}

fn conflicts_in(table: &Table, state: State) -> &[Conflict] {
    let from =
        &table.conflicts[table.conflicts.partition_point(|conflict| conflict.state < state)..];
    &from[..from.partition_point(|conflict| conflict.state == state)]
}

fn contested(conflicts: &[Conflict]) -> TerminalSet {
    conflicts.iter().flat_map(|conflict| conflict.tokens.iter()).collect()
}
