//! Ways into a state of the LR(0) automaton along which a token is a true lookahead.
//!
//! The shortest way to a state is often no good, because the token cannot follow a reduction there.
//! So the search walks backwards from the state and traces *lanes*: for each reduction, the items
//! that would have to have the token as their lookahead. A lane ends where the token can be read
//! after its nonterminal. If no walk ends all lanes, no canonical LR(1) state has all the reductions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::budget::{Budget, Spent};
use super::frontier::Frontier;
use super::guide::{ENDLESS, Guide, Length};
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::lr::{Action, Item, State, Table};
use crate::rows::Rows;

/// The cost of a shift that precedence has overruled, which is taken only if there is no other way.
const OVERRULED: Length = ENDLESS >> 8;

pub struct Paths<'a> {
    guide: &'a Guide<'a>,
    /// A table on the LR(0) automaton.
    pub table: &'a Table,
    predecessors: Rows<State, State>,
    /// The cost of the cheapest way from the start, and the last state before the end of it.
    nearest: IndexVec<State, (Length, Option<State>)>,
}

/// A state, and in it the items of each lane that has not ended.
type Place = (State, Vec<Vec<Item>>);

impl<'a> Paths<'a> {
    pub fn new(guide: &'a Guide<'a>, table: &'a Table) -> Self {
        let count = table.automaton.states().len();
        let nearest = index_vec![(Length::MAX, None); count];
        let mut paths = Self { guide, table, predecessors: Rows::default(), nearest };
        let mut edges = Vec::new();
        let mut queue = BinaryHeap::new();
        for start in table.automaton.starts() {
            paths.nearest[start].0 = 0;
            queue.push(Reverse((0, start)));
        }
        while let Some(Reverse((cost, state))) = queue.pop() {
            if cost > paths.nearest[state].0 {
                continue;
            }
            for transition in table.automaton.transitions(state) {
                edges.push((transition.target, state));
                let best = paths.nearest[transition.target].0;
                if cost < best && cost + paths.cost(state, transition.symbol) < best {
                    let cost = cost + paths.cost(state, transition.symbol);
                    paths.nearest[transition.target] = (cost, Some(state));
                    queue.push(Reverse((cost, transition.target)));
                }
            }
        }
        // The parts of a set can all lead to one state.
        if !guide.grammar.symbols.sets.is_empty() {
            edges = edges.into_iter().unique().collect();
        }
        Self { predecessors: Rows::group(count, &edges), ..paths }
    }

    /// Whether precedence leaves the transition.
    pub fn allows(&self, state: State, symbol: Symbol) -> bool {
        let is_shift = |action| matches!(action, Action::Shift(_));
        !self.table.uses_precedence
            || self.guide.grammar.symbols.parts(symbol).any(|part| {
                part.terminal().is_none_or(|it| self.table.actions(state, it).any(is_shift))
            })
    }

    fn cost(&self, state: State, symbol: Symbol) -> Length {
        self.guide.length(symbol) + if self.allows(state, symbol) { 0 } else { OVERRULED }
    }

    pub fn predecessors(&self, state: State) -> &[State] {
        &self.predecessors[state]
    }

    /// The items of a state that have the nonterminal after their dot.
    pub fn waiting_for(&self, state: State, head: Nonterminal) -> impl Iterator<Item = Item> {
        let automaton = &self.table.automaton;
        let moved = automaton.goto(state, head.into()).map_or(&[][..], |it| automaton.kernel(it));
        moved.iter().map(|&item| item - 1)
    }

    /// The cheapest stack that ends in one of the states and gives all the items the token as lookahead.
    pub fn stack(
        &self,
        states: &[State],
        items: &[Item],
        token: Terminal,
        budget: &mut Budget,
    ) -> Result<Option<Vec<State>>, Spent> {
        let lanes = items.iter().map(|&item| vec![item]).collect_vec();
        budget.glance(states.len())?;
        // Costs include the rest of the way, which makes this A*. A source is marked by a first edge to itself.
        let mut frontier = Frontier::<Option<Place>, State>::new([(None, 0)]);
        while let Some(visit) = frontier.pop() {
            let Some((state, lanes)) = &visit.place else {
                for &state in states {
                    frontier.push(
                        &visit,
                        state,
                        self.nearest[state].0,
                        Some((state, lanes.clone())),
                    );
                }
                continue;
            };
            let Some(lanes) = self.trace(*state, lanes, token, budget)? else { continue };
            let Some(&item) = lanes.first().and_then(|lane| lane.first()) else {
                let mut stack = frontier.path(&visit);
                stack.extend(std::iter::successors(self.nearest[*state].1, |&it| {
                    self.nearest[it].1
                }));
                stack.reverse();
                budget.glance(stack.len())?;
                return Ok(Some(stack));
            };
            let Some(symbol) = self.guide.items.next(item) else { continue };
            budget.spend(self.predecessors(*state).len())?;
            for &before in self.predecessors(*state) {
                let through = self.nearest[before].0 + self.cost(before, symbol);
                let detour = through.saturating_sub(self.nearest[*state].0);
                frontier.push(&visit, before, detour, Some((before, lanes.clone())));
            }
        }
        Ok(None)
    }

    /// The lanes that go on into the predecessors of a state, or `None` if one can never end.
    fn trace(
        &self,
        state: State,
        lanes: &[Vec<Item>],
        token: Terminal,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Vec<Item>>>, Spent> {
        let guide = self.guide;
        let mut going_on = Vec::new();
        'lanes: for lane in lanes {
            let (mut open, mut earlier, mut seen) =
                (lane.clone(), Vec::new(), FxHashSet::default());
            while let Some(item) = open.pop() {
                budget.spend(1)?;
                if guide.items.dot(item) > 0 {
                    earlier.push(item - 1);
                } else if seen.insert(guide.head(item)) {
                    for parent in self.waiting_for(state, guide.head(item)) {
                        if guide.can_start(guide.rest(parent + 1), token) {
                            continue 'lanes;
                        }
                        open.extend((guide.after(parent + 1) == 0).then_some(parent));
                    }
                }
            }
            if earlier.is_empty() {
                return Ok(None);
            }
            earlier.sort_unstable();
            earlier.dedup();
            going_on.push(earlier);
        }
        Ok(Some(going_on))
    }
}

/// A grammar, and for an LR class its automaton.
#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub guide: &'a Guide<'a>,
    pub paths: Option<&'a Paths<'a>>,
}
