use std::collections::BTreeSet;

use itertools::Itertools;

use super::*;
use crate::testing::naive::Naive;
use crate::testing::random_facts;

#[test]
fn conflicts_equal_their_definitions() {
    for (text, facts) in random_facts(4, 3000) {
        let grammar = facts.ll_grammar();
        let naive = Naive::new(grammar);
        let mut expected = BTreeSet::new();
        for head in grammar.nonterminals() {
            for pair in grammar.productions_of(head).iter().permutations(2) {
                let [a, b] = [grammar.body(*pair[0]), grammar.body(*pair[1])];
                expected.extend(
                    (&naive.first(a) & &naive.first(b))
                        .iter()
                        .map(|&token| (head, ConflictKind::FirstFirst, Some(token))),
                );
                expected.extend((naive.vanishes(a) && naive.vanishes(b)).then_some((
                    head,
                    ConflictKind::BothEmpty,
                    None,
                )));
                let following = &naive.follow(head) & &naive.first(b);
                expected.extend(
                    following
                        .iter()
                        .filter(|_| naive.vanishes(a))
                        .map(|&token| (head, ConflictKind::FirstFollow, Some(token))),
                );
            }
        }
        let found = facts.ll_conflicts().iter().flat_map(|conflict| match conflict.kind {
            ConflictKind::BothEmpty => vec![(conflict.head, conflict.kind, None)],
            kind => {
                conflict.tokens.iter().map(|token| (conflict.head, kind, Some(token))).collect()
            }
        });
        assert_eq!(found.collect::<BTreeSet<_>>(), expected, "{text}");
    }
}

#[test]
fn recursions_equal_their_definitions_and_their_paths_close() {
    for (text, facts) in random_facts(5, 3000) {
        let grammar = facts.ll_grammar();
        let naive = Naive::new(grammar);
        for (found, relation) in
            [(facts.left_recursion(), &naive.begins), (facts.cycles(), &naive.becomes())]
        {
            let expected = grammar
                .nonterminals()
                .filter(|&head| relation.contains(&(head.into(), head.into())));
            assert!(
                found
                    .iter()
                    .flat_map(|recursion| recursion.members.iter().copied())
                    .sorted()
                    .eq(expected),
                "{text}"
            );
            for (recursion, &first) in found.iter().flat_map(|recursion| {
                recursion.corners.iter().map(move |corner| (recursion, corner))
            }) {
                let path = recursion.path(first);
                assert_eq!(path[0], first, "{text}");
                assert!(
                    path.iter().circular_tuple_windows().all(|(a, b)| a.target == b.head),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn the_sets_and_the_conflicts_can_be_stopped() {
    let (facts, stop) = (crate::testing::facts("S -> a | a b"), crate::Stop::new());
    stop.raise();
    let grammar = facts.ll_grammar();
    assert!(crate::sets::Sets::new(grammar, &stop).is_err());
    assert!(super::conflicts(grammar, facts.ll_sets(), &stop).is_err());
    assert_eq!(facts.ll_conflicts().len(), 1);
}
