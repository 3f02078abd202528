//! LALR(1) lookaheads, after DeRemer and Pennello (1982).
//!
//! `Follow(p, A)` is what can come after `A` when it was begun in state `p`. It is what can be read
//! after the transition, and the Follow of each transition that *includes* this one at its end. A
//! reduction *looks back* to the transitions on its head from where its body was begun.

use index_vec::{IndexSlice, IndexVec, define_index_type, index_vec};
use itertools::Itertools;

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
    let gotos = automaton.states().map(|state| {
        automaton
            .transitions(state)
            .take_while(|transition| transition.symbol.nonterminal().is_some())
    });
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
    /// One start that stands for all of them.
    fn join(&mut self, starts: &[(State, Goto)]) -> Option<(State, Goto)> {
        let &[(state, _), _, ..] = starts else { return starts.first().copied() };
        let joined = Goto::new(self.gotos);
        self.gotos += 1;
        self.includes.extend(starts.iter().map(|&(_, goto)| (joined, goto)));
        Some((state, joined))
    }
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

    /// Walks each production from each state that predicts it.
    ///
    /// From all states with one closure, a keyword leads the same way. Its production is walked once,
    /// for a made-up transition that includes theirs.
    fn relations(&self, stop: &Stop) -> Result<Option<Relations>, Stopped> {
        let automaton = self.automaton;
        let worth_walking = self.worth_walking();
        let sharing = Rows::group(
            automaton.closures.len(),
            &automaton.states().map(|state| (automaton.closure_of[state], state)).collect_vec(),
        );
        let mut relations = Relations { gotos: self.gotos.cells().len(), ..Relations::default() };
        let mut starts = Vec::new();
        for (id, closure) in automaton.closures.iter_enumerated() {
            stop.check()?;
            let own = sharing[id].iter().flat_map(|&state| &automaton.own_transitions[state]);
            let hidden: TerminalSet =
                own.filter_map(|transition| transition.symbol.terminal()).collect();
            for &head in closure.predicted.iter() {
                starts.clear();
                starts.extend(
                    sharing[id]
                        .iter()
                        .filter_map(|&state| Some((state, self.goto(state, head.into())?))),
                );
                let together = relations.join(&starts);
                for &walk in &worth_walking[head] {
                    let is_shared = !walk.has_sets
                        && matches!(self.grammar.body(walk.production), [Symbol::Terminal(first), ..] if !hidden.contains(*first));
                    for &(start, goto) in if is_shared { together.as_slice() } else { &starts } {
                        self.walk(walk, start, goto, &mut relations);
                    }
                    if relations.includes.len() + relations.lookback.len() > limits::LR_SIZE {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(Some(relations))
    }

    fn walk(&self, walk: Walk, start: State, goto: Goto, relations: &mut Relations) {
        let (front, tail) = self.grammar.body(walk.production).split_at(walk.tail);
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

    /// The state after the first symbols of a production, unless a cut drops it on the way.
    fn past(&self, start: State, production: Production, front: &[Symbol]) -> Option<State> {
        let items = &self.automaton.items;
        front.iter().zip(1..).try_fold(start, |state, (&symbol, dot)| {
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
    fn worth_walking(&self) -> Rows<Nonterminal, Walk> {
        let mut is_wanted: IndexVec<Production, bool> =
            index_vec![false; self.grammar.productions().len()];
        for state in self.automaton.states().filter(|&state| self.wanted[state]) {
            self.automaton
                .reductions(state)
                .iter()
                .for_each(|&production| is_wanted[production] = true);
        }
        let walks = self.grammar.productions().filter_map(|production| {
            let body = self.grammar.body(production);
            let last_solid = body.iter().rposition(|&symbol| !self.is_nullable(symbol));
            let tail =
                last_solid.map_or(0, |last| last + usize::from(body[last].terminal().is_some()));
            let has_sets = body.iter().any(|&it| self.grammar.symbols.is_set(it));
            (is_wanted[production] || tail < body.len())
                .then_some((self.grammar.head(production), Walk { production, tail, has_sets }))
        });
        Rows::group(self.grammar.nonterminals().len(), &walks.collect_vec())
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
