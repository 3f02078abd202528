//! Trying a change, to see what it does to the warnings.
//!
//! A fix for a conflict is always carried out, and its result analysed. So is any action on a small
//! grammar. Of the others, only the refusals that a look at the rule shows are foreseen.

use itertools::Itertools;

use super::change::{Change, carry_out};
use super::offer::{Offer, Plan};
use super::{build, meaning};
use crate::facts::Facts;
use crate::ide::diagnostics::{self, Diagnostic};
use crate::ide::file::GrammarFile;
use crate::ide::print::Review;
use crate::ide::words::count;
use crate::parser_class::Family;
use crate::stop::Stop;
use crate::transform::Refusal;

/// Up to so many alternatives and elements, in so many bytes, actions are tried before they are listed.
const SMALL: (usize, usize) = (1_000, 100_000);
/// The same for an action that searches.
const TINY: usize = 150;

pub fn is_small(file: &GrammarFile) -> bool {
    file.source.nodes.len() <= SMALL.0 && file.text().len() <= SMALL.1
}

#[derive(Default)]
pub struct Effect {
    /// It is known to remove the diagnostic that it is offered for.
    pub solves: bool,
    conflicts: Vec<Conflicts>,
    pub loses_precedence: bool,
    pub review: Review,
    /// It was not tried, and the rules have actions.
    may_need_review: bool,
}

/// What becomes of the conflicts of one family.
enum Conflicts {
    /// So many are left in the rules that it was to clear, or are new elsewhere.
    Remain(usize),
    Added(usize, Family),
}

impl Effect {
    /// `None` if the offer turns out to do nothing. `warnings` are those of `file`.
    pub fn of(
        file: &GrammarFile,
        warnings: &[Diagnostic],
        offer: &Offer,
        is_fix: bool,
        stop: &Stop,
    ) -> Result<Option<Self>, Refusal> {
        let is_tried = match &offer.plan {
            Plan::Edit(_) => is_small(file) && file.generator().is_some(),
            Plan::Rewrite(rewrite) if rewrite.is_slow => {
                is_small(file) && file.source.nodes.len() <= TINY
            }
            Plan::Rewrite(_) | Plan::Declare(_) | Plan::Done(_) => is_small(file),
        };
        if is_tried {
            let change = carry_out(file, &offer.plan, stop)?;
            let is_idle = change.edited.edits.is_empty();
            return (!is_idle)
                .then(|| Self::of_change(file, warnings, offer, &change, is_fix, stop))
                .transpose()
                .map(|it| it.map(|it| it.0));
        }
        let loses_precedence = meaning::foresee(file, &offer.plan)?;
        let may_need_review = meaning::touches_code(file, &offer.plan);
        let solves = offer.is_sure && !loses_precedence && !may_need_review;
        Ok(Some(Self { solves, loses_precedence, may_need_review, ..Self::default() }))
    }

    /// Also gives the conflicts after the change.
    pub fn of_change(
        file: &GrammarFile,
        warnings: &[Diagnostic],
        offer: &Offer,
        change: &Change,
        is_fix: bool,
        stop: &Stop,
    ) -> Result<(Self, Vec<Diagnostic>), Refusal> {
        let Change { loses_precedence, review, .. } = *change;
        let mut effect =
            Self { solves: offer.is_sure, loses_precedence, review, ..Self::default() };
        build::check(file, &change.edited.file, is_fix, stop)?;
        let new_warnings = diagnostics::conflicts(&change.edited.file, stop)?;
        effect.compare(file, warnings, offer, change, &new_warnings);
        effect.solves &= !loses_precedence && !review.is_needed();
        Ok((effect, new_warnings))
    }

    fn compare(
        &mut self,
        before: &GrammarFile,
        warnings: &[Diagnostic],
        offer: &Offer,
        change: &Change,
        new_warnings: &[Diagnostic],
    ) {
        let (after, concerned) = (&change.edited.file, concerned(before, offer, change));
        // How many warnings of a family there are in the rules concerned, and elsewhere.
        let tally = |file: &GrammarFile, warnings: &[Diagnostic], family| {
            let is_here = |warning: &&Diagnostic| {
                let head = file.rule_at(warning.range).zip(file.facts());
                let name = head.map(|(head, facts)| facts.rules.symbols.name(head));
                offer.head.is_none() || name.is_some_and(|name| concerned.contains(&name))
            };
            let all = warnings.iter().filter(|warning| warning.code.family() == Some(family));
            let here = all.clone().filter(is_here).count();
            (here, all.count() - here)
        };
        for family in [Family::Ll, Family::Lr] {
            let (old, new) = (tally(before, warnings, family), tally(after, new_warnings, family));
            self.conflicts.push(if offer.removes == Some(family) {
                let left = new.0 + new.1.saturating_sub(old.1);
                let is_shown = before.parsers().iter().any(|class| class.family() == family);
                self.solves |= left == 0 && is_shown;
                Conflicts::Remain(left)
            } else {
                Conflicts::Added((new.0 + new.1).saturating_sub(old.0 + old.1), family)
            });
        }
    }

    /// For a fix that is about one warning, and not about the others of its rule.
    pub fn forget_what_remains(&mut self) {
        self.conflicts.retain(|it| !matches!(it, Conflicts::Remain(_)));
    }

    /// The title with what it has to admit, and with `more`.
    pub fn title(&self, title: &str, more: impl IntoIterator<Item = String>) -> String {
        let remarks = more.into_iter().chain(self.remarks()).join("; ");
        if remarks.is_empty() { title.to_owned() } else { format!("{title} ({remarks})") }
    }

    /// Such as `1 conflict remains`.
    fn remarks(&self) -> Vec<String> {
        let conflicts = self.conflicts.iter().filter_map(|conflicts| match *conflicts {
            Conflicts::Remain(0) | Conflicts::Added(0, _) => None,
            Conflicts::Remain(1) => Some("1 conflict remains".to_owned()),
            Conflicts::Remain(left) => Some(format!("{} remain", count(left, "conflict"))),
            Conflicts::Added(new, Family::Ll) => {
                Some(format!("adds {}", count(new, "LL(1) conflict")))
            }
            Conflicts::Added(new, Family::Lr) => {
                Some(format!("adds {}", count(new, "LR conflict")))
            }
        });
        let precedence = "precedence declarations may no longer apply";
        let others = [
            (self.loses_precedence, precedence),
            (self.review.actions, "the actions need review"),
            (self.review.recovery, "error recovery may change"),
            (self.may_need_review, "the actions may need review"),
        ];
        conflicts.chain(others.into_iter().filter(|it| it.0).map(|it| it.1.to_owned())).collect()
    }
}

/// The names of the offer's rule, of those in a left recursion with it, and of those that changed.
pub fn concerned<'a>(file: &'a GrammarFile, offer: &Offer, change: &'a Change) -> Vec<&'a str> {
    let recursions = file.facts().map(Facts::left_recursion).unwrap_or_default();
    let recursion =
        recursions.iter().find(|it| offer.head.is_some_and(|head| it.members.contains(&head)));
    let heads = offer.head.iter().chain(recursion.into_iter().flat_map(|it| &it.members));
    let names = heads.filter_map(|&head| Some(file.facts()?.ll_grammar().symbols.name(head)));
    names.chain(change.rules.iter().map(String::as_str)).collect()
}
