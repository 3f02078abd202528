//! Text to tree. Each front end reads one format into the same lossless tree.

pub mod bnf;
mod incremental;
mod item;
mod tree;
pub mod yacc;

use std::sync::Arc;

pub use incremental::{Change, FrontEnd, read_items};
pub use item::*;
pub use tree::{Dialect, Note, Placed, SyntaxTree};

/// What is known about a file from outside its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hints {
    /// The file's name says that it is Yacc.
    pub yacc: bool,
    /// Words as in `%notation`, which overrides them.
    pub notation: Vec<String>,
}

/// Reads `text`, taking over the items of `previous` that the change did not touch.
pub fn parse(text: Arc<str>, hints: &Hints, previous: Option<&SyntaxTree>) -> SyntaxTree {
    if hints.yacc || yacc::has_separator(&text) {
        yacc::parse(text, previous)
    } else {
        bnf::parse(text, &hints.notation, previous)
    }
}
