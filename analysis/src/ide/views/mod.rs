//! What the panel draws and `table` prints. Each view can be asked for in parts, since a large
//! grammar's tables have millions of cells.

mod automaton;
mod conflict;
mod fixes;
mod railroad;
mod sets;
mod sheet;
mod spelling;
mod table;
mod table_outline;
#[cfg(test)]
mod tests;
mod verdicts;

use std::fmt;

use serde::{Deserialize, Serialize, Serializer};
use text_size::TextRange;

pub use self::fixes::{
    ConflictEntry, ConflictsView, EditView, FixView, conflicts_view, fixes_view,
};
pub use self::railroad::{Railroad, RailroadLink, railroad};
pub use automaton::{AutomatonView, ItemView, StateView, TransitionView};
pub use conflict::{ConflictView, PlaceView, WhichConflict, conflict_view};
pub use sets::{SetsRow, SetsView, sets_view};
pub use sheet::{Sheet, SheetFormat, conflicts_sheet, sets_sheet};
pub use spelling::TerminalList;
pub use table::{ParseTable, TableAction, TableCell, TableEntry, TableProduction, TableRow, table};
pub use table_outline::{CellAddress, TableColumn, TableOutline};
pub use verdicts::{VerdictView, VerdictsView, verdicts_view};

use crate::facts::Facts;
use crate::ide::file::GrammarFile;
use crate::stop::Stopped;

/// Why there is no view.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoView {
    /// The stop flag was raised.
    Stopped,
    /// The grammar has none, for this reason.
    Because(String),
}

impl From<Stopped> for NoView {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl fmt::Display for NoView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stopped => Stopped.fmt(f),
            Self::Because(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for NoView {}

/// A run of rows or columns. What lies past the end is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub struct Window {
    /// The first, counted from 0.
    pub start: usize,
    /// How many.
    pub count: usize,
}

impl Window {
    /// All that there are.
    pub const ALL: Self = Self { start: 0, count: usize::MAX };

    fn contains(self, index: usize) -> bool {
        index.checked_sub(self.start).is_some_and(|offset| offset < self.count)
    }

    fn of<I: Iterator>(self, items: I) -> impl Iterator<Item = I::Item> {
        items.skip(self.start).take(self.count)
    }
}

/// The text that a part of a view stands for. It is serialized as its two offsets, under the key `range`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceRange(pub TextRange);

impl Serialize for SourceRange {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.0.start(), self.0.end()].map(u32::from).serialize(serializer)
    }
}

fn facts_to_view(file: &GrammarFile) -> Result<&Facts, NoView> {
    file.facts().ok_or_else(|| {
        let unread = file.tree.why_unread();
        NoView::Because(unread.map_or("the file has no rules", |note| &note.message).to_owned())
    })
}
