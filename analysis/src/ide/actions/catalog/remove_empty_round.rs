//! Making each round of a repetition such as `(x?)*` read a token.

use crate::ide::actions::offer::{Offer, Rule};
use crate::parser_class::Family;
use crate::transform::left_recursion;

pub fn offer(rule: &Rule) -> Option<Offer> {
    // Such a repetition is a cycle among the rule's helpers.
    let symbols = &rule.facts.ll_grammar().symbols;
    let mut firsts = rule.facts.cycles().iter().map(|cycle| cycle.members[0]);
    firsts.find(|&first| first != rule.head && symbols.owner(first) == rule.head)?;
    let title = format!("Take the empty round out of the repetition in {}", rule.name());
    let offer = rule.offer(title, rule.rewrite(left_recursion::remove_cycle));
    Some(Offer { removes: Some(Family::Ll), is_sure: true, ..offer })
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "s ::= ‸(\"a\"?)* \"b\"\n",
        "Take the empty round out of the repetition in `s`",
        "s ::= \"a\"* \"b\"\n",
    );
}
