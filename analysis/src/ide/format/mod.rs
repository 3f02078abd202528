//! Formatting. It changes white space only, and keeps the author's line breaks within a rule.

mod layout;
#[cfg(test)]
mod tests;
mod writer;

use std::fmt;

use super::Analysis;
use crate::edit::TextEdit;
use crate::syntax::{self, Dialect, SyntaxTree, TokenKind};

/// Why a file is left as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unformatted {
    /// It is a Yacc file, much of which is code in another language.
    Yacc,
    /// Some of it could not be read.
    SyntaxErrors,
    /// Its spacing decides how it is read.
    SpacingMatters,
}

impl fmt::Display for Unformatted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Yacc => "Yacc files are not formatted",
            Self::SyntaxErrors => "it has syntax errors; mend them first",
            Self::SpacingMatters => {
                "other spacing would change how it is read; quote its punctuation first"
            }
        })
    }
}

impl std::error::Error for Unformatted {}

impl Analysis {
    /// The edits that align operators and bars and even out spaces. A formatted file needs none.
    pub fn format(&self) -> Result<Vec<TextEdit>, Unformatted> {
        if self.tree.dialect == Dialect::Yacc {
            return Err(Unformatted::Yacc);
        }
        if self.has_syntax_errors() {
            return Err(Unformatted::SyntaxErrors);
        }
        let edits = layout::edits(&self.tree);
        if edits.is_empty() {
            return Ok(edits);
        }
        // Inference goes by spacing too, so only reading the result shows that it means the same.
        let text = TextEdit::apply(self.text(), &edits);
        let result = syntax::parse(text.into(), &self.settings.hints(), None);
        if reading(&result).eq(reading(&self.tree)) && !result.has_errors() {
            Ok(edits)
        } else {
            Err(Unformatted::SpacingMatters)
        }
    }
}

/// All that the rules are built from: each token with its role, and the alternatives of its rule.
fn reading(tree: &SyntaxTree) -> impl Iterator<Item = (TokenKind, &str, Option<usize>)> {
    tree.items.iter().flat_map(move |item| {
        let alternatives = item.rule().map(|rule| rule.alternatives.len());
        let tokens = item.tokens().filter(|(kind, _)| *kind != TokenKind::Space);
        tokens.map(move |(kind, range)| (kind, &tree.text[range], alternatives))
    })
}
