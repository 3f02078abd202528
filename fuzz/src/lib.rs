//! What the fuzz targets share.

use grammar_analysis::{Analysis, Diagnostic, Settings, Stage, Stop, TextRange, TextSize};

/// Reads `text` as a file of this name would be read.
pub fn read(name: &str, text: &str) -> Analysis {
    Analysis::new(text, &Settings::default().for_file(name))
}

pub fn whole(analysis: &Analysis) -> TextRange {
    TextRange::up_to(TextSize::of(analysis.text()))
}

pub fn diagnostics(analysis: &Analysis, stage: Stage) -> &[Diagnostic] {
    analysis.diagnostics(stage, &Stop::new()).expect("nothing raises the stop")
}

/// Asks for what an editor shows of a file that it has just read. Every range must be in the text.
pub fn display(analysis: &Analysis) {
    let text = analysis.text();
    for diagnostic in diagnostics(analysis, Stage::Syntax) {
        let related = diagnostic.related.iter().map(|related| related.range);
        for range in related.chain([diagnostic.range]) {
            assert!(text.get(std::ops::Range::<usize>::from(range)).is_some(), "{diagnostic:?}");
        }
    }
    analysis.highlights(whole(analysis));
    analysis.outline();
    analysis.folds();
    for (offset, _) in text.char_indices().step_by(text.len() / 3 + 1) {
        let offset = TextSize::new(offset as u32);
        analysis.hover(offset);
        analysis.completions(offset);
    }
}
