//! The server's state, and the two ways for a request to read it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};

use grammar_analysis::{Stop, Stopped};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::abilities::Abilities;
use super::document::Document;
use super::settings::Configuration;
use super::snapshot::Snapshot;
use super::workers::{QUICK, SLOW, lock};
use super::{errors, faults};

#[derive(Clone)]
pub struct Server {
    pub client: Client,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
pub struct State {
    pub abilities: Abilities,
    pub configuration: Configuration,
    pub documents: HashMap<Url, Document>,
}

impl Server {
    pub fn new(client: Client) -> Self {
        Self { client, state: Arc::default() }
    }

    /// For the protocol task only, so that it never waits here.
    pub fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    /// Answers from the document as it is now, with work that needs no automaton.
    /// A document that is not open has nothing to give.
    pub async fn read<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&Snapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let snapshot = self.state().documents.get(uri).map(|open| Arc::clone(&open.snapshot));
        let Some(snapshot) = snapshot else { return Ok(None) };
        let work = move |stop: &Stop| {
            faults::inject("read", &snapshot, stop);
            Ok(work(&snapshot))
        };
        QUICK.run(work).await
    }

    /// Answers from the document as it is now, unless the request is cancelled or the document
    /// changes first: both stop `work`.
    pub async fn read_slowly<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&Snapshot, &Stop) -> std::result::Result<T, Stopped> + Send + 'static,
    ) -> Result<T> {
        let current = |open: &Document| (Arc::clone(&open.snapshot), open.outdated());
        let (snapshot, outdated) =
            self.state().documents.get(uri).map(current).ok_or_else(errors::not_open)?;
        let work = move |stop: &Stop| {
            faults::inject("slow-read", &snapshot, stop);
            work(&snapshot, stop)
        };
        tokio::select! {
            biased;
            () = outdated => Err(Error::content_modified()),
            outcome = SLOW.run(work) => outcome,
        }
    }
}
