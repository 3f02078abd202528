//! Making a rule of some elements of one alternative, or of some alternatives of one choice.

use super::draft::{Body, Draft};
use super::{Purpose, Refusal};
use crate::grammar::{Node, Origin};

/// `first` and `last` are both elements or both alternatives, and have the same parent.
pub fn extract(draft: &mut Draft, first: Node, last: Node) -> Result<(), Refusal> {
    let span = |origins: Vec<Origin>| {
        let index = |node| origins.iter().position(|origin| origin.0 == Some(node));
        Some(index(first)?..=index(last)?)
    };
    for head in draft.heads() {
        let mut bodies = draft.bodies(head).to_vec();
        let alternatives = span(bodies.iter().map(|body| body.origin).collect());
        let elements = bodies.iter().enumerate().find_map(|(index, body)| {
            Some((index, span(body.uses.iter().map(|used| used.origin).collect())?))
        });
        if alternatives.is_none() && elements.is_none() {
            continue;
        }
        let rule = draft.add(head, Purpose::Extracted);
        if let Some(span) = alternatives {
            draft.set(rule, bodies.splice(span, [Body::of([rule])]).collect());
        } else if let Some((index, span)) = elements {
            draft.set(rule, vec![Body::of(bodies[index].uses.splice(span, [rule.into()]))]);
        }
        draft.set(head, bodies);
        return Ok(());
    }
    Err(Refusal::unfit("the selection is not a part of one rule"))
}
