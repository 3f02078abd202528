//! The custom requests behind the panel.

use serde_json::{Value, json};

use crate::client::{Client, range};

const URI: &str = "file:///panel.grammar";

fn open(text: &str) -> Client {
    let mut client = Client::start();
    client.open(URI, text);
    client
}

fn try_ask(client: &mut Client, view: &str, mut params: Value) -> Result<Value, Value> {
    params["textDocument"] = json!({"uri": URI});
    client.try_request(&format!("grammar/{view}"), params)
}

fn ask(client: &mut Client, view: &str, params: Value) -> Value {
    try_ask(client, view, params).unwrap()
}

fn window(start: usize, count: usize) -> Value {
    json!({"start": start, "count": count})
}

#[test]
fn verdicts_follow_an_edit() {
    let client = &mut open("S -> a");
    assert_eq!(ask(client, "verdicts", json!({}))["summary"], "LL(1) and LALR(1)");
    client.edit(URI, 2, (0, 6), (0, 6), " | a b");
    assert_eq!(ask(client, "verdicts", json!({}))["summary"], "LL(2) and LALR(1), not LL(1)");
    let lr0 = &ask(client, "verdicts", json!({"parsers": ["lr0"]}))["verdicts"][0];
    assert_eq!((&lr0["name"], &lr0["holds"]), (&json!("LR(0)"), &json!(false)));
}

#[test]
fn ranges_are_in_the_units_of_the_protocol() {
    let client = &mut open("S -> '😀' | T\nT -> b");
    let params = json!({"parser": "ll1", "rows": window(0, 1), "columns": window(1, 1)});
    let entry = json!({
        "action": "predict", "production": 2, "text": "T", "rule": "S → T", "range": range((0, 12), (0, 13)),
    });
    let row = json!({"index": 0, "name": "S", "cells": [{"column": 1, "entries": [entry]}]});
    assert_eq!(ask(client, "tableCells", params), json!([row]));

    let railroad = ask(client, "railroad", json!({"position": {"line": 0, "character": 3}}));
    assert_eq!(railroad["links"], json!([{"range": range((1, 0), (1, 1))}]));
    let sets = ask(client, "sets", json!({"filter": "t", "rules": window(0, 9)}));
    assert_eq!(sets["rules"][0]["range"], range((1, 0), (1, 1)));
}

#[test]
fn of_a_large_grammar_only_a_part_is_sent() {
    let chain: String = (0..2_000).map(|n| format!("rule{n} -> word rule{}\n", n + 1)).collect();
    let client = &mut open(&format!("{chain}rule2000 -> rule2000 + rule2000 | id"));
    let outline = ask(client, "tableOutline", json!({"parser": "lalr"}));
    let conflict = &outline["conflicts"][0];

    let automaton = ask(client, "automaton", json!({"parser": "lalr"}));
    assert_eq!(automaton["center"], conflict["row"]);
    assert_eq!(automaton["stateCount"], outline["rowCount"]);
    assert!(automaton["states"].as_array().unwrap().len() <= 10);

    let all = window(0, usize::MAX);
    let rows = ask(client, "tableCells", json!({"parser": "lalr", "rows": all, "columns": all}));
    assert_eq!(rows.as_array().unwrap().len(), 500);
    let params = json!({"parser": "ll1", "text": "rule1999", "from": {"row": 0, "column": 2}});
    assert_eq!(ask(client, "tableFind", params), json!({"row": 1999, "column": 0}));
}

#[test]
fn a_sample_of_the_rule_at_the_cursor_is_accepted() {
    let client = &mut open("S -> a T\nT -> b c");
    let samples = ask(client, "samples", json!({"position": {"line": 1, "character": 0}}));
    assert_eq!(samples, json!({"rule": "T", "sentences": ["b c"]}));
    assert_eq!(ask(client, "try", json!({"input": "b c", "rule": "T"}))["outcome"], "accepted");
    let trial = ask(client, "try", json!({"input": "b c", "parser": "ll1"}));
    assert_eq!(trial["errors"][0]["expected"], json!(["a"]));
}

#[test]
fn what_has_no_answer_gets_a_reason() {
    let client = &mut open("S -> a");
    let far = window(usize::MAX, 5);
    assert_eq!(
        ask(client, "tableCells", json!({"parser": "slr", "rows": far, "columns": far})),
        json!([])
    );
    assert_eq!(ask(client, "automaton", json!({"parser": "slr", "state": 99}))["center"], 0);
    assert_eq!(try_ask(client, "automaton", json!({"parser": "glr"})).unwrap_err()["code"], -32602);
    assert_eq!(try_ask(client, "automaton", json!({"parser": "ll1"})).unwrap_err()["code"], -32803);
    client.edit(URI, 2, (0, 0), (0, 6), "");
    assert_eq!(
        try_ask(client, "verdicts", json!({})).unwrap_err()["message"],
        "the file has no rules"
    );
}

#[test]
fn left_recursion_counts_as_a_conflict() {
    let conflict = ask(&mut open("S -> S a | b"), "conflict", json!({}));
    assert_eq!((&conflict["code"], &conflict["parser"]), (&json!("left-recursion"), &json!("ll1")));
    assert_eq!(conflict["readings"].as_array().unwrap().len(), 2);
}

#[test]
fn a_conflict_has_two_trees_and_is_found_by_place_or_number() {
    let client = &mut open("%parser lalr\nS -> E | L\nE -> E + E | id\nL -> L L | x");
    let near = json!({"position": {"line": 3, "character": 6}, "code": "shift-reduce"});
    let conflict = ask(client, "conflict", near);
    assert_eq!((&conflict["index"], &conflict["count"]), (&json!(1), &json!(2)));
    assert_eq!(conflict["range"]["start"]["line"], 3);
    let [shift, reduce] = &conflict["readings"].as_array().unwrap()[..] else {
        panic!("{conflict}")
    };
    assert_ne!(shift["tree"], reduce["tree"]);
    assert_eq!(ask(client, "conflict", json!({"index": 7})), conflict);

    let automaton = ask(client, "automaton", json!({"parser": conflict["parser"]}));
    assert!(automaton["conflicts"].as_array().unwrap().contains(&conflict["state"]));
}

#[test]
fn an_export_is_what_the_command_line_prints() {
    let text = "E -> E + E | n\n";
    let client = &mut open(text);
    for format in ["markdown", "csv", "latex"] {
        for (view, flags) in [("table", &[][..]), ("items", &["--items"])] {
            let exported =
                ask(client, "export", json!({"view": view, "parser": "slr", "format": format}));
            let arguments =
                [&["table", "-", "--parser", "slr", "--format", format], flags].concat();
            assert_eq!(exported["text"], crate::command::run_with_input(&arguments, text).stdout);
        }
    }
    let mut csv = |mut params: Value| {
        params["format"] = json!("csv");
        ask(client, "export", params)["text"].as_str().unwrap().to_owned()
    };
    assert_eq!(csv(json!({"view": "sets"})), "nonterminal,nullable,FIRST,FOLLOW\nE,no,n,'+ $'\n");
    assert_eq!(csv(json!({"view": "trace", "input": "n"})), "leftmost,rightmost\nE,E\nn,n\n");
    let steps = csv(json!({"view": "trace", "input": "n", "parser": "slr"}));
    assert!(steps.starts_with("stack,input,action\n0,n $,shift 2\n"), "{steps}");
    assert!(csv(json!({"view": "conflicts"})).starts_with("line,kind,conflict\n1,left-recursion,"));

    let listed = ask(client, "productions", json!({"parser": "slr", "productions": window(2, 9)}));
    let last = json!({"index": 2, "text": "E → n", "range": range((0, 13), (0, 14))});
    assert_eq!(listed, json!({"count": 3, "productions": [last]}));
}

#[test]
fn make_ll1_gives_its_edits_or_a_reason() {
    let change = ask(&mut open("E -> E + n | n\n"), "makeLl1", json!({}));
    assert_eq!((&change["version"], &change["holds"]), (&json!(1), &json!(true)));
    assert!(change["edits"][0]["range"]["start"].is_object());
    let refusal = try_ask(&mut open("E -> n"), "makeLl1", json!({})).unwrap_err();
    assert_eq!(refusal["message"], "the grammar is LL(1) already");
}
