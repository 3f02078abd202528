//! The language server.
//!
//! One thread, the protocol task, changes all state and writes all messages. Anything that reads a
//! grammar runs on a [`workers`] thread, on an immutable [`snapshot`].

mod abilities;
mod diagnostics;
mod document;
mod errors;
mod faults;
mod handlers;
mod panel;
mod parent;
mod server;
mod settings;
mod snapshot;
mod transport;
mod typing;
mod uri;
mod workers;

use std::process::ExitCode;

use tower_lsp::LspService;

use server::Server;

/// Serves LSP on standard input and output.
pub fn serve() -> ExitCode {
    let runtime = match tokio::runtime::Builder::new_current_thread().enable_time().build() {
        Ok(runtime) => runtime,
        Err(error) => {
            eprintln!("grammar-lsp: cannot start: {error}");
            return ExitCode::from(2);
        }
    };
    let methods = LspService::build(Server::new)
        .custom_method("grammar/settled", diagnostics::settled)
        .custom_method("grammar/baseline", handlers::sync::baseline)
        .custom_method("grammar/finished", handlers::sync::finished);
    let (service, socket) = panel::register(methods).finish();
    runtime.block_on(transport::run(service, socket))
}
