//! The tokens of an item with their text, for what looks closer than the shared tree does.

use text_size::TextRange;

use crate::syntax::{Placed, SyntaxTree, TokenKind};

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub kind: TokenKind,
    pub range: TextRange,
    pub text: &'a str,
}

impl Word<'_> {
    /// `<type>`.
    pub fn is_tag(&self) -> bool {
        self.kind == TokenKind::Argument && self.text.starts_with('<')
    }

    /// A symbol without quotes.
    pub fn is_name(&self) -> bool {
        self.kind == TokenKind::Symbol && !self.text.ends_with(['\'', '"', ')'])
    }

    /// `"text"` or `_("text")`.
    pub fn is_string(&self) -> bool {
        self.kind == TokenKind::Symbol && self.text.ends_with(['"', ')'])
    }
}

/// Without white space and comments.
pub fn words<'a>(tree: &'a SyntaxTree, item: &'a Placed) -> impl Iterator<Item = Word<'a>> {
    let written = item.tokens().filter(|(kind, _)| !kind.is_trivia());
    written.map(|(kind, range)| Word { kind, range, text: &tree.text[range] })
}
