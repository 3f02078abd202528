//! LR automata, their lookaheads and their conflicts.
//!
//! The goal production is `S' → S $`. Accepting counts as shifting that `$`, and no state follows it.

mod automaton;
mod canonical;
mod items;
mod lalr;
mod lr0;
mod precedence;
mod table;
#[cfg(test)]
mod tests;

pub use automaton::{Automaton, State, Transition};
pub use items::{Item, Items};
pub use table::{Action, Conflict, Scope, Table};
