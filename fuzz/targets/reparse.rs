//! A text that was reached by edits is read just as a fresh one is.
//!
//! The input is a text in which `@@old@@new@@` marks an edit, so any grammar is a fair seed.

#![no_main]

use grammar_analysis::{Analysis, Stage};
use grammar_fuzz::{diagnostics, read, whole};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let parts: Vec<&str> = input.splitn(10, "@@").collect();
    let edits = parts.len().div_ceil(3);
    let mut analysis = read("a.grammar", &version(&parts, 0));
    for done in (1..=edits).chain([0]) {
        analysis = analysis.edited(version(&parts, done));
        assert_same(&analysis, &read("a.grammar", analysis.text()));
    }
});

/// The text after its first `done` edits.
fn version(parts: &[&str], done: usize) -> String {
    let is_present = |index: usize| match index % 3 {
        0 => true,
        1 => index / 3 >= done,
        _ => index / 3 < done,
    };
    (0..parts.len()).filter(|&index| is_present(index)).map(|index| parts[index]).collect()
}

fn assert_same(edited: &Analysis, fresh: &Analysis) {
    assert_eq!(diagnostics(edited, Stage::Syntax), diagnostics(fresh, Stage::Syntax));
    assert_eq!(edited.productions(), fresh.productions());
    assert_eq!(edited.highlights(whole(edited)), fresh.highlights(whole(fresh)));
    assert_eq!(edited.folds(), fresh.folds());
}
