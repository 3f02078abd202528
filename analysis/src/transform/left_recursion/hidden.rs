//! Bringing hidden left recursion to the front: with `N → n | ε`, `S → N S x` is `S → n S x | S x`.

use rustc_hash::FxHashMap;

use super::non_empty::NonEmpty;
use crate::grammar::Grammar;
use crate::ll::Recursion;
use crate::transform::Refusal;
use crate::transform::draft::{Body, Draft};

/// Returns whether anything was hidden.
pub fn expose(
    draft: &mut Draft,
    grammar: &Grammar,
    recursions: &[Recursion],
    non_empty: &mut NonEmpty,
) -> Result<bool, Refusal> {
    let mut changes = Vec::new();
    for recursion in recursions {
        // Of several corners in one production, the last one stays in the map.
        let hidden = recursion.corners.iter().filter(|corner| corner.position > 0);
        let hidden: FxHashMap<_, _> =
            hidden.map(|corner| (corner.production, corner.position)).collect();
        for &member in recursion.members.iter().filter(|_| !hidden.is_empty()) {
            let mut bodies = Vec::new();
            for (body, production) in
                draft.bodies(member).iter().zip(grammar.productions_of(member))
            {
                let position = hidden.get(production).copied().unwrap_or(0);
                bodies.extend(non_empty.split(draft, body, 0, position)?);
                bodies.push(body.without_first(position));
            }
            changes.push((member, bodies));
        }
    }
    let was_hidden = !changes.is_empty();
    for (member, bodies) in changes {
        // A member that hid another has all but ε in its version now, and need not say it twice.
        match non_empty.version_of(member) {
            Some(version) => draft.set(member, vec![Body::of([version]), Body::default()]),
            None => draft.set(member, bodies),
        }
    }
    Ok(was_hidden)
}
