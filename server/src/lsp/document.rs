//! An open document: its newest version, and the work on it.

use std::sync::Arc;

use futures::FutureExt;
use futures::future::{AbortHandle, abortable};
use grammar_analysis::TextSize;
use tokio::sync::watch;

use super::diagnostics::{self, Findings};
use super::host;
use super::server::Server;
use super::snapshot::Snapshot;
use super::typing::{Pace, Typing};

/// Replaced as a whole by each edit. Dropping it stops all slow work on its version.
pub struct Document {
    pub snapshot: Arc<Snapshot>,
    /// What the client was last told, moved through the edits since.
    pub findings: Findings,
    /// True once the last stage of diagnostics is published.
    pub settled: watch::Sender<bool>,
    /// The findings on show are this version's, or about to be.
    pub is_shown: bool,
    /// It is settled, but has more to show once the author has finished.
    pub is_waiting: bool,
    check: AbortHandle,
}

impl Document {
    /// Starts checking at once.
    pub fn new(server: &Server, snapshot: Snapshot, findings: Findings) -> Self {
        let snapshot = Arc::new(snapshot);
        let (task, check) = abortable(diagnostics::check(server.clone(), Arc::clone(&snapshot)));
        host::spawn(task.map(drop));
        let settled = watch::Sender::new(false);
        Self { snapshot, findings, settled, is_shown: false, is_waiting: false, check }
    }

    /// The next edit, which leaves the cursor there.
    pub fn typing_on(&self, cursor: TextSize, is_keystroke: bool) -> Typing {
        let last = self.snapshot.typing.as_ref();
        let goes_on = last.is_some_and(|it| it.pace() == Pace::Typing);
        let shown = last.filter(|_| !self.is_shown).map_or(&self.snapshot.lines, |it| &it.shown);
        Typing::new(cursor, is_keystroke || goes_on, shown.clone())
    }

    pub fn finish(&self) {
        if let Some(typing) = self.snapshot.typing.as_ref().filter(|it| it.pace() < Pace::Finished)
        {
            typing.advance(Pace::Finished);
            self.settled.send_modify(|settled| *settled &= !self.is_waiting);
        }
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
