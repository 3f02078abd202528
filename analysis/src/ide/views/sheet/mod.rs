//! Views as rows and columns of text, to take away. The command line and the panel both write these.

mod contents;
mod csv;
mod latex;
mod markdown;

use std::io::{self, Write};

use serde::Deserialize;

pub use self::contents::{conflicts_sheet, sets_sheet};

/// A way to write a [`Sheet`]. In each, the user's text stays text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SheetFormat {
    /// A table as GitHub has them, under a heading.
    Markdown,
    /// For spreadsheets, without the heading and what follows the table.
    Csv,
    /// A `tabular` that needs no package.
    Latex,
}

/// A table with a title. Its rows are worked out as they are written.
pub struct Sheet<'a> {
    title: String,
    headings: Vec<Text>,
    rows: Box<dyn Fn() -> Box<dyn Iterator<Item = Vec<Cell>> + 'a> + 'a>,
    /// About how many cells it has, empty ones too.
    size: usize,
    has_conflicts: bool,
    /// The productions that its cells refer to by number.
    productions: Vec<String>,
}

#[derive(Clone)]
enum Text {
    /// Our own words, or a number.
    Plain(String),
    /// The author's symbols.
    Symbols(String),
    /// The same, and how they read in the unique names that scripts get.
    Named { spelling: String, name: String },
}

#[derive(Clone, Default)]
struct Cell {
    entries: Vec<Text>,
    is_conflict: bool,
}

impl Text {
    fn plain(text: impl ToString) -> Self {
        Self::Plain(text.to_string())
    }

    fn spelling(&self) -> &str {
        match self {
            Self::Plain(text) | Self::Symbols(text) | Self::Named { spelling: text, .. } => text,
        }
    }
}

impl From<Text> for Cell {
    fn from(text: Text) -> Self {
        Self { entries: vec![text], is_conflict: false }
    }
}

impl Cell {
    /// Whether a slash between its entries, as in `s4 / r2`, cannot be taken for a symbol.
    fn takes_slashes(&self) -> bool {
        self.entries.iter().all(|it| matches!(it, Text::Plain(_)))
    }
}

impl<'a> Sheet<'a> {
    fn new<I: Iterator<Item = Vec<Cell>> + 'a>(
        title: impl Into<String>,
        headings: Vec<Text>,
        row_count: usize,
        rows: impl Fn() -> I + 'a,
    ) -> Self {
        Self {
            title: title.into(),
            size: row_count.saturating_mul(headings.len()),
            headings,
            rows: Box::new(move || Box::new(rows())),
            has_conflicts: false,
            productions: Vec::new(),
        }
    }

    /// About how many cells it has, empty ones too. It is known before anything is written.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Writes it as UTF-8.
    pub fn write(&self, format: SheetFormat, out: &mut dyn Write) -> io::Result<()> {
        match format {
            SheetFormat::Markdown => markdown::write(self, out),
            SheetFormat::Csv => csv::write(self, out),
            SheetFormat::Latex => latex::write(self, out),
        }
    }
}
