//! Propagating sets along a relation: the one routine behind FIRST, FOLLOW and all LR lookaheads.

use index_vec::{Idx, IndexVec};
use rustc_hash::FxHashSet;

use super::bit_set::{BitSet, Block, TerminalSet};
use crate::grammar::Terminal;
use crate::graph::{Graph, components};
use crate::stop::{Stop, Stopped};

/// Adds to each node's set those of all nodes that it reaches: DeRemer and Pennello's *Digraph*.
///
/// The members of a strongly connected component reach the same nodes, so each edge is used once.
pub fn propagate<N: Idx>(
    graph: &Graph<N>,
    mut sets: IndexVec<N, TerminalSet>,
    stop: &Stop,
) -> Result<IndexVec<N, TerminalSet>, Stopped> {
    let mut unions = Unions::default();
    let components = components(graph);
    for component in components.indices() {
        stop.check()?;
        let members = &components[component];
        if let &[only] = members
            && graph[only].is_empty()
        {
            continue;
        }
        let successors = members.iter().flat_map(|&member| &graph[member]);
        let union = unions.of(members.iter().chain(successors).map(|&node| &sets[node]));
        for (&member, union) in members.iter().zip(std::iter::repeat_n(union, members.len())) {
            sets[member] = union;
        }
    }
    Ok(sets)
}

/// Makes unions of many sets in time linear in their sizes. Equal results share their memory.
pub struct Unions<I = Terminal> {
    words: Vec<u64>,
    touched: Vec<Block>,
    known: FxHashSet<BitSet<I>>,
}

impl<I> Default for Unions<I> {
    fn default() -> Self {
        Self { words: Vec::new(), touched: Vec::new(), known: FxHashSet::default() }
    }
}

impl<I: Idx> Unions<I> {
    pub fn of<'a>(&mut self, sets: impl IntoIterator<Item = &'a BitSet<I>>) -> BitSet<I> {
        let mut sets = sets.into_iter().filter(|set| !set.is_empty());
        let Some(first) = sets.next() else { return BitSet::default() };
        let mut previous = first.blocks();
        sets.for_each(|set| {
            // Shared sets come in long runs.
            if !std::ptr::eq(set.blocks(), previous) {
                previous = set.blocks();
                self.add(previous);
            }
        });
        if self.touched.is_empty() {
            return first.clone();
        }
        self.add(first.blocks());
        self.take()
    }

    fn add(&mut self, blocks: &[Block]) {
        if let Some(last) = blocks.last().filter(|last| last.index >= self.words.len()) {
            self.words.resize(last.index + 1, 0);
        }
        for &block in blocks {
            if self.words[block.index] == 0 {
                self.touched.push(block);
            }
            self.words[block.index] |= block.bits;
        }
    }

    fn take(&mut self) -> BitSet<I> {
        self.touched.sort_unstable_by_key(|block| block.index);
        for block in &mut self.touched {
            block.bits = std::mem::take(&mut self.words[block.index]);
        }
        let union = self.known.get(&self.touched[..]).cloned().unwrap_or_else(|| {
            let union = BitSet::from_blocks(&self.touched);
            self.known.insert(union.clone());
            union
        });
        self.touched.clear();
        union
    }
}
