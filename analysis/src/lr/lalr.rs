//! LALR(1) lookaheads, after DeRemer and Pennello (1982).
//!
//! `Follow(p, A)` is what can come after `A` when it was begun in state `p`. It is what can be read
//! after the transition, and the Follow of each transition that *includes* this one at its end. A
//! reduction *looks back* to the transitions on its head from where its body was begun.
//!
//! Many states lead to the same one after the first symbol of a production. So a production is walked
//! from there, once, for a made-up transition that includes those of all the states before.

use index_vec::{IndexSlice, IndexVec, define_index_type, index_vec};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::automaton::find;
use super::{Automaton, Scope, State, Transition};
use crate::grammar::{Grammar, Nonterminal, Production, Symbol};
use crate::limits;
use crate::rows::Rows;
use crate::sets::{TerminalSet, Unions, propagate};
use crate::stop::{Stop, Stopped};

define_index_type! {
    /// A transition on a nonterminal.
    struct Goto = u32;
}

define_index_type! {
    /// A state with one of its complete productions.
    struct Reduction = u32;
}

/// The lookahead of each of the automaton's reductions. Those outside `scope` get none.
///
/// `None` if the relations are past the limits.
pub fn lookaheads(
    grammar: &Grammar,
    nullable: &IndexSlice<Nonterminal, [bool]>,
    automaton: &Automaton,
    scope: Scope,
    stop: &Stop,
) -> Result<Option<Vec<TerminalSet>>, Stopped> {
    let gotos = automaton.states().map(|state| automaton.gotos(state));
    let wanted = automaton.states().map(|state| scope.covers(automaton, state));
    let lalr =
        Lalr { grammar, nullable, automaton, gotos: gotos.collect(), wanted: wanted.collect() };
    let mut read = lalr.read(stop)?;
    let Some(Relations { gotos, includes, lookback }) = lalr.relations(stop)? else {
        return Ok(None);
    };
    read.resize(gotos, TerminalSet::default());
    let follow = propagate(&Rows::group(gotos, &includes), read, stop)?;
    let lookback = Rows::group(automaton.reductions.cells().len(), &lookback);
    stop.check()?;
    let mut unions = Unions::default();
    let lookahead = |reduction| unions.of(lookback[reduction].iter().map(|&goto| &follow[goto]));
    Ok(Some(lookback.indices().map(lookahead).collect()))
}

struct Lalr<'a> {
    grammar: &'a Grammar,
    nullable: &'a IndexSlice<Nonterminal, [bool]>,
    automaton: &'a Automaton,
    gotos: Rows<State, Transition>,
    wanted: IndexVec<State, bool>,
}

#[derive(Default)]
struct Relations {
    /// How many there are, with the made-up ones.
    gotos: usize,
    includes: Vec<(Goto, Goto)>,
    lookback: Vec<(Reduction, Goto)>,
}

impl Relations {
    fn made_up(&mut self) -> Goto {
        self.gotos += 1;
        Goto::new(self.gotos - 1)
    }

    fn is_past_limit(&self) -> bool {
        self.includes.len() + self.lookback.len() > limits::LR_SIZE
    }
}

/// The productions of one head that a state has read the first symbol of.
#[derive(Clone, Copy)]
struct Begun {
    head: Nonterminal,
    /// It stands for the transitions on the head from all states before. There is none if nothing needs it.
    made_up: Option<Goto>,
    /// That symbol is a nonterminal, and can end one of them.
    can_end: bool,
}

#[derive(Clone, Copy)]
struct Walk {
    production: Production,
    /// Where the nonterminals begin that only nullable symbols follow.
    tail: usize,
    has_sets: bool,
}

impl Lalr<'_> {
    fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable[nonterminal])
    }

    /// What can be shifted after each transition, past nullable symbols. That depends on its target alone.
    fn read(&self, stop: &Stop) -> Result<IndexVec<Goto, TerminalSet>, Stopped> {
        let mut direct = index_vec![None; self.gotos.len()];
        for goto in self.gotos.cells() {
            direct[goto.target].get_or_insert_with(|| self.automaton.shifts(goto.target));
        }
        let past_nullable = |state| {
            self.gotos[state]
                .iter()
                .filter(|goto| self.is_nullable(goto.symbol))
                .map(|goto| goto.target)
        };
        let reads = self.automaton.states().map(past_nullable).collect();
        let read =
            propagate(&reads, direct.into_iter().map(Option::unwrap_or_default).collect(), stop)?;
        Ok(self.gotos.cells().iter().map(|goto| read[goto.target].clone()).collect())
    }

    fn relations(&self, stop: &Stop) -> Result<Option<Relations>, Stopped> {
        let automaton = self.automaton;
        let mut relations = Relations { gotos: self.gotos.cells().len(), ..Relations::default() };
        let (walks, mut begun, mut row) = (self.worth_walking(), Rows::default(), Vec::new());
        for state in automaton.states() {
            stop.check()?;
            self.walk_from(state, &walks, &mut row, &mut relations);
            begun.push(row.drain(..));
            if relations.is_past_limit() {
                return Ok(None);
            }
        }
        let by_closure = automaton.states().map(|state| (automaton.closure_of[state], state));
        let sharing = Rows::group(automaton.closures.len(), &by_closure.collect_vec());
        let usual =
            automaton.usual.iter_enumerated().filter(|&(_, &state)| !begun[state].is_empty());
        let usual: TerminalSet = usual.map(|(token, _)| token).collect();
        let mut goto_on = self.grammar.for_each_nonterminal(Goto::new(0));
        for closure in sharing.indices() {
            stop.check()?;
            let shared = &automaton.closures[closure];
            let shared = automaton.shared(shared, usual.common(&shared.usual));
            let hidden = self.enter_shared(shared, &sharing[closure], &begun, &mut relations);
            for &state in &sharing[closure] {
                self.enter_own(state, &hidden, &begun, &mut goto_on, &mut relations);
                if relations.is_past_limit() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(relations))
    }

    /// From all states with one closure, a keyword leads the same way, so one transition stands for theirs.
    /// Returns the transitions for which that fails, because one of the states hides them.
    fn enter_shared(
        &self,
        shared: impl Iterator<Item = Transition>,
        states: &[State],
        begun: &Rows<State, Begun>,
        relations: &mut Relations,
    ) -> Vec<Transition> {
        let own = states.iter().flat_map(|&state| &self.automaton.own_transitions[state]);
        let own: TerminalSet = own.filter_map(|transition| transition.symbol.terminal()).collect();
        let (mut hidden, mut together) = (Vec::new(), FxHashMap::default());
        for transition in shared {
            let begun = &begun[transition.target];
            let Some(token) = transition.symbol.terminal().filter(|_| !begun.is_empty()) else {
                continue;
            };
            if own.contains(token) {
                hidden.push(transition);
                continue;
            }
            for &Begun { head, made_up, .. } in begun {
                let all = *together.entry(head).or_insert_with(|| {
                    let all = relations.made_up();
                    let each = states.iter().filter_map(|&state| self.goto(state, head.into()));
                    relations.includes.extend(each.map(|goto| (all, goto)));
                    all
                });
                relations.includes.extend(made_up.map(|made_up| (made_up, all)));
            }
        }
        hidden
    }

    /// The same for the other transitions of one state, and for its empty productions.
    fn enter_own(
        &self,
        state: State,
        hidden: &[Transition],
        begun: &Rows<State, Begun>,
        goto_on: &mut IndexVec<Nonterminal, Goto>,
        relations: &mut Relations,
    ) {
        let gotos = self.gotos.range(state).map(Goto::new).zip(&self.gotos[state]);
        for (goto, transition) in gotos.clone() {
            transition.symbol.nonterminal().into_iter().for_each(|head| goto_on[head] = goto);
        }
        let own = &self.automaton.own_transitions[state];
        let shifts = own.iter().filter(|transition| transition.symbol.terminal().is_some());
        let shifts = shifts.chain(hidden.iter().filter(|it| find(own, it.symbol).is_none()));
        for transition in shifts {
            for it in &begun[transition.target] {
                relations.includes.extend(it.made_up.map(|made_up| (made_up, goto_on[it.head])));
            }
        }
        for (goto, transition) in gotos {
            for it in &begun[transition.target] {
                relations.includes.extend(it.made_up.map(|made_up| (made_up, goto_on[it.head])));
                relations.includes.extend(it.can_end.then(|| (goto, goto_on[it.head])));
            }
        }
        let reductions =
            self.automaton.reductions.range(state).zip(self.automaton.reductions(state));
        for (reduction, &production) in reductions.filter(|_| self.wanted[state]) {
            if self.grammar.body(production).is_empty() {
                relations
                    .lookback
                    .push((Reduction::new(reduction), goto_on[self.grammar.head(production)]));
            }
        }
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
            let goto = joint.made_up.unwrap_or(Goto::new(relations.gotos));
            let known = relations.includes.len() + relations.lookback.len();
            self.walk(walk, state, goto, relations);
            if relations.includes.len() + relations.lookback.len() > known {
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
                let inner = self.goto(state, symbol)?;
                relations.includes.push((inner, goto));
                Some(self.gotos.cells()[inner.index()].target)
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

    fn goto(&self, state: State, symbol: Symbol) -> Option<Goto> {
        let at = self.gotos[state].binary_search_by_key(&symbol, |goto| goto.symbol).ok()?;
        Some(Goto::new(self.gotos.range(state).start + at))
    }

    fn wanted_reduction(&self, state: State, production: Production) -> Option<Reduction> {
        let at = self.wanted[state]
            .then(|| self.automaton.reductions(state).binary_search(&production).ok())??;
        Some(Reduction::new(self.automaton.reductions.range(state).start + at))
    }
}
