//! `initialize`: what each side can do.

use tower_lsp::lsp_types::*;

use super::{code_actions, semantic_tokens};
use crate::lsp::abilities::Abilities;
use crate::lsp::host;
use crate::lsp::server::Server;
use crate::lsp::settings::Configuration;
use crate::position::Unit;

pub fn initialize(server: &Server, params: InitializeParams) -> InitializeResult {
    host::watch_client(params.process_id);
    let mut state = server.state();
    // The transport has put all of the capabilities here, unread.
    state.abilities = Abilities::new(&params.capabilities.experimental.unwrap_or_default());
    state.configuration = Configuration::new(&params.initialization_options.unwrap_or_default());
    let (name, version) = (env!("CARGO_PKG_NAME").into(), Some(env!("CARGO_PKG_VERSION").into()));
    InitializeResult {
        capabilities: capabilities(state.abilities),
        server_info: Some(ServerInfo { name, version }),
    }
}

fn capabilities(client: Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        will_save: client.save_reasons.then_some(true),
        save: (!client.save_reasons).then_some(true.into()),
        ..Default::default()
    };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let completion =
        CompletionOptions { trigger_characters: Some(vec!["%".into()]), ..Default::default() };
    let tokens = SemanticTokensOptions {
        legend: semantic_tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(match client.unit {
            Unit::Utf8 => PositionEncodingKind::UTF8,
            Unit::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_action_provider: client.action_literals.then(|| code_actions::options().into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(if client.prepare_rename {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        completion_provider: Some(completion),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}
