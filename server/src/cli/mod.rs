//! The command line. Each command is a file with its `Arguments` and how they `run`.

mod check;
mod fix;
mod fmt;
mod generate;
mod input;
mod output;
mod parse;
mod report;
mod snippet;
mod table;

use std::io::{self, Write};
use std::process::ExitCode;

use grammar_analysis::Stopped;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show conflicts, left recursion and other faults, with examples
    Check(check::Arguments),
    /// Show FIRST, FOLLOW and the verdict for each parser class
    Report(report::Arguments),
    /// Print the LL(1) table or an LR table
    Table(table::Arguments),
    /// Rewrite the grammar toward LL(1)
    Fix(fix::Arguments),
    /// Run a sentence through the grammar
    Parse(parse::Arguments),
    /// Print a recursive-descent parser in Python or Rust
    Generate(generate::Arguments),
    /// Format files in place
    Fmt(fmt::Arguments),
}

/// How a command ended. Over several files, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done = 0,
    /// Something is wrong with the grammar or the sentence.
    Faulty = 1,
    CouldNotRun = 2,
}

/// Why a command, or its work on one file, ended early.
#[derive(Debug)]
struct Failure {
    status: Status,
    message: String,
}

type Outcome = Result<Status, Failure>;

impl Command {
    pub fn run(self) -> ExitCode {
        let out = &mut output::stdout();
        let outcome = match self {
            Self::Check(arguments) => arguments.run(out),
            Self::Report(arguments) => arguments.run(out),
            Self::Table(arguments) => arguments.run(out),
            Self::Fix(arguments) => arguments.run(out),
            Self::Parse(arguments) => arguments.run(out),
            Self::Generate(arguments) => arguments.run(out),
            Self::Fmt(arguments) => arguments.run(out),
        };
        let outcome = out.flush().map_err(Failure::from).and(outcome);
        ExitCode::from(outcome.unwrap_or_else(Failure::tell) as u8)
    }
}

impl Failure {
    fn new(status: Status, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    /// Says it in one line on standard error.
    fn tell(self) -> Status {
        output::tell(&format!("grammar-lsp: {}", self.message));
        self.status
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::new(Status::CouldNotRun, error.to_string())
    }
}

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        Self::new(Status::CouldNotRun, stopped.to_string())
    }
}
