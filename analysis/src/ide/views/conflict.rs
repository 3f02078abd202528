//! One conflict, with a tree for each of its choices.

use itertools::Itertools;
use serde::Serialize;
use text_size::TextSize;

use super::{NoView, SourceRange, facts_to_view};
use crate::explain::Effort;
use crate::ide::diagnostics::{ConflictReading, ConflictTrees, Diagnostic, Related, Warnings};
use crate::ide::file::GrammarFile;
use crate::ide::words;
use crate::parser_class::ParserClass;
use crate::stop::Stop;

const MOST_PLACES: usize = 10;

/// Which conflict to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WhichConflict<'a> {
    /// Counted from 0 in the order of the text. Past the end, it is the last.
    Index(usize),
    /// The nearest to an offset, of those with this code if there are any.
    Near(TextSize, Option<&'a str>),
}

/// The conflict behind one diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ConflictView {
    /// Its place among the file's conflicts.
    pub index: usize,
    /// How many there are.
    pub count: usize,
    /// The diagnostic's code.
    pub code: &'static str,
    /// The diagnostic's first line.
    pub headline: String,
    /// The diagnostic's range.
    pub range: SourceRange,
    /// Whether the baseline lacks it.
    pub new: bool,
    /// The diagnostic's evidence and advice.
    pub notes: Vec<String>,
    /// The other places that take part, as far as they tell most.
    pub related: Vec<PlaceView>,
    /// The class whose table has the conflict, such as `lalr`.
    pub parser: &'static str,
    /// For an LR class, a state that has it.
    pub state: Option<usize>,
    /// What the trees show, such as that the grammar is ambiguous. `None` if no example was found.
    pub verdict: Option<String>,
    /// One for each choice that some input takes.
    pub readings: Vec<ConflictReading>,
}

/// A place that takes part in a conflict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PlaceView {
    /// Where it is.
    pub range: SourceRange,
    /// What part it takes.
    pub message: String,
}

pub fn conflict_view(
    file: &GrammarFile,
    warnings: &Warnings,
    which: WhichConflict,
    stop: &Stop,
) -> Result<ConflictView, NoView> {
    facts_to_view(file)?;
    let diagnostics = warnings.explained(file, Effort::Normal, stop, &|_, _| {})?;
    let is_conflict = |(_, it): &(usize, &Diagnostic)| it.is_conflict();
    let conflicts = diagnostics.iter().enumerate().filter(is_conflict).collect_vec();
    let index = match which {
        WhichConflict::Index(index) => conflicts.len().checked_sub(1).map(|last| last.min(index)),
        WhichConflict::Near(offset, code) => {
            conflicts.iter().position_min_by_key(|(_, it)| distance(it, offset, code))
        }
    };
    let Some(index) = index else {
        let classes = words::list(file.parsers().iter().map(ToString::to_string), "or", usize::MAX);
        return Err(NoView::Because(format!(
            "there is no warning of a conflict in the {classes} table"
        )));
    };
    let (position, diagnostic) = conflicts[index];
    let cause = diagnostic.cause.as_deref();
    let trees = warnings.trees(file, position);
    let (verdict, readings) =
        trees.map(|ConflictTrees { verdict, readings }| (verdict, readings)).unzip();
    let place =
        |it: &Related| PlaceView { range: SourceRange(it.range), message: it.message.clone() };
    Ok(ConflictView {
        index,
        count: conflicts.len(),
        code: diagnostic.code.as_str(),
        headline: diagnostic.headline.clone(),
        range: SourceRange(diagnostic.range),
        new: diagnostic.is_new,
        notes: diagnostic.notes.clone(),
        related: diagnostic.few_related(MOST_PLACES).0.into_iter().map(place).collect(),
        parser: cause.map_or(ParserClass::Ll1, |cause| cause.class).as_str(),
        state: cause.and_then(|cause| Some(cause.cells.first()?.lr()?.state.index())),
        verdict,
        readings: readings.unwrap_or_default(),
    })
}

fn distance(diagnostic: &Diagnostic, offset: TextSize, code: Option<&str>) -> impl Ord {
    let is_other_kind = code.is_some_and(|code| code != diagnostic.code.as_str());
    let apart = u32::from(diagnostic.range.start()).abs_diff(offset.into());
    (is_other_kind, !diagnostic.range.contains_inclusive(offset), apart)
}
