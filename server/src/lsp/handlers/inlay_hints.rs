//! `textDocument/inlayHint`.

use grammar_analysis::Hint;
use tower_lsp::lsp_types::{InlayHint, Range};

use crate::lsp::snapshot::Snapshot;

pub fn hints(snapshot: &Snapshot, range: Range) -> Vec<InlayHint> {
    let convert = |hint: Hint| InlayHint {
        position: snapshot.position(hint.offset),
        label: hint.text.into(),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        tooltip: None,
        data: None,
    };
    snapshot.analysis().hints(snapshot.text_range(range)).into_iter().map(convert).collect()
}
