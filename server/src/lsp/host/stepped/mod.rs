//! The server without threads, pipes or a clock of its own, as in WebAssembly.
//!
//! Nothing happens between the steps that its owner asks for. Work does not start by itself: it
//! waits as a job, and the owner chooses which to run, and where.

mod jobs;
mod time;

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::rc::Rc;
use std::time::Duration;

use futures::FutureExt;
use futures::task::LocalSpawnExt;
use futures_executor::{LocalPool, LocalSpawner};
use serde_json::json;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};

use crate::lsp::transport::{self, Incoming};
pub use jobs::Lane;
pub use time::{Instant, sleep, timeout, timeout_at};

thread_local! {
    /// The number of the message that the running code stems from, or else 0.
    static ORIGIN: Cell<u32> = const { Cell::new(0) };
    static SPAWNER: RefCell<Option<LocalSpawner>> = const { RefCell::new(None) };
    static ALLOWS_FAULTS: Cell<bool> = const { Cell::new(false) };
}

/// The server of this thread. Each step returns a report, which is a JSON object:
///
/// - `messages` are for the client;
/// - `jobs` wait to be run, each with its `id`, `lane` and `origin`, the oldest first;
/// - `wakeIn` is the number of milliseconds until the next timer, or `null`.
pub struct Session {
    tasks: LocalPool,
    incoming: UnboundedSender<Incoming>,
    outgoing: Rc<RefCell<Vec<String>>>,
}

impl Session {
    /// `clock` tells the time since any fixed moment. With `allows_faults`, a text can ask for a panic.
    pub fn new(clock: fn() -> Duration, allows_faults: bool) -> Self {
        let tasks = LocalPool::new();
        time::set_clock(clock);
        ALLOWS_FAULTS.set(allows_faults);
        SPAWNER.set(Some(tasks.spawner()));
        let (incoming, receiver) = unbounded_channel();
        let outgoing = Rc::new(RefCell::new(Vec::new()));
        let sent = Rc::clone(&outgoing);
        let write = move |message| {
            sent.borrow_mut().push(message);
            Ok(())
        };
        start(transport::run(receiver, write).map(drop));
        Self { tasks, incoming, outgoing }
    }

    /// Takes a message from the client. The jobs that it leads to, now or later, have this `origin`.
    pub fn receive(&mut self, message: &str, origin: u32) -> String {
        let _ = self.incoming.send(transport::decode(message.as_bytes()));
        stemming_from(origin, || self.tasks.run_until_stalled());
        self.wake()
    }

    /// Runs a job to its end. With a `panic`, the job fails instead, as if it had panicked so.
    pub fn work(&mut self, job: u32, panic: Option<String>) -> String {
        jobs::finish(job, panic);
        self.wake()
    }

    /// Ends the timers that are due.
    pub fn wake(&mut self) -> String {
        time::end_due_timers();
        self.tasks.run_until_stalled();
        let wake_in = time::until_next_timer().map(|it| it.as_secs_f64() * 1000.0);
        let rest = json!({ "jobs": jobs::waiting(), "wakeIn": wake_in }).to_string();
        // The messages are JSON already, and may be large.
        format!(r#"{{"messages":[{}],{}"#, self.outgoing.take().join(","), &rest[1..])
    }
}

/// The task has the origin of the code that spawns it.
pub fn spawn(task: impl Future<Output = ()> + 'static) {
    let (origin, mut task) = (ORIGIN.get(), Box::pin(task));
    start(poll_fn(move |context| stemming_from(origin, || task.poll_unpin(context))));
}

fn start(task: impl Future<Output = ()> + 'static) {
    // It fails only once the session is gone.
    let _ = SPAWNER.with_borrow(|spawner| spawner.as_ref().map(|it| it.spawn_local(task)));
}

fn stemming_from<T>(origin: u32, work: impl FnOnce() -> T) -> T {
    let outer = ORIGIN.replace(origin);
    let result = work();
    ORIGIN.set(outer);
    result
}

pub fn allows_faults() -> bool {
    ALLOWS_FAULTS.get()
}

/// The one thread cannot sleep.
pub fn idle() {
    std::hint::spin_loop();
}

/// A worker ends with its owner.
pub fn watch_client(_process: Option<u32>) {}
