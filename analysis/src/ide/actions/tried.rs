//! The fixes for one conflict. Each is carried out and judged before it is offered.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use itertools::Itertools;

use super::catalog::prefer::{self, Preference};
use super::catalog::{self, repair_rules};
use super::change::{Change, carry_out};
use super::effect::{Effect, concerned};
use super::marked::Marked;
use super::offer::{Offer, Plan, Rank, Rule};
use crate::code::Severity;
use crate::edit::TextEdit;
use crate::ide::diagnostics::{Diagnostic, Warnings};
use crate::ide::file::GrammarFile;
use crate::ide::words::count;
use crate::parser_class::Family;
use crate::stop::{Lazy, Stop, Stopped};
use crate::transform::Refusal;

/// How many fixes a warning lists, besides those that prefer one action.
const MOST_FIXES: usize = 2;

#[derive(Clone)]
pub struct Tried {
    pub title: String,
    pub rank: Rank,
    /// Or why it cannot be done.
    pub edits: Result<Vec<TextEdit>, String>,
    /// It changes rules, and not only declarations.
    pub is_rewrite: bool,
    /// The title of its offer.
    pub offered_as: String,
}

impl Tried {
    /// Whether it can be taken unasked.
    pub fn is_safe(&self) -> bool {
        self.rank <= Rank::ChoosesReading && self.edits.is_ok()
    }

    fn size(&self) -> usize {
        self.edits
            .iter()
            .flatten()
            .map(|edit| edit.text.len() + usize::from(edit.range.len()))
            .sum()
    }
}

/// The fixes of one version of a file, as far as they have been asked for.
#[derive(Default)]
pub struct Fixes(OnceLock<Vec<Lazy<Vec<Tried>>>>);

impl Fixes {
    /// For the conflict with this index among the warnings, the best first.
    pub fn of(
        &self,
        file: &GrammarFile,
        warnings: &Warnings,
        index: usize,
        stop: &Stop,
    ) -> Result<&[Tried], Stopped> {
        let all =
            self.0.get_or_init(|| warnings.diagnostics.iter().map(|_| Lazy::default()).collect());
        let find = || {
            if let Some(marked) = Marked::of(file) {
                return marked.fixes(warnings, index, stop);
            }
            let mut found = rewrites(file, warnings, index, stop)?;
            found.extend(preferences(file, warnings, index, &Preference::BOTH, stop)?);
            found.sort_by_key(|it| (it.edits.is_err(), it.rank));
            Ok(found)
        };
        Ok(all[index].get_or_compute(stop, find)?)
    }

    /// The same, if they are there without a search.
    pub fn known(&self, index: usize) -> Option<&[Tried]> {
        Some(self.0.get()?.get(index)?.get()?)
    }
}

/// Those that the warning names, and those that a search finds.
pub fn rewrites(
    file: &GrammarFile,
    warnings: &Warnings,
    index: usize,
    stop: &Stop,
) -> Result<Vec<Tried>, Stopped> {
    let warning = warnings.plain_at(index);
    let Some(rule) = Rule::at(file, warning.range) else { return Ok(Vec::new()) };
    let named = warning.fixes.iter().filter_map(|fix| catalog::quick_fix(fix, file, Some(&rule)));
    let mut found = try_each(file, warnings, warning, named, stop)?;
    if !found.iter().any(Tried::is_safe) || warning.code.family() == Some(Family::Lr) {
        let searched = repair_rules::offers(&rule, warning, stop)?;
        let mut tried = try_each(file, warnings, warning, searched, stop)?;
        tried.retain(|it| it.edits.is_ok());
        found.extend(tried);
    }
    found.sort_by_key(|it| (it.edits.is_err(), it.rank, it.size()));
    let distinct = found.into_iter().unique_by(|it| format!("{:?}", it.edits));
    Ok(distinct.unique_by(|it| it.title.clone()).take(MOST_FIXES).collect())
}

/// "Prefer the shift" and "Prefer the reduction".
pub fn preferences(
    file: &GrammarFile,
    warnings: &Warnings,
    index: usize,
    wanted: &[Preference],
    stop: &Stop,
) -> Result<Vec<Tried>, Stopped> {
    let offers = prefer::offers(file, warnings, index, wanted, stop)?;
    try_each(file, warnings, warnings.plain_at(index), offers, stop)
}

fn try_each(
    file: &GrammarFile,
    warnings: &Warnings,
    warning: &Diagnostic,
    offers: impl IntoIterator<Item = Offer>,
    stop: &Stop,
) -> Result<Vec<Tried>, Stopped> {
    let mut found = Vec::new();
    for offer in offers {
        let (title, rank, edits) = match try_one(file, warnings.plain(), warning, &offer, stop) {
            Ok(None) => continue,
            Ok(Some((title, rank, edits))) => (title, rank, Ok(edits)),
            Err(Refusal::Stopped) => return Err(Stopped),
            Err(refusal) => (offer.title.clone(), Rank::DeadEnd, Err(refusal.to_string())),
        };
        let is_rewrite = matches!(offer.plan, Plan::Rewrite(_));
        found.push(Tried { title, rank, edits, is_rewrite, offered_as: offer.title });
    }
    Ok(found)
}

/// `None` unless the warning goes. An LR fix must bring no other, while one toward LL(1) is then a dead end.
fn try_one(
    file: &GrammarFile,
    old: &[Diagnostic],
    warning: &Diagnostic,
    offer: &Offer,
    stop: &Stop,
) -> Result<Option<(String, Rank, Vec<TextEdit>)>, Refusal> {
    let change = carry_out(file, &offer.plan, stop)?;
    if change.edited.edits.is_empty() {
        return Ok(None);
    }
    let (mut effect, new) = Effect::of_change(file, old, offer, &change, true, stop)?;
    let family = warning.code.family();
    let Some(others) = others_gone(file, old, warning, offer, &change, &new) else {
        let is_gone = new.iter().all(|it| it.headline != warning.headline);
        let is_a_step = family == Some(Family::Ll) && is_gone;
        return Ok(is_a_step
            .then(|| (effect.title(&offer.title, None), Rank::DeadEnd, change.edited.edits)));
    };
    let never_reduced = |all: &[Diagnostic]| {
        all.iter()
            .filter(|it| {
                it.code.family().is_none()
                    && it.stage == warning.stage
                    && it.code.severity() == Severity::Warning
            })
            .count()
    };
    let disuses = never_reduced(&new) > never_reduced(old) && offer.rank != Rank::DeadEnd;
    let rank = match (disuses || effect.loses_precedence, effect.review.is_needed()) {
        (true, _) => Rank::DeadEnd,
        (_, true) => offer.rank.max(Rank::NeedsReview),
        _ => offer.rank,
    };
    let is_lr = family == Some(Family::Lr);
    let more =
        (is_lr && others > 0).then(|| format!("also settles {}", count(others, "other warning")));
    let more =
        more.into_iter().chain(disuses.then(|| "an alternative is then never used".to_owned()));
    if is_lr {
        effect.forget_what_remains();
    }
    Ok(Some((effect.title(&offer.title, more), rank, change.edited.edits)))
}

/// How many other warnings of its family go too, if the warning goes and none comes.
fn others_gone(
    file: &GrammarFile,
    old: &[Diagnostic],
    warning: &Diagnostic,
    offer: &Offer,
    change: &Change,
    new: &[Diagnostic],
) -> Option<usize> {
    let concerned = concerned(file, offer, change);
    let is_conflict =
        |it: &&Diagnostic| it.code.family() == warning.code.family() && it.is_conflict();
    // Within the rules that change, a warning can move.
    let tally = |file: &GrammarFile, all: &[Diagnostic]| {
        let rule = |it: &Diagnostic| {
            let name = file.facts()?.rules.symbols.name(file.rule_at(it.range)?);
            (!concerned.contains(&name)).then(|| name.to_owned())
        };
        all.iter().filter(is_conflict).map(|it| (it.code, rule(it))).counts()
    };
    let (before, after) = (tally(file, old), tally(&change.edited.file, new));
    let alike =
        |all: &[Diagnostic]| all.iter().filter(|it| it.headline == warning.headline).count();
    let cells = |all: &[Diagnostic]| {
        all.iter()
            .filter(is_conflict)
            .filter_map(|it| it.cause.as_ref())
            .map(|it| it.count())
            .sum::<usize>()
    };
    // A headline changes with the names of the rules, but the tokens do not.
    let is_gone = || {
        let own = tokens(file, warning);
        let count = |file: &GrammarFile, all: &[Diagnostic]| {
            all.iter().filter(|it| it.code == warning.code && tokens(file, it) == own).count()
        };
        count(&change.edited.file, new) < count(file, old)
    };
    let is_better = alike(new) < alike(old)
        && after.iter().all(|(key, count)| before.get(key) >= Some(count))
        && (warning.code.family() == Some(Family::Ll) || (cells(new) < cells(old) && is_gone()));
    before
        .values()
        .sum::<usize>()
        .checked_sub(after.values().sum::<usize>() + 1)
        .filter(|_| is_better)
}

/// The tokens that a conflict is on, and those of the text that it marks.
fn tokens<'a>(file: &'a GrammarFile, warning: &Diagnostic) -> Option<[BTreeSet<&'a str>; 2]> {
    let (symbols, all) = (&file.facts()?.rules.symbols, &file.source.occurrences);
    let marked = all[all.partition_point(|it| it.range.start() < warning.range.start())..].iter();
    let marked = marked.take_while(|it| it.range.end() <= warning.range.end());
    Some([
        warning.cause.as_ref()?.tokens.iter().map(|it| symbols.name(it)).collect(),
        marked.filter_map(|it| it.symbol.terminal()).map(|it| symbols.name(it)).collect(),
    ])
}
