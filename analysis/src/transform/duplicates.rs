//! Removing the alternatives that are written twice.

use super::Refusal;
use super::draft::Draft;
use crate::grammar::Nonterminal;

pub fn remove(draft: &mut Draft, owner: Nonterminal) -> Result<(), Refusal> {
    for head in draft.family(Some(owner)) {
        draft.set(head, draft.distinct(&draft.bodies(head)));
    }
    Ok(())
}
