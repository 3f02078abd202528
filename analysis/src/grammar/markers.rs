//! What an author writes between the symbols of a production to settle its conflicts, as in Lezer.

use index_vec::{IndexVec, define_index_type};
use itertools::Itertools;

use super::Production;
use crate::rows::Rows;

define_index_type! {
    /// A name such as `~arrow`. Two actions that share one are both taken.
    pub struct Fork = u32;
}

define_index_type! {
    /// What may stand between two tokens, such as spaces and comments.
    pub struct SkipSet = u32;
}

/// All markers at one position of a production.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Marker {
    /// Of two actions, that with the higher level wins. It is 0 without a marker.
    pub level: u32,
    /// Of the items that shift a token, only those with the highest cut go on.
    pub cut: u32,
    /// In order.
    pub forks: Vec<Fork>,
}

impl Marker {
    /// Adds the markers of `other`, which meet these at one position.
    pub fn join(&mut self, other: &Self) {
        self.level = self.level.max(other.level);
        self.cut = self.cut.max(other.cut);
        if !other.forks.is_empty() && self.forks != other.forks {
            self.forks = self.forks.iter().merge(&other.forks).copied().dedup().collect();
        }
    }
}

/// Where a grammar has these, they settle its conflicts, and terminals have no precedence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Markers {
    /// One before each symbol, and one at the end.
    pub at: Rows<Production, Marker>,
    pub skip: IndexVec<Production, SkipSet>,
    /// How many start symbols stand for a whole input. The others are parsed where text is skipped.
    pub tops: usize,
}
