//! `first-first`, `first-follow`, `shift-reduce` and `reduce-reduce`, and their examples.

mod classes;
mod expect;
mod lalr_note;
mod ll;
mod lr;
mod telling;

use std::sync::Arc;

use rustc_hash::FxHashSet;
use text_size::TextSize;

pub(super) use self::lalr_note::LalrNote;
use self::telling::Telling;
use super::{Diagnostic, Stage};
use crate::explain::{self, Cause, Kind};
use crate::facts::Facts;
use crate::ide::{Analysis, Hover};
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

/// Input that triggers a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// Whether the one sentence has two parse trees.
    pub ambiguous: bool,
    /// The name of the nonterminal that the sentences derive from.
    pub symbol: String,
    /// Names of terminals.
    pub sentences: Vec<Vec<String>>,
}

/// How hard to search for examples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Quick enough to run after every edit.
    Normal,
    /// A larger budget.
    Thorough,
}

/// The conflicts that a diagnostic is about.
pub(crate) type Subject = Arc<Cause>;

/// The diagnostics with examples of one snapshot.
#[derive(Default)]
pub(crate) struct Found {}

pub(super) fn diagnostics(
    analysis: &Analysis,
    facts: &Facts,
    stop: &Stop,
) -> Result<Vec<Diagnostic>, Stopped> {
    let mut found = classes::diagnostics(analysis, facts, stop)?;
    if analysis.parsers().contains(&ParserClass::Ll1) {
        let lalr = LalrNote::new(analysis, facts, stop)?;
        let causes = explain::causes(facts, ParserClass::Ll1, stop)?.unwrap_or_default();
        let own = causes.iter().filter(|cause| cause.kind != Kind::LeftRecursion);
        found.extend(own.map(|cause| Telling::new(analysis, facts, cause).ll(&lalr)));
    }
    if analysis.has_syntax_errors() {
        let symbols = &facts.rules.symbols;
        let broken: FxHashSet<_> = symbols.written().filter(|&it| analysis.is_broken(it)).collect();
        let rests_on_broken_rule = |cause: &Subject| {
            let grammar = cause.grammar(facts);
            cause.productions().any(|it| broken.contains(&grammar.symbols.owner(grammar.head(it))))
        };
        found.retain(|diagnostic| !diagnostic.subject.as_ref().is_some_and(rests_on_broken_rule));
    }
    Ok(found)
}

impl Analysis {
    /// All diagnostics, with an example for each conflict. `progress` is told how many of how many are done.
    pub fn explained(
        &self,
        _: Effort,
        stop: &Stop,
        _progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Vec<Diagnostic>, Stopped> {
        Ok(self.diagnostics(Stage::Conflicts, stop)?.to_vec())
    }

    /// Whether [`Self::explained`] has nothing left to search for at normal effort.
    pub fn is_explained(&self) -> bool {
        self.is_ready(Stage::Conflicts)
    }

    pub(crate) fn hover_on_conflict(&self, _: TextSize) -> Option<Hover> {
        None
    }
}
