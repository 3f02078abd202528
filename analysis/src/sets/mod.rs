//! What can be said of each nonterminal without building a parser.

mod bit_set;
mod derives;
mod first_follow;
mod propagate;
mod shortest;
#[cfg(test)]
mod tests;

pub use bit_set::{BitSet, TerminalSet};
pub use derives::{has_useless, nullable, productive, reachable, without_useless};
pub use first_follow::Sets;
pub use propagate::{Unions, propagate};
pub use shortest::Shortest;
