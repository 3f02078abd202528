//! Holding findings back while the author types.
//!
//! After a key, nothing on show changes until a pause. If the rule is then plainly unfinished, only
//! its own syntax errors are shown, until the author goes on or leaves it. And while rules are added at
//! the end of the file, what further rules may settle waits for a longer pause.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;
use tower_lsp::lsp_types::notification::Notification;

use super::{Check, Findings, conflicts_in_turn, convert};
use crate::lsp::host::{Instant, timeout};
use crate::lsp::typing::{LONG_PAUSE, PAUSE, Pace, Typing};
use crate::lsp::workers::QUICK;

/// Tells a client when to ask for the verdict and the views again.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct Status {
    uri: Url,
    version: i32,
    /// A rule is half typed, so the views should stay as they are.
    unfinished: bool,
    /// More may be shown once the cursor leaves this line.
    typing_line: Option<u32>,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &str = "grammar/status";
}

impl Check {
    /// Returns once this version may be shown.
    pub(super) async fn wait_for_the_author(&mut self) -> Result<()> {
        let snapshot = Arc::clone(&self.snapshot);
        if let Some(typing) = &snapshot.typing {
            self.wait_for_a_pause(typing).await;
            let (version, cursor) = (Arc::clone(&snapshot), typing.cursor);
            let progress = QUICK.run(move |_| Ok(version.analysis().progress(cursor))).await?;
            if let Some(rule) = progress.unfinished.filter(|_| typing.pace() < Pace::Finished) {
                let syntax = self.syntax().await?;
                self.publish(|old| old.with_syntax_errors_of(syntax, rule)).await;
                self.tell_status(true).await;
                self.wait_until_finished(typing).await;
                self.start = Instant::now();
            }
            self.defers =
                typing.is_keystroke && progress.is_at_end && typing.pace() < Pace::Finished;
        }
        self.with_document(|document| document.is_shown = true);
        self.tell_status(false).await;
        Ok(())
    }

    /// The analysis runs meanwhile. A version that changes nothing on show is published at once.
    async fn wait_for_a_pause(&mut self, typing: &Typing) {
        if typing.pace() > Pace::Typing {
            return;
        }
        let analyse = async {
            if let Ok((found, _)) = conflicts_in_turn(Arc::clone(&self.snapshot)).await {
                let is_same = self.with_document(|document| {
                    let [old, new] =
                        [&document.findings, &found.with_examples_of(&document.findings)]
                            .map(|it| convert::findings(&self.snapshot, it));
                    old == new
                });
                if is_same == Some(true) {
                    self.publish(Findings::clone).await;
                }
            }
        };
        let _ = timeout(PAUSE, async {
            tokio::select! {
                () = typing.until(Pace::Paused) => {}
                () = analyse => typing.until(Pace::Paused).await,
            }
        })
        .await;
        typing.advance(Pace::Paused);
        self.start = Instant::now();
    }

    pub(super) async fn show_deferred(&mut self, found: Findings) {
        let snapshot = Arc::clone(&self.snapshot);
        let lacks_some = self.with_document(|document| document.findings != found) == Some(true);
        if let Some(typing) = snapshot.typing.as_ref().filter(|_| self.defers && lacks_some) {
            let _ = timeout(LONG_PAUSE, self.wait_until_finished(typing)).await;
            self.defers = false;
            self.publish(|_| found).await;
        }
    }

    async fn wait_until_finished(&self, typing: &Typing) {
        if typing.pace() < Pace::Finished {
            self.settle(true);
            typing.until(Pace::Finished).await;
        }
    }

    async fn tell_status(&self, unfinished: bool) {
        let snapshot = &self.snapshot;
        let typing = snapshot.typing.as_ref().filter(|_| unfinished || self.defers);
        let typing_line = typing.map(|it| snapshot.position(it.cursor).line);
        if snapshot.abilities.status {
            let status = Status {
                uri: snapshot.uri.clone(),
                version: snapshot.version,
                unfinished,
                typing_line,
            };
            self.server.client.send_notification::<Status>(status).await;
        }
    }
}
