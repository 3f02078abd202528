//! Each example of `docs/rewrites.md` is a grammar, the title of an action as a quotation, and the result.

use itertools::Itertools;

use super::{apply, marked};
use crate::Stage;
use crate::stop::Stop;

#[test]
fn the_page_shows_what_the_actions_do() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/rewrites.md");
    let page = std::fs::read_to_string(path).unwrap().replace('\r', "");
    let (mut examples, mut faults) = (0, Vec::new());
    for (before, between, after) in page.split("```\n").skip(1).tuple_windows().step_by(2) {
        let Some(title) = between.trim().strip_prefix("> ") else { continue };
        let (analysis, selection) =
            marked(&if before.contains('«') { before.to_owned() } else { format!("‸{before}") });
        let stop = Stop::new();
        let warnings =
            analysis.diagnostics(Stage::Conflicts, &stop).unwrap().iter().map(|one| one.range);
        let places = [selection]
            .into_iter()
            .chain(warnings)
            .chain(analysis.file.source.occurrences.iter().map(|one| one.range));
        let actions =
            places.flat_map(|range| analysis.actions(range, &stop).unwrap()).collect_vec();
        let titles = actions.iter().map(|action| &action.title).unique().collect_vec();
        let action = actions.iter().find(|action| action.title == title);
        match action.map(|action| apply(&analysis, action)) {
            None => faults.push(format!("no “{title}” among {titles:#?}")),
            Some(result) if result != after => faults.push(format!("“{title}” gives\n{result}")),
            Some(_) => {}
        }
        examples += 1;
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(examples, page.matches("\n> ").count());
    assert!(examples > 0);
}
