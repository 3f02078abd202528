//! Removing a cycle. Rules that derive just one another have one language, so one can speak for all.

use rustc_hash::FxHashSet;

use super::non_empty::NonEmpty;
use crate::grammar::Grammar;
use crate::ll::Recursion;
use crate::transform::Refusal;
use crate::transform::draft::{Body, Draft};

/// No step of the cycle may be hidden.
pub fn merge(
    draft: &mut Draft,
    grammar: &Grammar,
    cycle: &Recursion,
    non_empty: &mut NonEmpty,
) -> Result<(), Refusal> {
    let steps: FxHashSet<_> = cycle.corners.iter().map(|corner| corner.production).collect();
    let mut bodies = Vec::new();
    for &member in &cycle.members {
        for (body, production) in draft.bodies(member).iter().zip(grammar.productions_of(member)) {
            if steps.contains(production) {
                // `A → B N` adds something only where `N` is not empty.
                bodies.extend(non_empty.split(draft, body, 1, body.uses.len())?);
            } else {
                bodies.push(body.clone());
            }
        }
    }
    if bodies.is_empty() {
        return Err(super::endless(draft, cycle));
    }
    let speaker = cycle.members[0];
    draft.set(speaker, draft.distinct(&bodies));
    for &other in &cycle.members[1..] {
        draft.set(other, vec![Body::of([speaker])]);
    }
    Ok(())
}
