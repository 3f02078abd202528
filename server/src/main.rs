//! The `grammar-lsp` binary: a language server, and the same analysis on the command line.

mod files;
mod lsp;
mod position;

fn main() -> std::process::ExitCode {
    lsp::serve()
}
