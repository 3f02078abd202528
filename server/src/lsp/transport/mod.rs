//! Moves messages between the host and the service.
//!
//! This stands in for tower-lsp's own loop, which ends at the first bad frame or panic, outlives
//! `exit`, and does not promise to start handlers in order.

mod decode;

use std::io;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;

use futures::stream::FuturesUnordered;
use futures::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use tokio::sync::mpsc::UnboundedReceiver;
use tower::Service;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Request, Response};

use super::{Server, errors, uri};
pub use decode::{Incoming, decode};

/// Serves until `exit`, or until either pipe closes.
pub async fn run(
    mut incoming: UnboundedReceiver<Incoming>,
    write: impl Fn(String) -> io::Result<()>,
) -> ExitCode {
    let (mut service, mut socket) = super::service();
    let mut running = FuturesUnordered::new();
    let mut shut_down = false;
    loop {
        let reply = tokio::select! {
            // What a handler sent must go out before its reply.
            biased;
            Some(outgoing) = socket.next() => match encode(&outgoing).and_then(&write) {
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
        if reply.is_some_and(|reply| encode(&reply).and_then(&write).is_err()) {
            break;
        }
    }
    if shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn encode(message: &impl Serialize) -> io::Result<String> {
    let body = serde_json::to_string(message)?;
    if !body.contains(uri::SCHEME) {
        return Ok(body);
    }
    let mut message = serde_json::to_value(message)?;
    uri::unwrap_all(&mut message);
    Ok(message.to_string())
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
