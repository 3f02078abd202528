//! Taking settings from the client, and applying them to the open documents.

use std::mem::{replace, take};

use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::{DidChangeConfiguration, Notification};
use tower_lsp::lsp_types::{
    ConfigurationItem, DidChangeConfigurationParams, MessageType, Registration,
};

use crate::lsp::document::Document;
use crate::lsp::server::Server;
use crate::lsp::settings::SECTION;

pub async fn start(server: &Server) {
    let (abilities, complaints) = {
        let state = server.state();
        (state.abilities, state.configuration.complaints.clone())
    };
    complain(server, complaints).await;
    let register = async {
        if abilities.configuration_registration {
            let method = DidChangeConfiguration::METHOD.to_owned();
            let register_options = Some(json!({ "section": SECTION }));
            let registration = Registration { id: method.clone(), method, register_options };
            let _ = server.client.register_capability(vec![registration]).await;
        }
    };
    tokio::join!(pull(server), register);
}

/// Some clients send the settings, and others only say that they have changed.
pub async fn change(server: &Server, params: DidChangeConfigurationParams) {
    match params.settings.get(SECTION) {
        Some(section) => apply(server, section).await,
        None => pull(server).await,
    }
}

async fn pull(server: &Server) {
    if !server.state().abilities.configuration {
        return;
    }
    let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
    if let Ok([section]) = server.client.configuration(vec![item]).await.as_deref() {
        apply(server, section).await;
    }
}

async fn apply(server: &Server, section: &Value) {
    let (abilities, complaints, reread, toggled) = {
        let state = &mut *server.state();
        let new = state.configuration.with(section);
        let old = replace(&mut state.configuration, new);
        let new = &state.configuration;
        let reread = new.analysis != old.analysis;
        for document in state.documents.values_mut().filter(|_| reread) {
            let snapshot = document.snapshot.with_settings(&new.analysis);
            *document = Document::new(server, snapshot, take(&mut document.findings));
        }
        let complaints = new.complaints.iter().filter(|it| !old.complaints.contains(it));
        (state.abilities, complaints.cloned().collect(), reread, new.inlay_hints != old.inlay_hints)
    };
    complain(server, complaints).await;
    if abilities.hint_refresh && (reread || toggled) {
        let _ = server.client.inlay_hint_refresh().await;
    }
    if abilities.token_refresh && reread {
        let _ = server.client.semantic_tokens_refresh().await;
    }
}

async fn complain(server: &Server, complaints: Vec<String>) {
    for complaint in complaints {
        server.client.show_message(MessageType::WARNING, complaint).await;
    }
}
