//! What stands between a grammar and a predictive parser.

mod conflicts;
mod recursion;
#[cfg(test)]
mod tests;

pub use conflicts::{Conflict, ConflictKind, conflicts};
pub use recursion::{Corner, Recursion, cycles, left_recursion};
