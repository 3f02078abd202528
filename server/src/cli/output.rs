//! What the commands' output has in common. It stays quiet when its reader has gone.

use std::io::{self, BufWriter, ErrorKind, Write};

use grammar_analysis::{TextRange, printable};
use serde_json::{Value, json};

use crate::position::Lines;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
}

/// A range as LSP writes it.
pub fn json_range(lines: &Lines, range: TextRange) -> Value {
    let ends = [range.start(), range.end()].map(|offset| lines.position(offset));
    let [start, end] = ends.map(|at| json!({"line": at.line, "character": at.column}));
    json!({"start": start, "end": end})
}

pub fn stdout() -> impl Write {
    BufWriter::new(IgnoringClosedPipe(io::stdout().lock()))
}

/// Whether standard output takes colour: it is a terminal, and `NO_COLOR` is not set.
pub fn has_colour() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

/// Writes one line to standard error.
pub fn tell(line: &str) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// Lets a command run to its end, so that its exit status is the same under `| head`.
struct IgnoringClosedPipe<W>(W);

impl<W: Write> Write for IgnoringClosedPipe<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

fn unless_closed<T>(result: io::Result<T>, pretended: T) -> io::Result<T> {
    result.or_else(
        |error| if error.kind() == ErrorKind::BrokenPipe { Ok(pretended) } else { Err(error) },
    )
}
