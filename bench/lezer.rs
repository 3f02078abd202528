//! Lezer grammars, beside Lezer's generator.

use std::path::PathBuf;
use std::time::Duration;

use serde_json::json;

use crate::client::Client;
use crate::process::{self, timed};
use crate::table::{self, Times, megabytes, ratio, time};
use crate::{client, generator};

const RUNS: usize = 11;
const URI: &str = "file:///benchmark/javascript.grammar";
const CHECK: &[&str] = &["check", "--no-examples"];

/// One run, without starting Node, and whether it built a parser.
fn generators_time(text: &str) -> (Duration, bool) {
    let answer = generator::ask([json!({ "text": text })]).remove(0);
    let ms = answer["ms"].as_f64().expect("the answer has a time");
    (Duration::from_secs_f64(ms / 1e3), answer["error"].is_null())
}

/// Three of Lezer's own grammars, and `files`.
pub fn run(files: &[PathBuf]) {
    let packages =
        ["javascript", "cpp", "php"].map(|name| (name.to_owned(), generator::package(name)));
    let others = files.iter().map(|path| {
        let name = path.file_stem().unwrap_or_default().display().to_string();
        (name, std::fs::read_to_string(path).expect("the file is text"))
    });
    table::heading(
        "Cold `check` of Lezer grammars",
        &["Grammar", "LR(1) states", "Time", "Lezer", "Speed-up", "Memory"],
    );
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    for (name, text) in packages.into_iter().chain(others) {
        let path = folder.path().join("a.grammar");
        std::fs::write(&path, &text).expect("the temporary folder is writable");
        let ((theirs, is_built), mut ours) = (generators_time(&text), Times::default());
        assert!(is_built, "the generator fails on {name}");
        (0..RUNS).for_each(|_| ours.push(process::ours(CHECK, &path).0));
        let states =
            process::json(&["report", "--parser", "lr1"], &path).1["lr1"]["states"].to_string();
        let memory = megabytes(process::our_peak(CHECK, &path));
        let cells =
            [states, time(ours.median()), time(theirs), ratio(theirs, ours.median()), memory];
        table::row(&format!("`{name}`"), &cells);
    }
    edit();
}

/// Adds an operator without a marker. No two have the same text, so that no version has been seen before.
fn edit() {
    const RULE: &str = "\nexpressionNoComma {\n";
    let text = generator::package("javascript");
    let (above, below) = text.split_at(text.find(RULE).expect("the rule is there") + RULE.len());
    let operator =
        |number: usize| format!("expressionNoComma \"\\\\{number}\" expressionNoComma |\n");
    let line = above.lines().count() as u32;
    let mut client = Client::start();
    client.open(URI, &format!("{above}\n{below}"));
    client.settled(URI);
    let mut ours = Times::default();
    for (round, version) in (0..RUNS).zip(2..) {
        let (elapsed, ()) = timed(|| {
            client.edit(URI, version, (line, 0), (line + 1, 0), &operator(round));
            let is_new = |it: &serde_json::Value| {
                it["code"] == "shift-reduce" && it["range"]["start"]["line"] == line
            };
            while !client.published(URI, version).iter().any(is_new) {}
        });
        ours.push(elapsed);
        client.request("grammar/settled", client::document(URI));
        client.backlog.clear();
    }
    table::heading(
        "From an edit of a Lezer grammar to its conflict",
        &["Beside Lezer's time", "Time", "Lezer", "Speed-up"],
    );
    for (task, text) in [
        ("to build `javascript`", text.clone()),
        ("to report this conflict", [above, &operator(0), below].concat()),
    ] {
        let (ours, theirs) = (ours.median(), generators_time(&text).0);
        table::row(task, &[time(ours), time(theirs), ratio(theirs, ours)]);
    }
}
