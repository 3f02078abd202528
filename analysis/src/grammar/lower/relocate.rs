//! Moving a source map through an edit that leaves the rules as they were, such as one in a comment.

use std::sync::Arc;

use text_size::TextRange;

use super::{Naming, lower_items};
use crate::grammar::{Occurrence, SourceMap};
use crate::syntax::{ItemKind, Placed, SyntaxTree};

/// The source map of `new`, if it is plain from the reparsed items alone that its rule set is that of `old`.
///
/// Both must have the same `naming`.
pub fn relocate(
    map: &SourceMap,
    old: &SyntaxTree,
    new: &SyntaxTree,
    naming: &Naming,
) -> Option<SourceMap> {
    let has_findings =
        !map.notes.is_empty() || !map.undefined.is_empty() || map.guessed_start.is_some();
    if has_findings || naming.lower.is_some() || old.items.len() != new.items.len() {
        return None;
    }
    let mut moved = map.clone();
    let (mut nodes, mut occurrences) =
        (moved.nodes.as_raw_slice_mut(), moved.occurrences.as_mut_slice());
    for (before, after) in old.items.iter().zip(&new.items) {
        let end = before.full_range().end();
        // An empty alternative can sit at the very end of its item.
        let node_count = nodes.iter().take_while(|node| node.range.start() <= end).count();
        let occurrence_count =
            occurrences.iter().take_while(|occurrence| occurrence.range.start() < end).count();
        let nodes = nodes.split_off_mut(..node_count)?.iter_mut().map(|node| &mut node.range);
        let ranges = nodes.chain(
            occurrences
                .split_off_mut(..occurrence_count)?
                .iter_mut()
                .map(|occurrence| &mut occurrence.range),
        );
        if Arc::ptr_eq(&before.item, &after.item)
            || old.text[before.full_range()] == new.text[after.full_range()]
                && before.item == after.item
        {
            ranges.for_each(|range| *range = *range - before.offset + after.offset);
        } else {
            ranges
                .zip(ranges_if_alike((old, before), (new, after), naming)?)
                .for_each(|(range, fresh)| *range = fresh);
        }
    }
    Some(moved)
}

/// The ranges of the nodes and then the occurrences of the second item, if it says what the first does.
fn ranges_if_alike(
    before: (&SyntaxTree, &Placed),
    after: (&SyntaxTree, &Placed),
    naming: &Naming,
) -> Option<Vec<TextRange>> {
    let [before, after] = [before, after].map(|(tree, item)| {
        let (rules, map) = lower_items(tree, std::slice::from_ref(item), naming, None);
        let written = |occurrence: &Occurrence| {
            (&tree.text[occurrence.range], occurrence.form, occurrence.role)
        };
        let names: Vec<_> = map.occurrences.iter().map(written).collect();
        (!matches!(item.kind, ItemKind::Directive(_))).then_some((rules, names, map))
    });
    let ((old_rules, old_names, _), (rules, names, map)) = (before?, after?);
    let ranges = map
        .nodes
        .iter()
        .map(|node| node.range)
        .chain(map.occurrences.iter().map(|occurrence| occurrence.range));
    (old_rules == rules && old_names == names && map.notes.is_empty()).then(|| ranges.collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::{Hints, read};
    use crate::testing::{random_bnf, random_ebnf};

    #[test]
    fn a_moved_map_equals_a_fresh_one() {
        let mut rng = fastrand::Rng::with_seed(8);
        let pieces = [
            " ",
            "\n",
            "/* é */",
            " // note\n",
            " { f(); } ",
            "a",
            " A ",
            "\"",
            "|",
            " %prec a ",
            "",
        ];
        let mut moved = 0;
        for round in 0..1500 {
            let mut text = match round % 3 {
                0 => random_bnf(&mut rng),
                1 => random_ebnf(&mut rng),
                _ => format!(
                    "%token a b c d\n%%\n{}",
                    random_bnf(&mut rng).replace(" ->", ":").replace('ε', "")
                ),
            };
            let mut file = read(text.as_str().into(), &Hints::default(), None);
            for _ in 0..6 {
                let (rules, map) = file.lower(None);
                let (at, c) = text.char_indices().nth(rng.usize(..text.chars().count())).unwrap();
                text.replace_range(
                    at..at + if rng.u8(..4) == 0 { c.len_utf8() } else { 0 },
                    pieces[rng.usize(..pieces.len())],
                );
                let edited = read(text.as_str().into(), &Hints::default(), Some(&file));
                let naming = file.format.naming();
                if let Some(relocated) = relocate(&map, &file.tree, &edited.tree, naming)
                    && file.format.name() == edited.format.name()
                {
                    assert_eq!(
                        (rules, relocated),
                        edited.lower(None),
                        "{}\nbecame\n{text}",
                        file.tree.text
                    );
                    moved += 1;
                }
                file = edited;
            }
        }
        assert!(moved > 1000, "only {moved} maps were moved");
    }
}
