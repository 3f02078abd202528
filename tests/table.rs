//! `table`.

use expect_test::expect;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use serde_json::json;

use crate::command::{Outcome, run_with_input};

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";
const DANGLING_ELSE: &str = "S -> if S L | a\nL -> else S | ε\n";

/// Each means something in one of the formats.
const AWKWARD: [&str; 9] =
    ["<script>", "a|b", "*x*", "[a](b)", "&amp;", "a,\"b", "=1+1", "@x", "`x`"];

fn table(grammar: &str, flags: &str) -> Outcome {
    let arguments: Vec<_> = ["table", "-"].into_iter().chain(flags.split_whitespace()).collect();
    run_with_input(&arguments, grammar)
}

fn awkward_grammar() -> String {
    format!("S -> {}\n", AWKWARD.map(|text| format!("'{text}'")).join(" | "))
}

/// The SLR table of the dragon book, with the same numbers for states and productions.
#[test]
fn an_lr_table_is_the_textbook_one() {
    expect![[r#"
        ## SLR(1) table

        | state | +   | \*  | (   | )   | id  | \$  | E   | T   | F   |
        | ----- | --- | --- | --- | --- | --- | --- | --- | --- | --- |
        | 0     |     |     | s4  |     | s5  |     | 1   | 2   | 3   |
        | 1     | s6  |     |     |     |     | acc |     |     |     |
        | 2     | r2  | s7  |     | r2  |     | r2  |     |     |     |
        | 3     | r4  | r4  |     | r4  |     | r4  |     |     |     |
        | 4     |     |     | s4  |     | s5  |     | 8   | 2   | 3   |
        | 5     | r6  | r6  |     | r6  |     | r6  |     |     |     |
        | 6     |     |     | s4  |     | s5  |     |     | 9   | 3   |
        | 7     |     |     | s4  |     | s5  |     |     |     | 10  |
        | 8     | s6  |     |     | s11 |     |     |     |     |     |
        | 9     | r1  | s7  |     | r1  |     | r1  |     |     |     |
        | 10    | r3  | r3  |     | r3  |     | r3  |     |     |     |
        | 11    | r5  | r5  |     | r5  |     | r5  |     |     |     |

        `s4` shifts to state 4, and `r2` reduces by production 2:

        0. `E' → E $`
        1. `E → E + T`
        2. `E → T`
        3. `T → T * F`
        4. `T → F`
        5. `F → ( E )`
        6. `F → id`
    "#]]
    .assert_eq(&table(EXPRESSIONS, "--parser slr").stdout);
}

#[test]
fn conflicts_are_marked_and_are_no_failure() {
    let outcome = table(DANGLING_ELSE, "");
    assert_eq!(outcome.status, 0);
    expect![[r#"
        ## LL(1) table

        | nonterminal | if         | a     | else                    | \$    |
        | ----------- | ---------- | ----- | ----------------------- | ----- |
        | S           | S → if S L | S → a |                         |       |
        | L           |            |       | **L → else S<br>L → ε** | L → ε |

        Conflicts are in bold.
    "#]]
    .assert_eq(&outcome.stdout);
    expect![[r#"
        nonterminal,if,a,else,$
        S,S → if S L,S → a,,
        L,,,L → else S / L → ε,L → ε
    "#]]
    .assert_eq(&table(DANGLING_ELSE, "--format csv").stdout);
    expect![[r#"
        digraph ll1 {
          rankdir=LR;
          node [shape=box, style=rounded, fontname=monospace];
          edge [fontname=monospace];
          rule0 [label="S", shape=ellipse];
          1 [label="S → if S L"];
          rule0 -> 1 [label="if"];
          2 [label="S → a"];
          rule0 -> 2 [label="a"];
          rule1 [label="L", shape=ellipse];
          3 [label="L → else S"];
          rule1 -> 3 [label="else", color=red];
          4 [label="L → ε"];
          rule1 -> 4 [label="$"];
          rule1 -> 4 [label="else", color=red];
        }
    "#]]
    .assert_eq(&table(DANGLING_ELSE, "--format dot").stdout);
}

#[test]
fn json_has_the_cells_that_are_not_empty() {
    let expected = json!({
        "parser": "lalr",
        "columns": ["a", "$", "S"],
        "productions": [["S'", ["S", "$"]], ["S", ["a"]]],
        "rows": [
            {"state": 0, "cells": {"a": [{"action": "shift", "state": 2}], "S": [{"action": "goto", "state": 1}]}},
            {"state": 1, "cells": {"$": [{"action": "accept"}]}},
            {"state": 2, "cells": {"$": [{"action": "reduce", "production": 1}]}},
        ],
    });
    assert_eq!(table("<S> ::= 'a'", "--parser lalr --format json").json(), expected);
    let row = json!({"nonterminal": "S", "cells": {"a": [{"action": "predict", "production": 1}]}});
    assert_eq!(table("<S> ::= 'a'", "--format json").json()["rows"], json!([row]));
}

#[test]
fn the_flag_chooses_the_table_and_the_file_the_default() {
    let class =
        |grammar, flags| table(grammar, &format!("--format json {flags}")).json()["parser"].clone();
    assert_eq!(class("%parser slr\nS -> a", ""), "slr");
    assert_eq!(class("%parser slr\nS -> a", "--parser lr1"), "lr1");
    assert_eq!(class("%%\ns: 'a';", ""), "lalr");
    assert_eq!(table("S -> a", "--parser ll1,lr0").stdout.matches("## ").count(), 2);
}

#[test]
fn what_cannot_be_printed_gets_a_reason() {
    let chain: String = (0..8_000).map(|n| format!("rule{n} -> word{n} rule{}\n", n + 1)).collect();
    let cases = [
        ("%%\ns: ) ;", "", 1, "has errors"),
        ("", "", 1, "no rules"),
        ("S -> a", "--parser ll1,lalr --format csv", 2, "one table"),
        ("S -> a", "--parser glr", 2, "unknown parser"),
        (&chain, "", 2, "million cells"),
    ];
    for (grammar, flags, status, reason) in cases {
        let outcome = table(grammar, flags);
        assert_eq!((outcome.status, &*outcome.stdout), (status, ""), "{reason}");
        assert!(outcome.stderr.contains(reason), "{}", outcome.stderr);
    }
}

#[test]
fn text_stays_text_in_markdown() {
    let markdown = table(&awkward_grammar(), "").stdout;
    let mut cells = Vec::new();
    let events = Parser::new_ext(&markdown, Options::all() - Options::ENABLE_SMART_PUNCTUATION);
    for event in events.skip_while(|event| *event != Event::Start(Tag::TableCell)) {
        match event {
            Event::Start(Tag::TableCell) => cells.push(String::new()),
            Event::Text(text) => cells.last_mut().unwrap().push_str(&text),
            Event::Start(Tag::TableRow) | Event::End(TagEnd::TableCell | TagEnd::TableHead) => {}
            Event::End(TagEnd::TableRow | TagEnd::Table) => {}
            markup => panic!("{markup:?} in {markdown}"),
        }
    }
    let (headings, row) = cells.split_at(AWKWARD.len() + 2);
    assert_eq!(headings[1..=AWKWARD.len()], AWKWARD.map(|text| format!("'{text}'")));
    assert_eq!(row[1..=AWKWARD.len()], AWKWARD.map(|text| format!("S → '{text}'")));
}

#[test]
fn text_stays_text_in_csv_and_json() {
    let text = table(&awkward_grammar(), "--format csv").stdout;
    let rows: Vec<_> = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(text.as_bytes())
        .records()
        .map(Result::unwrap)
        .collect();
    let headings: Vec<_> = rows[0].iter().skip(1).take(AWKWARD.len()).collect();
    let no_formulas =
        ["<script>", "a|b", "*x*", "[a](b)", "&amp;", "a,\"b", "'=1+1'", "'@x'", "`x`"];
    assert_eq!(headings, no_formulas);

    let columns = table(&awkward_grammar(), "--format json").json()["columns"].clone();
    assert_eq!(columns.as_array().unwrap()[..AWKWARD.len()], AWKWARD);
}

#[test]
fn text_stays_text_in_dot() {
    let grammar = r#"S -> '"];x["' '\\N' '&lt;'"#;
    for class in ["ll1", "lr0"] {
        let dot = table(grammar, &format!("--format dot --parser {class}")).stdout;
        assert!(dot.contains(r#"'\"];x[\"' '\\\\N' '&amp;lt;'"#), "{dot}");
    }
}

#[test]
fn no_format_passes_control_characters_on() {
    for format in ["markdown", "csv", "json", "dot"] {
        let printed = table("S -> '\u{1b}[31m'", &format!("--format {format}")).stdout;
        assert!(printed.contains("31m") && !printed.contains('\u{1b}'), "{printed}");
    }
}

#[test]
fn latex_keeps_symbols_as_text_and_stacks_a_conflict() {
    expect![[r#"
        % LL(1) table
        \begin{tabular}{|*{5}{l|}}
        \hline
        nonterminal & \texttt{a\symbol{95}b} & \texttt{'{}\symbol{92}\symbol{92}\%'{}} & \texttt{'{}/'{}} & \texttt{\$} \\
        \hline
        \texttt{S} & \fbox{\shortstack[l]{\texttt{S $\rightarrow$ a\symbol{95}b '{}\symbol{92}\symbol{92}\%'{}} \\ \texttt{S $\rightarrow$ a\symbol{95}b '{}/'{}}}} &  &  & \texttt{S $\rightarrow$ $\varepsilon$} \\
        \hline
        \end{tabular}
    "#]].assert_eq(&table(r#"S -> a_b '\\%' | a_b '/' | ε"#, "--format latex").stdout);
    expect![[r#"
        % SLR(1) table
        \begin{tabular}{|*{4}{l|}}
        \hline
        state & \texttt{a} & \texttt{\$} & \texttt{S} \\
        \hline
        0 & s2 &  & 1 \\
        1 & s2 & acc & 3 \\
        2 & r2 & r2 &  \\
        3 & \fbox{s2 / r1} & r1 & 3 \\
        \hline
        \end{tabular}

        \medskip
        \begin{tabular}{rl}
        0. & \texttt{S'{} $\rightarrow$ S \$} \\
        1. & \texttt{S $\rightarrow$ S S} \\
        2. & \texttt{S $\rightarrow$ a} \\
        \end{tabular}
    "#]]
    .assert_eq(&table("S -> S S | a", "--format latex --parser slr").stdout);
}

#[test]
fn a_slash_never_parts_alternatives_that_have_one() {
    let grammar = "E -> n / E | n";
    assert!(table(grammar, "").stdout.contains("**E → n / E<br>E → n**"));
    assert!(table(grammar, "--format csv").stdout.contains("\"E → n / E\nE → n\""));
}

#[test]
fn item_sets_are_listed() {
    expect![[r#"
        ## LALR(1) item sets

        | state | item            | lookaheads | next state |
        | ----- | --------------- | ---------- | ---------- |
        | 0     | S' → • S \$     |            | 1          |
        | 0     | S → • S + S     |            | 1          |
        | 0     | S → • a         |            | 2          |
        | 1     | S' → S • \$     |            |            |
        | 1     | S → S • + S     |            | 3          |
        | 2     | S → a •         | + \$       |            |
        | 3     | S → S + • S     |            | 4          |
        | 3     | S → • S + S     |            | 4          |
        | 3     | S → • a         |            | 2          |
        | 4     | **S → S • + S** |            | 3          |
        | 4     | **S → S + S •** | + \$       |            |

        Conflicts are in bold.
    "#]]
    .assert_eq(&table("S -> S + S | a", "--items").stdout);
    let states = table(EXPRESSIONS, "--items --parser lr0 --format json").json()["states"].take();
    assert_eq!(states.as_array().unwrap().len(), 12);
    assert_eq!(states[0]["items"].as_array().unwrap().len(), 7);
    assert_eq!(states[0]["transitions"]["id"], 5);
    assert_eq!(table(EXPRESSIONS, "--items --parser ll1").status, 2);
}
