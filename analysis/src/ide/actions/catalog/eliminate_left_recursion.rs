//! Moving left recursion into a rule for the tail, or into a repetition.

use crate::ide::actions::offer::{Offer, Rule};
use crate::parser_class::Family;
use crate::transform::search::{self, Moves};
use crate::transform::{left_factor, left_recursion, levels};

pub fn offer(rule: &Rule) -> Offer {
    let rewrite = rule.rewrite(|draft, head| left_recursion::eliminate(draft, Some(head)));
    let title = format!("Eliminate left recursion in {}", rule.name());
    Offer { removes: Some(Family::Ll), is_sure: true, ..rule.offer(title, rewrite) }
}

/// Operators get their levels first, and what the elimination leaves is factored.
pub fn and_factor(rule: &Rule) -> Offer {
    let rewrite = rule.rewrite(|draft, head| {
        levels::split_where_sure(draft, Some(head));
        for member in draft.family(Some(head)) {
            left_recursion::eliminate(draft, Some(member))?;
        }
        left_factor::factor_written(draft, Some(head));
        search::remove_conflicts(draft, Some(head), Moves::All)
    });
    let title = match levels::sure_plan(rule.rules, rule.head) {
        Some(_) => {
            format!("Split {} into precedence levels, and eliminate left recursion", rule.name())
        }
        None => format!("Eliminate left recursion in {}, and left-factor", rule.name()),
    };
    Offer { removes: Some(Family::Ll), ..rule.offer(title, rewrite) }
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
