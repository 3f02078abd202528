//! `fmt`: format files in place.

use std::io::Write;
use std::path::{Path, PathBuf};

use grammar_analysis::{Settings, TextEdit, Unformatted, printable};

use super::input::{Input, ReadFlags};
use super::{Failure, Outcome, Status};
use crate::files;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammars; - is standard input, and its result goes to standard output
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Change nothing: list the files that are not formatted, and exit 1 if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub(super) fn run(self, out: &mut dyn Write) -> Outcome {
        let settings = self.read.settings(None)?;
        let statuses = self
            .files
            .iter()
            .map(|path| self.format(path, &settings, out).unwrap_or_else(Failure::tell));
        Ok(statuses.fold(Status::Done, Status::max))
    }

    fn format(&self, path: &Path, settings: &Settings, out: &mut dyn Write) -> Outcome {
        let input = Input::open(path, settings)?;
        let Input { name, file, analysis, .. } = &input;
        let refusal = |status, reason: String| {
            Failure::new(status, format!("cannot format {name}: {reason}"))
        };
        let edits = match analysis.format() {
            Ok(edits) => edits,
            Err(reason @ (Unformatted::SyntaxErrors | Unformatted::SpacingMatters)) => {
                input.tell_faults()?;
                return Err(refusal(Status::Faulty, reason.to_string()));
            }
            Err(reason) => return Err(refusal(Status::CouldNotRun, reason.to_string())),
        };
        let text = TextEdit::apply(&file.text, &edits);
        if self.check && !edits.is_empty() {
            writeln!(out, "{} is not formatted", printable(name))?;
            return Ok(Status::Faulty);
        } else if !self.check && files::is_stdin(path) {
            out.write_all(&file.encode(&text)?)?;
        } else if !edits.is_empty() {
            file.write(&text).map_err(|error| refusal(Status::CouldNotRun, error.to_string()))?;
        }
        Ok(Status::Done)
    }
}
