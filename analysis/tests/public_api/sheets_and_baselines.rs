//! Comparing with an earlier text, and taking views away.

use std::io::{self, Write};

use grammar_analysis::{
    Analysis, Diagnostic, ParserClass, PlaceView, Progress, Settings, Sheet, SheetFormat,
    SourceRange, Stage, Stop, TextEdit, TextRange, TextSize, Trial,
};

members!(Analysis { progress: fn(&Analysis, TextSize) -> Progress });
fields!(Progress { unfinished: Option<TextRange>, is_at_end: bool });
fields!(Diagnostic { is_new: bool, unlisted: usize });
fields!(PlaceView { range: SourceRange, message: String });
fields!(Trial { declarations: Vec<String>, declaring: Vec<TextEdit> });

#[test]
fn a_baseline_marks_or_hides() {
    let (old, stop) = ("%parser ll1\nS -> S a | T\nT -> b", Stop::new());
    let analysis = Analysis::new(format!("{old} | b c"), &Settings::default());
    for (compared, expected) in
        [(analysis.with_baseline(old), &[false, true][..]), (analysis.new_since(old), &[true])]
    {
        let found = compared.diagnostics(Stage::Conflicts, &stop).unwrap();
        assert_eq!(found.iter().map(|it| it.is_new).collect::<Vec<_>>(), expected);
        assert_eq!(found[0].few_related(3).1, 0);
    }
}

#[test]
fn every_sheet_is_written_in_every_format() -> io::Result<()> {
    let (analysis, stop) = (Analysis::new("S -> S a | b", &Settings::default()), Stop::new());
    let table = analysis.table(ParserClass::Lalr, &stop).unwrap();
    let trial = analysis.try_input("b", None, None, &stop).unwrap();
    let sheets: [Sheet; 5] = [
        table.sheet(),
        table.item_sets().unwrap(),
        trial.sheet().unwrap(),
        analysis.sets_sheet().unwrap(),
        analysis.conflicts_sheet(&stop).unwrap(),
    ];
    for sheet in sheets {
        for format in [SheetFormat::Markdown, SheetFormat::Csv, SheetFormat::Latex] {
            let mut bytes = Vec::new();
            sheet.write(format, &mut bytes as &mut dyn Write)?;
            assert!(sheet.size() > 0 && bytes.contains(&b'S'));
        }
    }
    Ok(())
}
