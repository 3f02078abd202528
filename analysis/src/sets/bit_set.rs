//! Sets of terminals, and of other indices.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::sync::Arc;

use index_vec::Idx;
use itertools::{EitherOrBoth, Itertools};

use crate::grammar::Terminal;

pub type TerminalSet = BitSet<Terminal>;

/// An immutable bit set that is cheap to clone.
///
/// It stores only the words that are not zero, so that memory does not grow with the number of
/// nonterminals times the number of terminals.
#[derive(Clone, PartialEq, Eq)]
pub struct BitSet<I>(Option<Arc<[Block]>>, PhantomData<I>);

/// A set can be looked up by its blocks before it is made.
impl<I: Idx> Borrow<[Block]> for BitSet<I> {
    fn borrow(&self) -> &[Block] {
        self.blocks()
    }
}

impl<I: Idx> Hash for BitSet<I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.blocks().hash(state);
    }
}

impl<I> Default for BitSet<I> {
    fn default() -> Self {
        Self(None, PhantomData)
    }
}

/// The members from `64 * index` on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Block {
    pub index: usize,
    pub bits: u64,
}

impl Block {
    pub fn of(member: impl Idx) -> Self {
        Self { index: member.index() / 64, bits: 1 << (member.index() % 64) }
    }

    fn members<I: Idx>(self) -> impl Iterator<Item = I> + Clone {
        let rests =
            std::iter::successors(Some(self.bits), |bits| Some(bits & bits.wrapping_sub(1)));
        rests
            .take_while(|&bits| bits != 0)
            .map(move |bits| I::from_usize(self.index * 64 + bits.trailing_zeros() as usize))
    }
}

impl<I: Idx> BitSet<I> {
    pub fn single(member: I) -> Self {
        Self::from_blocks(&[Block::of(member)])
    }

    /// The members that are in more than one of the sets.
    pub fn in_several<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut blocks: Vec<Block> = sets.into_iter().flat_map(Self::blocks).copied().collect();
        blocks.sort_unstable_by_key(|block| block.index);
        let shared = blocks.chunk_by(|a, b| a.index == b.index).map(|same| {
            let (_, bits) = same.iter().fold((0, 0), |(once, twice), block| {
                (once | block.bits, twice | once & block.bits)
            });
            Block { bits, ..same[0] }
        });
        Self::from_blocks(&shared.filter(|block| block.bits != 0).collect_vec())
    }

    /// The blocks are in order, and none is zero.
    pub(super) fn from_blocks(blocks: &[Block]) -> Self {
        Self((!blocks.is_empty()).then(|| blocks.into()), PhantomData)
    }

    pub(super) fn blocks(&self) -> &[Block] {
        self.0.as_deref().unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn len(&self) -> usize {
        self.blocks().iter().map(|block| block.bits.count_ones() as usize).sum()
    }

    pub fn contains(&self, member: I) -> bool {
        let wanted = Block::of(member);
        self.word(wanted.index) & wanted.bits != 0
    }

    /// In the order of their numbers.
    pub fn iter(&self) -> impl Iterator<Item = I> + Clone + '_ {
        self.blocks().iter().flat_map(|block| block.members())
    }

    /// The members from `first` on.
    pub fn iter_from(&self, first: I) -> impl Iterator<Item = I> + '_ {
        let from = Block::of(first);
        let blocks =
            &self.blocks()[self.blocks().partition_point(|block| block.index < from.index)..];
        blocks.iter().flat_map(move |&block| {
            let earlier = if block.index == from.index { from.bits - 1 } else { 0 };
            Block { bits: block.bits & !earlier, ..block }.members()
        })
    }

    /// The members of both, in time that hardly depends on the size of `other`.
    pub fn common<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = I> + 'a {
        self.blocks().iter().flat_map(|&block| {
            Block { bits: block.bits & other.word(block.index), ..block }.members()
        })
    }

    fn word(&self, index: usize) -> u64 {
        let blocks = self.blocks();
        blocks.binary_search_by_key(&index, |block| block.index).map_or(0, |at| blocks[at].bits)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.combined(other, |a, b| a & b).next().is_some()
    }

    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a | b)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & b)
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }

    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        if self.is_empty() || other.is_empty() {
            let is_kept = operation(u64::from(!self.is_empty()), u64::from(!other.is_empty())) != 0;
            let set = if self.is_empty() { other } else { self };
            return if is_kept { set.clone() } else { Self::default() };
        }
        let mut blocks = Vec::with_capacity(self.blocks().len() + other.blocks().len());
        self.combined(other, operation).for_each(|block| blocks.push(block));
        [self, other]
            .into_iter()
            .find(|set| set.blocks() == blocks)
            .cloned()
            .unwrap_or_else(|| Self::from_blocks(&blocks))
    }

    fn combined(
        &self,
        other: &Self,
        operation: impl Fn(u64, u64) -> u64,
    ) -> impl Iterator<Item = Block> {
        let pairs =
            self.blocks().iter().merge_join_by(other.blocks(), |a, b| a.index.cmp(&b.index));
        let blocks = pairs.map(move |pair| match pair {
            EitherOrBoth::Both(a, b) => Block { bits: operation(a.bits, b.bits), ..*a },
            EitherOrBoth::Left(a) => Block { bits: operation(a.bits, 0), ..*a },
            EitherOrBoth::Right(b) => Block { bits: operation(0, b.bits), ..*b },
        });
        blocks.filter(|block| block.bits != 0)
    }
}

impl<I: Idx> FromIterator<I> for BitSet<I> {
    fn from_iter<M: IntoIterator<Item = I>>(members: M) -> Self {
        let join = |a: Block, b: Block| {
            if a.index == b.index { Ok(Block { bits: a.bits | b.bits, ..a }) } else { Err((a, b)) }
        };
        let mut blocks: Vec<Block> = members.into_iter().map(Block::of).coalesce(join).collect();
        if !blocks.is_sorted_by_key(|block| block.index) {
            blocks = blocks
                .into_iter()
                .sorted_unstable_by_key(|block| block.index)
                .coalesce(join)
                .collect();
        }
        Self::from_blocks(&blocks)
    }
}

impl<I: Idx> fmt::Debug for BitSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::sets::Unions;

    #[test]
    fn operations_agree_with_an_ordered_set() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut unions = Unions::default();
        for _ in 0..500 {
            let [a, b] = [(); 2].map(|()| {
                (0..rng.usize(..40)).map(|_| Terminal::new(rng.usize(..300))).collect_vec()
            });
            let [x, y] = [&a, &b].map(|list| list.iter().copied().collect::<TerminalSet>());
            let [a, b] = [a, b].map(BTreeSet::from_iter);
            assert!(x.union(&y).iter().eq(&a | &b));
            assert!(x.intersection(&y).iter().eq(&a & &b));
            assert!(x.difference(&y).iter().eq(&a - &b));
            assert_eq!(TerminalSet::in_several([&x, &y]), x.intersection(&y));
            assert!(b.iter().all(|&from| x.iter_from(from).eq(a.range(from..).copied())));
            assert!(x.common(&y).eq(&a & &b));
            assert_eq!(unions.of([&x, &y, &x]), x.union(&y));
            assert_eq!(
                (x.len(), x.is_empty(), x.intersects(&y)),
                (a.len(), a.is_empty(), !a.is_disjoint(&b))
            );
            assert!(b.iter().all(|terminal| x.contains(*terminal) == a.contains(terminal)));
        }
    }
}
