//! The server as a process, with standard input and output, threads and tokio.

mod frames;
mod parent;
mod threads;

use std::io;
use std::process::ExitCode;
use std::sync::LazyLock;
use std::time::Duration;

use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
pub use tokio::time::{Instant, sleep, timeout, timeout_at};

use crate::lsp::transport::{self, Incoming};
pub use parent::watch as watch_client;
pub use threads::Lane;

/// How long after the end of input the server may still take to end by itself.
const LAST_WORDS: Duration = Duration::from_secs(5);

/// Serves LSP on standard input and output.
pub fn serve() -> ExitCode {
    match tokio::runtime::Builder::new_current_thread().enable_time().build() {
        Ok(runtime) => runtime.block_on(transport::run(read_in_background(), frames::write)),
        Err(error) => {
            eprintln!("grammar-lsp: cannot start: {error}");
            ExitCode::from(2)
        }
    }
}

pub fn spawn(task: impl Future<Output = ()> + Send + 'static) {
    tokio::spawn(task);
}

pub fn allows_faults() -> bool {
    static IS_ON: LazyLock<bool> =
        LazyLock::new(|| std::env::var_os("GRAMMAR_LSP_FAULTS").is_some());
    *IS_ON
}

/// Lets a little time pass, in a worker.
pub fn idle() {
    std::thread::sleep(Duration::from_millis(5));
}

/// The queue has no bound, so that a client which writes without reading cannot deadlock with us.
fn read_in_background() -> UnboundedReceiver<Incoming> {
    let (sender, receiver) = unbounded_channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(frame) = frames::read(&mut input) {
            if sender.send(transport::decode(&frame)).is_err() {
                break;
            }
        }
        drop(sender);
        // The protocol task may be stuck writing to a client that no longer reads.
        std::thread::sleep(LAST_WORDS);
        std::process::exit(1);
    });
    receiver
}
