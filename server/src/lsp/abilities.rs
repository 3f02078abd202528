//! What the client can do, as far as it changes what is sent.

use tower_lsp::lsp_types::{ClientCapabilities, MarkupKind, PositionEncodingKind};

use crate::position::Unit;

#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub unit: Unit,
    pub markdown: bool,
    pub related_information: bool,
    /// It can show a diagnostic faded.
    pub tags: bool,
    pub versioned_edits: bool,
    pub action_literals: bool,
    pub lazy_actions: bool,
    pub disabled_actions: bool,
    pub nested_symbols: bool,
    pub progress: bool,
    pub configuration: bool,
    pub configuration_registration: bool,
    pub token_refresh: bool,
    pub hint_refresh: bool,
}

impl Abilities {
    pub fn new(client: ClientCapabilities) -> Self {
        let general = client.general.unwrap_or_default();
        let window = client.window.unwrap_or_default();
        let workspace = client.workspace.unwrap_or_default();
        let document = client.text_document.unwrap_or_default();
        let actions = document.code_action.unwrap_or_default();
        let diagnostics = document.publish_diagnostics.unwrap_or_default();
        let encodings = general.position_encodings.unwrap_or_default();
        let formats = document.hover.and_then(|it| it.content_format).unwrap_or_default();
        let resolved = actions.resolve_support.map(|it| it.properties).unwrap_or_default();
        let yes = |flag: Option<bool>| flag == Some(true);
        Self {
            unit: if encodings.contains(&PositionEncodingKind::UTF8) {
                Unit::Utf8
            } else {
                Unit::Utf16
            },
            markdown: formats.first() == Some(&MarkupKind::Markdown),
            related_information: yes(diagnostics.related_information),
            tags: diagnostics.tag_support.is_some(),
            versioned_edits: yes(workspace.workspace_edit.and_then(|it| it.document_changes)),
            action_literals: actions.code_action_literal_support.is_some(),
            lazy_actions: yes(actions.data_support) && resolved.iter().any(|name| name == "edit"),
            disabled_actions: yes(actions.disabled_support),
            nested_symbols: yes(document
                .document_symbol
                .and_then(|it| it.hierarchical_document_symbol_support)),
            progress: yes(window.work_done_progress),
            configuration: yes(workspace.configuration),
            configuration_registration: yes(workspace
                .did_change_configuration
                .and_then(|it| it.dynamic_registration)),
            token_refresh: yes(workspace.semantic_tokens.and_then(|it| it.refresh_support)),
            hint_refresh: yes(workspace.inlay_hint.and_then(|it| it.refresh_support)),
        }
    }
}
