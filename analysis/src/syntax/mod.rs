//! The lossless tree that every format is read into, and incremental reparsing.

mod incremental;
mod item;
mod tree;

pub use incremental::{Change, ItemReader, read_items};
pub use item::*;
pub use tree::{Note, Placed, SyntaxTree};
