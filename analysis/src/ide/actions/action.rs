//! An action as an editor gets it.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use text_size::TextRange;

use crate::ide::diagnostics::Diagnostic;

/// Something that can be done at a place in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action {
    /// What it does, and on a small grammar what it leaves.
    pub title: String,
    /// Where an editor lists it.
    pub kind: ActionKind,
    /// The diagnostic that it is a quick fix for.
    pub answers: Option<Diagnostic>,
    /// Whether it is known to remove that diagnostic.
    pub preferred: bool,
    /// Why it cannot be done here.
    pub disabled: Option<String>,
    /// For [`crate::Analysis::resolve_action`].
    pub id: ActionId,
}

/// The kinds of action, as editors group them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionKind {
    /// It answers a diagnostic.
    QuickFix,
    /// It puts a rule in the place of its name.
    Inline,
    /// It makes a rule of the selection.
    Extract,
    /// Another change to some rules.
    Rewrite,
    /// Make LL(1), which is about the whole file.
    Source,
}

/// Names an action of one version of one text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ActionId {
    start: u32,
    end: u32,
    plan: u32,
}

impl ActionKind {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::QuickFix, Self::Inline, Self::Extract, Self::Rewrite, Self::Source];

    /// The dotted name by which editors filter, such as `refactor.inline`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::QuickFix => "quickfix",
            Self::Inline => "refactor.inline",
            Self::Extract => "refactor.extract",
            Self::Rewrite => "refactor.rewrite",
            Self::Source => "source.makeLl1",
        }
    }
}

impl ActionId {
    /// `key` tells the action from the others that are listed for `range`.
    pub(super) fn new(range: TextRange, key: impl Hash) -> Self {
        let plan = FxBuildHasher.hash_one(key) as u32;
        Self { start: range.start().into(), end: range.end().into(), plan }
    }

    pub(super) fn range(self) -> TextRange {
        TextRange::new(self.start.min(self.end).into(), self.end.into())
    }
}
