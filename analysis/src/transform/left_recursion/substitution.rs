//! Paull's method: substitute earlier members until the recursion is direct, then move it to a tail.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::Nonterminal;
use crate::transform::draft::{Body, Draft, size};
use crate::transform::{Purpose, Refusal};

/// Returns false, and changes nothing, if the result would have more than `most` symbols.
pub fn eliminate_within(
    draft: &mut Draft,
    members: &[Nonterminal],
    most: usize,
) -> Result<bool, Refusal> {
    let (savepoint, first_new) = (draft.savepoint(members), draft.count());
    // The search for what to substitute is charged too, so it gets some room.
    let spare = draft.allowance.saturating_sub(4 * most);
    draft.allowance -= spare;
    let outcome = eliminate(draft, members);
    draft.allowance += spare;
    let rules = members.iter().copied().chain((first_new..draft.count()).map(Nonterminal::new));
    match outcome {
        Ok(()) if rules.map(|head| size(&draft.bodies(head))).sum::<usize>() <= most => Ok(true),
        Ok(()) | Err(Refusal::Limit) => {
            draft.roll_back(savepoint);
            Ok(false)
        }
        Err(refusal) => Err(refusal),
    }
}

fn eliminate(draft: &mut Draft, members: &[Nonterminal]) -> Result<(), Refusal> {
    let mut earlier = FxHashSet::default();
    for &head in members {
        let leading_back = leading_back(draft, head, &earlier)?;
        let mut open = draft.bodies(head).iter().rev().cloned().collect_vec();
        let mut bodies = Vec::new();
        while let Some(body) = open.pop() {
            if body.first().is_some_and(|first| leading_back.contains(&first)) {
                open.extend(draft.substitute(&body, 0)?.into_iter().rev());
            } else {
                bodies.push(body);
            }
        }
        eliminate_direct(draft, head, bodies);
        earlier.insert(head);
    }
    Ok(())
}

/// The earlier members by which `head` can start with itself. Only those need to be substituted.
fn leading_back(
    draft: &mut Draft,
    head: Nonterminal,
    earlier: &FxHashSet<Nonterminal>,
) -> Result<FxHashSet<Nonterminal>, Refusal> {
    let mut starting_with = FxHashMap::from_iter([(head, Vec::new())]);
    let mut open = vec![head];
    while let Some(member) = open.pop() {
        let bodies = draft.bodies(member);
        draft.spend(bodies.len())?;
        let firsts = bodies.iter().filter_map(Body::first);
        for first in firsts.filter(|first| *first == head || earlier.contains(first)) {
            let users = starting_with.entry(first).or_insert_with(|| {
                open.push(first);
                Vec::new()
            });
            users.push(member);
        }
    }
    let mut found = FxHashSet::default();
    open.push(head);
    while let Some(member) = open.pop() {
        open.extend(
            starting_with[&member].iter().filter(|&&user| user != head && found.insert(user)),
        );
    }
    Ok(found)
}

/// `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.
fn eliminate_direct(draft: &mut Draft, head: Nonterminal, bodies: Vec<Body>) {
    if bodies.iter().all(|body| body.first() != Some(head)) {
        return draft.set(head, bodies);
    }
    let (rounds, bases): (Vec<Body>, Vec<Body>) =
        draft.distinct(&bodies).into_iter().partition(|body| body.first() == Some(head));
    let tail = draft.add(head, Purpose::Tail);
    // Where ε is the only base, it is the same alternative that ends the tail.
    let end = match &bases[..] {
        [only] if only.uses.is_empty() => only.clone(),
        _ => Body::default(),
    };
    let rounds = rounds.iter().map(|round| round.without_first(1).then(tail));
    draft.set(tail, rounds.chain([end]).collect());
    draft.set(head, bases.into_iter().map(|base| base.then(tail)).collect());
}
