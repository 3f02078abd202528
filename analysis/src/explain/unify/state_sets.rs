//! The LR states in which a stack may begin, as sets.
//!
//! In a large grammar hundreds of states lead to a conflict over the same symbols. A search that
//! tried them one by one would do the same work hundreds of times, so it keeps them together.

use std::rc::Rc;

use index_vec::{IndexVec, define_index_type};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::explain::budget::{Budget, Spent};
use crate::explain::paths::Paths;
use crate::grammar::{Nonterminal, Symbol};
use crate::lr::{Item, State};

define_index_type! {
    pub struct StateSet = u32;
}

/// Items, each with the states that hold it.
type Parents = Rc<[(Item, StateSet)]>;

#[derive(Default)]
pub struct StateSets {
    members: IndexVec<StateSet, Rc<[State]>>,
    by_members: FxHashMap<Rc<[State]>, StateSet>,
    earlier: FxHashMap<StateSet, Option<StateSet>>,
    parents: FxHashMap<(StateSet, Nonterminal), Parents>,
}

impl StateSets {
    /// The states are in order.
    pub fn intern(&mut self, states: &[State]) -> StateSet {
        self.by_members.get(states).copied().unwrap_or_else(|| {
            let members: Rc<[State]> = states.into();
            self.by_members.insert(Rc::clone(&members), self.members.next_idx());
            self.members.push(members)
        })
    }

    pub fn members(&self, set: StateSet) -> &[State] {
        &self.members[set]
    }

    /// The states before these, which are all entered over `symbol`, unless precedence forbids it everywhere.
    pub fn earlier(
        &mut self,
        paths: &Paths,
        (set, symbol): (StateSet, Symbol),
        budget: &mut Budget,
    ) -> Result<Option<StateSet>, Spent> {
        if let Some(&known) = self.earlier.get(&set) {
            return Ok(known);
        }
        let before = self.members[set].iter().flat_map(|&state| paths.predecessors(state));
        let mut states = before.copied().collect_vec();
        budget.glance(states.len())?;
        states.retain(|&state| paths.allows(state, symbol));
        states.sort_unstable();
        states.dedup();
        let earlier = (!states.is_empty()).then(|| self.intern(&states));
        self.earlier.insert(set, earlier);
        Ok(earlier)
    }

    /// The items that wait for `head` in any of the states.
    pub fn parents(
        &mut self,
        paths: &Paths,
        (set, head): (StateSet, Nonterminal),
        budget: &mut Budget,
    ) -> Result<Parents, Spent> {
        if let Some(known) = self.parents.get(&(set, head)) {
            return Ok(Rc::clone(known));
        }
        let mut holders = FxHashMap::<Item, Vec<State>>::default();
        for &state in self.members[set].iter() {
            paths
                .waiting_for(state, head)
                .for_each(|it| holders.entry(it).or_default().push(state));
        }
        budget.spend(holders.len())?;
        budget.glance(holders.values().map(Vec::len).sum())?;
        let holders = holders.into_iter().sorted_unstable_by_key(|&(item, _)| item);
        let parents: Parents = holders.map(|(item, states)| (item, self.intern(&states))).collect();
        self.parents.insert((set, head), Rc::clone(&parents));
        Ok(parents)
    }
}
