//! Eliminating left recursion of every kind, in the rules that take part in it.
//!
//! Recursion that hides behind empty symbols is brought to the front, and cycles are merged. After
//! that each recursive alternative starts with a member and goes on with something that is not
//! empty, which is what both substitution and the left-corner transform need.

mod cycles;
mod hidden;
mod left_corner;
mod non_empty;
mod substitution;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::non_empty::{NonEmpty, Versions};
use super::Refusal;
use super::draft::{Body, Draft, Kind};
use super::view::View;
use crate::grammar::Nonterminal;
use crate::ll::{self, Recursion};
use crate::sets;

/// A non-empty version of a rule can be recursive in its turn, so preparing takes a few rounds.
const MOST_ROUNDS: usize = 50;

/// Substitution gives what textbooks show, so it wins unless it has this many symbols more.
const TEXTBOOK_BONUS: usize = 16;

/// Eliminates the left recursion that `head` takes part in, or for `None` all that can be.
pub fn eliminate(draft: &mut Draft, head: Option<Nonterminal>) -> Result<(), Refusal> {
    let recursions = prepare(draft, head, false)?;
    let mut other = draft.clone();
    eliminate_all(draft, &recursions, Order::Written)?;
    // Textbooks substitute in the order of the text. The other order often makes inner rules unused.
    if recursions.iter().any(|recursion| recursion.members.len() > 1)
        && eliminate_all(&mut other, &recursions, Order::EntriesLast).is_ok()
        && View::of(&other)?.conflicts.len() < View::of(draft)?.conflicts.len()
    {
        *draft = other;
    }
    Ok(draft.stop.check()?)
}

/// In which order the members of a recursion are substituted into one another.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Written,
    EntriesLast,
}

fn eliminate_all(draft: &mut Draft, recursions: &[Recursion], order: Order) -> Result<(), Refusal> {
    let is_entry = left_corner::entries(draft, recursions);
    for Recursion { members, .. } in recursions {
        let entries = members.iter().copied().filter(|&member| is_entry[member]).collect_vec();
        let most = left_corner::size(draft, members, &entries) + TEXTBOOK_BONUS;
        // Groups go first, from the inside out, so that the recursion ends up in the rule around them.
        let (groups, mut rules): (Vec<_>, Vec<_>) =
            members.iter().partition(|&&member| matches!(draft.kind(member), Kind::Group { .. }));
        rules.sort_by_key(|&rule| order == Order::EntriesLast && is_entry[rule]);
        let ordered = groups.into_iter().rev().chain(rules).collect_vec();
        if !substitution::eliminate_within(draft, &ordered, most)? {
            left_corner::eliminate(draft, members, &entries)?;
        }
    }
    draft.prune();
    Ok(())
}

/// Removes the ways in which `head` derives just itself, and leaves other left recursion.
pub fn remove_cycle(draft: &mut Draft, head: Nonterminal) -> Result<(), Refusal> {
    prepare(draft, Some(head), true).map(drop)
}

/// Takes out hidden recursion and cycles, and gives the recursions that are left.
fn prepare(
    draft: &mut Draft,
    head: Option<Nonterminal>,
    only_cycles: bool,
) -> Result<Vec<Recursion>, Refusal> {
    let first_new = draft.count();
    let mut owners = FxHashSet::from_iter(head);
    let mut versions = Versions::default();
    for _ in 0..MOST_ROUNDS {
        draft.stop.check()?;
        let grammar = draft.grammar();
        let nullable = sets::nullable(&grammar);
        let mut cycles = ll::cycles(&grammar, &nullable);
        let mut recursions =
            if only_cycles { cycles.clone() } else { ll::left_recursion(&grammar, &nullable) };
        let is_concerned = |member: &Nonterminal| {
            head.is_none() || member.index() >= first_new || owners.contains(&draft.owner(*member))
        };
        recursions.retain(|recursion| recursion.members.iter().any(is_concerned));
        let members = recursions.iter().flat_map(|recursion| &recursion.members);
        owners.extend(members.filter(|&&member| matches!(draft.kind(member), Kind::Written)));

        let mut non_empty = NonEmpty::new(&grammar, &nullable, &mut versions);
        if !hidden::expose(draft, &grammar, &recursions, &mut non_empty)? {
            let hopeless =
                recursions.extract_if(.., |one| !only_cycles && !has_way_out(draft, one));
            if let Some(recursion) = hopeless.last().filter(|_| head.is_some()) {
                return Err(endless(draft, &recursion));
            }
            let members: FxHashSet<_> = recursions.iter().flat_map(|one| &one.members).collect();
            cycles.retain(|cycle| members.contains(&cycle.members[0]));
            if cycles.is_empty() {
                return Ok(recursions);
            }
            for cycle in &cycles {
                cycles::merge(draft, &grammar, cycle, &mut non_empty)?;
            }
        }
        draft.prune();
    }
    Err(Refusal::Limit)
}

/// Whether some alternative is not recursive. Without one, no alternative would be left to write.
fn has_way_out(draft: &Draft, recursion: &Recursion) -> bool {
    let is_member = |used: Nonterminal| recursion.members.binary_search(&used).is_ok();
    let leaves = |body: &Body| !body.first().is_some_and(is_member);
    recursion.members.iter().any(|&member| draft.bodies(member).iter().any(leaves))
}

fn endless(draft: &Draft, recursion: &Recursion) -> Refusal {
    let name = draft.name(recursion.members[0]);
    Refusal::unfit(format!("{name} has no alternative that ends the recursion"))
}
