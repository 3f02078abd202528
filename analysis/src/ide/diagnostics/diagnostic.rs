//! A finding in words.

use text_size::TextRange;

use super::conflicts::{Example, Subject};
use crate::code::Code;
use crate::edit::Fix;

/// Diagnostics come in stages, so that a slow one holds up none of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// What can be said without choosing a parser: syntax, names, useless rules, cycles.
    Syntax,
    /// Left recursion, and the conflicts of the chosen parsers.
    Conflicts,
}

/// One thing that is wrong, or worth knowing. All its texts are plain, with symbols in backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its kind, which decides its severity.
    pub code: Code,
    /// The stage that finds it.
    pub stage: Stage,
    /// The text at fault.
    pub range: TextRange,
    /// What is wrong, in one line.
    pub headline: String,
    /// A few words to write beside the range, or nothing.
    pub label: String,
    /// Other places that take part.
    pub related: Vec<Related>,
    /// The evidence, then what to do. A note may have several lines.
    pub notes: Vec<String>,
    /// Input that triggers a conflict, once it is found.
    pub example: Option<Example>,
    pub(crate) fixes: Vec<Fix>,
    pub(crate) subject: Option<Subject>,
}

/// Another place that takes part in a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    /// Where it is.
    pub range: TextRange,
    /// What part it takes.
    pub message: String,
}

/// How many other places one diagnostic links.
pub const MOST_RELATED: usize = 20;

impl Diagnostic {
    /// The headline and the notes, each on its own line.
    pub fn message(&self) -> String {
        itertools::join(std::iter::once(&self.headline).chain(&self.notes), "\n")
    }

    pub(crate) fn new(code: Code, range: TextRange, headline: impl Into<String>) -> Self {
        let is_conflict = matches!(
            code,
            Code::LeftRecursion
                | Code::FirstFirst
                | Code::FirstFollow
                | Code::ShiftReduce
                | Code::ReduceReduce
        );
        Self {
            code,
            stage: if is_conflict { Stage::Conflicts } else { Stage::Syntax },
            range,
            headline: headline.into(),
            label: String::new(),
            related: Vec::new(),
            notes: Vec::new(),
            example: None,
            fixes: Vec::new(),
            subject: None,
        }
    }

    pub(crate) fn with_label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub(crate) fn with_notes<S: Into<String>>(
        mut self,
        notes: impl IntoIterator<Item = S>,
    ) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    /// Links places until there are [`MOST_RELATED`].
    pub(crate) fn with_related<S: Into<String>>(
        mut self,
        places: impl IntoIterator<Item = (TextRange, S)>,
    ) -> Self {
        let places = places.into_iter().take(MOST_RELATED.saturating_sub(self.related.len()));
        self.related
            .extend(places.map(|(range, message)| Related { range, message: message.into() }));
        self
    }
}
