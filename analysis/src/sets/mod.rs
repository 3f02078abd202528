//! What can be said of each nonterminal without building a parser.

mod derives;
mod first_follow;
mod propagate;
mod shortest;
mod terminal_set;
#[cfg(test)]
mod tests;

pub use derives::{has_useless, nullable, productive, reachable, without_useless};
pub use first_follow::Sets;
pub use propagate::{Unions, propagate};
pub use shortest::Shortest;
pub use terminal_set::TerminalSet;
