//! The deterministic automaton of a set of tokens, by the subset construction.

use std::collections::VecDeque;
use std::ops::Range;

use index_vec::{IndexVec, define_index_type, index_vec};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{GaveUp, Steps};
use crate::grammar::{Nfa, NfaState, Terminal};
use crate::graph::Graph;
use crate::rows::Rows;
use crate::sets::{TerminalSet, propagate};

define_index_type! {
    /// Numbered breadth first.
    pub struct DfaState = u32;
}

#[derive(Debug, Default)]
pub struct Dfa {
    /// In order. They are cut wherever a range of the NFA begins or ends, and never joined again.
    edges: Rows<DfaState, (Range<u32>, DfaState)>,
    pub accepts: IndexVec<DfaState, TerminalSet>,
    /// The tokens that are accepted in a state or after it.
    pub(super) ahead: IndexVec<DfaState, TerminalSet>,
}

impl Dfa {
    pub const START: DfaState = DfaState::from_raw_unchecked(0);

    pub(super) fn new(nfa: &Nfa, steps: &mut Steps) -> Result<Self, GaveUp> {
        let mut dfa = Self::default();
        let mut subsets: IndexVec<DfaState, Vec<NfaState>> = IndexVec::new();
        let mut known: FxHashMap<Vec<NfaState>, DfaState> = FxHashMap::default();
        // The same by the states before their closure, which spares most closures.
        let mut entered: FxHashMap<Vec<NfaState>, DfaState> = FxHashMap::default();
        subsets.push(nfa.closure(vec![Nfa::START]));
        while let Some(subset) = subsets.get(dfa.accepts.next_idx()) {
            dfa.accepts.push(subset.iter().filter_map(|&it| nfa.0[it].accepts).collect());
            let leaving = subset.iter().flat_map(|&it| &nfa.0[it].edges).collect_vec();
            let bounds = leaving.iter().flat_map(|(range, _)| [range.start, range.end]);
            let cuts = bounds.sorted_unstable().dedup().collect_vec();
            let mut targets = vec![Vec::new(); cuts.len()];
            for (range, target) in leaving {
                let [from, to] =
                    [range.start, range.end].map(|it| cuts.partition_point(|&cut| cut < it));
                steps.spend(to - from)?;
                targets[from..to].iter_mut().for_each(|all| all.push(*target));
            }
            let mut edges = Vec::new();
            for ((&from, &to), targets) in cuts.iter().tuple_windows().zip(targets) {
                let target = match entered.get(&targets) {
                    _ if targets.is_empty() => continue,
                    Some(&target) => target,
                    None => {
                        let mut subset = nfa.closure(targets.clone());
                        steps.spend(subset.len())?;
                        subset.retain(|&it| {
                            !nfa.0[it].edges.is_empty() || nfa.0[it].accepts.is_some()
                        });
                        let target =
                            *known.entry(subset).or_insert_with_key(|it| subsets.push(it.clone()));
                        entered.insert(targets, target);
                        target
                    }
                };
                edges.push((from..to, target));
            }
            dfa.edges.push(edges);
        }
        dfa.ahead = propagate(&dfa.graph(), dfa.accepts.clone(), steps.stop)?;
        Ok(dfa)
    }

    pub fn next(&self, state: DfaState, unit: u32) -> Option<DfaState> {
        let edges = &self.edges[state];
        let (range, target) = edges.get(edges.partition_point(|(range, _)| range.end <= unit))?;
        range.contains(&unit).then_some(*target)
    }

    fn graph(&self) -> Graph<DfaState> {
        self.edges.indices().map(|it| self.edges[it].iter().map(|edge| edge.1).dedup()).collect()
    }

    /// The tokens that *loop*: once states that act alike are merged, one that accepts them leads to itself.
    pub(super) fn looping(&self, steps: &mut Steps) -> Result<TerminalSet, GaveUp> {
        let mut looping = TerminalSet::default();
        for (state, accepted) in self.accepts.iter_enumerated() {
            for target in self.edges[state].iter().map(|edge| edge.1).unique() {
                if !accepted.difference(&looping).is_empty()
                    && self.are_alike(state, target, steps)?
                {
                    looping = looping.union(accepted);
                }
            }
        }
        Ok(looping)
    }

    /// As in Lezer, their edges must also be cut in the same places.
    fn are_alike(&self, a: DfaState, b: DfaState, steps: &mut Steps) -> Result<bool, GaveUp> {
        let (mut pending, mut assumed) = (vec![(a, b)], FxHashSet::default());
        while let Some((a, b)) = pending.pop() {
            if a == b || !assumed.insert((a, b)) {
                continue;
            }
            let ranges = |state| self.edges[state].iter().map(|(range, _)| range);
            if self.accepts[a] != self.accepts[b] || !ranges(a).eq(ranges(b)) {
                return Ok(false);
            }
            steps.spend(1 + self.edges[a].len())?;
            pending.extend(self.edges[a].iter().zip(&self.edges[b]).map(|(a, b)| (a.1, b.1)));
        }
        Ok(true)
    }

    /// A shortest text that leads to a state that is `wanted`, and that state. It prefers plain characters.
    fn way(
        &self,
        from: DfaState,
        wanted: impl Fn(DfaState) -> bool,
    ) -> Option<(Vec<u16>, DfaState)> {
        let mut way_in: IndexVec<DfaState, Option<(DfaState, u32)>> =
            index_vec![None; self.accepts.len()];
        let mut queue = VecDeque::from([from]);
        while let Some(state) = queue.pop_front() {
            if wanted(state) {
                let steps = std::iter::successors(way_in[state], |&(before, _)| way_in[before]);
                let mut text = steps.filter_map(|(_, unit)| u16::try_from(unit).ok()).collect_vec();
                text.reverse();
                return Some((text, state));
            }
            let edges = self.edges[state].iter().map(|(range, target)| (plainest(range), *target));
            for ((_, unit), target) in edges.sorted_unstable() {
                if target != from && way_in[target].is_none() {
                    way_in[target] = Some((state, unit));
                    queue.push_back(target);
                }
            }
        }
        None
    }

    /// A shortest text that both tokens match.
    pub fn shared_text(&self, tokens: [Terminal; 2]) -> Option<Vec<u16>> {
        Some(
            self.way(Self::START, |state| {
                tokens.iter().all(|&it| self.accepts[state].contains(it))
            })?
            .0,
        )
    }

    /// A text of the first token, and one of the second that begins with it.
    pub fn longer_text(&self, [short, long]: [Terminal; 2]) -> Option<[Vec<u16>; 2]> {
        let (start, state) = self.way(Self::START, |it| {
            self.accepts[it].contains(short) && self.ahead[it].contains(long)
        })?;
        let whole =
            [start.clone(), self.way(state, |it| self.accepts[it].contains(long))?.0].concat();
        Some([start, whole])
    }

    /// A shortest text of a token.
    pub fn sample(&self, token: Terminal) -> Option<Vec<u16>> {
        Some(self.way(Self::START, |state| self.accepts[state].contains(token))?.0)
    }
}

/// The member that is easiest to read, after a number that is lower for easier ones.
fn plainest(range: &Range<u32>) -> (usize, u32) {
    let kinds = [('a', 'z'), ('1', '9'), ('A', 'Z'), (' ', ' '), ('!', '~')];
    let member = |(rank, (first, last)): (usize, (char, char))| {
        let unit = range.start.max(first.into());
        (unit < range.end && unit <= last.into()).then_some((rank, unit))
    };
    kinds.into_iter().enumerate().find_map(member).unwrap_or((kinds.len(), range.start))
}
