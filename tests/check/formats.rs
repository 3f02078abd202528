//! Text, JSON and GitHub output, and exit statuses.

use std::process::{Command, Stdio};

use expect_test::expect;
use serde_json::json;

use super::check;
use crate::command::{BINARY, project_path, run, run_with_input};

#[test]
fn exit_statuses() {
    let statuses =
        ["S -> s", "S → aSb | c", "S -> s\nT -> t", "S -> \"s", "grammar Other;\ns : 's' ;"]
            .map(|text| check(text, &[]).status);
    assert_eq!(statuses, [0, 0, 1, 1, 2]);
    assert_eq!(check("S -> s", &["--parser", "glr"]).status, 2);
    assert_eq!(check("S -> s", &["--notation", "klingon"]).status, 2);
}

#[test]
fn an_unreadable_file_gets_one_line_and_the_others_are_checked() {
    for path in ["missing.grammar", "examples"] {
        let outcome = run(&["check", path, "examples/json.ebnf"]);
        assert_eq!((outcome.status, outcome.stderr.lines().count()), (2, 1));
        assert!(outcome.stderr.starts_with(&format!("grammar-lsp: cannot read {path}: ")));
        assert_eq!(outcome.stdout, "examples/json.ebnf: no warnings for LL(1), LALR(1)\n");
    }
}

#[test]
fn json_counts_from_zero_in_utf16() {
    let found = check("<s> ::= a\r\n  | '😀' <t> <t>", &[]).json();
    let range = |start, end| json!({"start": {"line": 1, "character": start}, "end": {"line": 1, "character": end}});
    assert_eq!(
        (&found[0]["file"], &found[0]["severity"], &found[0]["range"]),
        (&json!("-"), &json!("error"), &range(9, 12))
    );
    assert_eq!(found[0]["related"], json!([{"range": range(13, 16), "message": "also used here"}]));
}

#[test]
fn snippets_are_the_same_for_every_line_end() {
    let [lf, crlf, cr] = ["\n", "\r\n", "\r"].map(|end| {
        run_with_input(&["check", "-"], ["<s> ::= <t> a", "  | b <t>", ""].join(end)).stdout
    });
    expect![[r#"
        error[undefined-symbol]: `<t>` has no rule
         --> -:1:9
          |
        1 | <s> ::= <t> a
          |         ^^^
        2 |   | b <t>
          |       --- also used here
          |
          = help: write a rule for it, or drop the angle brackets if it is a terminal

        -: 1 error
    "#]]
    .assert_eq(&lf);
    assert_eq!([&crlf, &cr], [&lf, &lf]);
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let text = "S -> '\u{1b}[2J\u{9b}\u{202e}' | '\u{1b}[2J\u{9b}\u{202e}'";
    for arguments in [&["check", "-"][..], &["check", "-", "--format", "github"], &["report", "-"]]
    {
        let printed = run_with_input(arguments, text).stdout;
        assert!(
            printed.contains("[2J") && !printed.contains(['\u{1b}', '\u{9b}', '\u{202e}']),
            "{printed:?}"
        );
    }
}

#[test]
fn github_annotations_are_one_line_each() {
    let outcome = run_with_input(
        &["check", "-", "--format", "github"],
        "S -> a\nT -> '%' | '%'\n// allow: first-first\nT -> b",
    );
    expect![[r#"
        ::warning file=-,line=2,endLine=2,col=1,endColumn=2,title=unreachable-rule::`T` is never used: the start symbol `S` does not lead to it%0Ahelp: use it, remove it, or choose another start with `%25start`
        ::warning file=-,line=2,endLine=2,col=12,endColumn=15,title=duplicate-alternative::`T` has the alternative `'%25'` twice
    "#]].assert_eq(&outcome.stdout);
}

#[test]
fn a_closed_pipe_changes_neither_status_nor_standard_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Command::new(BINARY)
        .arg("check")
        .arg(project_path("examples/calculator.grammar"))
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), vec![]));
}
