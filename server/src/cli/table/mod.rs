//! `table`: the LL(1) table, an LR table, or its item sets.

mod dot;
mod json;

use std::io::Write;
use std::path::PathBuf;

use grammar_analysis::{NoView, ParseTable, ParserClass, SheetFormat, Stop};

use super::input::{Input, ReadFlags};
use super::{Failure, Outcome, Status};

/// The most cells of a format that also prints the empty ones.
const MOST_CELLS: usize = 50_000_000;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; - is standard input
    file: PathBuf,
    /// Whose table: ll1, lr0, slr, lalr, ielr or lr1; Markdown and LaTeX take a list
    /// [default: the first of %parser, else ll1, or lalr for Yacc]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    parser: Vec<ParserClass>,
    /// List the item sets of the LR automaton instead of the table [default parser: the first LR class, else lalr]
    #[arg(long)]
    items: bool,
    #[command(flatten)]
    read: ReadFlags,
    /// How to print the table
    #[arg(long, value_enum, default_value_t = Format::Markdown)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Markdown,
    Csv,
    Latex,
    Json,
    Dot,
}

impl Arguments {
    pub(super) fn run(self, out: &mut dyn Write) -> Outcome {
        if self.parser.len() > 1 && !matches!(self.format, Format::Markdown | Format::Latex) {
            let message = "this format holds one table; give --parser one class";
            return Err(Failure::new(Status::CouldNotRun, message));
        }
        let analysis = Input::open_whole(&self.file, &self.read.settings(None)?)?.analysis;
        let default =
            analysis.parsers().into_iter().find(|&it| !self.items || it != ParserClass::Ll1);
        let default = [default.unwrap_or(ParserClass::Lalr)];
        let classes = if self.parser.is_empty() { &default[..] } else { &self.parser };
        if self.items && classes.contains(&ParserClass::Ll1) {
            let message = "LL(1) has no item sets; give --parser an LR class";
            return Err(Failure::new(Status::CouldNotRun, message));
        }
        for (index, &class) in classes.iter().enumerate() {
            let table = analysis.table(class, &Stop::new())?;
            if index > 0 {
                writeln!(out)?;
            }
            self.write(&table, out)?;
        }
        Ok(Status::Done)
    }

    fn write(&self, table: &ParseTable, out: &mut dyn Write) -> Result<(), Failure> {
        let format = match self.format {
            Format::Json if self.items => return Ok(json::write_items(out, table)?),
            Format::Json => return Ok(json::write(out, table, &table.outline())?),
            Format::Dot => return Ok(dot::write(out, table, &table.outline())?),
            Format::Markdown => SheetFormat::Markdown,
            Format::Csv => SheetFormat::Csv,
            Format::Latex => SheetFormat::Latex,
        };
        let sheet =
            self.items.then(|| table.item_sets()).flatten().unwrap_or_else(|| table.sheet());
        if sheet.size() > MOST_CELLS {
            let message = format!(
                "the table is past the limit of {} million cells; --format json leaves out the empty ones",
                MOST_CELLS / 1_000_000
            );
            return Err(Failure::new(Status::CouldNotRun, message));
        }
        Ok(sheet.write(format, out)?)
    }
}

impl From<NoView> for Failure {
    fn from(reason: NoView) -> Self {
        Self::new(Status::Faulty, reason.to_string())
    }
}
