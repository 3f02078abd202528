//! Examples for conflicts: how long they take, and how many prove an ambiguity.

use itertools::Itertools;

use crate::commands::list;
use crate::subject::Subject;
use crate::table::{self, megabytes, time};
use crate::{corpus, derived, process};

const BISON_SECONDS: u32 = 90;

const COLUMNS: [&str; 7] =
    ["Grammar", "Conflicts", "With an example", "Ambiguous", "Warnings", "Time", "Memory"];

pub fn ours(subjects: &[Subject]) {
    table::heading("Examples", &COLUMNS);
    for subject in conflicted(subjects) {
        table::row(&subject.name, &our_cells(&subject));
    }
}

pub fn beside_bisons(subjects: &[Subject]) {
    let more = ["Bison's examples", "Ambiguous", "Time"];
    table::heading("Examples, beside `bison -Wcounterexamples`", &[&COLUMNS[..], &more].concat());
    for subject in conflicted(subjects) {
        let (finished, messages) =
            process::bison_within(BISON_SECONDS, &["-Wcounterexamples"], &subject.path);
        // Bison names a conflict before it searches, so the last may have no example.
        let conflicts = messages.split("[-Wcounterexamples]").skip(1);
        let examples = conflicts.filter(|it| it.contains("xample: ")).collect_vec();
        let bisons = vec![
            examples.len().to_string(),
            examples.iter().filter(|it| it.contains("  Example: ")).count().to_string(),
            finished.map_or(format!("over {BISON_SECONDS} s"), time),
        ];
        table::row(&subject.name, &[our_cells(&subject), bisons].concat());
    }
}

/// The subjects with a new operator, then those files of the corpus that have conflicts.
fn conflicted(subjects: &[Subject]) -> impl Iterator<Item = Subject> {
    let corpus = corpus::files().into_iter().map(|path| Subject::read(&path));
    let with_conflicts = corpus.filter(|it| it.conflicts > 0).unique_by(|it| it.text.clone());
    let unaccepted = |it: Subject| Subject::new(it.name, without_expect(&it.text));
    subjects.iter().map(derived::with_operator).chain(with_conflicts).map(unaccepted)
}

/// A conflict that is expected gets no warning, and so no example.
fn without_expect(text: &str) -> String {
    text.lines().filter(|line| !line.starts_with("%expect")).join("\n")
}

fn our_cells(subject: &Subject) -> Vec<String> {
    let (elapsed, diagnostics) = process::json(&["check"], &subject.path);
    let warnings = list(&diagnostics)
        .iter()
        .filter(|it| it["code"] == "shift-reduce" || it["code"] == "reduce-reduce")
        .collect_vec();
    // One warning, with one example, stands for all the conflicts that have its cause.
    let examples = warnings.iter().filter_map(|warning| warning.get("example"));
    let total = |key| examples.clone().map(|it| it[key].as_u64().expect("a count")).sum::<u64>();
    vec![
        subject.conflicts.to_string(),
        total("conflicts").to_string(),
        total("ambiguous_conflicts").to_string(),
        warnings.len().to_string(),
        time(elapsed),
        megabytes(process::our_peak(&["check"], &subject.path)),
    ]
}
