//! The bookkeeping of a best-first search: what to look at next, and how it was reached.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::guide::Length;

/// Dijkstra's algorithm over places `P` and edges `E`. Of equally cheap places, the oldest is first.
pub struct Frontier<P, E> {
    queue: BinaryHeap<Reverse<(Length, usize)>>,
    reached: Vec<(P, Option<(usize, E)>)>,
    seen: FxHashSet<P>,
}

/// A place that has been reached in the cheapest way.
#[derive(Clone)]
pub struct Visit<P> {
    pub place: P,
    pub cost: Length,
    index: usize,
}

impl<P: Clone + Eq + Hash, E: Copy> Frontier<P, E> {
    pub fn new(sources: impl IntoIterator<Item = (P, Length)>) -> Self {
        let mut frontier =
            Self { queue: BinaryHeap::new(), reached: Vec::new(), seen: FxHashSet::default() };
        sources.into_iter().for_each(|(place, cost)| frontier.add(place, cost, None));
        frontier
    }

    /// `cost` is that of the edge alone.
    pub fn push(&mut self, from: &Visit<P>, edge: E, cost: Length, place: P) {
        self.add(place, from.cost.saturating_add(cost), Some((from.index, edge)));
    }

    fn add(&mut self, place: P, cost: Length, from: Option<(usize, E)>) {
        if !self.seen.contains(&place) {
            self.queue.push(Reverse((cost, self.reached.len())));
            self.reached.push((place, from));
        }
    }

    pub fn pop(&mut self) -> Option<Visit<P>> {
        loop {
            let Reverse((cost, index)) = self.queue.pop()?;
            let place = &self.reached[index].0;
            if self.seen.insert(place.clone()) {
                return Some(Visit { place: place.clone(), cost, index });
            }
        }
    }

    /// The edges from a source to the place.
    pub fn path(&self, to: &Visit<P>) -> Vec<E> {
        let back = std::iter::successors(self.reached[to.index].1, |&(at, _)| self.reached[at].1);
        let mut edges: Vec<E> = back.map(|(_, edge)| edge).collect();
        edges.reverse();
        edges
    }
}
