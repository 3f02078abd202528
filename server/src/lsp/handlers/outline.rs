//! `textDocument/documentSymbol`.
#![expect(deprecated, reason = "both kinds of symbol have a deprecated field that must be given")]

use grammar_analysis::{OutlineEntry, OutlineKind};
use tower_lsp::lsp_types::{
    DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind,
};

use crate::lsp::snapshot::Snapshot;

pub fn outline(snapshot: &Snapshot) -> Option<DocumentSymbolResponse> {
    let symbols = snapshot.analysis().outline().into_iter().map(|entry| nested(snapshot, entry));
    Some(if snapshot.abilities.nested_symbols {
        DocumentSymbolResponse::Nested(symbols.collect())
    } else {
        DocumentSymbolResponse::Flat(symbols.flat_map(|symbol| flat(snapshot, symbol)).collect())
    })
}

fn nested(snapshot: &Snapshot, entry: OutlineEntry) -> DocumentSymbol {
    let children: Vec<_> =
        entry.children.into_iter().map(|child| nested(snapshot, child)).collect();
    DocumentSymbol {
        name: snapshot.analysis().text()[entry.name].to_owned(),
        kind: snapshot.abilities.symbol_kinds.choose(match entry.kind {
            OutlineKind::Rule => &[SymbolKind::CLASS, SymbolKind::FUNCTION],
            OutlineKind::Terminal => &[SymbolKind::ENUM_MEMBER, SymbolKind::CONSTANT],
            _ => &[SymbolKind::ENUM, SymbolKind::NAMESPACE],
        }),
        range: snapshot.range(entry.range),
        selection_range: snapshot.range(entry.name),
        children: (!children.is_empty()).then_some(children),
        detail: None,
        tags: None,
        deprecated: None,
    }
}

/// A declaration gives way to its terminals.
fn flat(
    snapshot: &Snapshot,
    mut symbol: DocumentSymbol,
) -> impl Iterator<Item = SymbolInformation> {
    let leaves = symbol.children.take().unwrap_or_else(|| vec![symbol]);
    leaves.into_iter().map(|leaf| SymbolInformation {
        name: leaf.name,
        kind: leaf.kind,
        location: Location::new(snapshot.uri.clone(), leaf.range),
        container_name: None,
        tags: None,
        deprecated: None,
    })
}
