//! Quick fixes and refactorings: what is offered at a place, and the edits that each makes.
//!
//! Each action is one file in `catalog/`. The other files here serve them all.

mod action;
mod build;
mod catalog;
mod change;
mod effect;
mod fix;
mod help;
mod marked;
mod meaning;
mod offer;
mod repair_all;
#[cfg(test)]
mod tests;
mod tried;

use itertools::Itertools;
use text_size::{TextRange, TextSize};

pub use self::action::{Action, ActionId, ActionKind};
use self::effect::Effect;
pub use self::effect::is_small;
pub use self::fix::{Goal, fix};
pub use self::help::{name_best_fix, name_fixes};
use self::offer::{Offer, Plan, Rank, Rule};
pub use self::repair_all::repair_all;
pub use self::tried::{Fixes, Tried};
use super::diagnostics::{Diagnostic, Warnings};
use super::file::GrammarFile;
use crate::edit::TextEdit;
use crate::stop::{Stop, Stopped};
use crate::transform::Refusal;

/// A selection of a whole file gets fixes for no more diagnostics than this.
const MOST_DIAGNOSTICS: usize = 8;

/// What actions are listed for.
pub struct Findings<'a> {
    pub diagnostics: &'a [Diagnostic],
    /// The same with their fixes, if the conflicts are among them.
    pub conflicts: Option<(&'a Warnings, &'a Fixes)>,
}

impl Findings<'_> {
    /// The diagnostics as they are without a baseline.
    fn plain(&self) -> &[Diagnostic] {
        self.conflicts.map_or(self.diagnostics, |(warnings, _)| warnings.plain())
    }

    fn plain_at(&self, index: usize) -> &Diagnostic {
        self.conflicts.map_or(&self.diagnostics[index], |(warnings, _)| warnings.plain_at(index))
    }
}

/// The best first.
pub fn list(
    file: &GrammarFile,
    found: &Findings,
    range: TextRange,
    stop: &Stop,
) -> Result<Vec<Action>, Stopped> {
    let (tried, mut actions) = (tried(file, found, range, stop)?, Vec::new());
    for &(fix, warning) in &tried {
        let action = Action {
            id: ActionId::new(range, key(fix)),
            title: fix.title.clone(),
            kind: ActionKind::QuickFix,
            preferred: fix.is_safe(),
            answers: Some(warning.clone()),
            disabled: fix.edits.clone().err(),
        };
        actions.push((fix.rank == Rank::DeadEnd, action));
    }
    for (offer, answers) in offers(file, found, range) {
        if tried.iter().any(|(fix, _)| fix.offered_as == offer.title) {
            continue;
        }
        let (effect, disabled) =
            match Effect::of(file, found.plain(), &offer, answers.is_some(), stop) {
                Ok(None) => continue,
                Ok(Some(effect)) => (effect, None),
                Err(Refusal::Stopped) => return Err(Stopped),
                Err(refusal) => (Effect::default(), Some(refusal.to_string())),
            };
        let action = Action {
            id: ActionId::new(range, offer.key()),
            title: effect.title(&offer.title, None),
            kind: if answers.is_some() { ActionKind::QuickFix } else { offer.kind },
            preferred: effect.solves && answers.is_some(),
            answers: answers.cloned(),
            disabled,
        };
        actions.push((false, action));
    }
    // A dead end comes after the ways to live with the warning.
    actions.sort_by_key(|(is_dead_end, it)| {
        (it.disabled.is_some(), !it.preferred, it.answers.is_none(), *is_dead_end)
    });
    let mut actions = actions.into_iter().map(|it| it.1).collect_vec();
    // Of two ways to remove a diagnostic, only the first is the one to take unasked.
    for index in 1..actions.len() {
        let (earlier, rest) = actions.split_at_mut(index);
        rest[0].preferred &= earlier.iter().all(|other| other.answers != rest[0].answers);
    }
    Ok(actions)
}

pub fn resolve(
    file: &GrammarFile,
    found: &Findings,
    id: ActionId,
    stop: &Stop,
) -> Result<Vec<TextEdit>, Refusal> {
    let mut offers = offers(file, found, id.range()).into_iter();
    let Some((offer, answers)) =
        offers.find(|(offer, _)| ActionId::new(id.range(), offer.key()) == id)
    else {
        let mut tried = tried(file, found, id.range(), stop)?.into_iter();
        let (fix, _) = tried
            .find(|(fix, _)| ActionId::new(id.range(), key(fix)) == id)
            .ok_or_else(|| Refusal::unfit("the text has changed since this was offered"))?;
        return fix.edits.clone().map_err(Refusal::Unfit);
    };
    let edited = change::carry_out(file, &offer.plan, stop)?.edited;
    if edited.edits.is_empty() {
        return Err(Refusal::unfit("no rewrite was found that leaves fewer conflicts"));
    }
    build::check(file, &edited.file, answers.is_some(), stop)?;
    Ok(edited.edits)
}

/// Equal for the fixes that do the same.
fn key(fix: &Tried) -> (&str, Vec<(TextRange, &str)>) {
    (&fix.offered_as, fix.edits.iter().flatten().map(|edit| (edit.range, &*edit.text)).collect())
}

/// The diagnostics that get quick fixes, with their indices.
fn diagnostics_at(
    all: &[Diagnostic],
    range: TextRange,
) -> impl Iterator<Item = (usize, &Diagnostic)> {
    all.iter()
        .enumerate()
        .filter(move |(_, it)| it.range.intersect(range).is_some())
        .take(MOST_DIAGNOSTICS)
}

/// The fixes for conflicts, each with its warning.
fn tried<'a>(
    file: &GrammarFile,
    found: &Findings<'a>,
    range: TextRange,
    stop: &Stop,
) -> Result<Vec<(&'a Tried, &'a Diagnostic)>, Stopped> {
    let Some((warnings, fixes)) = found.conflicts else { return Ok(Vec::new()) };
    let mut all = Vec::new();
    for (index, warning) in
        diagnostics_at(found.diagnostics, range).filter(|it| it.1.has_tried_fixes())
    {
        all.extend(fixes.of(file, warnings, index, stop)?.iter().map(|fix| (fix, warning)));
    }
    Ok(all.into_iter().unique_by(|(fix, _)| key(fix)).collect())
}

/// All other actions, each with the diagnostic that it answers.
fn offers<'a>(
    file: &GrammarFile,
    found: &Findings<'a>,
    range: TextRange,
) -> Vec<(Offer, Option<&'a Diagnostic>)> {
    if range.end() > TextSize::of(file.text()) {
        return Vec::new();
    }
    let fixes = diagnostics_at(found.diagnostics, range).flat_map(|(index, diagnostic)| {
        let offers = catalog::answers(file, found.plain_at(index));
        offers.into_iter().map(move |offer| (offer, Some(diagnostic)))
    });
    let mut others = Vec::new();
    if let Some((rule, item)) = Rule::at(file, range).zip(file.tree.item_at(range.start())) {
        // Elsewhere in a rule than on its warning, the same fixes are refactorings.
        let near = found.plain().iter().filter(|it| item.full_range().contains(it.range.start()));
        let fixes = near.unique_by(|it| it.code).flat_map(|it| &it.fixes);
        others.extend(fixes.filter_map(|fix| catalog::quick_fix(fix, file, Some(&rule))));
        others.retain(|offer| !matches!(offer.plan, Plan::Edit(_)));
        others.extend(catalog::refactorings(&rule, range));
    }
    others.extend(catalog::for_the_file(file));
    let others = others.into_iter().map(|offer| (offer, None));
    fixes.chain(others).unique_by(|(offer, _)| offer.key()).collect()
}
