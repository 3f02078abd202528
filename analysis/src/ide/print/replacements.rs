//! Which new alternative replaces which written one, and so gets its comments.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Alternative, ElementKind, Node, Nonterminal, Origin, RuleSet, SourceMap};

/// An alternative of the new grammar: its head, and its index there.
pub type Place = (Nonterminal, usize);

/// The replacement of each written alternative that has one, among the alternatives of `heads`.
pub fn find(
    source: &SourceMap,
    before: &RuleSet,
    after: &RuleSet,
    heads: &[Nonterminal],
) -> FxHashMap<Node, Place> {
    let places = |head: Nonterminal| {
        after.rules[head].iter().enumerate().map(move |(at, one)| ((head, at), one))
    };
    let all = || heads.iter().flat_map(|&head| places(head));
    let mut replacements = FxHashMap::default();
    let mut claim = |origin: Origin, place| {
        if let Some(written) = origin.0.and_then(|node| source.ancestors(node).last()) {
            replacements.entry(written).or_insert(place);
        }
    };
    // The first match wins: the same alternative in its own rule, then in another rule, then a part of it.
    for (place, one) in all() {
        if one.origin.0.is_some_and(|node| source.nodes[node].owner == place.0) {
            claim(one.origin, place);
        }
    }
    all().for_each(|(place, one)| claim(one.origin, place));
    all().for_each(|(place, one)| for_each_origin(one, &mut |origin| claim(origin, place)));
    // An alternative without a match so far was merged with an equal alternative, or with one that starts alike.
    for &head in heads.iter().filter(|head| head.index() < before.rules.len()) {
        for length in [usize::MAX, 1] {
            let start =
                |one: &Alternative| one.elements.iter().take(length).cloned().collect::<Vec<_>>();
            let alike: FxHashMap<_, _> =
                places(head).rev().map(|(place, one)| (start(one), place)).collect();
            for one in &before.rules[head] {
                if let Some(&place) = alike.get(&start(one)) {
                    claim(one.origin, place);
                }
            }
        }
    }
    replacements
}

/// The written alternatives that are now one of several in a new group, each with the place of that.
pub fn in_groups(after: &RuleSet, heads: &[Nonterminal]) -> FxHashSet<(Node, Place)> {
    let mut found = FxHashSet::default();
    for &head in heads {
        for (index, alternative) in after.rules[head].iter().enumerate() {
            let mut open = Vec::from_iter(&alternative.elements);
            while let Some(element) = open.pop() {
                let (ElementKind::Group(_, group), None) = (&element.kind, element.origin.0) else {
                    continue;
                };
                let nodes = group.iter().filter_map(|one| one.origin.0).filter(|_| group.len() > 1);
                found.extend(nodes.map(|node| (node, (head, index))));
                open.extend(group.iter().flat_map(|one| &one.elements));
            }
        }
    }
    found
}

fn for_each_origin(alternative: &Alternative, visit: &mut impl FnMut(Origin)) {
    visit(alternative.origin);
    for element in &alternative.elements {
        visit(element.origin);
        if let ElementKind::Group(_, group) = &element.kind {
            group.iter().for_each(|inner| for_each_origin(inner, visit));
        }
    }
}
