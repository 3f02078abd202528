//! The steps that a repair is made of. Each keeps the language of every rule.

use itertools::Itertools;

use super::{derives, lists, unfold};
use crate::grammar::{Node, Nonterminal, Symbol};
use crate::transform::{Body, Draft, Purpose, Refusal};

/// Its rules have the numbers of the draft that it was proposed for.
#[derive(Clone, Debug)]
pub enum Step {
    /// Puts the alternatives of a rule in the place of these uses, or of all.
    Inline {
        head: Nonterminal,
        uses: Option<Vec<Node>>,
    },
    /// Puts one alternative in the place of every use, beside a rule for the others.
    Unfold {
        head: Nonterminal,
        index: usize,
    },
    /// Makes a list recurse on its other side.
    Turn(Nonterminal),
    /// Puts the separator of a list on the other side of its items.
    MoveSeparator(Nonterminal),
    /// Makes a list of lists a list of their items.
    Flatten {
        outer: Nonterminal,
        inner: Nonterminal,
    },
    /// Makes a list of `A → A A | …`.
    Unjoin(Nonterminal),
    /// Deletes an alternative that the others derive.
    Delete {
        head: Nonterminal,
        index: usize,
    },
    Merge {
        gone: Nonterminal,
        kept: Nonterminal,
    },
    /// Puts one empty rule in the place of some mid-rule actions.
    ShareAction(Vec<Nonterminal>),
}

impl Step {
    /// Fails if the step does not apply, and the draft is then of no use.
    pub fn apply(&self, draft: &mut Draft) -> Result<(), Refusal> {
        let applies = match *self {
            Self::Inline { head, ref uses } => unfold::inline(draft, head, uses.as_deref())?,
            Self::Unfold { head, index } => unfold::unfold(draft, head, index)?,
            Self::Turn(head) => lists::turn(draft, head).is_some(),
            Self::MoveSeparator(head) => lists::move_separator(draft, head).is_some(),
            Self::Flatten { outer, inner } => lists::flatten(draft, outer, inner).is_some(),
            Self::Unjoin(head) => lists::unjoin(draft, head).is_some(),
            Self::Delete { head, index } => delete(draft, head, index)?,
            Self::Merge { gone, kept } => merge(draft, gone, kept),
            Self::ShareAction(ref actions) => share(draft, actions),
        };
        if !applies {
            return Err(Refusal::unfit("this repair no longer applies"));
        }
        draft.prune();
        Ok(())
    }
}

fn delete(draft: &mut Draft, head: Nonterminal, index: usize) -> Result<bool, Refusal> {
    let Some(used) = derives::without_itself(draft, head, index)? else { return Ok(false) };
    // Their actions will run where those of the deleted alternative did.
    used.into_iter().for_each(|rule| _ = draft.copy(rule));
    let mut bodies = draft.bodies(head).to_vec();
    bodies.remove(index);
    draft.set(head, bodies);
    Ok(true)
}

fn merge(draft: &mut Draft, gone: Nonterminal, kept: Nonterminal) -> bool {
    let same = |symbol: Symbol| if symbol == gone.into() { kept.into() } else { symbol };
    let shape = |head| {
        let shape =
            |body: &Body| (draft.keys(&body.uses).into_iter().map(same).collect_vec(), body.prec);
        draft.bodies(head).iter().map(shape).sorted().collect_vec()
    };
    let is_equal =
        draft.bodies(gone).len() == draft.bodies(kept).len() && shape(gone) == shape(kept);
    if !is_equal || draft.is_root(gone) {
        return false;
    }
    replace(draft, &[gone], kept);
    draft.merged.push((gone, kept));
    true
}

fn share(draft: &mut Draft, actions: &[Nonterminal]) -> bool {
    let shared = draft.add(actions[0], Purpose::Action);
    draft.set(shared, draft.bodies(actions[0]).to_vec());
    replace(draft, actions, shared);
    true
}

fn replace(draft: &mut Draft, old: &[Nonterminal], new: Nonterminal) {
    let is_old = |symbol: Symbol| symbol.nonterminal().is_some_and(|it| old.contains(&it));
    for head in draft.heads() {
        let bodies = draft.bodies(head);
        if bodies.iter().flat_map(|body| &body.uses).any(|used| is_old(used.symbol)) {
            let mut bodies = bodies.to_vec();
            let uses = bodies.iter_mut().flat_map(|body| &mut body.uses);
            uses.filter(|used| is_old(used.symbol)).for_each(|used| used.symbol = new.into());
            draft.set(head, draft.distinct(&bodies));
        }
    }
}
