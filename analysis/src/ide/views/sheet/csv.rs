//! A sheet for spreadsheets. A table's symbols have their unique names.

use std::io::{self, Write};

use itertools::Itertools;

use super::{Cell, Sheet, Text};
use crate::ide::words::printable;

pub fn write(sheet: &Sheet, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let headings = sheet.headings.iter().cloned().map(Cell::from).collect();
    for row in [headings].into_iter().chain((sheet.rows)()) {
        writer.write_record(row.iter().map(cell))?;
    }
    writer.flush()
}

fn cell(cell: &Cell) -> String {
    let entries = cell.entries.iter().map(|entry| match entry {
        Text::Named { name, .. } => printable(name),
        _ => printable(entry.spelling()),
    });
    let has_slash = entries.clone().any(|entry| entry.contains('/'));
    inert({ entries }.join(if has_slash { "\n" } else { " / " }))
}

/// Quotes what a spreadsheet would run as a formula. An operator on its own is none.
fn inert(text: String) -> String {
    let is_formula = text.len() > 1 && text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}'") } else { text }
}
