//! The error replies that JSON-RPC itself has no name for.

use tower_lsp::jsonrpc::{Error, ErrorCode};

/// The code of LSP 3.17, which lsp-types lacks.
const REQUEST_FAILED: i64 = -32803;

/// A well-formed request that cannot be carried out. Editors show `reason` to the user.
pub fn refused(reason: impl Into<String>) -> Error {
    Error { code: ErrorCode::from(REQUEST_FAILED), message: reason.into().into(), data: None }
}

pub fn not_open() -> Error {
    refused("the document is not open")
}

pub fn panicked(payload: Box<dyn std::any::Any + Send>) -> Error {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    let cause = owned.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    let message = format!("internal error in grammar-lsp: {cause}").into();
    Error { message, ..Error::internal_error() }
}
