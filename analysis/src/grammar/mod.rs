//! Grammars, free of text and positions.
//!
//! A [`RuleSet`] is the grammar as written, EBNF included. A [`Grammar`] is its expansion into
//! plain productions. Both name their pieces' [`Origin`], which a [`SourceMap`] turns into ranges.

mod duplicates;
mod expand;
mod lexicon;
mod lower;
mod markers;
mod near_misses;
mod productions;
mod rule_set;
mod source_map;
mod symbols;
#[cfg(test)]
mod tests;
mod tree;

pub use duplicates::Duplicate;
pub use lexicon::{
    Compiled, External, Lexicon, Nfa, NfaState, RuleInfo, Scanner, Skip, Specialization, TokenInfo,
};
pub use lower::{BuiltIn, Naming, lower, relocate};
pub use markers::{Fork, Marker, Markers, SkipSet};
pub use near_misses::nearest_name;
pub use productions::{Grammar, Header, Production, Productions};
pub use rule_set::{Alternative, Element, ElementKind, RuleSet, has_groups};
pub use source_map::{
    GuessedStart, Mention, Named, Node, NodeInfo, Occurrence, Origin, Role, SourceMap,
};
pub use symbols::{
    Nonterminal, NonterminalInfo, NonterminalKind, Precedence, Symbol, Symbols, Terminal,
    TerminalInfo, TerminalText,
};
pub use tree::{Step, Tree};

pub use crate::syntax::{Associativity, Repeat};
