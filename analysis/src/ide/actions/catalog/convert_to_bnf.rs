//! From EBNF to BNF: each group becomes a rule, and equal groups share one.

use rustc_hash::FxHashMap;

use crate::grammar::{ElementKind, Nonterminal, Repeat, has_groups};
use crate::ide::actions::offer::{Offer, Rewrite, Rule};
use crate::ide::print::Manner;
use crate::transform::{Body, Draft, Kind, Purpose, Refusal};

pub fn for_one_rule(rule: &Rule) -> Option<Offer> {
    let title = format!("Convert {} to BNF", rule.name());
    has_groups(rule.alternatives()).then(|| offer(rule, title, Some(rule.head)))
}

pub fn for_all_rules(rule: &Rule) -> Option<Offer> {
    let mut others = rule.rules.rules.iter_enumerated().filter(|(other, _)| *other != rule.head);
    (has_groups(rule.alternatives()) && others.any(|(_, choice)| has_groups(choice)))
        .then(|| offer(rule, "Convert all rules to BNF".to_owned(), None))
}

fn offer(rule: &Rule, title: String, owner: Option<Nonterminal>) -> Offer {
    let rewrite = rule.rewrite(move |draft, _| convert(draft, owner));
    rule.offer(
        title,
        Rewrite { manner: Manner { removes_groups: true, ..Manner::default() }, ..rewrite },
    )
}

fn convert(draft: &mut Draft, owner: Option<Nonterminal>) -> Result<(), Refusal> {
    let family = draft.family(owner);
    let mut shared = FxHashMap::default();
    for &head in &family {
        let mut bodies = draft.bodies(head).to_vec();
        for used in bodies.iter_mut().flat_map(|body| &mut body.uses) {
            used.symbol = *shared.entry(draft.key(used)).or_insert(used.symbol);
        }
        draft.set(head, bodies);
    }
    for &head in &family {
        let Kind::Group { element: Some(element), .. } = draft.kind(head) else { continue };
        match element.kind {
            ElementKind::Group(Repeat::Optional, _) => draft.promote(head, Purpose::Option),
            ElementKind::Group(Repeat::ZeroOrMore | Repeat::OneOrMore, _) => list(draft, head),
            _ => draft.promote(head, Purpose::Choice),
        }
    }
    Ok(())
}

/// Writes out the loop `head`, whose first body is a round and the rounds after it.
fn list(draft: &mut Draft, head: Nonterminal) {
    let first = &draft.bodies(head)[0];
    let (Some(round), Some(more)) = (first.first(), first.last()) else { return };
    let rounds = draft.bodies(round);
    draft.promote(head, Purpose::List);
    draft.promote(more, Purpose::List);
    if draft.target.is_bottom_up {
        let again =
            rounds.iter().map(|round| round.with([&[head.into()], &round.uses[..]].concat()));
        let ends = if more == head { vec![Body::default()] } else { rounds.to_vec() };
        draft.set(head, ends.into_iter().chain(again).collect());
    } else {
        let again: Vec<_> = rounds.iter().map(|round| round.clone().then(more)).collect();
        draft.set(head, again.clone());
        draft.set(more, [again, vec![Body::default()]].concat());
    }
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "‸s ::= \"a\"? \"b\"\n",
        "Convert `s` to BNF",
        "s ::= s_opt \"b\"\ns_opt ::= \"a\" | ε\n",
    );
}
