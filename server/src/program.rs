//! The arguments of the native program.

use std::process::ExitCode;

use clap::Parser;

use crate::{cli, lsp};

/// Finds, explains and fixes conflicts in context-free grammars.
///
/// Without a command, it serves the Language Server Protocol on standard input and output.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: Option<cli::Command>,
    /// Serve LSP on standard input and output (the default)
    #[arg(long)]
    stdio: bool,
    /// Some clients add this; the server takes the same number from `initialize`.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<u32>,
}

const EXIT_STATUS: &str = "Exit status: 0 nothing wrong, 1 something wrong with the grammar or the sentence, 2 could not run.";

/// Does what the arguments of this process say.
pub fn run() -> ExitCode {
    match Arguments::parse().command {
        Some(command) => command.run(),
        None => lsp::host::serve(),
    }
}
