//! States and conflicts equal Bison's, on real grammars and on random ones.
//!
//! `GRAMMAR_FILES` adds more Yacc files to the corpus. It is a list of paths, like `PATH`.

pub mod corpus;
mod mistakes;
mod random;
mod repairs;
mod values;
mod verdicts;

use std::path::PathBuf;
use std::process::Command;

use crate::command::{project_path, run, run_with_input};

#[derive(Debug, Default, PartialEq)]
struct Counts {
    states: u64,
    shift_reduce: u64,
    reduce_reduce: u64,
}

fn ours(text: &str, class: &str) -> Counts {
    let report =
        run_with_input(&["report", "-", "--format", "json", "--parser", class], text).json();
    let count = |key| report[class][key].as_u64().unwrap_or_else(|| panic!("no {key} for\n{text}"));
    Counts {
        states: count("states"),
        shift_reduce: count("shift_reduce"),
        reduce_reduce: count("reduce_reduce"),
    }
}

fn bisons_report(text: &str, lr_type: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("grammar.y"), text).unwrap();
    let output = Command::new("bison")
        .args(["-Wnone", "--report=state", "--report-file=report", "grammar.y"])
        .arg(format!("-Flr.type={lr_type}"))
        .env("LC_ALL", "C")
        .current_dir(&folder)
        .output()
        .expect("bison is installed");
    std::fs::read_to_string(folder.path().join("report"))
        .unwrap_or_else(|_| panic!("{}{text}", String::from_utf8_lossy(&output.stderr)))
}

/// From Bison's report, since a matching `%expect` silences its warnings.
fn bisons(report: &str) -> Counts {
    let mut counts = Counts::default();
    for line in report.lines().filter_map(|line| line.strip_prefix("State ")) {
        let Some((_, conflicts)) = line.split_once(" conflicts: ") else {
            counts.states += 1;
            continue;
        };
        for conflict in conflicts.split(", ") {
            match conflict.split_once(' ').unwrap() {
                (count, "shift/reduce") => counts.shift_reduce += count.parse::<u64>().unwrap(),
                (count, _) => counts.reduce_reduce += count.parse::<u64>().unwrap(),
            }
        }
    }
    // Bison has a state after the end of input.
    Counts { states: counts.states - 1, ..counts }
}

fn real_grammars() -> Vec<PathBuf> {
    let more = std::env::var_os("GRAMMAR_FILES").filter(|paths| !paths.is_empty());
    let more = more.iter().flat_map(std::env::split_paths).map(|path| project_path("").join(path));
    corpus::files().into_iter().chain(more).collect()
}

/// Turns each precedence declaration into `%token`, which takes no string without a name.
fn without_precedence(text: &str) -> String {
    let rewrite = |line: &str| {
        let mut words = line.split_whitespace();
        if !matches!(words.next(), Some("%left" | "%right" | "%nonassoc" | "%precedence")) {
            return line.to_owned();
        }
        let tokens: Vec<_> = words.filter(|word| !word.starts_with('"')).collect();
        let end = if line.ends_with("\";") { ";" } else { "" };
        format!("%token WITHOUT_PRECEDENCE {}{end}", tokens.join(" "))
    };
    text.lines().map(|line| rewrite(line) + "\n").collect()
}

fn compare_real_grammars(prepare: fn(&str) -> String) {
    let mut differences = Vec::new();
    for path in real_grammars() {
        let text = prepare(&corpus::read(&path));
        for class in ["lalr", "ielr"] {
            let (ours, bisons) = (ours(&text, class), bisons(&bisons_report(&text, class)));
            if ours != bisons {
                differences.push(format!(
                    "{class} of {}: {ours:?}, but Bison has {bisons:?}",
                    path.display()
                ));
            }
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
#[ignore = "needs bison and .ci/corpus"]
fn real_grammars_agree_with_bison() {
    compare_real_grammars(str::to_owned);
}

#[test]
#[ignore = "needs bison and .ci/corpus"]
fn real_grammars_agree_with_bison_without_precedence() {
    compare_real_grammars(without_precedence);
}

#[test]
#[ignore = "needs .ci/corpus"]
fn real_grammars_are_read_without_complaint() {
    for path in real_grammars() {
        let mut codes = run(&["check", "--format", "json", path.to_str().unwrap()]).codes();
        codes.retain(|code| {
            ["syntax", "notation", "limit", "undefined-symbol", "misspelled-symbol"]
                .contains(&&**code)
        });
        assert!(codes.is_empty(), "{}: {codes:?}", path.display());
    }
}

#[test]
#[ignore = "needs bison"]
fn random_grammars_agree_with_bison() {
    let mut canonical = 0;
    for seed in 0..500 {
        let text = random::grammar(&mut fastrand::Rng::with_seed(seed));
        let report = bisons_report(&text, "lalr");
        assert_eq!(ours(&text, "lalr"), bisons(&report), "LALR(1) of\n{text}");
        // Bison 3.8.2 can build other canonical states once a grammar is given useless rules.
        if !report.contains("useless in grammar") {
            let report = bisons_report(&text, "canonical-lr");
            assert_eq!(ours(&text, "lr1"), bisons(&report), "LR(1) of\n{text}");
            canonical += 1;
        }
    }
    assert!(canonical > 200, "only {canonical} grammars had no useless rule");
}

#[test]
#[ignore = "needs bison"]
fn ielr_of_random_grammars_agrees_with_bison() {
    let (mut split, mut differences) = (0, Vec::new());
    for seed in 0..rounds(1_000) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let text =
            if seed % 2 == 0 { random::grammar(random) } else { random::with_contexts(random) };
        // With useless rules, an assertion can fail in Bison 3.8.2.
        if bisons_report(&text, "lalr").contains("useless in grammar") {
            continue;
        }
        let (ielr, bisons) = (ours(&text, "ielr"), bisons(&bisons_report(&text, "ielr")));
        split += usize::from(ielr.states > ours(&text, "lalr").states);
        if ielr != bisons {
            differences.push(format!("{ielr:?}, but Bison has {bisons:?} for\n{text}"));
        }
    }
    println!("{split} grammars had split states");
    assert!(differences.is_empty(), "{} differ:\n{}", differences.len(), differences.join("\n"));
    assert!(split > 100, "only {split} grammars had split states");
}

#[test]
#[ignore = "needs bison"]
fn several_start_symbols_agree_with_bison() {
    for seed in 0..rounds(200) {
        let text = random::with_contexts(&mut fastrand::Rng::with_seed(seed));
        let text = format!("%start s t\n{text}");
        for class in ["lalr", "ielr"] {
            let (ours, bisons) = (ours(&text, class), bisons(&bisons_report(&text, class)));
            // Bison also has a state before those of the start symbols, and one more after the end of input.
            assert_eq!(Counts { states: ours.states + 2, ..ours }, bisons, "{class} of\n{text}");
        }
    }
}

/// `GRAMMAR_ROUNDS` multiplies the number of random cases.
fn rounds(usual: u64) -> u64 {
    usual * std::env::var("GRAMMAR_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}
