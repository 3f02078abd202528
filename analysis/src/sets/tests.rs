use super::*;
use crate::grammar::{Production, Symbol, Tree};
use crate::testing::naive::{self, Naive};
use crate::testing::{random_facts, sentences};

#[test]
fn sets_equal_their_definitions() {
    for (text, facts) in random_facts(1, 3000) {
        let (grammar, sets) = (facts.ll_grammar(), facts.ll_sets());
        let naive = Naive::new(grammar);
        for head in grammar.nonterminals() {
            assert_eq!(sets.nullable[head], naive.nullable.contains(&head.into()), "{text}");
            assert!(sets.first[head].iter().eq(naive.first(&[head.into()])), "{text}");
            assert!(sets.follow[head].iter().eq(naive.follow(head)), "{text}");
        }
        for production in grammar.productions() {
            let body = grammar.body(production);
            let mut predict = naive.first(body);
            predict.extend(
                naive.follow(grammar.head(production)).iter().filter(|_| naive.vanishes(body)),
            );
            assert!(sets.predict(grammar, production).iter().eq(predict), "{text}");
        }
    }
}

#[test]
fn exactly_the_useless_productions_are_dropped() {
    for (text, facts) in random_facts(2, 3000) {
        let whole = facts.rules.expand_bottom_up();
        let productive = naive::heads_deriving(&whole, |symbol| symbol.terminal().is_some());
        let has_sentences = productive.contains(&whole.start.into());
        let completes = |production: Production| {
            !has_sentences
                || whole
                    .body(production)
                    .iter()
                    .all(|symbol| symbol.terminal().is_some() || productive.contains(symbol))
        };
        let reachable = naive::reachable(&whole, completes);
        let useful = whole.productions().filter(|&production| {
            completes(production) && reachable.contains(&whole.head(production).into())
        });
        let kept = facts.lr_grammar();
        assert!(
            kept.productions()
                .map(|production| kept.spell(production))
                .eq(useful.map(|production| whole.spell(production))),
            "{text}"
        );
    }
}

#[test]
fn shortest_sentences_derive_and_none_is_shorter() {
    for (text, facts) in random_facts(3, 1000) {
        let grammar = facts.ll_grammar();
        let (shortest, start) = (Shortest::new(grammar), Symbol::from(grammar.start));
        let least = sentences(&facts.rules, grammar.start, 4)
            .iter()
            .map(|sentence| sentence.len() as u32)
            .min();
        assert_eq!(shortest.length(start).filter(|&length| length <= 4), least, "{text}");
        let tree = shortest.derivation(grammar, start, u32::MAX).map(|steps| Tree(steps.collect()));
        assert!(tree.iter().all(|tree| tree.derives_from(grammar, start)), "{text}");
        assert_eq!(
            tree.map(|tree| tree.frontier().count() as u32),
            shortest.length(start),
            "{text}"
        );
    }
}
