//! `textDocument/completion`.

use grammar_analysis::{Completion, CompletionKind};
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionResponse, Position, TextEdit,
};

use crate::lsp::snapshot::Snapshot;

pub fn completion(snapshot: &Snapshot, position: Position) -> Option<CompletionResponse> {
    let completions = snapshot.analysis().completions(snapshot.offset(position))?;
    let range = snapshot.range(completions.range);
    let item = |choice: Completion| {
        let (kind, detail) = match choice.kind {
            CompletionKind::Nonterminal => (CompletionItemKind::CLASS, Some("nonterminal")),
            CompletionKind::Terminal => (CompletionItemKind::ENUM_MEMBER, Some("terminal")),
            _ => (CompletionItemKind::KEYWORD, None),
        };
        CompletionItem {
            text_edit: Some(TextEdit::new(range, choice.text.clone()).into()),
            label: choice.text,
            kind: Some(kind),
            detail: detail.map(str::to_owned),
            ..Default::default()
        }
    };
    Some(CompletionResponse::Array(completions.choices.into_iter().map(item).collect()))
}
