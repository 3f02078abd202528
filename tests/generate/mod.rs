//! `generate`. The ignored tests run its parsers, and need Python, clippy and `.ci/ruff`.

mod program;
mod tutorial;

use std::collections::BTreeSet;

use fastrand::Rng;
use grammar_analysis::{Analysis, Settings, Stop, TrialOutcome};
use itertools::Itertools;
use serde_json::json;

use self::program::Program;
use crate::command::{project_path, run, run_with_input};

const LANGUAGES: [&str; 2] = ["python", "rust"];
const SUM: &str = "E -> E - T | T\nT -> n | ( E )\n";

#[test]
fn the_parser_goes_to_standard_output_and_notes_to_standard_error() {
    let outcome = run(&["generate", "examples/calculator.grammar", "--language", "python"]);
    assert_eq!(outcome.status, 0);
    assert!(outcome.stdout.contains("def parse_statement(self)"));
    assert!(outcome.stderr.contains("note: a dangling `\"else\"` binds to the nearest `\"if\"`"));
}

#[test]
fn a_conflict_that_remains_gives_a_reason_and_no_parser() {
    let outcome = run_with_input(&["generate", "-", "--language", "rust"], "S -> a S a | a\n");
    assert_eq!((outcome.status, &*outcome.stdout), (1, ""));
    assert!(outcome.stderr.contains("conflict on `a` remains in `S`"), "{}", outcome.stderr);
    assert_eq!(run_with_input(&["generate", "-", "--language", "c"], SUM).status, 2);
}

/// Random sentences, and each with one token dropped or added.
fn inputs(analysis: &Analysis, rng: &mut Rng) -> BTreeSet<String> {
    let rules = analysis.productions().into_iter().into_group_map();
    let mut inputs = BTreeSet::from([String::new(), "?!".to_owned()]);
    for _ in 0..200 {
        let (mut pending, mut sentence) = (vec![analysis.start_symbol().unwrap()], Vec::new());
        for _ in 0..60 {
            let Some(symbol) = pending.pop() else { break };
            match rules.get(symbol) {
                Some(bodies) => {
                    pending.extend(rng.choice(bodies).unwrap().iter().rev().map(|it| &**it))
                }
                None => sentence.push(symbol),
            }
        }
        if pending.is_empty() && inputs.len() < 24 && inputs.insert(sentence.join(" ")) {
            let Some(&other) = rng.choice(&sentence) else { continue };
            match rng.usize(..sentence.len()) {
                at if rng.bool() => drop(sentence.remove(at)),
                at => sentence.insert(at, other),
            }
            inputs.insert(sentence.join(" "));
        }
    }
    inputs
}

/// The programs must do as the general parser does. Returns whether there are any.
fn agrees(name: &str, text: &str, languages: &[&str], more_inputs: &[&str]) -> bool {
    let built = languages.iter().map(|language| Program::new(name, text, language));
    let Some(programs) = built.collect::<Option<Vec<_>>>() else { return false };
    let (analysis, stop) = (Analysis::new(text, &Settings::default().for_file(name)), Stop::new());
    let random = inputs(&analysis, &mut Rng::with_seed(17));
    for input in random.iter().map(|it| &**it).chain(more_inputs.iter().copied()) {
        let mut expected = analysis.try_input(input, None, None, &stop).unwrap();
        if expected.ambiguous {
            expected = analysis.try_rewritten(input, None, &stop).unwrap();
        }
        for program in &programs {
            let found = program.run(input);
            let context = format!("{input:?} for\n{text}{}", found.stderr);
            if expected.outcome == TrialOutcome::Accepted {
                assert_eq!(found.status, 0, "{context}");
                assert_eq!(
                    found.stdout,
                    format!("{}\n", json!(expected.parses[0].tree)),
                    "{context}"
                );
            } else {
                assert_eq!((found.status, &*found.stdout), (1, ""), "{context}");
                assert!(found.stderr.starts_with("error at "), "{context}");
            }
        }
    }
    true
}

#[test]
#[ignore = "needs Python, clippy and ruff"]
fn the_examples_and_textbook_cases_run() {
    let folders = ["examples", "tests/cases/textbook"].map(project_path);
    let paths = folders.iter().flat_map(|it| it.read_dir().unwrap()).map(|it| it.unwrap().path());
    let refused = paths.filter(|it| !it.ends_with("expected.json")).sorted().filter_map(|path| {
        let name = path.file_name().unwrap().to_str().unwrap().to_owned();
        let text = std::fs::read_to_string(&path).unwrap();
        (!agrees(&name, &text, &LANGUAGES, &[])).then_some(name + "\n")
    });
    expect_test::expect![[r#"
        operators.y
        script.grammar
        ambiguous-sum-without-left-recursion.grammar
        hidden-left-recursion.grammar
        indirect-left-recursion.grammar
        matched-else.grammar
        no-ll-grammar.grammar
    "#]]
    .assert_eq(&refused.collect::<String>());
}

#[test]
#[ignore = "needs Python, clippy and ruff"]
fn awkward_grammars_run() {
    let names = "<fn> ::= <self> <Self> <é> <è> | '\"\"\"' <a b> '%' | '*/' <a-b>\n<self> ::= 'def' | '\\\\'\n\
        <Self> ::= '@rules' | '$'\n<é> ::= '\u{202e}'\n<è> ::= '{0}' | ε\n<a b> ::= '#'\n<a-b> ::= \"'\"\n";
    for (name, text, inputs) in [
        ("g.grammar", names, &[][..]),
        ("g.grammar", "S -> ε\n", &[]),
        ("g.grammar", "S -> E $\nE -> E + n | n\n", &["n+n", "n + n $"]),
        ("g.grammar", "top -> one xs p | two xs q\none -> k\ntwo -> k\nxs -> xs x | ε\n", &[]),
        ("g.grammar", "S -> i = E | E\nE -> E + T | T\nT -> T * F | F\nF -> i | n | ( E )\n", &[]),
        ("g.grammar", "A -> B a | c | ( B )\nB -> A b | d\n", &[]),
        ("g.ebnf", "row ::= \"[\" (i (\",\" i)* \",\"?)? \"]\" | (a | b c)+\n", &["[i,i,]"]),
        ("g.ebnf", "S ::= \"if\" S (\"elif\" S)* (\"else\" S)? | \"x\"\n", &[]),
        ("g.abnf", "name = ALPHA *(ALPHA / DIGIT) [\" \" \"x\"]\n", &["ax1", "a x", "a  x", "1"]),
    ] {
        assert!(agrees(name, text, &LANGUAGES, inputs), "{text}");
    }
    let json = std::fs::read_to_string(project_path("examples/json.ebnf")).unwrap();
    assert!(agrees("g.ebnf", &json, &["python"], &[r#"{"a\"": [1.5e3, true]}"#, "[1 2]", "\"a"]));
    let words = "%token W /\\p{Greek}[[:digit:]]*/\nS -> S W | \"αβ\"\n";
    assert!(agrees("g.grammar", words, &["python"], &["αβγ12δ", "αβ x"]));
}

#[test]
#[ignore = "needs Python, clippy and ruff"]
fn random_grammars_run() {
    let (mut rng, mut count) = (Rng::with_seed(17), 0);
    let symbols = ["S", "A", "B", "a", "a", "b", "c", "d", "e", "f", "g", "A?", "c*", "(d | e B)+"];
    while count < 21 {
        let mut body = || (0..rng.usize(1..4)).map(|_| rng.choice(symbols).unwrap()).join(" ");
        let rules = ["S", "A", "B"].map(|head| format!("{head} -> {} | {}\n", body(), body()));
        let languages = &LANGUAGES[..1 + usize::from(count % 3 == 0)];
        let text = format!("%notation ebnf\n{}", rules.concat());
        count += usize::from(agrees("g.grammar", &text, languages, &[]));
    }
}

#[test]
#[ignore = "needs Python, clippy and ruff"]
fn errors_are_placed_and_recovered_from() {
    for language in LANGUAGES {
        let program =
            Program::new("g.grammar", &format!("L -> E ; L | ε\n{SUM}"), language).unwrap();
        let expected = "error at 1:5: unexpected `;`; expected `n` or `(`\n\
            error at 2:4: unexpected `n`; expected `-` or `)`\n\
            error at 3:2: unexpected end of the input; expected `-` or `;`\n";
        assert_eq!(program.run("n - ;\n(n n);\nn\n").stderr, expected, "{language}");

        let deep = program.run(&"(".repeat(100_000));
        assert_eq!(deep.status, 1, "{language}");
        assert!(deep.stderr.ends_with("the input is nested too deeply\n"), "{}", deep.stderr);
        for long in [format!("n{};", "-n".repeat(50_000)), "n;".repeat(50_000)] {
            assert_eq!(program.run(&long).status, 0, "{language}");
        }
    }
}
