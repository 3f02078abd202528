//! Lezer's generator and its language packages. It stands alone, since the benchmark uses it too.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(".cache").join("lezer")
}

/// The grammar of a package that `.ci/lezer` installed, such as `json`.
pub fn package(name: &str) -> String {
    let path = folder().join(format!("node_modules/@lezer/{name}/src/{name}.grammar"));
    std::fs::read_to_string(path).expect("the packages are missing: run .ci/lezer")
}

/// One answer for each question, as `generator.mjs` describes them.
pub fn ask(questions: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let mut input = tempfile::tempfile().expect("there is a temporary file");
    let count =
        questions.into_iter().map(|it| writeln!(input, "{it}").expect("it is writable")).count();
    input.rewind().expect("it is a file");
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("tests/lezer/generator.mjs");
    let output = Command::new("node").arg(script).current_dir(folder()).stdin(input).output();
    let output = output.expect("Node and the generator are needed: run .ci/lezer");
    let answers: Vec<Value> =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter().flatten().collect();
    assert_eq!(answers.len(), count, "{}", String::from_utf8_lossy(&output.stderr));
    answers
}
