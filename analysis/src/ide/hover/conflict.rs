//! The trees of the conflict under the pointer, side by side.

use std::cmp::Reverse;

use itertools::Itertools;
use text_size::TextSize;
use unicode_width::UnicodeWidthStr;

use super::Hover;
use crate::ide::diagnostics::{ConflictReading, Warnings};
use crate::ide::file::GrammarFile;
use crate::ide::markdown;

/// How many lines of a tree a hover shows.
const TALLEST: usize = 30;

/// Of several conflicts at one place, that of an LR parser says more about the input.
pub fn hover(file: &GrammarFile, warnings: &Warnings, offset: TextSize) -> Option<Hover> {
    let all = warnings.diagnostics.iter().enumerate();
    let here = all.filter(|(_, it)| it.range.contains_inclusive(offset));
    let mut here = here.sorted_by_key(|(_, it)| (it.range.len(), Reverse(it.code)));
    let (diagnostic, trees) =
        here.find_map(|(index, it)| Some((it, warnings.trees(file, index)?)))?;
    let markdown = format!(
        "**{}** – {}\n\n{}",
        diagnostic.code,
        markdown::text(&trees.verdict),
        markdown::block(&side_by_side(&trees.readings))
    );
    Some(Hover { range: diagnostic.range, markdown })
}

fn side_by_side(readings: &[ConflictReading]) -> String {
    let column = |reading: &ConflictReading| {
        let tree = reading.tree.to_string();
        let mut lines = [&format!("{}:", reading.label)[..]]
            .into_iter()
            .chain(tree.lines())
            .map(str::to_owned)
            .collect_vec();
        if lines.len() > TALLEST {
            lines.splice(TALLEST - 1.., ["…".to_owned()]);
        }
        (lines.iter().map(|line| line.width()).max().unwrap_or(0) + 4, lines)
    };
    let columns = readings.iter().take(2).map(column).collect_vec();
    let row = |index: usize| {
        let cells = columns.iter().map(|(width, lines)| {
            let cell = lines.get(index).map_or("", String::as_str);
            format!("{cell}{}", " ".repeat(width - cell.width()))
        });
        cells.collect::<String>().trim_end().to_owned()
    };
    (0..columns.iter().map(|(_, lines)| lines.len()).max().unwrap_or(0)).map(row).join("\n")
}
