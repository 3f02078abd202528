//! The examples that `check` gives for conflicts.

use serde_json::{Value, json};

use crate::command::{project_path, run, run_with_input};

fn examples(parser: &str, text: &str, flags: &[&str]) -> Vec<Value> {
    let args = [&["check", "--format", "json", "--parser", parser, "-"], flags].concat();
    let found = run_with_input(&args, text).json();
    found.as_array().unwrap().iter().map(|diagnostic| diagnostic["example"].clone()).collect()
}

#[test]
fn an_ambiguity_has_one_sentence() {
    let [example] = &examples("lalr", "E -> E + E | E * E | i", &[])[..] else { panic!() };
    assert_eq!(example["ambiguous"], true);
    assert_eq!(example["symbol"], "E");
    assert_eq!(example["sentences"], json!([["i", "+", "i", "+", "i"]]));
    assert_eq!([&example["conflicts"], &example["ambiguous_conflicts"]], [4, 4]);
}

#[test]
fn a_lack_of_lookahead_has_a_sentence_for_each_choice() {
    for parser in ["ll1", "lr0", "slr", "lalr", "lr1"] {
        let found = examples(parser, "S -> A x y | B x z\nA -> a\nB -> a", &["--thorough"]);
        assert_eq!(found[0]["ambiguous"], false);
        assert_eq!(found[0]["sentences"], json!([["a", "x", "y"], ["a", "x", "z"]]), "{parser}");
    }
}

#[test]
fn a_choice_that_no_input_takes_has_no_sentence() {
    let found = examples("slr", "S -> A a | b A c | d c\nA -> d", &[]);
    assert_eq!(found[0]["sentences"], json!([["d", "c"]]));
}

#[test]
fn the_search_can_be_skipped() {
    assert_eq!(examples("lalr", "E -> E + E | i", &["--no-examples"]), [Value::Null]);
}

#[test]
fn every_textbook_conflict_has_an_example_if_the_grammar_has_a_sentence() {
    let mut conflicts = 0;
    for entry in std::fs::read_dir(project_path("tests/cases/textbook")).unwrap() {
        let path = entry.unwrap().path().display().to_string();
        if !path.ends_with(".grammar") {
            continue;
        }
        let outcome =
            run(&["check", "--format", "json", "--parser", "ll1,lr0,slr,lalr,lr1", &path]);
        if !outcome.codes().iter().any(|code| code == "unproductive-rule") {
            for diagnostic in outcome.json().as_array().unwrap() {
                assert!(diagnostic["example"]["sentences"][0].is_array(), "{diagnostic}");
                conflicts += 1;
            }
        }
    }
    assert!(conflicts > 30);
}

#[test]
fn sentences_that_are_too_long_are_left_out() {
    let doubling: String = (0..64).map(|it| format!("A{it} -> A{0} A{0}\n", it + 1)).collect();
    let text = format!("S -> x A0 y | x A0 z\n{doubling}A64 -> a");
    let outcome = run_with_input(&["check", "--parser", "ll1", "-"], text);
    assert!(outcome.stdout.contains("input: too long to show"), "{}", outcome.stdout);
}
