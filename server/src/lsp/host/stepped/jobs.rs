//! A lane as a name on a list of jobs.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, Mutex, Weak};

use grammar_analysis::{Stop, Stopped};
use serde::Serialize;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};

use super::ORIGIN;
use crate::lsp::errors;
use crate::lsp::workers::{Priority, lock};

thread_local! {
    static JOBS: RefCell<Vec<Job>> = const { RefCell::new(Vec::new()) };
    static LAST_ID: Cell<u32> = const { Cell::new(0) };
}

/// Does the work, or fails with the message of a panic.
type Work = Mutex<Option<Box<dyn FnOnce(Option<String>) + Send>>>;

#[derive(Clone, Serialize)]
pub struct Job {
    id: u32,
    lane: &'static str,
    origin: u32,
    /// Whoever waits for the result owns the work, so both go together.
    #[serde(skip)]
    work: Weak<Work>,
}

pub struct Lane {
    name: &'static str,
}

impl Lane {
    pub const fn new(name: &'static str, _threads: usize, _priority: Priority) -> Self {
        Self { name }
    }

    /// Lists `work` as a job. Dropping the future takes it off the list.
    pub async fn run<T: Send + 'static>(
        &'static self,
        work: impl FnOnce(&Stop) -> std::result::Result<T, Stopped> + Send + 'static,
    ) -> Result<T> {
        let (sender, outcome) = oneshot::channel();
        let work: Arc<Work> = Arc::new(Mutex::new(Some(Box::new(move |panic| {
            let _ = sender.send(match panic {
                Some(message) => Err(errors::panicked(Box::new(message))),
                None => work(&Stop::new()).map_err(|_| Error::request_cancelled()),
            });
        }))));
        let id = LAST_ID.get().wrapping_add(1);
        LAST_ID.set(id);
        let job = Job { id, lane: self.name, origin: ORIGIN.get(), work: Arc::downgrade(&work) };
        JOBS.with_borrow_mut(|jobs| jobs.push(job));
        outcome.await.map_err(|_| Error::internal_error())?
    }
}

pub fn waiting() -> Vec<Job> {
    JOBS.with_borrow_mut(|jobs| {
        jobs.retain(|job| job.work.strong_count() > 0);
        jobs.clone()
    })
}

pub fn finish(id: u32, panic: Option<String>) {
    let job = JOBS.with_borrow_mut(|jobs| jobs.extract_if(.., |job| job.id == id).next());
    if let Some(work) = job.and_then(|job| lock(&*job.work.upgrade()?).take()) {
        work(panic);
    }
}
