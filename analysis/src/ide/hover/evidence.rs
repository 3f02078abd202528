//! The notes of the diagnostics under the pointer, and the trees of a conflict side by side.

use std::cmp::Reverse;

use itertools::Itertools;
use text_size::TextSize;
use unicode_width::UnicodeWidthStr;

use super::Hover;
use crate::ide::diagnostics::ConflictReading;
use crate::ide::file::GrammarFile;
use crate::ide::markdown;
use crate::ide::stages::Stages;

/// How many lines of a tree a hover shows.
const TALLEST: usize = 30;

/// For how many diagnostics at one place.
const MOST_DIAGNOSTICS: usize = 3;

/// Of several conflicts at one place, that of an LR parser says more, and alone gets its trees.
pub fn hovers(file: &GrammarFile, stages: &Stages, offset: TextSize) -> Vec<Hover> {
    let here = stages.known_at(file, offset).into_iter();
    let here = here.sorted_by_key(|(_, it)| (!it.is_new, it.range.len(), Reverse(it.code)));
    let mut warnings = stages.known_warnings();
    let hovers = here.filter_map(|(index, diagnostic)| {
        let paragraph = |note: &String| match note.contains('\n') {
            true => markdown::block(note),
            false => markdown::message(note),
        };
        let mut body = diagnostic.notes.iter().map(paragraph).collect_vec();
        let mut title = format!("**{}**", diagnostic.code);
        if let Some(trees) = warnings.and_then(|it| it.trees(file, index)) {
            warnings = None;
            let verdict = markdown::message(&trees.verdict);
            title = format!("{title} – {verdict}");
            body.retain(|it| *it != verdict);
            body.push(markdown::block(&side_by_side(&trees.readings)));
        }
        let markdown = format!("{title}\n\n{}", body.join("\n\n"));
        (!body.is_empty()).then_some(Hover { range: diagnostic.range, markdown })
    });
    hovers.take(MOST_DIAGNOSTICS).collect()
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
