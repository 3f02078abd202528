//! All conflicts of a file, and the fixes of each.

use itertools::Itertools;
use serde::Serialize;

use super::{NoView, SourceRange, Window, facts_to_view};
use crate::ide::actions::{Fixes, Tried};
use crate::ide::diagnostics::Warnings;
use crate::ide::file::GrammarFile;
use crate::stop::Stop;

/// Some of the conflicts, in the order of the text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ConflictsView {
    /// How many there are in all.
    pub count: usize,
    /// Those in the window.
    pub conflicts: Vec<ConflictEntry>,
}

/// One conflict in a list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ConflictEntry {
    /// Its place among the file's conflicts.
    pub index: usize,
    /// The diagnostic's code.
    pub code: &'static str,
    /// The diagnostic's first line.
    pub headline: String,
    /// The diagnostic's range.
    pub range: SourceRange,
    /// Whether the baseline lacks it.
    pub new: bool,
}

/// A fix that has been tried.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FixView {
    /// That of its quick fix.
    pub title: String,
    /// Whether it is the one to take unasked.
    pub preferred: bool,
    /// In order.
    pub edits: Vec<EditView>,
}

/// One edit of a fix.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct EditView {
    /// What is replaced.
    pub range: SourceRange,
    /// What takes its place.
    pub text: String,
}

pub fn conflicts_view(
    file: &GrammarFile,
    warnings: &Warnings,
    window: Window,
) -> Result<ConflictsView, NoView> {
    facts_to_view(file)?;
    let all = || warnings.diagnostics.iter().filter(|it| it.is_conflict());
    let entries =
        all().enumerate().skip(window.start).take(window.count).map(|(index, it)| ConflictEntry {
            index,
            code: it.code.as_str(),
            headline: it.headline.clone(),
            range: SourceRange(it.range),
            new: it.is_new,
        });
    Ok(ConflictsView { count: all().count(), conflicts: entries.collect() })
}

/// The best first. `index` counts the conflicts.
pub fn fixes_view(
    file: &GrammarFile,
    warnings: &Warnings,
    fixes: &Fixes,
    index: usize,
    stop: &Stop,
) -> Result<Vec<FixView>, NoView> {
    let Some(index) = warnings.diagnostics.iter().positions(|it| it.is_conflict()).nth(index)
    else {
        return Ok(Vec::new());
    };
    let view = |(place, fix): (usize, &Tried)| {
        let edits = fix
            .edits
            .as_ref()
            .ok()?
            .iter()
            .map(|it| EditView { range: SourceRange(it.range), text: it.text.clone() });
        Some(FixView {
            title: fix.title.clone(),
            preferred: place == 0 && fix.is_safe(),
            edits: edits.collect(),
        })
    };
    Ok(fixes.of(file, warnings, index, stop)?.iter().enumerate().filter_map(view).collect())
}
