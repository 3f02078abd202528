//! What the steps toward LL(1) know about a draft.

use std::cell::OnceCell;

use index_vec::IndexVec;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::draft::{Body, Draft};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::graph::components;
use crate::ll;
use crate::sets::Sets;
use crate::stop::{Stop, Stopped};

/// How many symbols one conflict less is worth.
const PRICE_OF_A_CONFLICT: usize = 25;

/// The analysis of a draft as it was at one time.
pub struct View {
    pub grammar: Grammar,
    pub sets: Sets,
    pub conflicts: Vec<ll::Conflict>,
    pub size: usize,
    ranks: OnceCell<IndexVec<Nonterminal, Option<usize>>>,
}

impl View {
    pub fn of(draft: &Draft) -> Result<Self, Stopped> {
        Self::new(draft.grammar(), draft.size(), draft.stop)
    }

    pub fn new(grammar: Grammar, size: usize, stop: &Stop) -> Result<Self, Stopped> {
        let sets = Sets::new(&grammar, stop)?;
        let conflicts = ll::conflicts(&grammar, &sets, stop)?;
        Ok(Self { grammar, sets, conflicts, size, ranks: OnceCell::new() })
    }

    /// Higher than that of each rule that `head` can start with. `None` if it is left-recursive.
    pub fn rank(&self, head: Nonterminal) -> Option<usize> {
        self.ranks.get_or_init(|| self.ranks())[head]
    }

    fn ranks(&self) -> IndexVec<Nonterminal, Option<usize>> {
        let Self { grammar, sets, .. } = self;
        let graph = sets.begins_with(grammar);
        let components = components(&graph);
        let mut ranks = grammar.for_each_nonterminal(None);
        for component in components.indices() {
            if let [only] = components[component]
                && !graph[only].contains(&only)
            {
                ranks[only] = Some(component.index());
            }
        }
        ranks
    }

    pub fn is_better_than(&self, other: &Self) -> bool {
        let removed = other.conflicts.len().saturating_sub(self.conflicts.len());
        let is_worth_it = self.size <= other.size + removed * PRICE_OF_A_CONFLICT;
        removed > 0 && (is_worth_it || self.conflicts.is_empty())
    }
}

/// The choices that are known to be the language of some rule. They close loops that would unroll for ever.
#[derive(Default)]
pub struct Known(FxHashMap<Vec<Vec<Symbol>>, Nonterminal>);

impl Known {
    pub fn learn(&mut self, draft: &Draft, head: Nonterminal, bodies: &[Body]) {
        self.0.insert(bodies.iter().map(|body| draft.keys(&body.uses)).sorted().collect(), head);
    }

    /// The rule for what remains of `bodies` after a common prefix of `done` symbols.
    ///
    /// The prefix must hold a token, or a rule could come to be defined as itself.
    pub fn rule_for(
        &self,
        draft: &Draft,
        view: &View,
        bodies: &[&Body],
        done: usize,
    ) -> Option<Nonterminal> {
        let is_guarded =
            bodies[0].uses[..done].iter().any(|used| !view.sets.is_nullable(used.symbol));
        let rests = bodies.iter().map(|body| draft.keys(&body.uses[done..])).sorted().collect_vec();
        self.0.get(&rests).copied().filter(|&rule| is_guarded && !draft.is_gone(rule))
    }
}
