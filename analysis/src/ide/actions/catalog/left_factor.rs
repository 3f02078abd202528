//! Putting off a choice until after what its alternatives share.

use itertools::Itertools;

use crate::grammar::{Alternative, ElementKind, Nonterminal};
use crate::ide::actions::offer::{Offer, Rule};
use crate::parser_class::Family;
use crate::transform::left_factor::factor_written;
use crate::transform::search::{self, Moves};
use crate::transform::{Draft, Refusal};

pub fn offer(rule: &Rule) -> Offer {
    let rewrite = rule.rewrite(|draft, head| steps(draft, Some(head)));
    Offer {
        removes: Some(Family::Ll),
        ..rule.offer(format!("Left-factor {}", rule.name()), rewrite)
    }
}

pub fn refactoring(rule: &Rule) -> Option<Offer> {
    has_common_prefix(rule.alternatives()).then(|| offer(rule))
}

/// Factors what is written alike, and through nonterminals where that removes conflicts.
pub fn steps(draft: &mut Draft, owner: Option<Nonterminal>) -> Result<(), Refusal> {
    factor_written(draft, owner);
    search::remove_conflicts(draft, owner, Moves::Factoring)
}

/// Whether two different alternatives of a rule, or of a group in it, start alike.
fn has_common_prefix(choice: &[Alternative]) -> bool {
    let distinct = choice.iter().map(|alternative| &alternative.elements).unique();
    let mut elements = choice.iter().flat_map(|alternative| &alternative.elements);
    !distinct.filter_map(|elements| elements.first()).all_unique()
        || elements.any(|element| {
            matches!(&element.kind, ElementKind::Group(_, group) if has_common_prefix(group))
        })
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> ‸a b | a c\n",
        "Left-factor `S`",
        "S -> a S'\nS' -> b | c\n",
    );
}
