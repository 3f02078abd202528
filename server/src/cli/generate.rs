//! `generate`: a recursive-descent parser, on standard output.

use std::io::Write;
use std::path::PathBuf;

use grammar_analysis::{Language, Stop};

use super::input::{Input, ReadFlags};
use super::{Failure, Outcome, Status, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; - is standard input
    file: PathBuf,
    /// python or rust
    #[arg(long)]
    language: Language,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub(super) fn run(self, out: &mut dyn Write) -> Outcome {
        let Input { name, analysis, .. } =
            Input::open_whole(&self.file, &self.read.settings(None)?)?;
        let generated = analysis.generate(self.language, &Stop::new()).map_err(|reason| {
            Failure::new(Status::Faulty, format!("no parser for {name}: {reason}"))
        })?;
        generated.notes.iter().for_each(|note| output::tell(&format!("{name}: note: {note}")));
        out.write_all(generated.code.as_bytes())?;
        Ok(Status::Done)
    }
}
