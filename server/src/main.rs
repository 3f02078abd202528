//! The `grammar-lsp` binary: a language server, and the same analysis on the command line.

fn main() -> std::process::ExitCode {
    grammar_lsp::run()
}
