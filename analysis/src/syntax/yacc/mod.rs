//! The front end for Yacc and Bison files.

use std::sync::Arc;

use super::SyntaxTree;
use crate::code::Code;

/// Whether the text has a `%%` line, which makes it Yacc whatever its name.
pub fn has_separator(text: &str) -> bool {
    text.lines().any(|line| line.trim() == "%%")
}

pub fn parse(text: Arc<str>, _previous: Option<&SyntaxTree>) -> SyntaxTree {
    SyntaxTree::unread(
        text,
        Code::UnsupportedFormat,
        Default::default(),
        "Yacc is not read yet".into(),
    )
}
