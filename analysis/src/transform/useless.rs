//! Removing the rules and alternatives that no sentence uses.

use super::Refusal;
use super::draft::Draft;
use crate::sets;

pub fn remove(draft: &mut Draft) -> Result<(), Refusal> {
    let grammar = draft.grammar();
    let useful = sets::without_useless(&grammar);
    let start = draft.base.start;
    if !sets::productive(&grammar, |_, _| false)[start] {
        let name = draft.name(start);
        return Err(Refusal::unfit(format!("{name} never ends, so no rule would be left")));
    }
    for head in draft.heads() {
        let is_useful = |rule| !useful.productions_of(rule).is_empty();
        let mut bodies = draft.bodies(head).to_vec();
        bodies.retain(|body| is_useful(head) && body.nonterminals().all(is_useful));
        draft.set(head, bodies);
    }
    Ok(())
}
