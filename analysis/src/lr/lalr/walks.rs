//! The relations that come from a production after its first symbol.
//!
//! Many states lead to the same one on that symbol. So a production is walked from there, once, for a
//! made-up transition that will include those of all the states before.

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;

use super::{Goto, Lalr, Reduction, Relations};
use crate::grammar::{Nonterminal, Production, Symbol};
use crate::lr::State;
use crate::rows::Rows;
use crate::stop::{Stop, Stopped};

/// The productions of one head that a state has read the first symbol of.
#[derive(Clone, Copy)]
pub struct Begun {
    pub head: Nonterminal,
    /// It stands for the transitions on the head from all states before. There is none if nothing needs it.
    pub made_up: Option<Goto>,
    /// That symbol is a nonterminal, and can end one of them.
    pub can_end: bool,
}

#[derive(Clone, Copy)]
struct Walk {
    production: Production,
    /// Where the nonterminals begin that only nullable symbols follow.
    tail: usize,
    has_sets: bool,
}

impl Lalr<'_> {
    /// What each state has begun. `None` if the relations are past the limits.
    pub fn walk_all(
        &self,
        relations: &mut Relations,
        stop: &Stop,
    ) -> Result<Option<Rows<State, Begun>>, Stopped> {
        let (walks, mut begun, mut row) = (self.worth_walking(), Rows::default(), Vec::new());
        for state in self.automaton.states() {
            stop.check()?;
            self.walk_from(state, &walks, &mut row, relations);
            begun.push(row.drain(..));
            if relations.is_past_limit() {
                return Ok(None);
            }
        }
        Ok(Some(begun))
    }

    /// Walks the rest of each production that the state has read one symbol of.
    fn walk_from(
        &self,
        state: State,
        walks: &IndexVec<Production, Option<Walk>>,
        begun: &mut Vec<Begun>,
        relations: &mut Relations,
    ) {
        let items = &self.automaton.items;
        for &item in self.automaton.kernel(state) {
            let Some(walk) = walks[items.production(item)].filter(|_| items.dot(item) == 1) else {
                continue;
            };
            let head = self.grammar.head(walk.production);
            let earlier = begun.pop_if(|it| it.head == head);
            let mut joint = earlier.unwrap_or(Begun { head, made_up: None, can_end: false });
            let goto = joint.made_up.unwrap_or(relations.targets.next_idx());
            let known = relations.len();
            self.walk(walk, state, goto, relations);
            if relations.len() > known {
                joint.made_up.get_or_insert_with(|| relations.made_up());
            }
            joint.can_end |= walk.tail == 0;
            begun.extend((joint.made_up.is_some() || joint.can_end).then_some(joint));
        }
    }

    /// `start` is the state after the first symbol.
    fn walk(&self, walk: Walk, start: State, goto: Goto, relations: &mut Relations) {
        let (front, tail) =
            self.grammar.body(walk.production)[1..].split_at(walk.tail.saturating_sub(1));
        let mut finish = |state| {
            let end = tail.iter().try_fold(state, |state, &symbol| {
                let inner = self.own_goto(state, symbol)?;
                relations.includes.push((inner, goto));
                Some(self.own_gotos.cells()[inner.index()].target)
            });
            let reduction = end.and_then(|end| self.wanted_reduction(end, walk.production));
            relations.lookback.extend(reduction.map(|reduction| (reduction, goto)));
        };
        if walk.has_sets {
            let step = |states: Vec<State>, &symbol: &Symbol| self.after(&states, symbol);
            front.iter().fold(vec![start], step).into_iter().for_each(finish);
        } else if let Some(state) = self.past(start, walk.production, front) {
            finish(state);
        }
    }

    /// The state after the next symbols of a production, unless a cut drops it on the way.
    fn past(&self, start: State, production: Production, front: &[Symbol]) -> Option<State> {
        let items = &self.automaton.items;
        front.iter().zip(2..).try_fold(start, |state, (&symbol, dot)| {
            let has_item = |&next: &State| {
                self.automaton.kernel(next).binary_search(&(items.first(production) + dot)).is_ok()
            };
            self.automaton.goto(state, symbol).filter(|next| !items.has_cuts() || has_item(next))
        })
    }

    /// Each part of a set can lead to another state.
    fn after(&self, states: &[State], symbol: Symbol) -> Vec<State> {
        let moves = states.iter().cartesian_product(self.grammar.symbols.parts(symbol));
        moves
            .filter_map(|(&state, part)| self.automaton.goto(state, part))
            .sorted_unstable()
            .dedup()
            .collect()
    }

    /// The productions that add to either relation, which spares most of a list of keywords.
    fn worth_walking(&self) -> IndexVec<Production, Option<Walk>> {
        let mut is_wanted: IndexVec<Production, bool> =
            index_vec![false; self.grammar.productions().len()];
        for state in self.automaton.states().filter(|&state| self.wanted[state]) {
            self.automaton
                .reductions(state)
                .iter()
                .for_each(|&production| is_wanted[production] = true);
        }
        let walks = self.grammar.productions().map(|production| {
            let body = self.grammar.body(production);
            let last_solid = body.iter().rposition(|&symbol| !self.is_nullable(symbol));
            let tail =
                last_solid.map_or(0, |last| last + usize::from(body[last].terminal().is_some()));
            let has_sets = body.iter().any(|&it| self.grammar.symbols.is_set(it));
            (is_wanted[production] || tail < body.len()).then_some(Walk {
                production,
                tail,
                has_sets,
            })
        });
        walks.collect()
    }

    fn own_goto(&self, state: State, symbol: Symbol) -> Option<Goto> {
        let at = self.own_gotos[state].binary_search_by_key(&symbol, |goto| goto.symbol).ok()?;
        Some(Goto::new(self.own_gotos.range(state).start + at))
    }

    fn wanted_reduction(&self, state: State, production: Production) -> Option<Reduction> {
        let at = self.wanted[state]
            .then(|| self.automaton.reductions(state).binary_search(&production).ok())??;
        Some(Reduction::new(self.automaton.reductions.range(state).start + at))
    }
}
