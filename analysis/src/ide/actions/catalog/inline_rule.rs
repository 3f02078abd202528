//! Putting a rule's alternatives in the place of its name.

use itertools::Itertools;
use text_size::TextRange;

use crate::grammar::{Node, Nonterminal, Role};
use crate::ide::actions::action::ActionKind;
use crate::ide::actions::offer::{Offer, Rule};
use crate::transform::{self, Draft, Purpose, Refusal, Use};

/// On a use, that one. On the head, all of them, if the rule can go then.
pub fn offer(around: &Rule, range: TextRange) -> Option<Offer> {
    let (file, source) = (around.file, &around.file.source);
    let name = source.occurrence_at(range.start()).filter(|it| it.range.contains_range(range))?;
    let rule = Rule::of(file, name.symbol.nonterminal()?)?;
    let uses = source.occurrences_of(name.symbol).filter(|it| it.role == Role::Body).collect_vec();
    let is_recursive = uses.iter().any(|it| file.rule_at(it.range) == Some(rule.head));
    let (extent, place) = match name.role {
        Role::Head if is_recursive || uses.is_empty() || rule.rules.is_start(rule.head) => {
            return None;
        }
        Role::Head => ("everywhere", None),
        _ => {
            let nodes = source.nodes_starting_in(name.range);
            ("here", Some(nodes.filter(|&node| source.nodes[node].range == name.range).last()?))
        }
    };
    let mut rewrite = rule.rewrite(move |draft, head| inline(draft, head, place));
    rewrite.rules.extend(place.map(|_| around.head));
    let offer = rule.offer(format!("Inline {} {extent}", rule.name()), rewrite);
    Some(Offer { kind: ActionKind::Inline, ..offer })
}

/// Inlines `rule` at one `place`, or else everywhere, which needs that it does not use itself.
fn inline(draft: &mut Draft, rule: Nonterminal, place: Option<Node>) -> Result<(), Refusal> {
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
                    draft.spend(transform::size(&original))?;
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

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> ‸A c\nA -> a | b\n",
        "Inline `A` here",
        "S -> a c | b c\n",
    );
}
