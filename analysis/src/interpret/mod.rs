//! Running a sentence: through a general parser, or through an LL(1) or LR table.
//!
//! An input is a list of sets of terminals. A word that no terminal matches has the empty set, and
//! the name of a set has all its parts. After the list, `$` repeats.

pub mod contextual;
mod earley;
mod forest;
mod guess;
mod lexer;
mod lost;
mod predictive;
mod run;
mod samples;
mod shift_reduce;
#[cfg(test)]
mod tests;

pub use earley::general;
pub use forest::Forest;
pub use guess::{Guess, guesses};
pub use lexer::{Lexer, Token};
pub use lost::{Witness, Witnesses};
pub use predictive::{ERRORS, predictive};
pub use run::{Action, Ending, Move, Run};
pub use samples::shortest_sentences;
pub use shift_reduce::shift_reduce;

use crate::grammar::Terminal;
use crate::sets::TerminalSet;

/// The most steps that one parser takes on one input.
pub const STEPS: usize = 5_000_000;

/// The most nodes of a tree. Empty rules can make one exponentially larger than its sentence.
pub const TREE_NODES: usize = 1_000_000;

/// A place where the input stops being the start of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The index of the token, or the length of the input for its end.
    pub position: usize,
    /// What the parser would have taken there.
    pub expected: TerminalSet,
}

fn token_at(input: &[TerminalSet], position: usize) -> TerminalSet {
    input.get(position).cloned().unwrap_or_else(|| TerminalSet::single(Terminal::END))
}
