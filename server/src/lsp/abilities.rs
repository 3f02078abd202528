//! What the client can do, as far as it changes what is sent.
//!
//! It is read from plain JSON, so that a value from a later protocol cannot fail the handshake.

use serde_json::Value;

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
    pub symbol_kinds: Kinds,
    pub completion_kinds: Kinds,
    pub comment_folds: bool,
    pub prepare_rename: bool,
    /// It says whether a save was asked for.
    pub save_reasons: bool,
    pub progress: bool,
    pub configuration: bool,
    pub configuration_registration: bool,
    pub token_refresh: bool,
    pub hint_refresh: bool,
    /// It wants the notification `grammar/status`.
    pub status: bool,
}

impl Abilities {
    pub fn new(client: &Value) -> Self {
        let get = |path: &str| client.pointer(path).unwrap_or(&Value::Null);
        let document = |path: &str| get(&format!("/textDocument/{path}"));
        let has =
            |list: &Value, word: &str| list.as_array().is_some_and(|it| it.contains(&word.into()));
        let is_utf8 = has(get("/general/positionEncodings"), "utf-8");
        let formats = document("hover/contentFormat").as_array().into_iter().flatten();
        let mut formats = formats.filter(|&it| it == "markdown" || it == "plaintext");
        let folds = document("foldingRange/foldingRangeKind/valueSet");
        Self {
            unit: if is_utf8 { Unit::Utf8 } else { Unit::Utf16 },
            markdown: formats.next().is_some_and(|first| first == "markdown"),
            related_information: document("publishDiagnostics/relatedInformation") == true,
            tags: !document("publishDiagnostics/tagSupport").is_null(),
            versioned_edits: get("/workspace/workspaceEdit/documentChanges") == true,
            action_literals: !document("codeAction/codeActionLiteralSupport").is_null(),
            lazy_actions: document("codeAction/dataSupport") == true
                && has(document("codeAction/resolveSupport/properties"), "edit"),
            disabled_actions: document("codeAction/disabledSupport") == true,
            nested_symbols: document("documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            symbol_kinds: Kinds::new(document("documentSymbol/symbolKind/valueSet")),
            completion_kinds: Kinds::new(document("completion/completionItemKind/valueSet")),
            comment_folds: folds.is_null() || has(folds, "comment"),
            prepare_rename: document("rename/prepareSupport") == true,
            save_reasons: document("synchronization/willSave") == true,
            progress: get("/window/workDoneProgress") == true,
            configuration: get("/workspace/configuration") == true,
            configuration_registration: get(
                "/workspace/didChangeConfiguration/dynamicRegistration",
            ) == true,
            token_refresh: get("/workspace/semanticTokens/refreshSupport") == true,
            hint_refresh: get("/workspace/inlayHint/refreshSupport") == true,
            status: get("/experimental/grammarStatus") == true,
        }
    }
}

/// The kinds of symbol or of completion that a client knows, with a bit for each number.
#[derive(Clone, Copy, Debug, Default)]
pub struct Kinds(u64);

impl Kinds {
    /// A client that lists none knows those of the protocol's first version, 1 to 18.
    fn new(list: &Value) -> Self {
        let bits = list.as_array().into_iter().flatten().filter_map(Self::bit);
        Self(bits.reduce(|all, bit| all | bit).unwrap_or((1 << 19) - 2))
    }

    fn bit(kind: &Value) -> Option<u64> {
        1_u64.checked_shl(kind.as_u64()?.try_into().ok()?)
    }

    /// The first of `wanted` that the client knows, or else any that it does.
    pub fn choose<Kind>(self, wanted: &[Kind]) -> Kind
    where
        Kind: Copy + serde::Serialize + serde::de::DeserializeOwned,
    {
        let is_known =
            |kind: &&Kind| Self::bit(&serde_json::json!(kind)).is_some_and(|bit| self.0 & bit != 0);
        let any = || serde_json::from_value(self.0.trailing_zeros().into()).ok();
        wanted.iter().find(is_known).copied().or_else(any).unwrap_or(wanted[0])
    }
}
