//! What an item knows of its surroundings in a grammar with markers: the forks that stand right after
//! its head, and the skip set there.
//!
//! Both tell states apart. They flow much as lookaheads do, so they are written as sets of terminals,
//! and the LR(0) automaton is split by them in the same way. All tables are built on the result.

use std::sync::Arc;

use index_vec::IndexVec;
use itertools::Itertools;

use super::canonical::{self, Canonical};
use super::flow::Carried;
use super::{Automaton, Item, Items, State};
use crate::grammar::{Fork, Grammar, Markers, SkipSet, Terminal};
use crate::rows::Rows;
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};

#[derive(Debug)]
pub struct Contexts {
    /// For each reduction, the forks after it.
    pub(super) forks: Rows<State, Vec<Fork>>,
    /// What is skipped before the next token.
    pub skip: IndexVec<State, SkipSet>,
    /// By state.
    pub clashes: Vec<SkipClash>,
}

/// A state that cannot tell what to skip. The items are the same where one can be followed by either set.
#[derive(Clone, Debug)]
pub struct SkipClash {
    pub state: State,
    pub sides: [(Item, SkipSet); 2],
}

/// What the nonterminal before the dot of `item` gets from it.
pub(super) fn given(markers: &Markers, items: &Items, item: Item) -> TerminalSet {
    let production = items.production(item);
    let forks = markers.at[production][items.dot(item)].forks.iter().map(|it| 2 * it.index());
    let skip = items.next(item).map(|_| 2 * markers.skip[production].index() + 1);
    forks.chain(skip).map(Terminal::new).collect()
}

fn forks(context: &TerminalSet) -> Vec<Fork> {
    context.iter().filter(|it| it.index() % 2 == 0).map(|it| Fork::new(it.index() / 2)).collect()
}

fn skip_sets(context: &TerminalSet) -> impl Iterator<Item = SkipSet> {
    context.iter().filter(|it| it.index() % 2 == 1).map(|it| SkipSet::new(it.index() / 2))
}

impl Automaton {
    /// The automaton with contexts, if the grammar has markers. `None` if that is past the limits.
    pub fn with_contexts(self, grammar: &Grammar, stop: &Stop) -> Result<Option<Self>, Stopped> {
        let Some(markers) = &grammar.markers else { return Ok(Some(self)) };
        let split = canonical::build(grammar, Carried::Contexts(markers), &self, stop)?;
        Ok(split.map(|split| {
            let contexts = Some(Arc::new(Contexts::new(grammar, markers, &split)));
            Self { contexts, cores: IndexVec::new(), ..split.automaton }
        }))
    }
}

impl Contexts {
    fn new(grammar: &Grammar, markers: &Markers, split: &Canonical) -> Self {
        let (automaton, items) = (&split.automaton, &split.automaton.items);
        let of_reductions = |state| &split.reductions[automaton.reductions.range(state)];
        let (mut skip, mut clashes) = (IndexVec::new(), Vec::new());
        for state in automaton.states() {
            let kernel = || automaton.kernel(state).iter().copied().zip(split.kernels.of(state));
            let current = kernel().filter_map(|(item, context)| match items.next(item) {
                Some(_) => Some((item, markers.skip[items.production(item)])),
                None => Some((item, skip_sets(context).next()?)),
            });
            let current = current.unique_by(|&(_, set)| set).take(2).collect_vec();
            skip.push(current.first().map_or(SkipSet::new(0), |&(_, set)| set));

            let complete = automaton.reductions(state).iter().map(|&it| items.last(grammar, it));
            let ahead = kernel()
                .chain(complete.zip(of_reductions(state)))
                .find_map(|(item, context)| skip_sets(context).map(|set| (item, set)).next_array());
            let sides = ahead.or(current.try_into().ok());
            clashes.extend(sides.map(|sides| SkipClash { state, sides }));
        }
        let forks = automaton.states().map(|state| of_reductions(state).iter().map(forks));
        Self { forks: forks.collect(), skip, clashes }
    }
}
