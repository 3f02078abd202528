//! Checking one version of a document, in stages: syntax, conflicts, examples, fixes.
//!
//! A stage is published by itself only if the next one is slow, and then with what the previous
//! version had of the later stages. An edit aborts the task, and that stops its workers.
//! While the author types, `calm` holds the stages back.

mod calm;
mod convert;
mod findings;
mod progress;

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use grammar_analysis::{Effort, Severity, Stage, Stop, Stopped};
use serde::Deserialize;
use tokio::sync::watch;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{self as lsp, TextDocumentIdentifier};

use super::document::Document;
use super::host::{self, Instant, timeout_at};
use super::server::Server;
use super::snapshot::Snapshot;
use super::typing::Pace;
use super::workers::{CONFLICTS, EXAMPLES, QUICK};
use super::{errors, faults};
pub use convert::diagnostic;
pub use findings::Findings;

/// How long after an edit syntax errors may still wait for conflicts.
const CONFLICTS_DUE: Duration = Duration::from_millis(30);
/// How long after an edit conflicts may still wait for examples. Only a small grammar is that quick.
const EXAMPLES_DUE: Duration = Duration::from_millis(3);

pub async fn check(server: Server, snapshot: Arc<Snapshot>) {
    let mut check = Check { server, snapshot, start: Instant::now(), sent: None, defers: false };
    if let Err(error) = check.run().await {
        let known = check.syntax().await.unwrap_or_default();
        let failure = Some(error.message.into_owned());
        check.publish(|old| Findings { failure, ..known.with_conflicts_of(old) }).await;
    }
    check.settle(false);
}

struct Check {
    server: Server,
    snapshot: Arc<Snapshot>,
    start: Instant,
    /// What was last published for this version.
    sent: Option<Vec<lsp::Diagnostic>>,
    /// What further rules may settle is not newly shown.
    defers: bool,
}

impl Check {
    async fn run(&mut self) -> Result<()> {
        self.wait_for_the_author().await?;
        let found = self.run_stages().await?;
        self.publish(|_| found.clone()).await;
        self.find_fixes(&found).await?;
        self.show_deferred(found).await;
        Ok(())
    }

    async fn run_stages(&mut self) -> Result<Findings> {
        let mut conflicts = pin!(conflicts_in_turn(Arc::clone(&self.snapshot)));
        let (found, is_final) = match timeout_at(self.start + CONFLICTS_DUE, &mut conflicts).await {
            Ok(outcome) => outcome?,
            Err(_) => {
                let syntax = self.syntax().await?;
                self.publish(|old| syntax.with_conflicts_of(old)).await;
                conflicts.await?
            }
        };
        if is_final { Ok(found) } else { self.explain(found).await }
    }

    /// So that a hover can name the best, and the list of them is ready.
    async fn find_fixes(&self, found: &Findings) -> Result<()> {
        let mut later = found.shown.iter().filter(|it| it.stage != Stage::Syntax);
        if later.all(|it| it.code.severity() == Severity::Hint) {
            return Ok(());
        }
        let snapshot = Arc::clone(&self.snapshot);
        EXAMPLES
            .run(move |stop| {
                snapshot.analysis().explained(Effort::Normal, stop, &|_, _| ()).map(drop)
            })
            .await
    }

    fn with_document<T>(&self, work: impl FnOnce(&mut Document) -> T) -> Option<T> {
        self.server.state().documents.get_mut(&self.snapshot.uri).map(work)
    }

    fn settle(&self, is_waiting: bool) {
        self.with_document(|document| {
            document.is_waiting = is_waiting;
            document.settled.send_replace(true);
        });
    }

    async fn syntax(&self) -> Result<Findings> {
        let snapshot = Arc::clone(&self.snapshot);
        QUICK
            .run(move |stop| {
                snapshot.analysis().diagnostics(Stage::Syntax, stop).map(Findings::new)
            })
            .await
    }

    async fn explain(&mut self, conflicts: Findings) -> Result<Findings> {
        let (counts, progress) = watch::channel((0, 0));
        if self.snapshot.abilities.progress {
            host::spawn(progress::show(self.server.client.clone(), progress));
        }
        let snapshot = Arc::clone(&self.snapshot);
        let mut search = pin!(EXAMPLES.run(move |stop| {
            faults::inject("examples", &snapshot, stop);
            examples(&snapshot, stop, &|done, total| _ = counts.send((done, total)))
        }));
        let due = self.start + EXAMPLES_DUE;
        let early =
            if Instant::now() < due { timeout_at(due, &mut search).await.ok() } else { None };
        if let Some(Ok(explained)) = early {
            return Ok(explained);
        }
        self.publish(|old| conflicts.with_examples_of(old)).await;
        match early {
            Some(failure) => failure,
            None => search.await,
        }
    }

    /// Replaces what is on show, given that. Each version is published, but nothing twice.
    async fn publish(&mut self, update: impl FnOnce(&Findings) -> Findings) {
        let diagnostics = self.with_document(|document| {
            let found = update(&document.findings);
            document.findings =
                if self.defers { found.without_early(&document.findings) } else { found };
            convert::findings(&self.snapshot, &document.findings)
        });
        let Some(diagnostics) = diagnostics.filter(|it| self.sent.as_ref() != Some(it)) else {
            return;
        };
        self.sent = Some(diagnostics.clone());
        let (uri, version) = (self.snapshot.uri.clone(), Some(self.snapshot.version));
        self.server.client.publish_diagnostics(uri, diagnostics, version).await;
    }
}

/// Lets the previous version's work stop first, so that its thread and its memory are used again.
async fn conflicts_in_turn(snapshot: Arc<Snapshot>) -> Result<(Findings, bool)> {
    let turn = Arc::clone(&snapshot.turn).lock_owned().await;
    // As a part of the result, the turn ends only once the thread is idle.
    let (found, _turn) = CONFLICTS.run(move |stop| Ok((conflicts(&snapshot, stop), turn))).await?;
    found.map_err(|_| Error::request_cancelled())
}

/// Also tells whether there are no examples left to find, as after an edit in a comment.
fn conflicts(snapshot: &Snapshot, stop: &Stop) -> std::result::Result<(Findings, bool), Stopped> {
    stop.check()?;
    faults::inject("conflicts", snapshot, stop);
    let found = snapshot.analysis().diagnostics(Stage::Conflicts, stop)?;
    if snapshot.analysis().is_explained() {
        return Ok((examples(snapshot, stop, &|_, _| ())?, true));
    }
    Ok((Findings::new(found), false))
}

fn examples(
    snapshot: &Snapshot,
    stop: &Stop,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> std::result::Result<Findings, Stopped> {
    Ok(Findings::new(&snapshot.analysis().with_examples(Effort::Normal, stop, progress)?))
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SettledParams {
    text_document: TextDocumentIdentifier,
}

/// `grammar/settled`: ends the pause after a key, and answers once the current version is published.
pub async fn settled(server: &Server, params: SettledParams) -> Result<()> {
    let uri = &params.text_document.uri;
    let settled = server.state().documents.get(uri).map(|open| {
        open.snapshot.typing.iter().for_each(|typing| typing.advance(Pace::Paused));
        open.settled.subscribe()
    });
    let mut settled = settled.ok_or_else(errors::not_open)?;
    settled.wait_for(|&done| done).await.map(drop).map_err(|_| Error::content_modified())
}
