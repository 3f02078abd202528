//! From a range of text to the pieces of grammar in it.

use itertools::Itertools;
use text_size::TextRange;

use crate::grammar::{Node, SourceMap};
use crate::ide::Analysis;

/// The nodes that start in `range`, in order.
fn starting_in(source: &SourceMap, range: TextRange) -> impl Iterator<Item = Node> + '_ {
    let first = source.nodes.raw.partition_point(|node| node.range.start() < range.start());
    let all = (first..source.nodes.len()).map(Node::new);
    all.take_while(move |&node| source.nodes[node].range.start() <= range.end())
}

/// The innermost node with just this range.
pub fn element_at(source: &SourceMap, range: TextRange) -> Option<Node> {
    starting_in(source, range).filter(|&node| source.nodes[node].range == range).last()
}

/// The first and the last of the siblings that a selection holds, if it holds nothing else.
///
/// They are elements of one alternative, or several alternatives, but not all that their rule has.
pub fn nodes(analysis: &Analysis, range: TextRange) -> Option<(Node, Node)> {
    let source = &analysis.source;
    let item = analysis.tree.item_at(range.start())?;
    let rule =
        item.rule().filter(|_| !range.is_empty() && item.full_range().contains_range(range))?;
    let is_cut = |offset| {
        source
            .occurrence_at(offset)
            .is_some_and(|name| name.range.start() < offset && offset < name.range.end())
    };
    let is_inside = |node: Node| range.contains_range(source.nodes[node].range);
    let outermost = starting_in(source, range)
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
