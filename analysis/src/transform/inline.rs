//! Putting a rule's alternatives in the place of its name.

use super::draft::{Draft, Use};
use super::{Purpose, Refusal};
use crate::grammar::{Node, Nonterminal};

/// Inlines `rule` at one `place`, or else everywhere, which needs that it does not use itself.
pub fn inline(draft: &mut Draft, rule: Nonterminal, place: Option<Node>) -> Result<(), Refusal> {
    let is_target =
        |used: &Use| used.symbol == rule.into() && place.is_none_or(|_| used.origin.0 == place);
    let (original, heads) = (draft.copy(rule), draft.heads());
    let mut changes = Vec::new();
    for head in heads {
        if !draft.bodies(head).iter().flat_map(|body| &body.uses).any(is_target) {
            continue;
        }
        let mut bodies = Vec::new();
        for body in draft.bodies(head).iter() {
            // In EBNF each use becomes a group. In BNF the alternatives are multiplied out.
            let mut variants = vec![body.with([])];
            for used in &body.uses {
                if !is_target(used) {
                    draft.spend(variants.len())?;
                    variants.iter_mut().for_each(|variant| variant.uses.push(*used));
                } else if draft.target.has_groups || original.len() == 1 {
                    draft.spend(super::draft::size(&original))?;
                    let group = draft.add(head, Purpose::Choice);
                    draft.set(group, original.to_vec());
                    variants.iter_mut().for_each(|variant| variant.uses.push(group.into()));
                } else {
                    for variant in std::mem::take(&mut variants) {
                        let position = variant.uses.len();
                        variants.extend(draft.substitute(&variant.then(rule), position)?);
                    }
                }
            }
            bodies.extend(variants);
        }
        changes.push((head, bodies));
    }
    changes.into_iter().for_each(|(head, bodies)| draft.set(head, draft.distinct(&bodies)));
    Ok(())
}
