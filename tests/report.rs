//! `report`.

use serde_json::{Value, json};

use crate::command::{project_path, run, run_with_input};

fn report(text: &str, flags: &[&str]) -> Value {
    let outcome = run_with_input(&[&["report", "-", "--format", "json"], flags].concat(), text);
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    outcome.json()
}

#[test]
fn textbook_grammars_have_their_known_values() {
    let expected: Value = serde_json::from_slice(
        &std::fs::read(project_path("tests/cases/textbook/expected.json")).unwrap(),
    )
    .unwrap();
    assert_eq!(expected.as_object().unwrap().len(), 22);
    for (name, values) in expected.as_object().unwrap() {
        let actual =
            run(&["report", &format!("tests/cases/textbook/{name}.grammar"), "--format", "json"])
                .json();
        for (key, value) in values.as_object().unwrap() {
            assert_eq!(&actual[key], value, "{key} of {name}");
        }
    }
}

#[test]
fn text_shows_sets_and_verdicts() {
    let outcome = run_with_input(&["report", "-"], "%left +\nE -> E + E | i R\nR -> , i | ε\n");
    expect_test::expect![[r#"
        E (start, left-recursive)
          FIRST   i
          FOLLOW  $ +
        R (nullable)
          FIRST   , ε
          FOLLOW  $ +

        LL(1)    no: left recursion in E; FIRST/FIRST in E
        LR(0)    no: 1 shift/reduce conflict (8 states)
        SLR(1)   yes, by precedence (8 states)
        LALR(1)  yes, by precedence (8 states)
        IELR(1)  yes, by precedence (8 states)
        LR(1)    yes, by precedence (8 states)
    "#]]
    .assert_eq(&outcome.stdout);
}

#[test]
fn the_smallest_lookahead_is_told() {
    let text = "S -> a b | a c\n";
    assert_eq!(report(text, &[])["lookahead"], json!({"ll": 2, "lalr": 1}));
    assert_eq!(report("E -> E + E | i", &[])["lookahead"], json!({"ll": null, "lalr": null}));
    let printed = run_with_input(&["report", "-"], text).stdout;
    assert!(printed.contains("LL(1)    no, but LL(2): FIRST/FIRST in S"), "{printed}");
}

#[test]
fn a_class_that_was_not_asked_for_is_null() {
    let report = report("S -> a S | b", &["--parser", "slr"]);
    assert_eq!(
        ["ll1", "lr0", "slr", "lalr", "lr1"].map(|class| report[class].is_null()),
        [true, true, false, true, true]
    );
    assert_eq!(report["productions"], json!([["S", ["a", "S"]], ["S", ["b"]]]));
}

#[test]
fn names_are_quoted_only_where_they_would_collide() {
    let report = report("<if> ::= 'if' <if> | \"$\" | '+' | <a b>\n<a b> ::= x", &[]);
    assert_eq!(report["first"], json!({"if": ["'$'", "'if'", "+", "x"], "a b": ["x"]}));
    let yacc =
        self::report("%token a PLUS \"plus\"\n%%\ns: a | 'a' | '+' | \"+\" | \"plus\";", &[]);
    assert_eq!(yacc["first"]["s"], json!(["\"+\"", "'a'", "+", "PLUS", "a"]));
}

#[test]
fn the_start_comes_from_the_directive_then_the_flag_then_the_first_rule() {
    let rules = "A -> B\nB -> C\nC -> c\n";
    assert_eq!(report(rules, &[])["start"], "A");
    assert_eq!(report(rules, &["--start", "B"])["start"], "B");
    assert_eq!(report(&format!("%start C\n{rules}"), &["--start", "B"])["start"], "C");
}

#[test]
fn an_unreachable_rule_adds_nothing_to_follow() {
    assert_eq!(
        report("S -> a\nU -> S x V y\nV -> v", &[])["follow"],
        json!({"S": ["$"], "U": [], "V": ["y"]})
    );
}

#[test]
fn a_syntax_error_gives_no_verdict() {
    let outcome = run_with_input(&["report", "-"], "S -> a\nT -> \"b\n");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (1, ""));
    assert!(outcome.stderr.starts_with("-:2:6: error[syntax]"), "{}", outcome.stderr);
}

#[test]
fn tokens_that_overlap_are_told_beside_the_verdicts() {
    let text = "@top T { Name | \"if\" }\n@tokens { Name { $[a-z]+ } }";
    let outcome = run_with_input(&["report", "-"], text);
    assert!(outcome.stderr.contains("error[overlapping-tokens]"), "{}", outcome.stderr);
}
