//! Diagnostics and the examples of conflicts.

use std::fmt::Display;
use std::hash::Hash;

use grammar_analysis::{
    Analysis, Code, Diagnostic, Effort, Example, Related, Severity, Stage, Stop, Stopped, TextRange,
};

use crate::{AMBIGUOUS, SUM, Value, find, raised, read};

type Progress<'a> = dyn Fn(usize, usize) + Sync + 'a;

members!(Analysis {
    diagnostics: for<'a> fn(&'a Analysis, Stage, &Stop) -> Result<&'a [Diagnostic], Stopped>,
    explained: fn(&Analysis, Effort, &Stop, &Progress) -> Result<Vec<Diagnostic>, Stopped>,
    is_explained: fn(&Analysis) -> bool,
});

traits!(Diagnostic, Related, Example: Value);
fields!(Diagnostic {
    code: Code,
    stage: Stage,
    range: TextRange,
    headline: String,
    label: String,
    related: Vec<Related>,
    notes: Vec<String>,
    example: Option<Example>,
});
members!(Diagnostic { message: fn(&Diagnostic) -> String });
fields!(Related { range: TextRange, message: String });
fields!(Example {
    ambiguous: bool,
    symbol: String,
    sentences: Vec<Vec<String>>,
    conflicts: usize,
    ambiguous_conflicts: usize,
});

traits!(Code: Value + Copy + Ord + Hash + Display);
variants!(Code {
    Syntax,
    UndefinedSymbol,
    UnproductiveRule,
    Limit,
    LeftRecursion,
    FirstFirst,
    FirstFollow,
    ShiftReduce,
    ReduceReduce,
    Cycle,
    UnreachableRule,
    DuplicateAlternative,
    MisspelledSymbol,
    Notation,
    UnsupportedFormat,
});
members!(Code { as_str: fn(Code) -> &'static str, severity: fn(Code) -> Severity });

traits!(Severity: Value + Copy + Ord + Hash);
variants!(Severity { Error, Warning, Information });
members!(Severity { as_str: fn(Severity) -> &'static str });

traits!(Stage: Value + Copy + Ord);
variants!(Stage { Syntax, Conflicts });

traits!(Effort: Value + Copy);
variants!(Effort { Normal, Thorough });

#[test]
fn codes_have_names_and_severities() {
    assert_eq!(Code::ShiftReduce.as_str(), "shift-reduce");
    assert_eq!(Code::ShiftReduce.to_string(), "shift-reduce");
    assert_eq!(Code::Syntax.severity(), Severity::Error);
    assert_eq!(Severity::Warning.as_str(), "warning");
    assert!([Severity::Error, Severity::Warning, Severity::Information].is_sorted());
}

#[test]
fn left_recursion_waits_for_the_later_stage() {
    let analysis = read(SUM);
    let recursion = |stage| {
        let found = analysis.diagnostics(stage, &Stop::new()).unwrap();
        found.iter().find(|it| it.code == Code::LeftRecursion)
    };
    assert!(Stage::Syntax < Stage::Conflicts);
    assert_eq!(recursion(Stage::Syntax), None);
    let found = recursion(Stage::Conflicts).unwrap();
    assert_eq!(found.stage, Stage::Conflicts);
    assert!(find(SUM, "sum -> sum '+' term").contains_range(found.range));
    assert!(found.message().starts_with(&found.headline));
}

#[test]
fn an_ambiguity_gets_an_example() {
    let analysis = read(AMBIGUOUS);
    assert_eq!(analysis.explained(Effort::Normal, &raised(), &|_, _| ()), Err(Stopped));
    assert!(!analysis.is_explained());

    let progress = |done, all| assert!(done <= all);
    let found = analysis.explained(Effort::Normal, &Stop::new(), &progress).unwrap();
    let conflict = found.into_iter().find(|it| it.code == Code::ShiftReduce).unwrap();
    let example = conflict.example.unwrap();
    assert!(example.ambiguous && analysis.is_explained());
    assert_eq!(example.symbol, "E");
    assert!(example.sentences[0].contains(&"id".into()));
}
