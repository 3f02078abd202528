//! `textDocument/completion`.

use grammar_analysis::{Completion, CompletionKind};
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionResponse, Position, TextEdit,
};

use crate::lsp::snapshot::Snapshot;

pub fn completion(snapshot: &Snapshot, position: Position) -> Option<CompletionResponse> {
    let completions = snapshot.analysis().completions(snapshot.offset(position))?;
    let range = snapshot.range(completions.range);
    let kinds = snapshot.abilities.completion_kinds;
    let rule = kinds.choose(&[CompletionItemKind::CLASS, CompletionItemKind::TEXT]);
    let terminal = kinds.choose(&[
        CompletionItemKind::ENUM_MEMBER,
        CompletionItemKind::VALUE,
        CompletionItemKind::TEXT,
    ]);
    let keyword = kinds.choose(&[CompletionItemKind::KEYWORD, CompletionItemKind::TEXT]);
    let item = |choice: Completion| {
        let (kind, detail) = match choice.kind {
            CompletionKind::Nonterminal => (rule, Some("nonterminal")),
            CompletionKind::Terminal => (terminal, Some("terminal")),
            _ => (keyword, None),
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
