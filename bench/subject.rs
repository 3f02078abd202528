//! A Yacc file to measure, and where to edit it.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::Value;
use tempfile::TempDir;

use crate::{corpus, process};

pub struct Subject {
    pub name: String,
    pub text: String,
    pub path: PathBuf,
    pub start: String,
    pub productions: Vec<(String, Vec<String>)>,
    pub states: u64,
    /// Shift/reduce and reduce/reduce together, as Bison counts them.
    pub conflicts: u64,
    folder: TempDir,
}

impl Subject {
    pub fn read(path: &Path) -> Self {
        let name =
            path.strip_prefix(corpus::folder()).ok().map(Path::as_os_str).or(path.file_name());
        Self::new(format!("`{}`", name.unwrap_or_default().display()), corpus::read(path))
    }

    pub fn new(name: String, text: String) -> Self {
        let folder = tempfile::tempdir().expect("there is a temporary folder");
        let path = write(&folder, "grammar.y", &text);
        let (_, mut report) = process::json(&["report", "--parser", "lalr"], &path);
        let count = |key| report["lalr"][key].as_u64().expect("the automaton is within its limit");
        Self {
            states: count("states"),
            conflicts: count("shift_reduce") + count("reduce_reduce"),
            start: take(&mut report, "start"),
            productions: take(&mut report, "productions"),
            name,
            text,
            path,
            folder,
        }
    }

    /// Writes a file that lasts as long as this subject.
    pub fn beside(&self, name: &str, text: &str) -> PathBuf {
        write(&self.folder, name, text)
    }

    /// The rule with the most binary operators, or else the start rule.
    pub fn expression(&self) -> &str {
        let binary = self.productions.iter().filter(|(head, body)| match &body[..] {
            [left, _, right] => left == head && right == head,
            _ => false,
        });
        let counts = binary.map(|(head, _)| head).counts();
        counts.into_iter().max_by_key(|&(head, count)| (count, head)).map_or(&self.start, |it| it.0)
    }

    /// The offset of the line on which [`Self::expression`] is defined.
    pub fn expression_offset(&self) -> usize {
        let name = self.expression();
        let mut lines = self.text.match_indices('\n').map(|(at, _)| at + 1);
        let defines = |&at: &usize| {
            let rest = self.text[at..].trim_start_matches([' ', '\t']).strip_prefix(name);
            rest.is_some_and(|rest| rest.trim_start().starts_with([':', '[', '/']))
        };
        lines.find(defines).unwrap_or_else(|| panic!("no line of {} defines {name}", self.name))
    }

    /// A rule that adds a binary operator with no precedence. It ends with a line end.
    pub fn operator_rule(&self, operator: &str) -> String {
        format!("{0}: {0} \"{operator}\" {0} ;\n", self.expression())
    }
}

fn take<T: serde::de::DeserializeOwned>(report: &mut Value, key: &str) -> T {
    serde_json::from_value(report[key].take()).expect("the report has its documented form")
}

fn write(folder: &TempDir, name: &str, text: &str) -> PathBuf {
    let path = folder.path().join(name);
    std::fs::write(&path, text).expect("the temporary folder is writable");
    path
}
