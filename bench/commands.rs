//! Whole processes: a cold `check`, with IELR(1) too, its growth, the LL(1) path and `fix`.

use std::path::Path;
use std::time::Duration;

use serde_json::Value;

use crate::subject::Subject;
use crate::table::{self, Times, megabytes, ratio, time};
use crate::{derived, process};

const RUNS: usize = 51;

/// For the larger grammars of [`growth`].
const FEWER_RUNS: usize = 3;
const BISON_SECONDS: u32 = 60;

/// Bison's baseline looks for no examples either.
const CHECK: &[&str] = &["check", "--no-examples"];

/// The medians of our time on `file` and of Bison's on the subject, run in turn.
fn in_turn(arguments: &[&str], file: &Path, subject: &Subject) -> (Duration, Duration) {
    let (mut ours, mut bisons) = (Times::default(), Times::default());
    for _ in 0..RUNS {
        bisons.push(process::bison(&subject.path));
        ours.push(process::ours(arguments, file).0);
    }
    (ours.median(), bisons.median())
}

pub fn cold_check(subjects: &[Subject]) {
    cold("Cold `check`", subjects);
}

pub fn ielr(subjects: &[Subject]) {
    let asking =
        |it: &Subject| Subject::new(it.name.clone(), format!("%define lr.type ielr\n{}", it.text));
    cold("Cold `check` with IELR(1)", &subjects.iter().map(asking).collect::<Vec<_>>());
}

fn cold(title: &str, subjects: &[Subject]) {
    let columns =
        ["Grammar", "LALR(1) states", "Time", "Bison", "Speed-up", "Memory", "Bison's memory"];
    table::heading(title, &columns);
    for subject in subjects {
        let (ours, bisons) = in_turn(CHECK, &subject.path, subject);
        let cells = [
            subject.states.to_string(),
            time(ours),
            time(bisons),
            ratio(bisons, ours),
            megabytes(process::our_peak(CHECK, &subject.path)),
            megabytes(process::bisons_peak(&subject.path)),
        ];
        table::row(&subject.name, &cells);
    }
}

pub fn growth(subjects: &[Subject]) {
    let columns = ["Grammar", "States", "Time", "Per state", "Memory", "Bison", "Speed-up"];
    table::heading("Growth", &columns);
    for subject in subjects {
        growth_row(subject);
        growth_row(&derived::ten_times(subject));
    }
    growth_row(&derived::chain(3_000));
    growth_row(&derived::chain(30_000));
}

fn growth_row(subject: &Subject) {
    let (bisons, _) = process::bison_within(BISON_SECONDS, &[], &subject.path);
    let mut times = Times::default();
    for _ in 0..FEWER_RUNS {
        times.push(process::ours(CHECK, &subject.path).0);
    }
    let ours = times.median();
    let at_least = if bisons.is_some() { "" } else { "over " };
    let bisons = bisons.unwrap_or(Duration::from_secs(BISON_SECONDS.into()));
    let cells = [
        subject.states.to_string(),
        time(ours),
        format!("{:.1} µs", ours.as_secs_f64() * 1e6 / subject.states as f64),
        megabytes(process::our_peak(CHECK, &subject.path)),
        format!("{at_least}{}", time(bisons)),
        format!("{at_least}{}", ratio(bisons, ours)),
    ];
    table::row(&subject.name, &cells);
}

pub fn ll1(subjects: &[Subject]) {
    let columns =
        ["Grammar", "Diagnostics", "Time", "Bison's LALR(1)", "Speed-up", "With examples"];
    table::heading("`check --parser ll1` on plain BNF", &columns);
    for subject in subjects {
        let file = subject.beside("plain.grammar", &derived::plain_bnf(subject));
        let (ours, bisons) = in_turn(&[CHECK, &["--parser", "ll1"]].concat(), &file, subject);
        let (explained, diagnostics) = process::json(&["check", "--parser", "ll1"], &file);
        let count = list(&diagnostics).len().to_string();
        let cells = [count, time(ours), time(bisons), ratio(bisons, ours), time(explained)];
        table::row(&subject.name, &cells);
    }
}

pub fn fix(subjects: &[Subject]) {
    const FIX: &[&str] = &["fix", "--only", "left-recursion"];
    let columns =
        ["Grammar", "Time", "Bison's LALR(1)", "Left-recursive rules", "Symbols", "Growth"];
    table::heading("`fix --only left-recursion` on plain BNF", &columns);
    for subject in subjects {
        let file = subject.beside("plain.grammar", &derived::plain_bnf(subject));
        let (ours, bisons) = in_turn(FIX, &file, subject);
        let fixed = subject.beside("fixed.grammar", &process::ours(FIX, &file).1);
        let (before, after) = (Shape::of(&file), Shape::of(&fixed));
        let cells = [
            time(ours),
            time(bisons),
            format!("{} → {}", before.left_recursive, after.left_recursive),
            format!("{} → {}", before.symbols, after.symbols),
            format!("{:.2}×", after.symbols as f64 / before.symbols as f64),
        ];
        table::row(&subject.name, &cells);
    }
}

struct Shape {
    left_recursive: usize,
    /// Each production's head and body.
    symbols: usize,
}

impl Shape {
    fn of(file: &Path) -> Self {
        let (_, report) = process::json(&["report", "--parser", "ll1"], file);
        Self {
            left_recursive: list(&report["left_recursive"]).len(),
            symbols: list(&report["productions"]).iter().map(|it| 1 + list(&it[1]).len()).sum(),
        }
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().expect("the output has its documented form")
}
