//! Real conflicts have fixes, after which Bison counts fewer.

use grammar_analysis::{ActionKind, Analysis, Code, Settings, Stage, Stop, TextEdit};

use super::{bisons, bisons_report, corpus};

#[derive(Debug, Default)]
struct Share {
    warnings: usize,
    fixed: usize,
    /// By a fix that changes the rules and keeps the language.
    rewritten: usize,
}

#[test]
#[ignore = "needs bison and .ci/corpus"]
fn real_conflicts_have_fixes() {
    let count = |text: &str| {
        let counts = bisons(&bisons_report(text, "lalr"));
        counts.shift_reduce + counts.reduce_reduce
    };
    let (mut shift_reduce, mut reduce_reduce) = (Share::default(), Share::default());
    for path in corpus::files() {
        let text = corpus::read(&path);
        let text: String = text
            .split_inclusive('\n')
            .filter(|it| !it.trim_start().starts_with("%expect"))
            .collect();
        let (analysis, stop) =
            (Analysis::new(&*text, &Settings::default().for_file("a.y")), Stop::new());
        let before = std::cell::LazyCell::new(|| count(&text));
        for warning in analysis.diagnostics(Stage::Conflicts, &stop).unwrap() {
            let share = match warning.code {
                Code::ShiftReduce => &mut shift_reduce,
                Code::ReduceReduce => &mut reduce_reduce,
                _ => continue,
            };
            let (mut is_fixed, mut is_rewritten) = (false, false);
            for fix in analysis.actions(warning.range, &stop).unwrap() {
                let is_own =
                    fix.answers.as_ref() == Some(warning) && fix.kind == ActionKind::QuickFix;
                if !is_own || fix.disabled.is_some() || fix.title.starts_with("Accept") {
                    continue;
                }
                let after =
                    TextEdit::apply(&text, &analysis.resolve_action(&fix.id, &stop).unwrap());
                assert!(count(&after) < *before, "{}: {}", path.display(), fix.title);
                is_fixed = true;
                is_rewritten |=
                    !fix.title.starts_with("Prefer") && !fix.title.starts_with("Declare");
            }
            if !is_fixed {
                println!("no fix in {}: {}", path.display(), warning.headline);
            }
            share.warnings += 1;
            share.fixed += usize::from(is_fixed);
            share.rewritten += usize::from(is_rewritten);
        }
    }
    println!("shift/reduce: {shift_reduce:?}\nreduce/reduce: {reduce_reduce:?}");
    assert!(shift_reduce.warnings > 30 && 10 * shift_reduce.fixed >= 9 * shift_reduce.warnings);
}
