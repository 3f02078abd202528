//! Giving each level of precedence a rule of its own.

use crate::ide::actions::offer::{Offer, Rewrite, Rule};
use crate::ide::print::Manner;
use crate::parser_class::Family;
use crate::transform::{levels, operators};

pub fn offer(rule: &Rule) -> Option<Offer> {
    operators::find(rule.rules, rule.head)?;
    let obstacle = levels::plan(rule.rules, rule.head).err();
    let manner = Manner { regroups: true, ..Manner::default() };
    let rewrite =
        Rewrite { obstacle, manner, keeps_precedence: true, ..rule.rewrite(levels::split) };
    let offer = rule.offer(format!("Split {} into precedence levels", rule.name()), rewrite);
    Some(Offer { removes: Some(Family::Lr), ..offer })
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "E -> E ‸+ E | E * E | n\n",
        "Split `E` into precedence levels (adds 1 LL(1) conflict)",
        "E -> E + T | T\nT -> T * F | F\nF -> n\n",
    );
}
