//! Making a rule of some elements of one alternative, or of some alternatives of one choice.

use itertools::Itertools;
use text_size::TextRange;

use crate::grammar::{Node, Origin};
use crate::ide::actions::action::ActionKind;
use crate::ide::actions::offer::{Offer, Rule};
use crate::ide::file::GrammarFile;
use crate::transform::{Body, Draft, Purpose, Refusal};

pub fn offer(rule: &Rule, range: TextRange) -> Option<Offer> {
    let (first, last) = selected(rule.file, range)?;
    let rewrite = rule.rewrite(move |draft, _| extract(draft, first, last));
    Some(Offer {
        kind: ActionKind::Extract,
        ..rule.offer("Extract the selection as a rule", rewrite)
    })
}

/// The first and the last of the siblings that a selection holds, if it holds nothing else.
///
/// They are elements of one alternative, or several alternatives, but not all that their rule has.
fn selected(file: &GrammarFile, range: TextRange) -> Option<(Node, Node)> {
    let source = &file.source;
    let item = file.tree.item_at(range.start())?;
    let rule =
        item.rule().filter(|_| !range.is_empty() && item.full_range().contains_range(range))?;
    let is_cut = |offset| {
        source
            .occurrence_at(offset)
            .is_some_and(|name| name.range.start() < offset && offset < name.range.end())
    };
    let is_inside = |node: Node| range.contains_range(source.nodes[node].range);
    let outermost = source
        .nodes_starting_in(range)
        .filter(|&node| is_inside(node) && !source.nodes[node].parent.is_some_and(is_inside))
        .collect_vec();
    let parent = outermost.iter().map(|&node| source.nodes[node].parent).all_equal_value().ok()?;
    let is_whole_rule = parent.is_none() && outermost.len() == rule.alternatives.len();
    if is_whole_rule
        || is_cut(range.start())
        || is_cut(range.end())
        || range.start() < item.range(rule.operator).end()
    {
        return None;
    }
    Some((*outermost.first()?, *outermost.last()?))
}

/// `first` and `last` are both elements or both alternatives, and have the same parent.
fn extract(draft: &mut Draft, first: Node, last: Node) -> Result<(), Refusal> {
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

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> a «b c» d\n",
        "Extract the selection as a rule",
        "S -> a X d\nX -> b c\n",
    );
}
