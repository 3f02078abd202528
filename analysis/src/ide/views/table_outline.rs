//! What is needed to find one's way in a table without having its cells.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

use super::table::Rows;
use super::{ParseTable, Window};
use crate::grammar::Symbol;
use crate::sets::TerminalSet;

/// How many rows, and how many more with conflicts, are measured for the widths of the columns.
const MEASURED_ROWS: usize = 50;
const WIDEST_COLUMN: usize = 28;

/// The size and the headings of a table, and where its conflicts are.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TableOutline {
    /// One for each rule or state.
    pub row_count: usize,
    /// A good width for the names of the rows, in characters.
    pub row_name_width: usize,
    /// The terminals that are used, with `$` last. An LR table goes on with the nonterminals.
    pub columns: Vec<TableColumn>,
    /// The first conflict of each row that has one.
    pub conflicts: Vec<CellAddress>,
}

/// The heading of a column.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TableColumn {
    /// As the author spells it.
    pub name: String,
    /// The symbol's unique name.
    #[serde(skip)]
    pub key: String,
    /// Whether the symbol is a terminal.
    pub terminal: bool,
    /// A good width, in characters.
    pub width: usize,
}

/// Where a cell is, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct CellAddress {
    /// The index of its row.
    pub row: usize,
    /// The index of its column.
    pub column: usize,
}

impl ParseTable<'_> {
    /// Everything but the cells.
    pub fn outline(&self) -> TableOutline {
        let conflicts = self.conflicts();
        let symbols = &self.grammar.symbols;
        let column = |(&symbol, width): (&Symbol, usize)| TableColumn {
            name: symbols.spelling(symbol).to_owned(),
            key: symbols.name(symbol).to_owned(),
            terminal: symbol.terminal().is_some(),
            width: width.max(symbols.spelling(symbol).width()).min(WIDEST_COLUMN),
        };
        let name_widths = (0..self.row_count()).map(|row| self.row_name(row).width());
        TableOutline {
            row_count: self.row_count(),
            row_name_width: name_widths.max().unwrap_or(0).min(WIDEST_COLUMN),
            columns: self.columns.iter().zip(self.cell_widths(&conflicts)).map(column).collect(),
            conflicts,
        }
    }

    /// Moves `from` to the row or column whose name is `text`, or else holds it in either case.
    ///
    /// In another row, it moves on to the first cell that is not empty.
    pub fn find(&self, text: &str, from: CellAddress) -> Option<CellAddress> {
        let symbols = &self.grammar.symbols;
        let lowercase = text.to_lowercase();
        let search = |matches: &dyn Fn(&str) -> bool| {
            let in_row =
                (0..self.row_count()).find(|&row| matches(&self.row_name(row))).map(|row| {
                    let first = self.row(row, Window::ALL).cells.first().map(|cell| cell.column);
                    CellAddress { row, column: first.unwrap_or(0) }
                });
            in_row.or_else(|| {
                let column = self.columns.iter().position(|&symbol| {
                    matches(symbols.name(symbol)) || matches(symbols.spelling(symbol))
                })?;
                Some(CellAddress { column, ..from })
            })
        };
        search(&|name| name == text)
            .or_else(|| search(&|name| name.to_lowercase().contains(&lowercase)))
    }

    fn conflicts(&self) -> Vec<CellAddress> {
        let first_cell = |row: Option<usize>, tokens: &TerminalSet| {
            let column = tokens.iter().filter_map(|token| self.column_of.get(&token.into())).min();
            Some(CellAddress { row: row?, column: *column? })
        };
        let cells = match &self.rows {
            Rows::Rules(heads) => {
                let row_of: FxHashMap<_, _> = heads.iter().zip(0..).collect();
                let conflicts = self.facts.ll_conflicts().iter();
                conflicts
                    .map(|at| first_cell(row_of.get(&at.head).copied(), &at.tokens))
                    .collect_vec()
            }
            Rows::States(table) => {
                let conflicts = table.conflicts.iter();
                conflicts
                    .map(|at| first_cell(table.states.binary_search(&at.state).ok(), &at.tokens))
                    .collect()
            }
        };
        cells.into_iter().flatten().sorted().dedup_by(|a, b| a.row == b.row).collect()
    }

    fn cell_widths(&self, conflicts: &[CellAddress]) -> Vec<usize> {
        let highest = self.row_count().max(self.grammar.productions().len());
        let mut widths = vec![format!("s{highest}").len(); self.columns.len()];
        let conflict_rows = conflicts.iter().map(|cell| cell.row).take(MEASURED_ROWS);
        for row in (0..self.row_count()).take(MEASURED_ROWS).chain(conflict_rows) {
            for cell in self.row(row, Window::ALL).cells {
                widths[cell.column] = widths[cell.column].max(cell.text().width());
            }
        }
        widths
    }
}
