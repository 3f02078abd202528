//! The tutorial is true: each command prints the lines that follow it.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use itertools::Itertools;

use crate::command::{BINARY, feed, project_path};

#[test]
#[ignore = "needs Python"]
fn each_step_does_what_it_says() {
    let page = fs::read_to_string(project_path("docs/tutorial.md")).unwrap();
    let folder = tempfile::TempDir::new().unwrap();
    let path =
        format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), env::var("PATH").unwrap());
    let (mut rules, mut printed, mut checked) = (Vec::<&str>::new(), String::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("grammar", text) => {
                match rules.iter_mut().find(|it| it.split(' ').next() == text.split(' ').next()) {
                    Some(old) => *old = text.trim_end(),
                    None => rules.extend(text.lines()),
                }
                fs::write(folder.path().join("calc.grammar"), rules.join("\n") + "\n").unwrap();
            }
            ("python", text) => fs::write(folder.path().join("calc.py"), text).unwrap(),
            ("sh", text) => {
                let mut shell = Command::new("sh");
                let outcome =
                    feed(shell.args(["-c", text]).env("PATH", &path).current_dir(&folder), "");
                printed = outcome.stdout + &outcome.stderr;
            }
            (_, text) => {
                let mut lines = printed.lines();
                for shown in text.lines().filter(|&line| line != "…") {
                    assert!(lines.contains(&shown), "{shown:?} is not in\n{printed}");
                }
                checked += 1;
            }
        }
    }
    assert_eq!(checked, 7);
}
