//! The rewriting algorithms that actions share. They know no text.
//!
//! Each works on a [`Draft`], in which EBNF groups are rules like any other, so the algorithms see
//! only plain BNF. Every nonterminal keeps its language through every step, which is why steps can
//! follow one another freely. The one exception is asked for: `%nonassoc` in precedence levels.

mod draft;
mod first_follow;
pub mod left_factor;
pub mod left_recursion;
pub mod levels;
pub mod operators;
pub mod predictive;
mod refusal;
pub mod repair;
pub mod search;
mod view;

pub use self::draft::{Body, Draft, Kind, Purpose, Rewritten, Target, Term, Use, size};
pub use self::refusal::Refusal;
pub use self::view::View;
