use super::*;
use crate::testing::{self, naive_k};
use crate::{Analysis, Effort, Settings};

fn both(facts: &Facts) -> [Option<usize>; 2] {
    [Family::Ll, Family::Lr].map(|family| smallest(facts, family, &Stop::new()).unwrap())
}

/// Two alternatives that are alike for a while, so that many grammars need several tokens.
fn random_rivals(rng: &mut fastrand::Rng) -> String {
    let mut some = |symbols: &[&str], lengths: std::ops::Range<usize>| {
        let all = (0..rng.usize(lengths)).map(|_| symbols[rng.usize(..symbols.len())]).join(" ");
        if all.is_empty() { "ε".to_owned() } else { all }
    };
    let (outer, inner) = (["a", "a", "b", "A", "B"], ["a", "a", "a", "a", "b", "B"]);
    let [s, t] = [(); 2].map(|_| some(&outer, 1..5));
    let [a, b] = [(); 2].map(|_| some(&inner, 0..3));
    let [c, d] = [(); 2].map(|_| some(&inner[2..], 0..3));
    format!("S -> A {s} | B {t}\nA -> {a} | {c}\nB -> {b} | {d}\n")
}

fn random_cases() -> impl Iterator<Item = (String, Facts)> {
    let mut rng = fastrand::Rng::with_seed(17);
    let rivals = (0..500).map(move |_| random_rivals(&mut rng));
    let rivals = rivals.map(|text| (text.clone(), testing::facts(&text)));
    let is_small = |facts: &Facts| {
        facts.rules.symbols.terminals.len() <= 4 && facts.ll_grammar().productions().len() <= 7
    };
    let others = testing::random_facts(17, 250).filter(move |(_, facts)| is_small(facts));
    let has_sentences =
        |facts: &Facts| sets::productive(facts.ll_grammar(), |_, _| false)[facts.rules.start];
    rivals.chain(others).filter(move |(_, facts)| has_sentences(facts))
}

#[test]
fn the_smallest_k_is_that_of_the_definitions() {
    let mut seen = std::collections::BTreeSet::new();
    for (text, facts) in random_cases() {
        let reduced = sets::without_useless(facts.ll_grammar());
        let ll = (1..=5).find(|&k| naive_k::is_ll(&reduced, k));
        let lalr = (1..=5).find(|&k| naive_k::is_lalr(facts.lr_grammar(), k));
        assert_eq!(both(&facts), [ll, lalr], "{text}");
        seen.extend([(0, ll), (1, lalr)]);
    }
    assert_eq!(seen.len(), 12, "not every k came up: {seen:?}");
}

#[test]
fn a_stretch_that_is_said_to_repeat_is_shared_at_length() {
    let (stop, mut count) = (Stop::new(), 0);
    for (text, facts) in random_cases() {
        with_parser(&facts, Family::Ll, &stop, |parser| {
            for conflict in facts.ll_conflicts() {
                let cell = || parser.ll_cell(&conflict.productions, &conflict.tokens);
                let found =
                    parser.settle([cell()].into_iter(), true, &mut Budget::new(10_000, &stop));
                if let Some(Lookahead::Unbounded { prefix, stretch }) = found {
                    let long = prefix.iter().chain(stretch.iter().cycle()).take(word::LONGEST);
                    let (long, budget) =
                        (long.copied().collect_vec(), &mut Budget::new(STEPS, &stop));
                    let word = word::Word::new(&parser.search, &long, long.len(), budget).unwrap();
                    let choices = cell().0;
                    let is_shared =
                        parser.search.share(&word, &choices.iter().collect_vec(), budget);
                    assert_eq!(is_shared, Ok(true), "{text}");
                    count += 1;
                }
            }
        })
        .unwrap();
    }
    assert!(count > 100, "{count}");
}

#[test]
fn known_grammars_have_their_k() {
    for (text, expected) in [
        ("Z -> O m n\nO -> m | ε", [Some(2), Some(2)]),
        // LL(2), but not strong LL(2).
        ("S -> a A a a | b A b a\nA -> b | ε", [Some(2), Some(2)]),
        ("S -> a b c d x | a b c d y", [Some(5), Some(1)]),
        ("S -> a b c d e x | a b c d e y", [None, Some(1)]),
        ("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c", [Some(3), None]),
        ("S ::= [a-z] \"1\" | \"k\" \"2\"", [Some(2), Some(1)]),
        ("%left +\nS -> A x y | B x z | E\nA -> a\nB -> a\nE -> E + E | i", [None, Some(2)]),
        ("%left +\nS -> A x x y | B x x z | E\nA -> a\nB -> a\nE -> E + E | i", [None, None]),
    ] {
        assert_eq!(both(&testing::facts(text)), expected, "{text}");
    }
}

#[test]
fn warnings_say_what_is_proved() {
    let texts = [
        "Z -> O m n\nO -> m | ε",
        "top -> one xs p | two xs q\none -> k\ntwo -> k\nxs -> xs x | ε",
        "S -> A | B\nA -> a A b | a 0 b\nB -> a B b b | a 1 b b",
        "S -> a S b | A\nA -> b | ε",
        "S -> a b c d e f L p | a b c d e f L q\nL -> x , L | ε",
        "S -> a b c d e x | a b c d e y",
        "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c",
    ];
    let notes = |text: &str| {
        let analysis = Analysis::new(text, &Settings::default());
        let found = analysis.with_examples(Effort::Normal, &Stop::new(), &|_, _| {}).unwrap();
        let notes = found.into_iter().flat_map(|it| it.notes);
        notes.filter(|it| it.contains("lookahead")).map(|it| it + "\n").unique().join("")
    };
    expect_test::expect![[r#"
        2 tokens of lookahead settle it: LL(2) has no conflict here
        2 tokens of lookahead settle it: LALR(2) has no conflict here

        no fixed lookahead is enough for an LL parser: two choices can both see `k` and then any number of `x`
        no fixed lookahead is enough for an LALR parser: two choices can both see any number of `x`

        no fixed lookahead is enough for an LL parser: two choices can both see any number of `a`
        2 tokens of lookahead settle it: LL(2) has no conflict here

        no fixed lookahead is enough for an LL parser: two choices can both see any number of `b`
        no fixed lookahead is enough for an LALR parser: two choices can both see any number of `b`

        no fixed lookahead is enough for an LL parser: two choices can both see `a b c d e f` and then any number of `x ,`

        an LL parser needs more than 5 tokens of lookahead

        3 tokens of lookahead settle it: LL(3) has no conflict here
        no fixed lookahead is enough for an LALR parser: two choices can both see `d` and then the end of the input
    "#]].assert_eq(&texts.map(notes).join("\n"));
}
