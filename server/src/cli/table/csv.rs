//! A table for spreadsheets, in the symbols' unique names.

use std::io::{self, Write};

use grammar_analysis::{ParseTable, TableCell, TableOutline, printable};

use super::{cell_text, dense_rows, row_heading};

pub fn write(out: &mut dyn Write, table: &ParseTable, outline: &TableOutline) -> io::Result<()> {
    let productions = table.productions();
    let spell = |number: usize| {
        let (head, body) = (productions[number].head, &productions[number].body);
        format!("{head} → {}", if body.is_empty() { "ε".to_owned() } else { body.join(" ") })
    };
    let mut writer = csv::Writer::from_writer(out);
    let names = outline.columns.iter().map(|column| inert(&column.key));
    writer.write_record([row_heading(table.class()).to_owned()].into_iter().chain(names))?;
    let text = |cell: &TableCell| inert(&cell_text(cell, spell));
    for row in dense_rows(table, outline, |row| inert(&row.key), text) {
        writer.write_record(row)?;
    }
    writer.flush()
}

/// Quotes what a spreadsheet would run as a formula. An operator on its own is none.
fn inert(text: &str) -> String {
    let text = printable(text);
    let is_formula = text.len() > 1 && text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}'") } else { text.into_owned() }
}
