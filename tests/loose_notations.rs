//! Grammars as they stand in repositories and specifications, however they were saved.

use itertools::Itertools;
use serde_json::Value;

use crate::command::{run, run_with_input};
use crate::notations::variants;

/// The text, its start symbol and productions, and the codes of its diagnostics for LL(1) and LALR(1).
const CASES: &[(&str, &str, &str)] = &[
    (
        "bit = \"0\" | \"1\" ;\nword = bit, bit ;\nrow = word, word ;\n",
        "row: bit 0|bit 1|word bit bit|row word word",
        "notation",
    ),
    ("n -> x\nf -> n | ( e )\nt -> f\ne -> t\n", "e: n x|f n|f ( e )|t f|e t", "notation"),
    ("S -> a\nU -> S b\n", "S: S a|U S b", "unreachable-rule"),
    ("S -> a\nFIRST(S) = { a }\n", "S: S a", "notation"),
    ("```\nS -> a\n```\n\n```\nhi you\n```\n", "S: S a", "notation"),
    ("S -> A\n--h2 Lists\nA -> ID\n\nID 1\n@terminals\n", "S: S A|A ID", "notation notation"),
    (
        "route = stop *(\",\" stop)\nstop = 2DIGIT / %x41\n",
        "route: route stop (\",\" stop)+|route stop|stop DIGIT DIGIT|stop %x41|(\",\" stop)+ \",\" stop|(\",\" stop)+ (\",\" stop)+ \",\" stop",
        "",
    ),
    ("note -> \"!\" <any mark but \"!\"> \"!\" ;\n", "note: note ! any mark but \"!\" !", ""),
    ("<glyph> ::= any glyph except \"q\"\n", "glyph: glyph any glyph except \"q\"", "notation"),
    ("s = glyph - 'b' | 'b' ;\nglyph = 'a' | 'b' ;\n", "s: s glyph - 'b'|s b|glyph a|glyph b", ""),
    ("pin = 2 * digit, hex{2} ;\n", "pin: pin digit digit hex hex", ""),
    ("pin = 4 * digit ;\n", "pin: pin digit digit digit digit", ""),
    ("s -> x{1,3}\n", "s: s x x x|s x x|s x", ""),
    (
        "low = \"a\" | \"b\" | ... | \"z\" | \"q\", \"!\" ;\n",
        "low: low \"a\"..\"z\"|low q !",
        "first-first",
    ),
    ("<n> ::= /[1-9][0-9]*/ | /0x[0-9a-f]+/\n", "n: n /[1-9][0-9]*/|n /0x[0-9a-f]+/", ""),
    ("tok ::= [a-z] \"x\" | [a-f] \"y\"\n", "tok: tok [a-z] x|tok [a-f] y", "first-first"),
    ("<flag> ::= \"on\" ; the default\n", "flag: flag on", ""),
    ("<s> ::= <word>\n<word> ::= word\n", "s: s word|word 'word'", "notation"),
    ("<tail> ::= \"x\" <tail> | E\n", "tail: tail x tail|tail", "notation"),
    ("<tail> ::= \"x\" <tail> | #Eps#\n", "tail: tail x tail|tail", "notation"),
    ("<rate> ::= 0.5 | 0.75\n", "rate: rate 0.5|rate 0.75", ""),
    ("op -> \"+\" | | \"-\"\n", "op: op +|op|op -", "notation"),
    ("S -> A B ;\nA -> a ;\nB -> b\nB -> c\nB -> d\n", "S: S A B ;|A a ;|B b|B c|B d", "notation"),
    ("S -> A b\nA -> a\nA := c\n", "S: S A b|A a|A c", "notation"),
    ("E ➝ T + E\n", "E: E T + E", "unproductive-rule"),
    ("S \\rightarrow aSb \\mid \\epsilon\n", "S: S a S b|S", "notation"),
    (
        "E -> E+T/T\nT -> T*F/F\nF -> (E)/id\n",
        "E: E E + T|E T|T T * F|T F|F ( E )|F id",
        "left-recursion notation left-recursion",
    ),
    ("Start -> S\nS -> Sab | c\n", "Start: Start S|S S a b|S c", "left-recursion notation"),
    ("<t> ::= <text> | \"text\"\n", "t: t <text>|t text", "undefined-symbol"),
    ("<t> ::= \"text\" | <text>\n", "t: t text|t <text>", "undefined-symbol"),
    (
        "n -> x\nprogram -> e\ne -> t\nt -> n\nold -> n program\n",
        "program: n x|program e|e t|t n|old n program",
        "notation unreachable-rule",
    ),
    ("# S -> a\n# S -> b\n", "", "notation"),
    ("start: sum\n?sum: NUMBER\n%import common.NUMBER\n", "", "unsupported-format"),
];

fn reading(report: &str) -> String {
    let Ok(report) = serde_json::from_str::<Value>(report) else { return String::new() };
    let production = |it: &Value| {
        [&it[0]]
            .into_iter()
            .chain(it[1].as_array().unwrap())
            .map(|it| it.as_str().unwrap())
            .join(" ")
    };
    let productions = report["productions"].as_array().unwrap().iter().map(production).join("|");
    format!("{}: {productions}", report["start"].as_str().unwrap()).replace('\u{a0}', " ")
}

#[test]
fn every_kind_is_read_as_meant() {
    let mut wrong = Vec::new();
    for (text, expected, codes) in CASES {
        for (variant, bytes) in variants(text) {
            let report = run_with_input(&["report", "-", "--format", "json"], &bytes);
            let check = run_with_input(&["check", "-", "--format", "json"], &bytes);
            let found = (reading(&report.stdout), check.codes().join(" "));
            if (&*found.0, &*found.1) != (expected, codes) {
                wrong.push(format!("{text:?} ({variant}): {found:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn positions_in_markdown_are_those_of_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("README.md");
    let text = "# Größe\n\n```sh\nmake x=1\n```\n\n```\nS -> a\n  | S b\n```\n";
    for (variant, bytes) in variants(text) {
        std::fs::write(&path, bytes).unwrap();
        let found = run(&["check", path.to_str().unwrap(), "--format", "json"]);
        assert_eq!(found.codes(), ["left-recursion"], "{variant}");
        assert_eq!(
            found.json()[0]["range"]["start"],
            serde_json::json!({"line": 8, "character": 4})
        );
    }
}

#[test]
fn input_is_matched_against_sets_and_patterns() {
    let folder = tempfile::tempdir().unwrap();
    let accepts = |name: &str, grammar: &str, input: &str| {
        let path = folder.path().join(name);
        std::fs::write(&path, grammar).unwrap();
        let statuses = [&[][..], &["--parser", "lalr"]]
            .map(|flags| run(&[&["parse", path.to_str().unwrap(), input], flags].concat()).status);
        assert_eq!(statuses[0], statuses[1], "{input}");
        statuses[0] == 0
    };
    let get = "line = \"get\" SP 1*ALPHA %s\"v\" 2DIGIT";
    assert!(accepts("a.abnf", get, "GeT pathv11"));
    assert!(!accepts("a.abnf", get, "get pathV11"));
    assert!(!accepts("a.abnf", get, "getpathv11"));
    assert!(!accepts("a.abnf", "n = 1*DIGIT", "1 2"));
    assert!(accepts("a.abnf", "n = 1*DIGIT", "12\n"));
    let number = "<n> ::= /[1-9][0-9]*/ | /0x[0-9a-f]+/";
    assert!(accepts("a.bnf", number, "0x1f"));
    assert!(!accepts("a.bnf", number, "01"));
    assert!(accepts("a.bnf", "w ::= ([a-z] - \"q\")+", "word"));
    assert!(!accepts("a.bnf", "w ::= ([a-z] - \"q\")+", "quiz"));
}
