//! Any text can be read as a Lezer grammar and checked, and an edit reads as a fresh text does.

#![no_main]

use grammar_analysis::{Stage, Stop};
use grammar_fuzz::{diagnostics, display, read, whole};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let analysis = read("a.lezer", text);
    display(&analysis);
    diagnostics(&analysis, Stage::Conflicts);
    analysis.try_input("a (b) 1", None, None, &Stop::new()).expect("nothing raises the stop");

    let (before, after) = text.split_once('#').unwrap_or((text, "}"));
    let edited = read("a.lezer", &[before, after].concat()).edited(text);
    assert_eq!(diagnostics(&edited, Stage::Syntax), diagnostics(&analysis, Stage::Syntax));
    assert_eq!(edited.highlights(whole(&edited)), analysis.highlights(whole(&analysis)));
});
