//! `textDocument/prepareRename` and `rename`. A refusal is an error, so that its reason is shown.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, PrepareRenameResponse, WorkspaceEdit};

use crate::lsp::errors::refused;
use crate::lsp::snapshot::Snapshot;

pub fn prepare(snapshot: &Snapshot, position: Position) -> Result<PrepareRenameResponse> {
    let name = snapshot.analysis().prepare_rename(snapshot.offset(position)).map_err(refused)?;
    Ok(PrepareRenameResponse::Range(snapshot.range(name)))
}

pub fn rename(snapshot: &Snapshot, position: Position, new_name: &str) -> Result<WorkspaceEdit> {
    let edits = snapshot.analysis().rename(snapshot.offset(position), new_name).map_err(refused)?;
    Ok(snapshot.workspace_edit(edits))
}
