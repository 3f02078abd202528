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
mod meaning;
mod offer;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use text_size::{TextRange, TextSize};

pub use self::action::{Action, ActionId, ActionKind};
use self::effect::Effect;
pub use self::effect::is_small;
pub use self::fix::{Goal, fix};
pub use self::help::name_fixes;
use self::offer::{Offer, Plan, Rule};
use super::diagnostics::Diagnostic;
use super::file::GrammarFile;
use crate::edit::TextEdit;
use crate::stop::{Stop, Stopped};
use crate::transform::Refusal;

/// A selection of a whole file gets fixes for no more diagnostics than this.
const MOST_DIAGNOSTICS: usize = 8;

/// The best first. `diagnostics` are those of `file`.
pub fn list(
    file: &GrammarFile,
    diagnostics: &[Diagnostic],
    range: TextRange,
    stop: &Stop,
) -> Result<Vec<Action>, Stopped> {
    let mut actions = Vec::new();
    for (offer, answers) in offers(file, diagnostics, range) {
        let (effect, disabled) =
            match Effect::of(file, diagnostics, &offer, answers.is_some(), stop) {
                Ok(None) => continue,
                Ok(Some(effect)) => (effect, None),
                Err(Refusal::Stopped) => return Err(Stopped),
                Err(refusal) => (Effect::default(), Some(refusal.to_string())),
            };
        let remarks = effect.remarks().join("; ");
        actions.push(Action {
            id: ActionId::new(range, offer.key()),
            title: if remarks.is_empty() {
                offer.title
            } else {
                format!("{} ({remarks})", offer.title)
            },
            kind: if answers.is_some() { ActionKind::QuickFix } else { offer.kind },
            preferred: effect.solves && answers.is_some(),
            answers: answers.cloned(),
            disabled,
        });
    }
    actions.sort_by_key(|action| (action.disabled.is_some(), !action.preferred));
    // Of two ways to remove a diagnostic, only the first is the one to take unasked.
    for index in 1..actions.len() {
        let (earlier, rest) = actions.split_at_mut(index);
        rest[0].preferred &= earlier.iter().all(|other| other.answers != rest[0].answers);
    }
    Ok(actions)
}

pub fn resolve(
    file: &GrammarFile,
    diagnostics: &[Diagnostic],
    id: ActionId,
    stop: &Stop,
) -> Result<Vec<TextEdit>, Refusal> {
    let mut offers = offers(file, diagnostics, id.range()).into_iter();
    let offer = offers.find(|(offer, _)| ActionId::new(id.range(), offer.key()) == id);
    let (offer, answers) =
        offer.ok_or_else(|| Refusal::unfit("the text has changed since this was offered"))?;
    let edited = change::carry_out(file, &offer.plan, stop)?.edited;
    if edited.edits.is_empty() {
        return Err(Refusal::unfit("no rewrite was found that leaves fewer conflicts"));
    }
    build::check(file, &edited.file, answers.is_some(), stop)?;
    Ok(edited.edits)
}

/// Each with the diagnostic that it answers.
fn offers<'a>(
    file: &GrammarFile,
    diagnostics: &'a [Diagnostic],
    range: TextRange,
) -> Vec<(Offer, Option<&'a Diagnostic>)> {
    if range.end() > TextSize::of(file.text()) {
        return Vec::new();
    }
    let here = diagnostics.iter().filter(|it| it.range.intersect(range).is_some());
    let fixes = here.take(MOST_DIAGNOSTICS).flat_map(|diagnostic| {
        catalog::answers(file, diagnostic).into_iter().map(move |offer| (offer, Some(diagnostic)))
    });
    let mut others = Vec::new();
    if let Some((rule, item)) = Rule::at(file, range).zip(file.tree.item_at(range.start())) {
        // Elsewhere in a rule than on its warning, the same fixes are refactorings.
        let near = diagnostics.iter().filter(|it| item.full_range().contains(it.range.start()));
        let fixes = near.unique_by(|it| it.code).flat_map(|it| &it.fixes);
        others.extend(fixes.filter_map(|fix| catalog::quick_fix(fix, file, Some(&rule))));
        others.retain(|offer| !matches!(offer.plan, Plan::Edit(_)));
        others.extend(catalog::refactorings(&rule, range));
    }
    others.extend(catalog::for_the_file(file));
    let others = others.into_iter().map(|offer| (offer, None));
    fixes.chain(others).unique_by(|(offer, _)| offer.key()).collect()
}
