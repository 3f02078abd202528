//! A finding in words.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::quick_fix::QuickFix;
use crate::code::{Code, Severity};
use crate::explain::Cause;
use crate::grammar::Terminal;

/// Diagnostics come in stages, so that a slow one holds up none of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// What can be said without choosing a parser: syntax, names, useless rules, cycles.
    Syntax,
    /// Left recursion, the conflicts of the chosen parsers, and what precedence does to them.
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
    /// How many more take part than are listed.
    pub unlisted: usize,
    /// The evidence, then what to do. A note may have several lines.
    pub notes: Vec<String>,
    /// Input that triggers a conflict, once it is found.
    pub example: Option<Example>,
    /// The text at fault has no effect, so an editor may show it faded.
    pub faded: bool,
    /// It is a conflict that the [baseline](crate::Analysis::with_baseline) does not have.
    pub is_new: bool,
    /// No parser is built from such a file, so the author cannot accept it.
    pub(crate) is_fatal: bool,
    pub(crate) fixes: Vec<QuickFix>,
    /// Where the `help:` note is among the notes, or where it would go.
    pub(crate) help: Range<usize>,
    /// The conflicts that it is about.
    pub(crate) cause: Option<Arc<Cause>>,
    /// The two tokens that it is about, if they overlap.
    pub(crate) overlap: Option<[Terminal; 2]>,
}

/// Input that triggers a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// Whether the one sentence has two parse trees.
    pub ambiguous: bool,
    /// The name of the nonterminal that the sentences derive from.
    pub symbol: String,
    /// Names of terminals. Without an ambiguity, there is one for each choice that some input takes.
    pub sentences: Vec<Vec<String>>,
    /// How many conflicts of the table the diagnostic stands for.
    pub conflicts: usize,
    /// How many of those have each been proved to be an ambiguity. For LL(1) the search ends early.
    pub ambiguous_conflicts: usize,
}

/// Another place that takes part in a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    /// Where it is.
    pub range: TextRange,
    /// What part it takes.
    pub message: String,
    /// It tells how the conflict comes about, and is not just one more that takes part.
    pub(crate) is_key: bool,
}

impl Related {
    pub(crate) fn key(range: TextRange, message: String) -> Self {
        Self { range, message, is_key: true }
    }
}

/// How many other places one diagnostic links.
pub const MOST_RELATED: usize = 20;
/// How many of them a person is shown at most, besides the key places.
const FEW_RELATED: usize = 3;

impl Diagnostic {
    /// The headline and the notes, each on its own line.
    pub fn message(&self) -> String {
        itertools::join(std::iter::once(&self.headline).chain(&self.notes), "\n")
    }

    /// Up to `most` related places that tell most, in their order, and how many others there are.
    pub fn few_related(&self, most: usize) -> (Vec<&Related>, usize) {
        let mut others = 0..FEW_RELATED;
        let places = self.related.iter().enumerate();
        let places = places.filter(|(_, it)| it.is_key || others.next().is_some());
        // The first, then the key places that are hardest to find.
        let rank = |&(index, it): &(usize, &Related)| {
            let distance = u32::from(it.range.start()).abs_diff(self.range.start().into());
            (index > 0, Reverse(it.is_key.then_some(distance)), index)
        };
        let few = places.k_smallest_by_key(most, rank).sorted_by_key(|&(index, _)| index);
        let rest = self.related.len() - few.len() + self.unlisted;
        (few.map(|(_, it)| it).collect(), rest)
    }

    pub(crate) fn new(code: Code, range: TextRange, headline: impl Into<String>) -> Self {
        let is_about_tables = matches!(code, Code::NeverReduced | Code::UnusedPrecedence);
        Self {
            code,
            stage: if code.family().is_some() || is_about_tables {
                Stage::Conflicts
            } else {
                Stage::Syntax
            },
            range,
            headline: headline.into(),
            label: String::new(),
            related: Vec::new(),
            unlisted: 0,
            notes: Vec::new(),
            is_new: false,
            example: None,
            faded: code.severity() == Severity::Hint,
            is_fatal: code.severity() == Severity::Error,
            fixes: Vec::new(),
            help: 0..0,
            cause: None,
            overlap: None,
        }
    }

    /// Whether it is about conflicts that the rules have, and not about a count or a limit.
    pub(crate) fn is_conflict(&self) -> bool {
        self.cause.is_some() || self.code == Code::LeftRecursion
    }

    /// Whether its fixes are found by trying them.
    pub(crate) fn has_tried_fixes(&self) -> bool {
        self.is_conflict() || self.overlap.is_some()
    }

    /// The key that lists of diagnostics are sorted by.
    pub(crate) fn order(&self) -> (TextSize, Code) {
        (self.range.start(), self.code)
    }

    /// It is found with the conflicts, whatever its code.
    pub(crate) fn late(self) -> Self {
        Self { stage: Stage::Conflicts, ..self }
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

    /// Adds the `help:` note, or else marks its place.
    pub(crate) fn with_help<S: AsRef<str>>(mut self, advice: Option<S>) -> Self {
        self.help = self.notes.len()..self.notes.len();
        advice.into_iter().for_each(|advice| self.set_help(advice.as_ref()));
        self
    }

    pub(crate) fn set_help(&mut self, advice: impl AsRef<str>) {
        self.notes.splice(self.help.clone(), [format!("help: {}", advice.as_ref())]);
        self.help.end = self.help.start + 1;
    }

    /// Adds evidence, which goes before the advice.
    pub(crate) fn insert_before_help(&mut self, note: String) {
        self.notes.insert(self.help.start, note);
        self.help = self.help.start + 1..self.help.end + 1;
    }

    pub(crate) fn with_fixes(mut self, fixes: impl IntoIterator<Item = QuickFix>) -> Self {
        self.fixes.extend(fixes);
        self
    }

    pub(crate) fn with_related<S: Into<String>>(
        mut self,
        places: impl IntoIterator<Item = (TextRange, S)>,
    ) -> Self {
        self.link(places);
        self
    }

    /// Links places until there are [`MOST_RELATED`], and counts the rest.
    pub(crate) fn link<S: Into<String>>(
        &mut self,
        places: impl IntoIterator<Item = (TextRange, S)>,
    ) {
        let mut places = places.into_iter();
        let listed = places.by_ref().take(MOST_RELATED.saturating_sub(self.related.len()));
        let related =
            |(range, message): (_, S)| Related { range, message: message.into(), is_key: false };
        self.related.extend(listed.map(related));
        self.unlisted += places.count();
    }

    /// Links key places, for which the last of the others make room.
    pub(crate) fn link_keys(&mut self, places: Vec<(TextRange, String)>) {
        while self.related.len() + places.len() > MOST_RELATED
            && let Some(last) = self.related.iter().rposition(|it| !it.is_key)
        {
            self.related.remove(last);
            self.unlisted += 1;
        }
        self.related
            .extend(places.into_iter().map(|(range, message)| Related::key(range, message)));
    }
}
