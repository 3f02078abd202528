//! `textDocument/formatting`.

use grammar_analysis::Unformatted;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextEdit;

use crate::lsp::errors::refused;
use crate::lsp::snapshot::Snapshot;

pub fn format(snapshot: &Snapshot) -> Option<Result<Vec<TextEdit>>> {
    match snapshot.analysis().format() {
        Ok(edits) => Some(Ok(snapshot.text_edits(edits))),
        Err(reason @ Unformatted::SpacingMatters) => {
            Some(Err(refused(format!("The file was not formatted: {reason}."))))
        }
        // An error would pop up at every save, and tell nothing new.
        Err(_) => None,
    }
}
