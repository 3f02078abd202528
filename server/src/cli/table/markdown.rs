//! A table for people, in the author's symbols, with conflicts in bold.

use std::io::{self, Write};

use grammar_analysis::{ParseTable, ParserClass, TableCell, TableOutline, markdown};
use itertools::Itertools;

use super::{cell_text, dense_rows, row_heading};

pub fn write(out: &mut dyn Write, table: &ParseTable, outline: &TableOutline) -> io::Result<()> {
    let productions = table.productions();
    let text = |cell: &TableCell| {
        let text = cell_text(cell, |number| markdown::text(&productions[number].text));
        if cell.is_conflict() { format!("**{text}**") } else { text }
    };
    let rows = || dense_rows(table, outline, |row| markdown::text(&row.name), text);
    let names = outline.columns.iter().map(|column| markdown::text(&column.name));
    let headings = [row_heading(table.class()).to_owned()].into_iter().chain(names).collect_vec();

    let mut widths = vec![3; headings.len()];
    for row in rows().chain([headings.clone()]) {
        for (width, text) in widths.iter_mut().zip(row) {
            *width = text.chars().count().min(WIDEST_PADDING).max(*width);
        }
    }
    let rule = widths.iter().map(|&width| "-".repeat(width)).collect();

    writeln!(out, "## {} table\n", table.class())?;
    for row in [headings, rule].into_iter().chain(rows()) {
        for (text, width) in row.iter().zip(&widths) {
            write!(out, "| {text:width$} ")?;
        }
        writeln!(out, "|")?;
    }
    if !outline.conflicts.is_empty() {
        writeln!(out, "\nConflicts are in bold.")?;
    }
    if table.class() != ParserClass::Ll1 {
        writeln!(out, "\n`s4` shifts to state 4, and `r2` reduces by production 2:\n")?;
        for (number, production) in productions.iter().enumerate() {
            writeln!(out, "{number}. {}", markdown::code(&production.text))?;
        }
    }
    Ok(())
}

/// Cells are padded so that the table also reads in a terminal, but one long cell does not widen all rows.
const WIDEST_PADDING: usize = 40;
