//! `table`: the LL(1) table or an LR table. Each format has a file of its own.

mod csv;
mod dot;
mod json;
mod markdown;

use std::io::Write;
use std::path::PathBuf;

use grammar_analysis::{
    NoView, ParseTable, ParserClass, Stop, TableAction, TableCell, TableEntry, TableOutline,
    TableRow, Window,
};

use super::input::{Input, ReadFlags};
use super::{Failure, Outcome, Status};

/// The most cells of a format that also prints the empty ones.
const MOST_CELLS: usize = 50_000_000;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; - is standard input
    file: PathBuf,
    /// Whose table: ll1, lr0, slr, lalr, ielr or lr1; Markdown takes a list
    /// [default: the first of %parser, else ll1, or lalr for Yacc]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    parser: Vec<ParserClass>,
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
    Json,
    Dot,
}

impl Arguments {
    pub(super) fn run(self, out: &mut dyn Write) -> Outcome {
        if self.parser.len() > 1 && self.format != Format::Markdown {
            let message = "this format holds one table; give --parser one class";
            return Err(Failure::new(Status::CouldNotRun, message));
        }
        let analysis = Input::open_whole(&self.file, &self.read.settings(None)?)?.analysis;
        let classes = if self.parser.is_empty() { &analysis.parsers()[..1] } else { &self.parser };
        for (index, &class) in classes.iter().enumerate() {
            let table = analysis.table(class, &Stop::new())?;
            let outline = table.outline();
            if index > 0 {
                writeln!(out)?;
            }
            match self.format {
                Format::Json => json::write(out, &table, &outline)?,
                Format::Dot => dot::write(out, &table, &outline)?,
                _ if outline.row_count.saturating_mul(outline.columns.len()) > MOST_CELLS => {
                    let message = format!(
                        "the table is past the limit of {} million cells; --format json leaves out the empty ones",
                        MOST_CELLS / 1_000_000
                    );
                    return Err(Failure::new(Status::CouldNotRun, message));
                }
                Format::Markdown => markdown::write(out, &table, &outline)?,
                Format::Csv => csv::write(out, &table, &outline)?,
            }
        }
        Ok(Status::Done)
    }
}

impl From<NoView> for Failure {
    fn from(reason: NoView) -> Self {
        Self::new(Status::Faulty, reason.to_string())
    }
}

/// What the rows of a table are.
fn row_heading(class: ParserClass) -> &'static str {
    if class == ParserClass::Ll1 { "nonterminal" } else { "state" }
}

/// The heading and every cell of each row, empty ones too.
fn dense_rows(
    table: &ParseTable,
    outline: &TableOutline,
    heading: impl Fn(&TableRow) -> String,
    text: impl Fn(&TableCell) -> String,
) -> impl Iterator<Item = Vec<String>> {
    table.rows(Window::ALL, Window::ALL).map(move |row| {
        let mut texts = vec![String::new(); 1 + outline.columns.len()];
        texts[0] = heading(&row);
        for cell in &row.cells {
            texts[1 + cell.column] = text(cell);
        }
        texts
    })
}

/// Such as `s4 / r2`. `production` spells a predicted production, which is never cut short here.
fn cell_text(cell: &TableCell, production: impl Fn(usize) -> String) -> String {
    let text = |entry: &TableEntry| match entry.action {
        TableAction::Predict { production: number } => production(number),
        _ => entry.text.clone(),
    };
    itertools::join(cell.entries.iter().map(text), " / ")
}
