//! Moves messages between stdio and the service.
//!
//! This stands in for tower-lsp's own loop, which ends at the first bad frame or panic, outlives
//! `exit`, and does not promise to start handlers in order.

mod decode;
mod frames;

use std::io;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::time::Duration;

use futures::stream::FuturesUnordered;
use futures::{FutureExt, SinkExt, StreamExt};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tower::Service;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_lsp::{ClientSocket, LspService};

use super::{Server, errors};
use decode::Incoming;

/// How long after the end of input the server may still take to end by itself.
const LAST_WORDS: Duration = Duration::from_secs(5);

/// Serves until `exit`, or until either pipe closes.
pub async fn run(mut service: LspService<Server>, mut socket: ClientSocket) -> ExitCode {
    let mut incoming = read_in_background();
    let mut running = FuturesUnordered::new();
    let mut shut_down = false;
    loop {
        let reply = tokio::select! {
            // What a handler sent must go out before its reply.
            biased;
            Some(outgoing) = socket.next() => match frames::write(&outgoing) {
                Ok(()) => None,
                Err(_) => break,
            },
            Some(reply) = running.next() => reply,
            message = incoming.recv() => match message {
                None => break,
                Some(Incoming::Call(request)) if request.method() == "exit" => break,
                Some(Incoming::Call(request)) => {
                    shut_down |= request.method() == "shutdown";
                    let mut handler = Box::pin(call(&mut service, request));
                    // Each handler runs up to its first `await` before the next message is looked
                    // at. So edits apply in order, and a request sees just the edits before it.
                    (&mut handler).now_or_never().unwrap_or_else(|| {
                        running.push(handler);
                        None
                    })
                }
                Some(Incoming::Answer(response)) => {
                    let _ = socket.send(response).await;
                    None
                }
                Some(Incoming::Invalid(reply)) => Some(reply),
            },
        };
        if reply.is_some_and(|reply| frames::write(&reply).is_err()) {
            break;
        }
    }
    if shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The queue has no bound, so that a client which writes without reading cannot deadlock with us.
fn read_in_background() -> UnboundedReceiver<Incoming> {
    let (sender, receiver) = unbounded_channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(frame) = frames::read(&mut input) {
            if sender.send(decode::decode(&frame)).is_err() {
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

/// Gives every request a reply, and a notification none.
fn call(
    service: &mut LspService<Server>,
    request: Request,
) -> impl Future<Output = Option<Response>> + use<> {
    let id = request.id().cloned();
    AssertUnwindSafe(service.call(request)).catch_unwind().map(|outcome| match outcome {
        Ok(Ok(Some(reply))) => Some(reply),
        // tower-lsp leaves unknown `$/` requests unanswered.
        Ok(_) => Some(Response::from_error(id?, Error::method_not_found())),
        Err(payload) => Some(Response::from_error(id?, errors::panicked(payload))),
    })
}
