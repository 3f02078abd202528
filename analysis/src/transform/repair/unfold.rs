//! Putting off a reduction, by writing out what it would reduce where that is used.

use itertools::Itertools;

use crate::grammar::{Node, Nonterminal};
use crate::transform::{Body, Draft, Purpose, Refusal, Use};

/// A repair that writes more alternatives than this is none that a person would make.
const MOST_NEW_BODIES: usize = 48;

/// False if that is not possible, or too much.
pub fn inline(
    draft: &mut Draft,
    rule: Nonterminal,
    uses: Option<&[Node]>,
) -> Result<bool, Refusal> {
    if draft.bodies(rule).iter().flat_map(Body::nonterminals).contains(&rule) {
        return Ok(false);
    }
    let is_wanted =
        |used: &Use| uses.is_none_or(|uses| used.origin.0.is_none_or(|it| uses.contains(&it)));
    let choices = draft.copy(rule).iter().cloned().map(Choice::Inlined).collect_vec();
    expand(draft, &choices, |used| used.symbol == rule.into() && is_wanted(used))
}

/// With `A → ε | a`, the alternative `x A y` becomes `x y | x A' y`, where `A' → a`.
pub fn unfold(draft: &mut Draft, rule: Nonterminal, index: usize) -> Result<bool, Refusal> {
    let mut others = draft.copy(rule).to_vec();
    let unfolded = others.remove(index);
    let is_recursive = others.iter().flat_map(Body::nonterminals).contains(&rule);
    if unfolded.nonterminals().contains(&rule) || (others.len() < 2 && !is_recursive) {
        return Ok(false);
    }
    let purpose = if unfolded.uses.is_empty() { Purpose::NonEmpty } else { Purpose::Others };
    let rest = draft.add(rule, purpose);
    draft.set(rest, others);
    // A start symbol stays, and must not bring the conflict back.
    draft.set(rule, vec![unfolded.clone(), Body::of([rest])]);
    expand(draft, &[Choice::Inlined(unfolded), Choice::Renamed(rest)], |used| {
        used.symbol == rule.into()
    })
}

/// What can take the place of a use.
enum Choice {
    Inlined(Body),
    Renamed(Nonterminal),
}

fn expand(
    draft: &mut Draft,
    choices: &[Choice],
    is_wanted: impl Fn(&Use) -> bool,
) -> Result<bool, Refusal> {
    let mut written = 0;
    for head in draft.heads() {
        let bodies = draft.bodies(head);
        if !bodies.iter().flat_map(|body| &body.uses).any(&is_wanted) {
            continue;
        }
        let mut expanded = Vec::new();
        for body in bodies.iter() {
            let mut variants = vec![body.clone()];
            for position in body.uses.iter().positions(&is_wanted).rev() {
                let pairs = choices.iter().cartesian_product(&variants);
                variants = pairs.map(|(choice, body)| choice.put_in(body, position)).collect();
                written += variants.len();
                if written > MOST_NEW_BODIES {
                    return Ok(false);
                }
            }
            expanded.extend(variants);
        }
        draft.spend(expanded.len())?;
        draft.set(head, expanded);
    }
    Ok(written > 0)
}

impl Choice {
    fn put_in(&self, body: &Body, position: usize) -> Body {
        match self {
            Self::Inlined(inner) => body.with_in_place(position, inner),
            Self::Renamed(rule) => {
                let mut renamed = body.clone();
                renamed.uses[position].symbol = (*rule).into();
                renamed
            }
        }
    }
}
