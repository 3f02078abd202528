//! Verdicts, fixes and trees equal those of Lezer's generator.
//!
//! `LEZER_FILES` adds more grammars. It is a list of paths, like `PATH`.

mod generator;
mod mistakes;
mod random;
mod trees;

use serde_json::{Value, json};

use crate::command::{project_path, run_with_input};

/// The small cases on which the verdict is known to differ. `docs/lezer.md` says why.
const DIFFERENT: [&str; 2] = ["noLookaheadNoPrediction", "tokenTable"];

fn diagnostics(text: &str) -> Vec<Value> {
    let outcome = run_with_input(&["check", "-", "--no-examples", "--format", "json"], text);
    outcome.json().as_array().unwrap().clone()
}

/// The codes of all that stops the generator.
fn faults(text: &str) -> Vec<String> {
    let is_fault = |it: &&Value| {
        assert_ne!(it["code"], "unsupported-format", "{text}");
        it["severity"] == "error" || it["code"] == "shift-reduce" || it["code"] == "reduce-reduce"
    };
    diagnostics(text)
        .iter()
        .filter(is_fault)
        .map(|it| it["code"].as_str().unwrap().to_owned())
        .collect()
}

fn generators_answers(texts: &[String]) -> Vec<Value> {
    generator::ask(texts.iter().map(|text| json!({ "text": text })))
}

/// The generator runs out of stack on a rule that derives just itself, if markers settle its conflicts.
fn has_crashed(answer: &Value) -> bool {
    answer["error"] == "Maximum call stack size exceeded"
}

/// The texts on which pass or fail differs, each with both verdicts, and how many the generator fails.
fn disagreements(texts: &[String]) -> (Vec<String>, usize) {
    let answers = generators_answers(texts);
    let differing = texts.iter().zip(&answers).filter_map(|(text, answer)| {
        let (ours, error) = (faults(text), &answer["error"]);
        (ours.is_empty() != error.is_null() && !has_crashed(answer))
            .then(|| format!("{ours:?}, but the generator: {error}\n{text}"))
    });
    (differing.collect(), answers.iter().filter(|it| !it["error"].is_null()).count())
}

fn small_cases() -> Vec<Value> {
    let lines = std::fs::read_to_string(project_path("tests/cases/lezer/cases.jsonl")).unwrap();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn small_cases_get_their_recorded_verdicts() {
    for case in small_cases() {
        let ours = faults(case["text"].as_str().unwrap());
        let agrees = match case["kind"].as_str() {
            None => ours.is_empty(),
            Some("other") => !ours.is_empty(),
            Some(kind) => ours.iter().any(|code| code.starts_with(kind)),
        };
        assert_eq!(
            agrees,
            !DIFFERENT.contains(&case["name"].as_str().unwrap()),
            "{ours:?} for {case}"
        );
    }
}

#[test]
#[ignore = "needs Node and .ci/lezer"]
fn small_cases_get_the_generators_verdicts_and_warnings() {
    let mut cases = small_cases();
    cases.retain(|case| !DIFFERENT.contains(&case["name"].as_str().unwrap()));
    let texts: Vec<String> =
        cases.iter().map(|it| it["text"].as_str().unwrap().to_owned()).collect();
    for (text, answer) in texts.iter().zip(generators_answers(&texts)) {
        assert_eq!(faults(text).is_empty(), answer["error"].is_null(), "{answer}\n{text}");
        let ours = diagnostics(text);
        let warned =
            ours.iter().filter(|it| it["severity"] == "warning" && it["code"] != "emptied-rule");
        if answer["error"].is_null() {
            assert_eq!(
                warned.count(),
                answer["warnings"].as_array().unwrap().len(),
                "{answer}\n{text}"
            );
        }
    }
}

#[test]
#[ignore = "needs Node and .ci/lezer"]
fn real_grammars_get_the_generators_verdicts() {
    let packages =
        ["javascript", "python", "css", "json", "html", "cpp", "php"].map(generator::package);
    let more = std::env::var_os("LEZER_FILES").filter(|paths| !paths.is_empty());
    let more = more.iter().flat_map(std::env::split_paths).map(|path| project_path("").join(path));
    let texts: Vec<String> =
        packages.into_iter().chain(more.map(|it| std::fs::read_to_string(it).unwrap())).collect();
    let (differing, _) = disagreements(&texts);
    assert!(differing.is_empty(), "{}", differing.join("\n\n"));
}
