use itertools::Itertools;

use super::*;
use crate::facts::Facts;
use crate::ide::parse_tree::ParseTree;
use crate::interpret::{self, Ending};
use crate::sets::TerminalSet;
use crate::testing;

/// Compares the two parsers on every input up to a length. Gives how many sentences have one tree.
fn compare(text: &str, facts: &Facts, form: &Form, longest: usize) -> usize {
    let (stop, grammar) = (Stop::new(), facts.lr_grammar());
    let tokens =
        facts.rules.symbols.terminals.indices().skip(1).map(TerminalSet::single).collect_vec();
    let (mut open, mut compared) = (vec![Vec::new()], 0);
    while let Some(input) = open.pop() {
        let general = interpret::general(grammar, facts.lr_sets(), &input, &stop).unwrap().unwrap();
        let run = interpret::predictive(&form.grammar, &form.sets, &input, &stop).unwrap();
        let is_viable = match (general, &run.ending) {
            (Ok(forest), Ending::Accepted(tree)) => {
                let mapped = ParseTree::of_nodes(&facts.rules.symbols, &form.written_tree(tree));
                let trees = forest.trees().take(2).flatten().collect_vec();
                if let [only] = &trees[..] {
                    assert_eq!(mapped, ParseTree::new(grammar, only), "{text}{input:?}");
                    compared += 1;
                }
                true
            }
            (Err(rejection), Ending::Rejected) => {
                assert_eq!(rejection.position, run.rejections[0].position, "{text}{input:?}");
                rejection.position == input.len()
            }
            _ => panic!("only one parser accepts {input:?} for\n{text}"),
        };
        if is_viable && input.len() < longest {
            open.extend(tokens.iter().map(|it| input.iter().chain([it]).cloned().collect()));
        }
    }
    compared
}

/// Rules that often begin with a rule, or as the alternative before them does.
fn random_recursive(rng: &mut fastrand::Rng) -> String {
    let heads = &["S", "A", "B"][..rng.usize(1..=3)];
    let mut text = String::new();
    for head in heads {
        let mut bodies: Vec<Vec<&str>> = Vec::new();
        for _ in 0..rng.usize(2..=3) {
            let mut body = match (rng.u8(..5), bodies.last()) {
                (0 | 1, _) => vec![heads[rng.usize(..heads.len())]],
                (2, Some(last)) => last[..rng.usize(..=last.len())].to_vec(),
                _ => Vec::new(),
            };
            for _ in 0..[0, 1, 1, 1, 2, 2][rng.usize(..6)] {
                let from = if rng.u8(..6) == 0 { heads } else { &["a", "b", "c", "d", "e"] };
                body.push(from[rng.usize(..from.len())]);
            }
            bodies.push(body);
        }
        let spell = |body: &Vec<&str>| if body.is_empty() { "ε".into() } else { body.join(" ") };
        text += &format!("{head} -> {}\n", bodies.iter().map(spell).join(" | "));
    }
    text
}

#[test]
fn the_mapped_tree_is_that_of_the_general_parser() {
    let mut rng = fastrand::Rng::with_seed(17);
    let recursive = (0..500).map(|_| random_recursive(&mut rng));
    let recursive = recursive.map(|text| (text.clone(), testing::facts(&text)));
    let (mut direct, mut indirect, mut factored, mut sentences) = (0, 0, 0, 0);
    for (text, facts) in recursive.chain(testing::random_facts(17, 300)) {
        let Ok(form) = Form::new(&facts.rules, &Stop::new()) else { continue };
        sentences += compare(&text, &facts, &form, 6);
        let has = |role| form.rules.iter().any(|it| it.role == role && !it.bodies.is_empty());
        let is_indirect = facts.left_recursion().iter().any(|it| it.members.len() > 1);
        direct += usize::from(has(Role::Tail) && !is_indirect);
        indirect += usize::from(has(Role::Tail) && is_indirect);
        factored += usize::from(has(Role::Rest));
    }
    let counts = [direct, indirect, factored, sentences];
    assert!(counts.iter().all(|&count| count >= 15), "{counts:?}");
}

#[test]
fn reductions_that_are_put_off_build_the_same_trees() {
    for text in [
        "Z -> O m n\nO -> m | ε",
        "top -> one xs p | two xs q\none -> k\ntwo -> k\nxs -> xs x | ε",
        "row -> items | items ,\nitems -> i | i , items",
        "row -> items | items ,\nitems -> i | items , i",
        "row ::= \"[\" (i (\",\" i)* \",\"?)? \"]\"",
        "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c",
        "E -> B | T\nB -> E + T\nT -> i | ( E )",
        "S -> if S | if S else S | while S | x",
        "S ::= \"if\" S (\"elif\" S)* (\"else\" S)? | \"x\"",
        "E -> E + E | E * E | - E | ( E ) | i",
    ] {
        let facts = testing::facts(text);
        let form =
            Form::new(&facts.rules, &Stop::new()).unwrap_or_else(|it| panic!("{text}: {it:?}"));
        assert!(compare(text, &facts, &form, 7) > 1, "{text}");
    }
}

#[test]
fn no_form_is_given_that_would_lose_sentences_or_guess() {
    for text in [
        // Taking every `else` would reject `unless if x else x`.
        "S -> if S | if S else S | unless S else S | x",
        "S -> a S a | b S b | ε",
        "S -> A | B\nA -> a A b | a 0 b\nB -> a B b b | a 1 b b",
        "S -> N S x | y\nN -> n | ε",
        "S -> S | a",
        "S -> A A\nA -> a | ε",
        "E -> i R\nR -> + E R | ε",
        "S -> S a",
    ] {
        assert!(Form::new(&testing::rules(text), &Stop::new()).is_err(), "{text}");
    }
}
