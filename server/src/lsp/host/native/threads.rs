//! A lane as a bounded number of threads.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, mpsc};

use grammar_analysis::{Stop, Stopped};
use tokio::sync::{Semaphore, oneshot};
use tower_lsp::jsonrpc::{Error, Result};

use crate::lsp::errors;
use crate::lsp::workers::{Priority, lock};

/// As much as the main thread has, on which the command line runs the same analysis.
const STACK_SIZE: usize = 8 << 20;

type Job = Box<dyn FnOnce() + Send>;

pub struct Lane {
    name: &'static str,
    priority: Priority,
    free: Semaphore,
    /// A stack: the allocator keeps memory for each thread, so it pays to reuse the same one.
    idle: Mutex<Vec<mpsc::Sender<Job>>>,
}

impl Lane {
    pub const fn new(name: &'static str, threads: usize, priority: Priority) -> Self {
        Self { name, priority, free: Semaphore::const_new(threads), idle: Mutex::new(Vec::new()) }
    }

    /// Runs `work` once a thread is free. Dropping the future stops it, and a panic is an error.
    pub async fn run<T: Send + 'static>(
        &'static self,
        work: impl FnOnce(&Stop) -> std::result::Result<T, Stopped> + Send + 'static,
    ) -> Result<T> {
        let permit = self.free.acquire().await.map_err(|_| Error::internal_error())?;
        let thread = lock(&self.idle).pop().map_or_else(|| self.start_thread(), Ok)?;
        let guard = StopOnDrop(Stop::new());
        let (stop, same_thread) = (guard.0.clone(), thread.clone());
        let (sender, outcome) = oneshot::channel();
        let job = Box::new(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&stop)));
            lock(&self.idle).push(same_thread);
            drop(permit);
            let _ = sender.send(outcome);
        });
        thread.send(job).map_err(|_| Error::internal_error())?;
        let outcome = outcome.await.map_err(|_| Error::internal_error())?;
        outcome.map_err(errors::panicked)?.map_err(|_| Error::request_cancelled())
    }

    fn start_thread(&self) -> Result<mpsc::Sender<Job>> {
        let (sender, jobs) = mpsc::channel::<Job>();
        let priority = self.priority;
        let builder = std::thread::Builder::new().name(self.name.into()).stack_size(STACK_SIZE);
        let started = builder.spawn(move || {
            if priority == Priority::Low {
                lower_priority();
            }
            jobs.into_iter().for_each(|job| job());
        });
        started.map_err(|error| errors::refused(format!("cannot start a thread: {error}")))?;
        Ok(sender)
    }
}

struct StopOnDrop(Stop);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}

/// Only on Linux does this concern just the calling thread and those that it starts.
fn lower_priority() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}
