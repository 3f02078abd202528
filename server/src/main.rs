//! The `grammar-lsp` binary: a language server, and the same analysis on the command line.

/// An analysis makes many small allocations, on which this is quicker than the C library's.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    grammar_lsp::run()
}
