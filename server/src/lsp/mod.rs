//! The language server.
//!
//! One thread, the protocol task, changes all state and writes all messages. Anything that reads a
//! grammar runs in a lane of [`workers`], on an immutable [`snapshot`]. The [`host`] provides both.

mod abilities;
mod diagnostics;
mod document;
mod errors;
mod faults;
mod handlers;
pub mod host;
mod panel;
mod server;
mod settings;
mod snapshot;
mod transport;
mod typing;
mod uri;
mod workers;

use tower_lsp::{ClientSocket, LspService};

use server::Server;

fn service() -> (LspService<Server>, ClientSocket) {
    let methods = LspService::build(Server::new)
        .custom_method("grammar/settled", diagnostics::settled)
        .custom_method("grammar/baseline", handlers::sync::baseline)
        .custom_method("grammar/finished", handlers::sync::finished);
    panel::register(methods).finish()
}
