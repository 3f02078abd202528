//! The left-corner transform of Rosenkrantz and Lewis, on one recursion only, as Moore proposed.
//!
//! `A/B` derives what is left of an `A` once a `B` has been read at its start. The result grows
//! with the number of entries times the size of the rules, where substitution can grow exponentially.

use index_vec::{IndexVec, index_vec};

use crate::grammar::Nonterminal;
use crate::ll::Recursion;
use crate::transform::draft::{self, Body, Draft};
use crate::transform::{Purpose, Refusal};

/// The rules that are needed for more than a step of their recursion.
pub fn entries(draft: &Draft, recursions: &[Recursion]) -> IndexVec<Nonterminal, bool> {
    let mut recursion_of = index_vec![None; draft.count()];
    for (index, recursion) in recursions.iter().enumerate() {
        recursion.members.iter().for_each(|&member| recursion_of[member] = Some(index));
    }
    let mut entries: IndexVec<_, _> = draft.heads().map(|head| draft.is_root(head)).collect();
    for head in draft.heads() {
        for body in draft.bodies(head).iter() {
            let is_step =
                body.first().is_some_and(|first| recursion_of[first] == recursion_of[head]);
            body.nonterminals().skip(usize::from(is_step)).for_each(|used| entries[used] = true);
        }
    }
    entries
}

/// The size of what [`eliminate`] would write.
pub fn size(draft: &Draft, members: &[Nonterminal], entries: &[Nonterminal]) -> usize {
    let all = members.iter().map(|&member| draft.bodies(member));
    entries.len() * all.map(|bodies| draft::size(&bodies) + bodies.len()).sum::<usize>()
}

pub fn eliminate(
    draft: &mut Draft,
    members: &[Nonterminal],
    entries: &[Nonterminal],
) -> Result<(), Refusal> {
    draft.spend(size(draft, members, entries))?;
    let old: Vec<_> = members.iter().map(|&member| draft.copy(member)).collect();
    let index_of = |head: Nonterminal| members.binary_search(&head).ok();
    for &entry in entries {
        let after: Vec<_> = members.iter().map(|_| draft.add(entry, Purpose::Tail)).collect();
        let (mut bases, mut steps) = (Vec::new(), vec![Vec::new(); members.len()]);
        for (bodies, &next) in old.iter().zip(&after) {
            for body in bodies.iter() {
                match body.first().and_then(index_of) {
                    Some(corner) => steps[corner].push(body.without_first(1).then(next)),
                    None => bases.push(body.clone().then(next)),
                }
            }
        }
        for ((&member, tail), mut bodies) in members.iter().zip(after).zip(steps) {
            bodies.extend((member == entry).then(Body::default));
            draft.set(tail, bodies);
        }
        draft.set(entry, bases);
    }
    Ok(())
}
