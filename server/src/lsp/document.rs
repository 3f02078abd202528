//! An open document: its newest version, and the work on it.

use std::sync::Arc;

use tokio::sync::watch;
use tokio::task::AbortHandle;

use super::diagnostics::{self, Findings};
use super::server::Server;
use super::snapshot::Snapshot;

/// Replaced as a whole by each edit. Dropping it stops all slow work on its version.
pub struct Document {
    pub snapshot: Arc<Snapshot>,
    /// What the client was last told, moved through the edits since.
    pub findings: Findings,
    /// True once the last stage of diagnostics is published.
    pub settled: watch::Sender<bool>,
    check: AbortHandle,
}

impl Document {
    /// Starts checking at once.
    pub fn new(server: &Server, snapshot: Snapshot, findings: Findings) -> Self {
        let snapshot = Arc::new(snapshot);
        let check = tokio::spawn(diagnostics::check(server.clone(), Arc::clone(&snapshot)));
        Self { snapshot, findings, settled: watch::Sender::new(false), check: check.abort_handle() }
    }

    /// Ends when this version is replaced or closed.
    pub fn outdated(&self) -> impl Future<Output = ()> + use<> {
        let mut settled = self.settled.subscribe();
        async move { while settled.changed().await.is_ok() {} }
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        self.check.abort();
    }
}
