//! Runs Bison or Lezer and the built binary in turn, and prints Markdown tables.
//!
//! `cargo bench -- [FILE.y…] [FILE.grammar…] [SECTION…]`. See `docs/performance.md`.

#[allow(dead_code)]
#[path = "../tests/client.rs"]
mod client;
#[path = "../tests/bison/corpus.rs"]
mod corpus;
#[path = "../tests/lezer/generator.rs"]
mod generator;

mod commands;
mod derived;
mod editing;
mod examples;
mod lezer;
mod process;
mod session;
mod subject;
mod table;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use itertools::Itertools;

use crate::subject::Subject;

type Section = fn(&[Subject]);

const SECTIONS: [(&str, Section); 13] = [
    ("cold", commands::cold_check),
    ("ielr", commands::ielr),
    ("edit", editing::edits),
    ("wasm", editing::wasm),
    ("fixes", editing::fixes),
    ("hover", editing::hover),
    ("memory", editing::memory),
    ("actions", editing::actions),
    ("growth", commands::growth),
    ("ll1", commands::ll1),
    ("fix", commands::fix),
    ("examples", examples::ours),
    (ONLY_BY_NAME, examples::beside_bisons),
];

/// It takes a minute and a half for each grammar.
const ONLY_BY_NAME: &str = "bison-examples";

/// The section that takes the `.grammar` files.
const LEZER: &str = "lezer";

/// How many of the corpus's largest grammars are measured when no file is given.
const LARGEST: usize = 3;

fn main() -> ExitCode {
    let arguments = std::env::args().skip(1).collect_vec();
    // `cargo test --all-targets` runs this program too, unoptimized and without the flag.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let (chosen, files): (Vec<_>, Vec<_>) =
        arguments.into_iter().filter(|argument| argument != "--bench").partition(|argument| {
            argument == LEZER || SECTIONS.iter().any(|(name, _)| name == argument)
        });
    let files = files.iter().map(|file| from_shell(file)).collect_vec();
    if let Some(missing) = files.iter().find(|file| !file.is_file()) {
        let sections = SECTIONS.iter().map(|(name, _)| name).join(", ");
        eprintln!("{} is neither a file nor one of: {sections}, {LEZER}", missing.display());
        return ExitCode::from(2);
    }

    let (lezer_files, files): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| file.extension().is_some_and(|it| it == "grammar"));
    let subjects = if files.is_empty() {
        let all = corpus::files().into_iter().map(|path| Subject::read(&path));
        all.k_largest_by_key(LARGEST, |subject| subject.states).collect_vec()
    } else {
        files.iter().map(|path| Subject::read(path)).collect()
    };
    for (name, section) in SECTIONS {
        if chosen.iter().any(|it| it == name) || (chosen.is_empty() && name != ONLY_BY_NAME) {
            section(&subjects);
        }
    }
    if chosen.is_empty() || chosen.iter().any(|it| it == LEZER) {
        lezer::run(&lezer_files);
    }
    ExitCode::SUCCESS
}

/// Cargo runs a benchmark in its crate's folder, not where the user typed the path.
fn from_shell(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("PWD").unwrap_or_default()).join(path)
}
