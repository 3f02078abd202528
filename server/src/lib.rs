//! What the `grammar-lsp` binary and the WebAssembly module are made of.
//!
//! It is a library only for their sake, and may change in any release. Programs should use
//! `grammar-analysis`.

#[cfg(not(target_family = "wasm"))]
mod cli;
#[cfg(not(target_family = "wasm"))]
mod files;
mod lsp;
#[cfg_attr(target_family = "wasm", allow(dead_code, reason = "a part is for the command line"))]
mod position;
#[cfg(not(target_family = "wasm"))]
mod program;

#[cfg(any(target_family = "wasm", clippy))]
pub use lsp::host::stepped::Session;
#[cfg(not(target_family = "wasm"))]
pub use program::run;
