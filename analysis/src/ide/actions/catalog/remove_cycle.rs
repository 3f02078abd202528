//! Removing the ways in which a rule derives just itself.

use crate::ide::actions::offer::{Offer, Rule};
use crate::transform::left_recursion;

pub fn offer(rule: &Rule) -> Offer {
    let title = format!("Remove the cycle in {}", rule.name());
    Offer { is_sure: true, ..rule.offer(title, rule.rewrite(left_recursion::remove_cycle)) }
}

#[test]
fn example() {
    crate::ide::actions::tests::example("S -> ‸S | a\n", "Remove the cycle in `S`", "S -> a\n");
}
