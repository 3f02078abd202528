//! The search for a grammar with fewer LL(1) conflicts.
//!
//! Whether a grammar has an LL(1) form is undecidable, and substituting can go on for ever. So each
//! conflict gets a few steps on a copy, and the best grammar on the way is kept only if it is better.

use rustc_hash::FxHashSet;

use super::draft::{Draft, size};
use super::view::{Known, View};
use super::{Refusal, first_follow, left_factor};
use crate::grammar::Nonterminal;
use crate::ll::{self, ConflictKind};

/// How many symbols a whole search may analyse.
const BUDGET: usize = 1_000_000;
/// Every conflict gets a short try before any gets a long one.
const STEPS: [usize; 2] = [4, 24];
/// How many symbols one try may write, besides a few copies of its rule.
const ALLOWANCE_OF_A_TRY: usize = 3_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moves {
    /// Only against FIRST/FIRST.
    Factoring,
    All,
}

/// Removes what conflicts it can from the rule `owner`, or for `None` from all.
pub fn remove_conflicts(
    draft: &mut Draft,
    owner: Option<Nonterminal>,
    moves: Moves,
) -> Result<(), Refusal> {
    let mut search = Search { moves, budget: BUDGET };
    let mut view = View::of(draft)?;
    for steps in STEPS {
        let mut tried = FxHashSet::default();
        while search.budget > view.size {
            let mut heads =
                view.conflicts.iter().filter(|one| search.tackles(one)).map(|one| one.head);
            let is_wanted = |head| owner.is_none_or(|owner| draft.owner(head) == owner);
            let Some(head) = heads.find(|&head| is_wanted(head) && tried.insert(head)) else {
                break;
            };
            if let Some(better) = search.try_rule(draft, &view, head, steps)? {
                (*draft, view) = better;
                tried.remove(&head);
            }
        }
    }
    Ok(())
}

struct Search {
    moves: Moves,
    /// How many more symbols may be analysed.
    budget: usize,
}

impl Search {
    fn tackles(&self, conflict: &ll::Conflict) -> bool {
        self.moves == Moves::All || conflict.kind != ConflictKind::FirstFollow
    }

    /// Works on the conflicts of `head` and of the rules that this adds.
    fn try_rule<'a>(
        &mut self,
        start: &Draft<'a>,
        before: &View,
        head: Nonterminal,
        steps: usize,
    ) -> Result<Option<(Draft<'a>, View)>, Refusal> {
        let mut draft = start.clone();
        draft.allowance = ALLOWANCE_OF_A_TRY + 4 * size(&draft.bodies(head));
        let (mut known, mut latest) = (Known::default(), None);
        let mut best: Option<(Draft, usize)> = None;
        let is_ours = |conflict: &&ll::Conflict| {
            conflict.head == head || conflict.head.index() >= start.count()
        };
        let count_ours = |view: &View| view.conflicts.iter().filter(is_ours).count();
        for _ in 0..steps {
            let view: &View = latest.as_ref().unwrap_or(before);
            let ours =
                view.conflicts.iter().filter(is_ours).filter(|conflict| self.tackles(conflict));
            let Some(conflict) = ours.min_by_key(|conflict| conflict.kind) else { break };
            let old = draft.fingerprint();
            self.budget = self.budget.saturating_sub(view.size);
            match step(&mut draft, conflict, view, &mut known) {
                Err(Refusal::Limit) => break,
                outcome => outcome?,
            }
            if self.budget == 0 || old == draft.fingerprint() {
                break;
            }
            draft.prune();
            let view = latest.insert(View::of(&draft)?);
            let left = view.conflicts.len();
            // A try that only moves its conflict about is no gain, whatever rules it makes unused.
            let is_gain = count_ours(view) < count_ours(before) && view.is_better_than(before);
            if is_gain && best.as_ref().is_none_or(|(_, fewest)| left < *fewest) {
                best = Some((draft.clone(), left));
            }
        }
        let Some((mut draft, _)) = best else { return Ok(None) };
        draft.allowance = start.allowance;
        let view = View::of(&draft)?;
        Ok(Some((draft, view)))
    }
}

fn step(
    draft: &mut Draft,
    conflict: &ll::Conflict,
    view: &View,
    known: &mut Known,
) -> Result<(), Refusal> {
    match conflict.kind {
        // The conflicts of a left-recursive rule do not go away by substituting.
        _ if view.rank(conflict.head).is_none() => Ok(()),
        ConflictKind::FirstFirst | ConflictKind::BothEmpty => {
            left_factor::factor_through(draft, conflict.head, view, known)
        }
        ConflictKind::FirstFollow => {
            first_follow::substitute_before(draft, conflict.head, &conflict.tokens, view, known)
        }
    }
}
