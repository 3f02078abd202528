//! Removing the alternatives that are written twice.

use crate::grammar::Nonterminal;
use crate::ide::actions::offer::{Offer, Rule};
use crate::transform::{Draft, Refusal};

pub fn offer(rule: &Rule) -> Offer {
    let title = format!("Remove the duplicate alternatives of {}", rule.name());
    Offer { is_sure: true, ..rule.offer(title, rule.rewrite(remove)) }
}

fn remove(draft: &mut Draft, owner: Nonterminal) -> Result<(), Refusal> {
    for head in draft.family(Some(owner)) {
        draft.set(head, draft.distinct(&draft.bodies(head)));
    }
    Ok(())
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> a | b | ‸a\n",
        "Remove the duplicate alternatives of `S`",
        "S -> a | b\n",
    );
}
