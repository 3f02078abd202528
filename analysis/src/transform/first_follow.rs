//! Resolving FIRST/FOLLOW: the nullable rule is substituted where the token follows it.
//!
//! That turns the conflict into one of FIRST/FIRST, which factoring may then remove.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::draft::{Body, Draft};
use super::view::{Known, View};
use super::{Purpose, Refusal};
use crate::grammar::{Nonterminal, Production};
use crate::sets::TerminalSet;

/// `A → α X β` becomes `A → α A'` and `A' → ξ β` for each `X → ξ`, where `β` brings `tokens` behind `nullable`.
pub(super) fn substitute_before(
    draft: &mut Draft,
    nullable: Nonterminal,
    tokens: &TerminalSet,
    view: &View,
    known: &mut Known,
) -> Result<(), Refusal> {
    for (production, position) in places(nullable, tokens, view, |work| draft.spend(work))? {
        let head = view.grammar.head(production);
        let index = view.grammar.productions_of(head).partition_point(|&other| other < production);
        let mut bodies = draft.bodies(head).to_vec();
        draft.spend(bodies.len())?;
        let body = &bodies[index];
        let rest = match known.rule_for(draft, view, &[body], position) {
            Some(rest) => rest,
            None => {
                let suffix = Body::of(body.uses[position..].to_vec());
                let (rest, substituted) =
                    (draft.add(head, Purpose::Rest), draft.substitute(&suffix, 0)?);
                draft.set(rest, substituted);
                known.learn(draft, rest, &[suffix]);
                rest
            }
        };
        bodies[index] =
            with_owner_at_end(draft, head, body.with(&body.uses[..position]).then(rest));
        draft.set(head, bodies);
    }
    Ok(())
}

/// With `args → ID R`, a body of `R` that ends in `ID R` can end in `args`.
fn with_owner_at_end(draft: &Draft, head: Nonterminal, body: Body) -> Body {
    let owner = draft.owner(head);
    match &*draft.bodies(owner) {
        [only]
            if owner != head
                && only.uses.len() > 1
                && only.first().is_none()
                && draft.keys(&body.uses).ends_with(&draft.keys(&only.uses)) =>
        {
            body.with(&body.uses[..body.uses.len() - only.uses.len()]).then(owner)
        }
        _ => body,
    }
}

/// Where one of `tokens` can come right after `nullable`, or after a rule that ends in it.
pub(super) fn places(
    nullable: Nonterminal,
    tokens: &TerminalSet,
    view: &View,
    mut spend: impl FnMut(usize) -> Result<(), Refusal>,
) -> Result<BTreeMap<Production, usize>, Refusal> {
    let View { grammar, sets, .. } = view;
    let uses = grammar.uses();
    let mut places = BTreeMap::new();
    let (mut seen, mut open) = (FxHashSet::from_iter([nullable]), vec![nullable]);
    while let Some(ending) = open.pop() {
        for &(production, position) in &uses[ending] {
            let (head, after) =
                (grammar.head(production), &grammar.body(production)[position + 1..]);
            spend(sets.left_corners(after).len())?;
            if sets.first_of(after).intersects(tokens) && view.rank(ending).is_some() {
                places.entry(production).or_insert(position);
            } else if sets.all_nullable(after)
                && sets.follow[head].intersects(tokens)
                && seen.insert(head)
            {
                open.push(head);
            }
        }
    }
    Ok(places)
}
