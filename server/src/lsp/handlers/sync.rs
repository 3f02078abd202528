//! Opening, changing and closing documents. Nothing here awaits before the state has changed.

use std::mem::take;

use grammar_analysis::{TextRange, TextSize};
use tower_lsp::lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
};

use crate::lsp::diagnostics::Findings;
use crate::lsp::document::Document;
use crate::lsp::server::Server;
use crate::lsp::snapshot::{Snapshot, text_range};
use crate::position::Lines;

pub fn open(server: &Server, params: DidOpenTextDocumentParams) {
    let item = params.text_document;
    let mut state = server.state();
    let lines = Lines::new(&item.text, state.abilities.unit);
    let snapshot = Snapshot::new(
        item.uri.clone(),
        item.language_id,
        item.version,
        lines,
        &state.configuration.analysis,
        state.abilities,
    );
    state.documents.insert(item.uri, Document::new(server, snapshot, Findings::default()));
}

pub fn change(server: &Server, params: DidChangeTextDocumentParams) {
    let mut state = server.state();
    let Some(document) = state.documents.get_mut(&params.text_document.uri) else { return };
    let mut lines = document.snapshot.lines.clone();
    let mut findings = take(&mut document.findings);
    for change in &params.content_changes {
        let (range, text) = match change.range {
            Some(range) => (text_range(&lines, range), change.text.as_str()),
            None => difference(&lines.text(), &change.text),
        };
        lines.replace(range, text);
        findings.follow_edit(range, TextSize::of(text));
    }
    let snapshot = document.snapshot.edited(params.text_document.version, lines);
    *document = Document::new(server, snapshot, findings);
}

pub async fn close(server: &Server, params: DidCloseTextDocumentParams) {
    let uri = params.text_document.uri;
    if server.state().documents.remove(&uri).is_some() {
        server.client.publish_diagnostics(uri, Vec::new(), None).await;
    }
}

/// A whole new text as one small edit, so that the findings around it keep their places.
fn difference<'a>(old: &str, new: &'a str) -> (TextRange, &'a str) {
    fn common(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    }
    let prefix = common(old.chars(), new.chars());
    let suffix = common(old[prefix..].chars().rev(), new[prefix..].chars().rev());
    let range =
        TextRange::new(TextSize::of(&old[..prefix]), TextSize::of(&old[..old.len() - suffix]));
    (range, &new[prefix..new.len() - suffix])
}
