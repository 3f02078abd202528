//! LR automata, their lookaheads and their conflicts.
//!
//! The goal production is `S' → S $`. Accepting counts as shifting that `$`, and no state follows it.
//! Each start symbol has such a production, and a start state of its own.

mod automaton;
mod canonical;
mod contexts;
mod flow;
mod ielr;
mod items;
mod lalr;
mod lr0;
mod markers;
mod never_reduced;
mod precedence;
mod table;
#[cfg(test)]
mod tests;

pub use automaton::{Automaton, State, Transition};
pub use contexts::{Contexts, SkipClash};
pub use ielr::Ielr;
pub use items::{Item, Items};
pub use never_reduced::Obstacle;
pub use table::{Action, Conflict, Scope, Table};
