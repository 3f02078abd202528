//! The front end for `.grammar`, `.bnf` and `.ebnf` files.

use std::sync::Arc;

use super::SyntaxTree;
use crate::code::Code;

/// The conventions of one file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notation {
    pub ebnf: bool,
}

/// Reads `text`. `pinned` holds words as in `%notation`, from a flag or a setting.
pub fn parse(text: Arc<str>, _pinned: &[String], _previous: Option<&SyntaxTree>) -> SyntaxTree {
    SyntaxTree::unread(
        text,
        Code::UnsupportedFormat,
        Default::default(),
        "BNF is not read yet".into(),
    )
}
