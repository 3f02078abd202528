//! `check` complains just where Bison does, and no quick fix makes Bison's result worse.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use grammar_analysis::{ActionKind, Analysis, Settings, Stage, Stop, TextEdit};
use itertools::Itertools;

use super::mistakes::Places;
use super::{corpus, random, rounds};
use crate::command::run;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Builds,
    Warns,
    Fails,
}

/// With the messages that decide it.
fn bisons(file: &Path) -> (Outcome, String) {
    let mut bison = Command::new("bison");
    let output = bison.args(["-fsyntax-only", "-fno-caret"]).arg(file).env("LC_ALL", "C").output();
    let output = output.expect("bison is installed");
    let stderr = String::from_utf8_lossy(&output.stderr);
    let messages =
        stderr.lines().filter(|line| line.contains("warning: ") || line.contains("error: "));
    let messages = messages.filter(|line| !is_about_generated_code(line)).collect_vec();
    let outcome = match &messages[..] {
        [] => Outcome::Builds,
        all if all.iter().any(|line| line.contains("error: ")) => Outcome::Fails,
        _ => Outcome::Warns,
    };
    (outcome, messages.iter().take(3).join("\n"))
}

/// What `docs/yacc.md` lists as left out.
fn is_about_generated_code(message: &str) -> bool {
    let is_about_table = ["'lr.", "expect", "default"].iter().any(|word| message.contains(word));
    let is_about_option =
        message.contains("[-Wdeprecated]") || message.contains("%define variable");
    is_about_option && !is_about_table
        || message.contains("api.value.automove")
        || message.contains("fix-its can be applied")
}

#[derive(Default)]
struct Comparison {
    /// By Bison's outcome.
    files: [usize; 3],
    fixes: usize,
    /// The first word of each title.
    kinds_of_fix: BTreeSet<String>,
    faults: Vec<String>,
}

impl Comparison {
    fn add(&mut self, text: &str, case: &str, is_new: impl Fn(&str) -> bool) {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("grammar.y");
        std::fs::write(&file, text).unwrap();
        let (outcome, messages) = bisons(&file);
        self.files[outcome as usize] += 1;
        let ours = run(&["check", "--no-examples", file.to_str().unwrap()]);
        // A file that Bison only warns about anyway must not hide that an error is missed.
        let has_error = ["error[", " expected, but ", "this also says", "left out as a start"]
            .iter()
            .any(|it| ours.stdout.contains(it));
        if ours.status != i32::from(outcome != Outcome::Builds)
            || outcome == Outcome::Fails && !has_error
        {
            let headlines =
                ours.stdout.lines().filter(|it| it.starts_with(['e', 'w'])).take(3).join("\n");
            self.faults.push(format!(
                "{case}\nBison {outcome:?}: {messages}\nwe exit {}: {headlines}",
                ours.status
            ));
        }
        if outcome == Outcome::Fails {
            return;
        }
        for (title, fixed) in quick_fixes(text, is_new) {
            std::fs::write(&file, fixed).unwrap();
            let (after, messages) = bisons(&file);
            if after > outcome {
                self.faults.push(format!("{case}\nafter \"{title}\" Bison {after:?}: {messages}"));
            }
            self.fixes += 1;
            self.kinds_of_fix.extend(title.split(' ').next().map(str::to_owned));
        }
    }

    /// Each outcome must have come up often, or the comparison shows little.
    fn conclude(self, least: usize) {
        let Self { files, fixes, kinds_of_fix, faults } = self;
        println!("{files:?} files built, warned and failed; {fixes} fixes: {kinds_of_fix:?}");
        assert!(faults.is_empty(), "{} faults:\n\n{}", faults.len(), faults.join("\n\n"));
        assert!(files.iter().chain([&fixes]).all(|&count| count >= least));
    }
}

/// The title and the result of each quick fix for the diagnostics whose headlines are wanted.
fn quick_fixes(text: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<(String, String)> {
    let (analysis, stop) = (read(text), Stop::new());
    let diagnostics = analysis.diagnostics(Stage::Conflicts, &stop).unwrap();
    let wanted = diagnostics.iter().filter(|it| is_wanted(&it.headline));
    let actions = wanted.flat_map(|it| analysis.actions(it.range, &stop).unwrap());
    let fixes = actions.filter(|it| it.kind == ActionKind::QuickFix && it.disabled.is_none());
    // In a large file a fix is tried only when it is taken, and may then be refused.
    let results = fixes.filter_map(|fix| {
        let edits = analysis.resolve_action(&fix.id, &stop).ok()?;
        Some((fix.title, TextEdit::apply(text, &edits)))
    });
    results.unique().collect()
}

fn read(text: &str) -> Analysis {
    Analysis::new(text, &Settings::default().for_file("grammar.y"))
}

#[test]
#[ignore = "needs bison and .ci/corpus"]
fn mistakes_in_real_grammars_get_bisons_verdict() {
    let mut comparison = Comparison::default();
    for (seed, path) in (0..).zip(corpus::files()) {
        let (text, random) = (corpus::read(&path), &mut Rng::with_seed(seed));
        comparison.add(&text, &path.display().to_string(), |_| true);
        let (places, original) = (Places::new(&text), read(&text));
        let known = original.diagnostics(Stage::Conflicts, &Stop::new()).unwrap();
        for _ in 0..rounds(20) {
            let (text, what) = places.mistake(random);
            // Bison takes minutes over the canonical automaton of a real grammar.
            if !what.contains("canonical-lr") || text.len() < 10_000 {
                let is_new = |headline: &str| known.iter().all(|it| it.headline != headline);
                comparison.add(&text, &format!("{}, {what}", path.display()), is_new);
            }
        }
    }
    comparison.conclude(80);
}

#[test]
#[ignore = "needs bison"]
fn mistakes_in_random_grammars_get_bisons_verdict() {
    let mut comparison = Comparison::default();
    for seed in 0..rounds(1_200) {
        let random = &mut Rng::with_seed(seed);
        let text = match seed % 6 {
            0 => with_its_count(&random::grammar(random)),
            1 => with_its_count(&random::with_contexts(random)),
            _ => random::with_actions(random),
        };
        let (text, what) = Places::new(&text).mistake(random);
        comparison.add(&text, &format!("{text}{what}"), |_| true);
    }
    comparison.conclude(80);
}

/// With the right `%expect` if there are only shift/reduce conflicts, so that what lies behind them shows.
fn with_its_count(text: &str) -> String {
    let counts = super::ours(text, "lalr");
    let line = format!("%expect {}\n", counts.shift_reduce);
    text.replace("%expect 9999\n", if counts.reduce_reduce == 0 { &line } else { "" })
}
