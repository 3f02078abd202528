//! From text to fixes: no action breaks a file, and `fix` keeps how its sentences can start.

#![no_main]

use grammar_analysis::{Analysis, Code, Goal, Stage, Stop, TextEdit, TextRange};
use grammar_fuzz::{diagnostics, read};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (analysis, stop) = (read("a.grammar", text), Stop::new());
    let found = diagnostics(&analysis, Stage::Conflicts);
    // One place for each input keeps a run short. Other inputs try the other places.
    let place =
        found.get(text.len() % (found.len() + 1)).map_or(TextRange::default(), |it| it.range);
    for action in analysis.actions(place, &stop).expect("nothing raises the stop") {
        if let Ok(edits) = analysis.resolve_action(&action.id, &stop) {
            let after = analysis.edited(TextEdit::apply(text, &edits));
            let is_broken = after.has_syntax_errors() && !analysis.has_syntax_errors();
            // Another reading of the file may rightly leave a line that cannot be read.
            let changes_reading = action.title.contains("`%notation ");
            assert!(!is_broken || changes_reading, "{} gave {:?}", action.title, after.text());
        }
    }
    // FIRST says nothing about the sentences where a rule derives none.
    if found.iter().all(|it| it.code != Code::UnproductiveRule)
        && let Ok(fixed) = analysis.fix(Goal::Ll1, &stop)
    {
        assert_eq!(
            beginnings(&fixed.analysis),
            beginnings(&analysis),
            "{:?}",
            fixed.analysis.text()
        );
    }
});

/// Whether the start symbol is nullable, and the size of its FIRST. A terminal's name may change,
/// as it loses its quotes when a rule of that name goes.
fn beginnings(analysis: &Analysis) -> Option<(bool, usize)> {
    let start = analysis.rule_sets().find(|rule| Some(rule.name) == analysis.start_symbol())?;
    Some((start.nullable, start.first.len()))
}
