//! Quick fixes and refactorings: what is offered at a place, and the edits that each makes.

mod directives;
mod edits;
mod fix;
mod honesty;
mod offers;
mod precedence;
mod selection;
#[cfg(test)]
mod tests;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use text_size::TextRange;

use self::edits::Change;
pub use self::fix::{Fixed, Goal};
use self::offers::Plan;
use super::{Analysis, Diagnostic};
use crate::edit::TextEdit;
use crate::stop::{Stop, Stopped};
pub use crate::transform::Refusal;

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
    /// For [`Analysis::resolve_action`].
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
    fn new(range: TextRange, plan: &Plan) -> Self {
        Self {
            start: range.start().into(),
            end: range.end().into(),
            plan: FxBuildHasher.hash_one(plan) as u32,
        }
    }
}

impl Analysis {
    /// The actions for a cursor or a selection, the best first.
    pub fn actions(&self, range: TextRange, stop: &Stop) -> Result<Vec<Action>, Stopped> {
        let mut actions = Vec::new();
        for offer in offers::at(self, range, stop)? {
            let id = ActionId::new(range, &offer.plan);
            actions.extend(honesty::action(self, offer, id, stop)?);
        }
        actions.sort_by_key(|action| (action.disabled.is_some(), !action.preferred));
        // Of two ways to remove a diagnostic, only the first is the one to take unasked.
        for index in 1..actions.len() {
            let (earlier, rest) = actions.split_at_mut(index);
            rest[0].preferred &= earlier.iter().all(|other| other.answers != rest[0].answers);
        }
        Ok(actions)
    }

    /// The edits of an action that was listed for this text. They are in order, and do not touch.
    pub fn resolve_action(&self, id: &ActionId, stop: &Stop) -> Result<Vec<TextEdit>, Refusal> {
        let range = TextRange::new(id.start.min(id.end).into(), id.end.into());
        let offer = offers::at(self, range, stop)?
            .into_iter()
            .find(|offer| ActionId::new(range, &offer.plan) == *id);
        let offer =
            offer.ok_or_else(|| Refusal::unfit("the text has changed since this was offered"))?;
        let edits = self.carry_out(&offer.plan, stop)?.edits;
        if edits.is_empty() {
            return Err(Refusal::unfit("no rewrite was found that leaves fewer conflicts"));
        }
        Ok(edits)
    }

    fn carry_out(&self, plan: &Plan, stop: &Stop) -> Result<Change, Refusal> {
        let rules = || {
            self.facts()
                .map(|facts| &facts.rules)
                .ok_or_else(|| Refusal::unfit("there are no rules"))
        };
        match plan {
            Plan::Rewrite(rewrite) => edits::rewrite(self, rules()?, *rewrite, stop),
            Plan::Declare(edits) => edits::declaration(self, edits.0.clone()),
            Plan::Edit(edits) => Ok(Change::of(self, edits.0.clone())),
        }
    }
}
