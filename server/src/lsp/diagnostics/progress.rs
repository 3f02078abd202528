//! Work-done progress for an example search that takes long.

use std::time::Duration;

use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};

use crate::lsp::host::sleep;

/// A search that ends sooner is not shown.
const QUIET: Duration = Duration::from_millis(500);
const BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// Shows how many conflicts of how many are done, until the sender of `counts` is dropped.
///
/// It must run as a task of its own: tower-lsp panics on the answer to a request that was dropped.
pub async fn show(client: Client, mut counts: watch::Receiver<(usize, usize)>) {
    sleep(QUIET).await;
    if counts.has_changed().is_err() {
        return;
    }
    let token = ProgressToken::String(format!("examples-{}", client.next_request_id()));
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    if client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
        return;
    }
    let send = |step| {
        let value = ProgressParamsValue::WorkDone(step);
        client.send_notification::<Progress>(ProgressParams { token: token.clone(), value })
    };
    let title = "Finding examples for conflicts".to_owned();
    let begin = WorkDoneProgressBegin { title, percentage: Some(0), ..Default::default() };
    send(WorkDoneProgress::Begin(begin)).await;
    while counts.changed().await.is_ok() {
        let (done, total) = *counts.borrow_and_update();
        let report = WorkDoneProgressReport {
            message: Some(format!("{done} of {total}")),
            percentage: Some((100 * done / total.max(1)) as u32),
            cancellable: None,
        };
        send(WorkDoneProgress::Report(report)).await;
        sleep(BETWEEN_REPORTS).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
