//! `textDocument/definition`, `references` and `documentHighlight`.

use grammar_analysis::Reference;
use tower_lsp::lsp_types::{
    DocumentHighlight, DocumentHighlightKind, GotoDefinitionResponse, Location, Position,
};

use crate::lsp::snapshot::Snapshot;

pub fn definition(snapshot: &Snapshot, position: Position) -> Option<GotoDefinitionResponse> {
    let locations = find(snapshot, position)?.filter(|it| it.is_definition);
    Some(GotoDefinitionResponse::Array(locations.map(|it| snapshot.location(it.range)).collect()))
}

pub fn references(
    snapshot: &Snapshot,
    position: Position,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let wanted = find(snapshot, position)?.filter(|it| with_definitions || !it.is_definition);
    Some(wanted.map(|it| snapshot.location(it.range)).collect())
}

pub fn highlights(snapshot: &Snapshot, position: Position) -> Option<Vec<DocumentHighlight>> {
    let highlight = |it: Reference| {
        let kind = if it.is_definition {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        };
        DocumentHighlight { range: snapshot.range(it.range), kind: Some(kind) }
    };
    Some(find(snapshot, position)?.map(highlight).collect())
}

fn find(snapshot: &Snapshot, position: Position) -> Option<impl Iterator<Item = Reference>> {
    let found = snapshot.analysis().references(snapshot.offset(position));
    (!found.is_empty()).then(|| found.into_iter())
}
