//! `check`: what it finds, and how it prints it.

mod baseline;
mod findings;
mod formats;
mod limits;
mod manual;

use itertools::Itertools;
use serde_json::Value;

use crate::command::{Outcome, run_with_input};

fn check(text: &str, flags: &[&str]) -> Outcome {
    run_with_input(&[&["check", "-", "--format", "json"], flags].concat(), text)
}

/// Each diagnostic as its code and the text that it sits on, which must be within one line.
fn marked(text: &str, flags: &[&str]) -> Vec<String> {
    let mark = |found: &Value| {
        let [start, end] =
            ["start", "end"].map(|end| found["range"][end]["character"].as_u64().unwrap() as usize);
        let line = text
            .split('\n')
            .nth(found["range"]["start"]["line"].as_u64().unwrap() as usize)
            .unwrap();
        format!(
            "{}: {}",
            found["code"].as_str().unwrap(),
            String::from_utf16(&line.encode_utf16().collect_vec()[start..end]).unwrap()
        )
    };
    check(text, flags).json().as_array().unwrap().iter().map(mark).collect()
}
