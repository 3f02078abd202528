//! `textDocument/codeAction` and `codeAction/resolve`.

use grammar_analysis::{Action, ActionId, ActionKind, Refusal, Stop, Stopped};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::jsonrpc::{self, Error};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionDisabled, CodeActionKind, CodeActionOptions, CodeActionParams,
    CodeActionResponse, Diagnostic, Url, WorkspaceEdit,
};

use crate::lsp::server::Server;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::{diagnostics, errors};

/// Up to this size, rewriting a whole grammar is quick enough to do for a mere list of actions.
const SMALL_TEXT: usize = 8 << 10;

/// What the client hands back to get an action's edit.
#[derive(Deserialize, Serialize)]
struct Ticket {
    uri: Url,
    version: i32,
    id: ActionId,
}

pub fn options() -> CodeActionOptions {
    CodeActionOptions {
        code_action_kinds: Some(ActionKind::ALL.iter().map(|kind| kind.as_str().into()).collect()),
        resolve_provider: Some(true),
        ..Default::default()
    }
}

pub async fn list(
    server: &Server,
    params: CodeActionParams,
) -> jsonrpc::Result<Option<CodeActionResponse>> {
    let uri = params.text_document.uri;
    if !server.state().documents.contains_key(&uri) {
        return Ok(None);
    }
    let list = move |snapshot: &Snapshot, stop: &Stop| {
        let (abilities, only) = (snapshot.abilities, params.context.only.unwrap_or_default());
        let source_is_slow =
            !abilities.lazy_actions && snapshot.analysis().text().len() > SMALL_TEXT;
        let is_wanted = |action: &Action| match &only[..] {
            [] => action.kind != ActionKind::Source || !source_is_slow,
            kinds => kinds.iter().any(|kind| includes(kind, action.kind)),
        };
        let actions = snapshot.analysis().actions(snapshot.text_range(params.range), stop)?;
        let mut response = Vec::new();
        for action in actions.into_iter().filter(is_wanted) {
            let action = convert(snapshot, action, &params.context.diagnostics, stop)?;
            if action.disabled.is_none() || abilities.disabled_actions {
                response.push(action.into());
            }
        }
        Ok(Some(response))
    };
    server.read_slowly(&uri, list).await
}

pub async fn resolve(server: &Server, action: CodeAction) -> jsonrpc::Result<CodeAction> {
    let Some(data) = &action.data else { return Ok(action) };
    let Ticket { uri, version, id } =
        Ticket::deserialize(data).map_err(|error| Error::invalid_params(error.to_string()))?;
    let resolve = move |snapshot: &Snapshot, stop: &Stop| {
        if snapshot.version != version {
            return Ok(Err(Error::content_modified()));
        }
        Ok(edit(snapshot, &id, stop)?.map_err(errors::refused))
    };
    Ok(CodeAction { edit: Some(server.read_slowly(&uri, resolve).await??), ..action })
}

/// Kinds are paths: `refactor` includes `refactor.inline`.
fn includes(general: &CodeActionKind, kind: ActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(general.as_str());
    general.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The client's copy of a diagnostic if it sent one, since that may have gained an example.
fn as_shown(diagnostic: Diagnostic, shown: &[Diagnostic]) -> Diagnostic {
    let is_same = |it: &&Diagnostic| it.range == diagnostic.range && it.code == diagnostic.code;
    shown.iter().find(is_same).cloned().unwrap_or(diagnostic)
}

fn convert(
    snapshot: &Snapshot,
    action: Action,
    shown: &[Diagnostic],
    stop: &Stop,
) -> Result<CodeAction, Stopped> {
    let mut converted = CodeAction {
        title: action.title,
        kind: Some(action.kind.as_str().into()),
        diagnostics: action
            .answers
            .map(|it| vec![as_shown(diagnostics::diagnostic(snapshot, &it), shown)]),
        is_preferred: action.preferred.then_some(true),
        disabled: action.disabled.map(|reason| CodeActionDisabled { reason }),
        ..Default::default()
    };
    if converted.disabled.is_some() {
        return Ok(converted);
    }
    if snapshot.abilities.lazy_actions {
        let ticket = Ticket { uri: snapshot.uri.clone(), version: snapshot.version, id: action.id };
        converted.data = Some(json!(ticket));
        return Ok(converted);
    }
    match edit(snapshot, &action.id, stop)? {
        Ok(edit) => converted.edit = Some(edit),
        Err(reason) => converted.disabled = Some(CodeActionDisabled { reason }),
    }
    Ok(converted)
}

/// The edit, or the reason why there is none.
fn edit(
    snapshot: &Snapshot,
    id: &ActionId,
    stop: &Stop,
) -> Result<Result<WorkspaceEdit, String>, Stopped> {
    match snapshot.analysis().resolve_action(id, stop) {
        Ok(edits) => Ok(Ok(snapshot.workspace_edit(edits))),
        Err(Refusal::Stopped) => Err(Stopped),
        Err(refusal) => Ok(Err(refusal.to_string())),
    }
}
