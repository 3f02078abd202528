//! The tokens that each state expects. Many states expect the same.

use index_vec::{IndexVec, define_index_type};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::grammar::{Compiled, SkipSet};
use crate::lr::{State, Table};
use crate::sets::{Sets, TerminalSet, Unions};
use crate::stop::{Stop, Stopped};

define_index_type! {
    /// Numbered in the order of the first state that has it.
    pub struct ExpectedId = u32;
}

pub struct Expected {
    /// The first state that expects this.
    pub state: State,
    /// The tokens that it has an action on.
    pub read: TerminalSet,
    pub skip: SkipSet,
    /// The tokens that something skipped can start with.
    pub skipped: TerminalSet,
    /// Those of both kinds.
    pub all: TerminalSet,
    /// A state whose only action is one reduction does not look at the next token.
    pub scans: bool,
}

type Expectations = (IndexVec<ExpectedId, Expected>, IndexVec<State, ExpectedId>);

pub(super) fn expectations(
    Compiled { grammar, lexicon }: &Compiled,
    sets: &Sets,
    table: &Table,
    stop: &Stop,
) -> Result<Expectations, Stopped> {
    let (automaton, mut unions) = (&table.automaton, Unions::default());
    let skipped: IndexVec<SkipSet, TerminalSet> = (lexicon.skip_sets.iter())
        .map(|skip| unions.of(skip.first.iter().map(|&symbol| sets.first_of_symbol(symbol))))
        .collect();
    let (mut all, mut of_state, mut known) =
        (IndexVec::new(), IndexVec::new(), FxHashMap::default());
    for state in automaton.states() {
        stop.check()?;
        let contexts = automaton.contexts.as_ref();
        let skip = contexts.map_or(SkipSet::new(0), |it| it.skip[automaton.core(state)]);
        let shifts = automaton.shifts(state);
        let reductions = || {
            table
                .reductions(state)
                .filter(|&(it, tokens)| !tokens.is_empty() && !grammar.is_top(it))
        };
        let shapes = reductions().map(|(it, _)| (grammar.head(it), grammar.body(it).len()));
        let only_reduces = shapes.dedup().count() == 1
            && shifts.iter().all(|it| table.overruled(state).contains(it));
        let scans = !only_reduces && !automaton.accepts(state);
        let read = unions.of(reductions().map(|(_, tokens)| tokens).chain([&shifts]));
        let id = known.entry((read, skip, scans)).or_insert_with_key(|(read, ..)| {
            let (read, skipped) = (read.clone(), skipped[skip].clone());
            all.push(Expected { state, all: read.union(&skipped), read, skip, skipped, scans })
        });
        of_state.push(*id);
    }
    Ok((all, of_state))
}
