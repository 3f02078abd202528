//! Opening, changing and closing documents. Nothing here awaits before the state has changed.

use std::mem::take;

use grammar_analysis::{TextRange, TextSize};
use serde::Deserialize;
use tower_lsp::lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    TextDocumentIdentifier, Url,
};

use crate::lsp::diagnostics::Findings;
use crate::lsp::document::Document;
use crate::lsp::server::Server;
use crate::lsp::snapshot::{Snapshot, text_range};
use crate::lsp::typing;

pub fn open(server: &Server, params: DidOpenTextDocumentParams) {
    let item = params.text_document;
    let mut state = server.state();
    let snapshot = Snapshot::new(item, &state.configuration.analysis, state.abilities);
    let uri = snapshot.uri.clone();
    state.documents.insert(uri, Document::new(server, snapshot, Findings::default()));
}

pub fn change(server: &Server, params: DidChangeTextDocumentParams) {
    let mut state = server.state();
    let Some(document) = state.documents.get_mut(&params.text_document.uri) else { return };
    let mut lines = document.snapshot.lines.clone();
    let mut findings = take(&mut document.findings);
    let mut typed = Vec::new();
    for change in &params.content_changes {
        let (range, text) = match change.range {
            Some(range) => (text_range(&lines, range), change.text.as_str()),
            None => difference(&lines.text(), &change.text),
        };
        typed.push(typing::within_a_line(&lines, range, text));
        lines.replace(range, text);
        findings.follow_edit(range, TextSize::of(text));
    }
    let typed = typed.into_iter().collect::<Option<Vec<_>>>().unwrap_or_default();
    let is_keystroke = typed.iter().all(|&(_, is_keystroke)| is_keystroke);
    let typing = typed.last().map(|&(cursor, _)| document.typing_on(cursor, is_keystroke));
    let snapshot = document.snapshot.edited(params.text_document.version, lines, typing);
    *document = Document::new(server, snapshot, findings);
}

/// The author has saved or gone elsewhere, so the last line is meant as it stands.
pub fn finish(server: &Server, uri: &Url) {
    server.state().documents.get(uri).into_iter().for_each(Document::finish);
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct FinishedParams {
    text_document: TextDocumentIdentifier,
}

/// `grammar/finished`.
pub async fn finished(server: &Server, params: FinishedParams) {
    finish(server, &params.text_document.uri);
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BaselineParams {
    text_document: TextDocumentIdentifier,
    text: Option<String>,
}

/// `grammar/baseline`: the text that tells which conflicts are new.
pub async fn baseline(server: &Server, params: BaselineParams) {
    if let Some(document) = server.state().documents.get_mut(&params.text_document.uri) {
        let snapshot = document.snapshot.with_baseline(params.text);
        *document = Document::new(server, snapshot, take(&mut document.findings));
    }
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
