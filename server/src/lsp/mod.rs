//! The language server.

/// Serves LSP on standard input and output.
pub fn serve() -> std::process::ExitCode {
    std::process::ExitCode::FAILURE
}
