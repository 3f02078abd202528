//! The examples on the diagnostics page are true.

use itertools::Itertools;

use super::check;
use crate::command::project_path;

#[test]
fn each_example_gives_the_code_that_it_stands_under() {
    let page = std::fs::read_to_string(project_path("docs/diagnostics.md")).unwrap();
    let sections =
        page.split("\n### `").skip(1).map(|section| section.split_once('`').unwrap()).collect_vec();
    assert_eq!(sections.len(), 27);
    // The example for `limit` is too long to print, and is in the tests of limits.
    for (code, section) in sections.into_iter().filter(|&(code, _)| code != "limit") {
        let example = section.split("```").nth(1).unwrap().split_once('\n').unwrap().1;
        assert!(check(example, &[]).codes().contains(&code.to_owned()), "{code}:\n{example}");
    }
}
