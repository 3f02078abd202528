//! Resolving FIRST/FOLLOW, by writing out a rule that can be empty together with what follows it.

use crate::ide::actions::offer::{Offer, Rule};
use crate::parser_class::Family;
use crate::transform::search::{self, Moves};

pub fn offer(rule: &Rule) -> Offer {
    let rewrite =
        rule.rewrite(|draft, head| search::remove_conflicts(draft, Some(head), Moves::All));
    let title = format!("Substitute what can be empty in {}, and left-factor", rule.name());
    Offer { removes: Some(Family::Ll), ..rule.offer(title, rewrite) }
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> A a b\nA -> a | ‸ε\n",
        "Substitute what can be empty in `A`, and left-factor",
        "S -> a S'\nS' -> a b | b\n",
    );
}
