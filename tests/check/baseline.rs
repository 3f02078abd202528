//! `check --baseline`, and how much of a large conflict is printed.

use super::check;
use crate::command::{Outcome, run, run_with_input};

const OLD: &str = "%parser lalr
stmt -> if e then stmt | if e then stmt else stmt
      | drop name
name -> id | id . id
unused -> x
";

fn since(old: &str, new: &str, flags: &[&str]) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, old).unwrap();
    let arguments = ["check", "-", "--baseline", file.path().to_str().unwrap()];
    run_with_input(&[&arguments, flags].concat(), new)
}

#[test]
fn what_has_only_moved_is_not_reported() {
    let moved = "%parser lalr\n%start stmt\nunused -> x\n\nname -> id . id | id\n\
        stmt -> drop name | if e then stmt else stmt | if e then stmt\n";
    assert_eq!(check(moved, &[]).codes(), ["unreachable-rule", "shift-reduce"]);
    for new in [OLD, moved] {
        let outcome = since(OLD, new, &[]);
        assert!(outcome.status == 0 && outcome.stdout.starts_with("-: no new warnings since"));
    }
}

#[test]
fn what_is_new_is_reported_on_its_edit() {
    let new = OLD.replace("drop name", "drop name | show name . all") + "other -> y\n";
    let outcome = since(OLD, &new, &["--format", "json"]);
    assert_eq!(outcome.codes(), ["shift-reduce", "unreachable-rule"]);
    assert_eq!((outcome.status, &outcome.json()[0]["range"]["start"]["line"]), (1, &2.into()));
}

#[test]
fn without_a_baseline_the_alternative_where_the_trees_part_is_linked() {
    let found = check(&OLD.replace("drop name", "drop name\n| show name . all"), &[]).json();
    let conflict = found.as_array().unwrap().iter().find(|it| it["range"]["start"]["line"] == 4);
    let related = conflict.unwrap()["related"].as_array().unwrap();
    assert!(related.iter().any(|it| it["range"]["start"]["line"] == 3), "{related:?}");
}

#[test]
fn a_baseline_that_cannot_be_used_is_refused() {
    let file = "examples/json.ebnf";
    for rest in [
        &[file, "--baseline", "missing"][..],
        &[file, file, "--baseline", file],
        &["-", "--baseline", "-"],
    ] {
        let outcome = run(&[&["check"], rest].concat());
        assert!(outcome.status == 2 && outcome.stdout.is_empty(), "{rest:?}");
    }
}

#[test]
fn a_few_competing_alternatives_are_printed_and_the_rest_counted() {
    let text: String = (0..45).map(|n| format!("s -> a t{n}\n")).collect();
    let printed = run_with_input(&["check", "-", "--parser", "ll1"], &text).stdout;
    assert_eq!(printed.matches("can also start").count(), 4, "{printed}");
    assert!(printed.contains("40 more places take part"), "{printed}");
}
