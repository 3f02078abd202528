//! A generated parser that has passed its language's linter, ready to run.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::command::{self, Outcome, project_path, run};

pub struct Program {
    folder: TempDir,
    is_python: bool,
}

impl Program {
    /// `None` if the grammar is refused.
    pub fn new(name: &str, text: &str, language: &str) -> Option<Self> {
        let (folder, is_python) = (TempDir::new().unwrap(), language == "python");
        let grammar = folder.path().join(name);
        fs::write(&grammar, text).unwrap();
        let generated = run(&["generate", grammar.to_str().unwrap(), "--language", language]);
        if generated.status != 0 {
            assert!(generated.stderr.contains("no parser for"), "{text}{}", generated.stderr);
            return None;
        }
        let (file, linter, flags) = match is_python {
            true => {
                ("main.py", project_path(".cache/ruff/bin/ruff"), "check --extend-select B,I,UP")
            }
            // This compiles it too.
            false => ("main.rs", "clippy-driver".into(), "--deny warnings"),
        };
        fs::write(folder.path().join(file), &generated.stdout).unwrap();
        let mut lint = Command::new(linter);
        let lint = command::feed(lint.args(flags.split(' ')).arg(file).current_dir(&folder), "");
        assert_eq!(lint.status, 0, "{text}{}{}", lint.stdout, lint.stderr);
        Some(Self { folder, is_python })
    }

    pub fn run(&self, input: &str) -> Outcome {
        match self.is_python {
            true => command::feed(
                Command::new("python3").arg(self.folder.path().join("main.py")),
                input,
            ),
            false => command::feed(&mut Command::new(self.folder.path().join("main")), input),
        }
    }
}
