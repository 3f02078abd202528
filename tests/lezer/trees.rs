//! Real text gets the tree that Lezer's parser gives it.

use fastrand::Rng;
use grammar_analysis::{Analysis, Settings, Stop, TrialOutcome};
use serde_json::{Value, json};

use super::{generator, random};
use crate::command::project_path;

/// How many inputs were accepted.
fn compare(cases: &[(String, Vec<String>)]) -> usize {
    let answers = generator::ask(
        cases.iter().map(|(text, inputs)| json!({ "text": text, "inputs": inputs })),
    );
    let mut accepted = 0;
    for ((text, inputs), answer) in cases.iter().zip(answers) {
        let analysis = Analysis::new(&**text, &Settings::default());
        for (input, theirs) in inputs.iter().zip(answer["trees"].as_array().unwrap()) {
            let trial = analysis.try_input(input, None, None, &Stop::new()).unwrap();
            assert_ne!(trial.outcome, TrialOutcome::Undecided, "{input}\n{text}");
            let nodes = trial
                .parses
                .first()
                .map(|it| it.tree.nodes.iter().map(|it| json!([it.label, it.depth])));
            let ours: Value = nodes.map_or(Value::Null, Iterator::collect);
            // Which of several trees Lezer keeps is an accident of its order of work.
            let is_open = !trial.notes.is_empty() && !ours.is_null() && !theirs.is_null();
            assert!(
                ours == *theirs || is_open,
                "{input}\nours:   {ours}\ntheirs: {theirs}\n{text}"
            );
            accepted += usize::from(!ours.is_null());
        }
    }
    accepted
}

/// The inputs, and each with small changes.
fn varied(inputs: &[&str], rng: &mut Rng) -> Vec<String> {
    let mut all: Vec<String> = inputs.iter().map(|&it| it.to_owned()).collect();
    for input in inputs.iter().filter(|it| !it.is_empty()) {
        for _ in 0..8 {
            let mut chars: Vec<char> = input.chars().collect();
            let [at, other] = [(); 2].map(|()| rng.usize(..chars.len()));
            match rng.usize(..4) {
                0 => _ = chars.remove(at),
                1 => chars.insert(at, chars[other]),
                2 => chars.insert(at, ' '),
                _ => _ = chars.splice(at..at, ["<%>", "#"][rng.usize(..2)].chars()),
            }
            all.push(chars.into_iter().collect());
        }
    }
    all
}

#[test]
#[ignore = "needs Node and .ci/lezer"]
fn real_text_gets_lezers_trees() {
    let mut rng = Rng::with_seed(3);
    let json = [r#"{"a": [1, -2.5e3, true], "é😀\n": null}"#, "[[], {}]", "[1,]", ""];
    let script = [
        "let x = 1 + 2 * y; // sum\nif (x) print(\"a ${x / 2} b\"); else { /* no /* no */ */ f(1, 2); }",
        "let iffy = (a) => a; (a); // end",
        "let s = \"\\\" 😀\";",
    ];
    let example = std::fs::read_to_string(project_path("examples/script.grammar")).unwrap();
    let lines = r#"@top Text { Line* } Line { ("a" | "b") end } @tokens { end { "\n" | @eof } }"#;
    let cases = [
        (generator::package("json"), varied(&json, &mut rng)),
        (example, varied(&script, &mut rng)),
        (lines.to_owned(), varied(&["", "a", "a\n", "a\na", "a\nb"], &mut rng)),
    ];
    assert!(compare(&cases) > 15);
}

#[test]
#[ignore = "needs Node and .ci/lezer"]
fn random_grammars_get_lezers_trees() {
    let mut rng = Rng::with_seed(4);
    let case = |_| {
        let text = random::grammar(&mut rng);
        let analysis = Analysis::new(&*text, &Settings::default());
        // Markers can make a parser reduce for ever without reading, and Lezer's then runs out of memory.
        let may_loop = analysis.rule_sets().any(|it| it.left_recursive || it.nullable && !it.start);
        (!may_loop && super::faults(&text).is_empty()).then_some(())?;
        let samples = analysis.samples(None, &Stop::new()).unwrap().unwrap();
        let inputs =
            varied(&samples.sentences.iter().map(String::as_str).collect::<Vec<_>>(), &mut rng);
        Some((text, inputs))
    };
    assert!(compare(&(0..200).filter_map(case).collect::<Vec<_>>()) > 500);
}
