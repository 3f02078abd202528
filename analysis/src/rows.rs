//! A list of lists in two flat arrays.

use std::marker::PhantomData;
use std::ops::{Index, Range};

use index_vec::Idx;

/// One row of `T` for each index `I`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rows<I, T> {
    starts: Vec<u32>,
    cells: Vec<T>,
    index: PhantomData<fn(I)>,
}

impl<I, T> Default for Rows<I, T> {
    fn default() -> Self {
        Self { starts: vec![0], cells: Vec::new(), index: PhantomData }
    }
}

impl<I: Idx, T> Rows<I, T> {
    /// Sorts pairs into `count` rows, keeping their order within each.
    pub fn group(count: usize, pairs: &[(I, T)]) -> Self
    where
        T: Copy,
    {
        let mut starts = vec![0_u32; count + 1];
        for (row, _) in pairs {
            starts[row.index()] += 1;
        }
        for row in 0..count {
            starts[row + 1] += starts[row];
        }
        let mut cells: Vec<T> = pairs.iter().map(|&(_, cell)| cell).collect();
        for &(row, cell) in pairs.iter().rev() {
            starts[row.index()] -= 1;
            cells[starts[row.index()] as usize] = cell;
        }
        Self { starts, cells, index: PhantomData }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = T>) -> I {
        self.cells.extend(row);
        self.starts.push(self.cells.len() as u32);
        I::from_usize(self.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn indices(
        &self,
    ) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I, T> {
        (0..self.len()).map(I::from_usize)
    }

    /// All rows, one after the other.
    pub fn cells(&self) -> &[T] {
        &self.cells
    }

    /// Where a row is in [`Self::cells`].
    pub fn range(&self, row: I) -> Range<usize> {
        self.starts[row.index()] as usize..self.starts[row.index() + 1] as usize
    }
}

impl<I: Idx, T> Index<I> for Rows<I, T> {
    type Output = [T];

    fn index(&self, row: I) -> &[T] {
        &self.cells[self.range(row)]
    }
}

impl<I: Idx, T, R: IntoIterator<Item = T>> FromIterator<R> for Rows<I, T> {
    fn from_iter<A: IntoIterator<Item = R>>(all: A) -> Self {
        let mut rows = Self::default();
        for row in all {
            rows.push(row);
        }
        rows
    }
}
