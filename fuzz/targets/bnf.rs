//! Any text can be read as BNF, and formatting it is idempotent and keeps its productions.

#![no_main]

use grammar_analysis::TextEdit;
use grammar_fuzz::{display, read};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let analysis = read("a.grammar", text);
    display(&analysis);
    if let Ok(edits) = analysis.format()
        && !edits.is_empty()
    {
        let formatted = read("a.grammar", &TextEdit::apply(text, &edits));
        assert_eq!(formatted.productions(), analysis.productions());
        assert_eq!(formatted.format(), Ok(Vec::new()), "{:?}", formatted.text());
    }
});
