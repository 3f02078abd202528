//! `first-first`, `first-follow`, `shift-reduce` and `reduce-reduce`, and their examples.

use text_size::TextSize;

use super::{Diagnostic, Stage};
use crate::facts::Facts;
use crate::grammar::Nonterminal;
use crate::ide::{Analysis, Hover};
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

/// The conflict that a diagnostic is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Subject {}

/// The diagnostics with examples of one snapshot.
#[derive(Default)]
pub(crate) struct Found {}

/// Says where LALR(1) has no conflict.
pub(super) struct LalrNote {}

impl LalrNote {
    pub(super) fn new(_: &Analysis, _: &Facts, _: &Stop) -> Result<Self, Stopped> {
        Ok(Self {})
    }

    pub(super) fn about(&self, _: &[Nonterminal]) -> Option<String> {
        None
    }
}

pub(super) fn diagnostics(_: &Analysis, _: &Facts, _: &Stop) -> Result<Vec<Diagnostic>, Stopped> {
    Ok(Vec::new())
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
