//! A sheet for people, in the author's symbols, with conflicts in bold.

use std::io::{self, Write};

use itertools::Itertools;

use super::{Cell, Sheet};
use crate::ide::markdown;

/// Cells are padded so that the table also reads in a terminal, but one long cell does not widen all rows.
const WIDEST_PADDING: usize = 40;

pub fn write(sheet: &Sheet, out: &mut dyn Write) -> io::Result<()> {
    let rows = || (sheet.rows)().map(|row| row.iter().map(cell).collect_vec());
    let headings = sheet.headings.iter().map(|it| markdown::text(it.spelling())).collect_vec();

    let mut widths = vec![3; headings.len()];
    for row in rows().chain([headings.clone()]) {
        for (width, text) in widths.iter_mut().zip(row) {
            *width = text.chars().count().min(WIDEST_PADDING).max(*width);
        }
    }
    let rule = widths.iter().map(|&width| "-".repeat(width)).collect();

    writeln!(out, "## {}\n", sheet.title)?;
    for row in [headings, rule].into_iter().chain(rows()) {
        for (text, width) in row.iter().zip(&widths) {
            write!(out, "| {text:width$} ")?;
        }
        writeln!(out, "|")?;
    }
    if sheet.has_conflicts {
        writeln!(out, "\nConflicts are in bold.")?;
    }
    if !sheet.productions.is_empty() {
        writeln!(out, "\n`s4` shifts to state 4, and `r2` reduces by production 2:\n")?;
    }
    for (number, production) in sheet.productions.iter().enumerate() {
        writeln!(out, "{number}. {}", markdown::code(production))?;
    }
    Ok(())
}

fn cell(cell: &Cell) -> String {
    let separator = if cell.takes_slashes() { " / " } else { "<br>" };
    let text = cell.entries.iter().map(|it| markdown::text(it.spelling())).join(separator);
    if cell.is_conflict { format!("**{text}**") } else { text }
}
