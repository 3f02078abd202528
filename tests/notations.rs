//! The notations and encodings that grammars arrive in.

use std::fs;

use serde_json::{Value, json};

use crate::command::{project_path, run_with_input};

/// The ways in which a text may have been saved.
pub fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    vec![
        ("as it is", text.into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("tabs", text.replace("    ", "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("UTF-16LE", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE", utf16(text, u16::to_be_bytes)),
        ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("UTF-8 with a mark", marked.into()),
    ]
}

fn check_case(case: &str, bytes: &[u8], expected: &Value) {
    let report = run_with_input(&["report", "-", "--format", "json"], bytes);
    let check = run_with_input(&["check", "-", "--format", "json"], bytes);
    let is_reported = |code: &Value| check.codes().iter().any(|found| found == code);
    for (key, value) in expected.as_object().unwrap() {
        let codes = || value.as_array().unwrap().iter();
        match key.as_str() {
            "reports" => assert!(codes().all(is_reported), "{case}: {}", check.stdout),
            "never_reports" => assert!(!codes().any(is_reported), "{case}: {}", check.stdout),
            _ => assert_eq!(&report.json()[key], value, "{key} of {case}"),
        }
    }
    assert_eq!(check.status == 2, is_reported(&json!("unsupported-format")), "{case}");
}

#[test]
fn every_case_gives_its_values_however_it_was_saved() {
    let folder = project_path("tests/cases/notations");
    let cases: Value =
        serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap();
    assert_eq!(cases.as_object().unwrap().len(), 25);
    for (name, expected) in cases.as_object().unwrap() {
        let text = fs::read_to_string(folder.join(format!("{name}.grammar"))).unwrap();
        for (variant, bytes) in variants(&text) {
            check_case(&format!("{name} ({variant})"), &bytes, expected);
        }
    }
}

fn productions(flags: &[&str], bytes: impl AsRef<[u8]>) -> Value {
    run_with_input(&[&["report", "-", "--format", "json"], flags].concat(), bytes).json()["productions"].take()
}

#[test]
fn windows_1252_is_read() {
    assert_eq!(
        productions(&[], b"gr\xf6\xdfe -> \x93+\x94 E\x92"),
        json!([["größe", ["+", "E'"]]])
    );
}

#[test]
fn a_flag_pins_a_choice_unless_the_file_does() {
    let whole = ["--notation", "whole-words"];
    assert_eq!(productions(&whole, "S -> aS"), json!([["S", ["aS"]]]));
    assert_eq!(productions(&whole, "%notation juxtaposed\nS -> aS"), json!([["S", ["a", "S"]]]));

    let outcome = run_with_input(&["check", "-", "--notation", "ebfn"], "S -> a");
    assert_eq!(outcome.status, 2);
    assert!(outcome.stderr.contains("did you mean `ebnf`?"), "{}", outcome.stderr);
}
