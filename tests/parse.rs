//! `parse`.

use expect_test::expect;
use serde_json::json;

use crate::command::{Outcome, run, run_with_input};

const PREDICTIVE: &str =
    "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n";
const SUM: &str = "%token NUM /[0-9]+/\nE -> E - E | NUM\n";

fn parse(grammar: &str, arguments: &[&str]) -> Outcome {
    run_with_input(&[&["parse", "-"], arguments].concat(), grammar)
}

#[test]
fn an_ambiguous_sentence_gets_two_trees() {
    let outcome = parse(SUM, &["1-20-3"]);
    assert_eq!(outcome.status, 0);
    expect![[r#"
        Tree 1
        E
        ├─ E
        │  ├─ E
        │  │  └─ NUM = 1
        │  ├─ -
        │  └─ E
        │     └─ NUM = 20
        ├─ -
        └─ E
           └─ NUM = 3

        Leftmost derivation 1
          E
        ⇒ E - E
        ⇒ E - E - E
        ⇒ NUM - E - E
        ⇒ NUM - NUM - E
        ⇒ NUM - NUM - NUM

        Rightmost derivation 1
          E
        ⇒ E - E
        ⇒ E - NUM
        ⇒ E - E - NUM
        ⇒ E - NUM - NUM
        ⇒ NUM - NUM - NUM

        Tree 2
        E
        ├─ E
        │  └─ NUM = 1
        ├─ -
        └─ E
           ├─ E
           │  └─ NUM = 20
           ├─ -
           └─ E
              └─ NUM = 3

        Leftmost derivation 2
          E
        ⇒ E - E
        ⇒ NUM - E
        ⇒ NUM - E - E
        ⇒ NUM - NUM - E
        ⇒ NUM - NUM - NUM

        Rightmost derivation 2
          E
        ⇒ E - E
        ⇒ E - E - E
        ⇒ E - E - NUM
        ⇒ E - NUM - NUM
        ⇒ NUM - NUM - NUM

        accepted, and ambiguous
    "#]]
    .assert_eq(&outcome.stdout);
}

#[test]
fn an_lr_run_shows_its_steps_and_marks_a_conflict() {
    let outcome = parse(SUM, &["1-2-3", "--parser", "lalr"]);
    assert_eq!(outcome.status, 0);
    expect![[r#"
        Stack                          Input  Action
        0                        1 - 2 - 3 $  shift 2
        0 NUM 2                    - 2 - 3 $  reduce E → NUM
        0 E 1                      - 2 - 3 $  shift 3
        0 E 1 - 3                    2 - 3 $  shift 2
        0 E 1 - 3 NUM 2                - 3 $  reduce E → NUM
        0 E 1 - 3 E 4                  - 3 $  shift 3  (conflict)
        0 E 1 - 3 E 4 - 3                3 $  shift 2
        0 E 1 - 3 E 4 - 3 NUM 2            $  reduce E → NUM
        0 E 1 - 3 E 4 - 3 E 4              $  reduce E → E - E
        0 E 1 - 3 E 4                      $  reduce E → E - E
        0 E 1                              $  accept

    "#]]
    .assert_eq(outcome.stdout.split_once("Tree").unwrap().0);
}

#[test]
fn ll1_recovers_and_reports_each_error() {
    let outcome = parse(PREDICTIVE, &["--parser", "ll1", ") id * + id"]);
    assert_eq!(outcome.status, 1);
    expect![[r#"
        Stack                Input  Action
        $ E          ) id * + id $  error: skip the token
        $ E            id * + id $  predict E → T E'
        $ E' T         id * + id $  predict T → F T'
        $ E' T' F      id * + id $  predict F → id
        $ E' T' id     id * + id $  match id
        $ E' T'           * + id $  predict T' → * F T'
        $ E' T' F *       * + id $  match *
        $ E' T' F           + id $  error: pop F
        $ E' T'             + id $  predict T' → ε
        $ E'                + id $  predict E' → + T E'
        $ E' T +            + id $  match +
        $ E' T                id $  predict T → F T'
        $ E' T' F             id $  predict F → id
        $ E' T' id            id $  match id
        $ E' T'                  $  predict T' → ε
        $ E'                     $  predict E' → ε
        $                        $  reject

        error at 1:1: unexpected `)`; expected `(` or `id`
          ) id * + id
          ^

        error at 1:8: unexpected `+`; expected `(` or `id`
          ) id * + id
                 ^

        Shortest sentences
          id
          ( id )
          id + id
          id * id
          ( ( id ) )

        rejected
    "#]]
    .assert_eq(&outcome.stdout);
}

#[test]
fn json_places_a_rejection_as_lsp_does() {
    let outcome = parse("S -> '😀' a b | '😀' a c", &["😀\n😀 x", "--format", "json"]);
    assert_eq!((outcome.status, &outcome.json()["outcome"]), (1, &json!("rejected")));
    let range = json!({"start": {"line": 1, "character": 0}, "end": {"line": 1, "character": 2}});
    let message = "unexpected `😀`; expected `a`";
    let error = json!({"message": message, "token": 1, "expected": ["a"], "range": range});
    assert_eq!(outcome.json()["errors"], json!([error]));
}

#[test]
fn json_holds_the_tree_and_both_derivations() {
    let found = parse("S -> A B\nA -> a\nB -> ε", &["a", "--format", "json"]).json();
    let parse = &found["parses"][0];
    assert_eq!(parse["leftmost"], json!(["S", "A B", "a B", "a"]));
    assert_eq!(parse["rightmost"], json!(["S", "A B", "A", "a"]));
    assert_eq!(parse["tree"][2], json!({"label": "a", "depth": 2, "terminal": true}));
}

#[test]
fn the_sentence_may_be_empty_start_with_a_dash_or_come_from_standard_input() {
    assert_eq!(parse("S -> - S | ε", &[""]).status, 0);
    assert_eq!(parse("S -> - S | ε", &["--"; 2]).status, 0);
    assert_eq!(parse("S -> - a", &["-a"]).status, 0);
    assert_eq!(parse(PREDICTIVE, &["* id", "--start", "T'"]).status, 0);
    let grammar = "tests/cases/textbook/dangling-else.grammar";
    assert_eq!(run_with_input(&["parse", grammar, "-"], "if e then\nother\n").status, 0);
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let outcome = parse("S -> a", &["a \u{1b}[2J", "--parser", "ll1"]);
    assert!(outcome.status == 1 && !outcome.stdout.contains('\u{1b}'));
}

#[test]
fn what_cannot_be_run_has_its_status() {
    assert_eq!(parse("%%\ns: 'a' {", &["a"]).status, 1);
    assert_eq!(parse("S -> a", &["-"]).status, 2);
    assert_eq!(parse("S -> a", &["a", "--parser", "lr9"]).status, 2);
    assert_eq!(run(&["parse", "missing.grammar", "a"]).status, 2);
}

#[test]
fn epsilon_is_the_empty_sentence() {
    let statuses = ["ε", "a ε"]
        .map(|sentence| run_with_input(&["parse", "-", sentence], "S -> a S | ε").status);
    assert_eq!(statuses, [0, 1]);
}

#[test]
fn the_ll1_form_runs_and_its_tree_is_mapped_back() {
    let parse = |flags: &[&str]| {
        run_with_input(&[&["parse", "-", "a - a - a"], flags].concat(), "E -> E - a | a\n")
    };
    let rewritten = parse(&["--parser", "ll1", "--rewrite", "--format", "json"]).json();
    assert_eq!(rewritten["parses"], parse(&["--format", "json"]).json()["parses"]);
    assert_eq!(rewritten["rewritten"]["tree"][2]["label"], "E'");
    expect_test::expect![[r#"
        LL(1) form
          E → a E'
          E' → - a E' | ε

        Stack           Input  Action
        $ E       a - a - a $  predict E → a E'
        $ E' a    a - a - a $  match a
        $ E'        - a - a $  predict E' → - a E'
        $ E' a -    - a - a $  match -
        $ E' a        a - a $  match a
        $ E'            - a $  predict E' → - a E'
        $ E' a -        - a $  match -
        $ E' a            a $  match a
        $ E'                $  predict E' → ε
        $                   $  accept

        Tree of the LL(1) form    Tree of the grammar as written
        E                         E
        ├─ a                      ├─ E
        └─ E'                     │  ├─ E
           ├─ -                   │  │  └─ a
           ├─ a                   │  ├─ -
           └─ E'                  │  └─ a
              ├─ -                ├─ -
              ├─ a                └─ a
              └─ E'
                 └─ ε

        Leftmost derivation
          E
        ⇒ E - a
        ⇒ E - a - a
        ⇒ a - a - a

        Rightmost derivation
          E
        ⇒ E - a
        ⇒ E - a - a
        ⇒ a - a - a

        accepted
    "#]]
    .assert_eq(&parse(&["--parser", "ll1", "--rewrite"]).stdout);
    assert_eq!(parse(&["--parser", "lalr", "--rewrite"]).status, 2);
}
