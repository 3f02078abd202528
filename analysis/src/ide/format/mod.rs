//! Formatting. It changes white space only, and keeps the author's line breaks within a rule.

mod layout;
#[cfg(test)]
mod tests;
mod writer;

use crate::edit::TextEdit;
use crate::formats;
use crate::formats::Unformatted;
use crate::ide::file::GrammarFile;
use crate::syntax::{SyntaxTree, TokenKind};

pub fn format(file: &GrammarFile) -> Result<Vec<TextEdit>, Unformatted> {
    if let Some(reason) = file.format.forbids_formatting() {
        return Err(reason);
    }
    if file.has_syntax_errors() {
        return Err(Unformatted::SyntaxErrors);
    }
    let edits = layout::edits(&file.tree);
    if edits.is_empty() {
        return Ok(edits);
    }
    // Inference goes by spacing too, so only reading the result shows that it means the same.
    let text = TextEdit::apply(file.text(), &edits);
    let result = formats::read(text.into(), &file.settings.hints(), None).tree;
    if reading(&result).eq(reading(&file.tree)) && !result.has_errors() {
        Ok(edits)
    } else {
        Err(Unformatted::SpacingMatters)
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
