//! Moving left recursion into a rule for the tail, or into a repetition.

use crate::ide::actions::offer::{Offer, Rule};
use crate::parser_class::Family;
use crate::transform::left_recursion;

pub fn offer(rule: &Rule) -> Offer {
    let rewrite = rule.rewrite(|draft, head| left_recursion::eliminate(draft, Some(head)));
    let title = format!("Eliminate left recursion in {}", rule.name());
    Offer { removes: Some(Family::Ll), is_sure: true, ..rule.offer(title, rewrite) }
}

pub fn refactoring(rule: &Rule) -> Option<Offer> {
    let mut members = rule.facts.left_recursion().iter().flat_map(|it| &it.members);
    members.any(|&member| member == rule.head).then(|| offer(rule))
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "E -> ‸E + n | n\n",
        "Eliminate left recursion in `E`",
        "E -> n E'\nE' -> + n E' | ε\n",
    );
}
