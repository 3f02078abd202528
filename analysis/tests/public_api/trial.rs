//! Trying an input.

use std::fmt::Display;

use grammar_analysis::{
    Analysis, Generated, Language, ParseNode, ParseTree, ParserClass, Refusal, Rewriting, Samples,
    Stop, Stopped, TextRange, TextSize, Trial, TrialError, TrialOutcome, TrialParse, TrialStep,
    TrialToken,
};
use serde::Serialize;

use crate::{AMBIGUOUS, SUM, Value, find, read};

members!(Analysis {
    try_input:
        fn(&Analysis, &str, Option<ParserClass>, Option<&str>, &Stop) -> Result<Trial, Stopped>,
    try_rewritten: fn(&Analysis, &str, Option<&str>, &Stop) -> Result<Trial, Stopped>,
    generate: fn(&Analysis, Language, &Stop) -> Result<Generated, Refusal>,
    samples: fn(&Analysis, Option<TextSize>, &Stop) -> Result<Option<Samples>, Stopped>,
});

traits!(Trial: Value + Default + Serialize);
fields!(Trial {
    parser: Option<&'static str>,
    outcome: TrialOutcome,
    ambiguous: bool,
    tokens: Vec<TrialToken>,
    errors: Vec<TrialError>,
    parses: Vec<TrialParse>,
    steps: Vec<TrialStep>,
    rewritten: Option<Rewriting>,
    notes: Vec<String>,
});

traits!(Rewriting, Generated: Value + Serialize);
fields!(Rewriting { rules: Vec<String>, tree: Option<ParseTree> });
fields!(Generated { code: String, notes: Vec<String> });
traits!(Language: Value + Copy + std::str::FromStr);
variants!(Language { Python, Rust });

traits!(TrialOutcome: Value + Copy + Default + Serialize);
variants!(TrialOutcome { Accepted, Rejected, Undecided });

traits!(TrialToken, TrialError, TrialParse, TrialStep, Samples, ParseNode: Value + Serialize);
fields!(TrialToken { text: String, terminals: Vec<String> });
fields!(TrialError { message: String, token: usize, range: TextRange, expected: Vec<String> });
fields!(TrialParse { tree: ParseTree, leftmost: Vec<String>, rightmost: Vec<String> });
fields!(TrialStep { stack: String, input: String, action: String, conflict: bool });
fields!(Samples { rule: String, sentences: Vec<String> });
fields!(ParseNode { label: String, depth: usize, terminal: bool });

traits!(ParseTree: Value + Display + Serialize);
fields!(ParseTree { nodes: Vec<ParseNode> });

#[test]
fn the_general_parser_finds_two_trees() {
    let trial = read(AMBIGUOUS).try_input("id + id + id", None, None, &Stop::new()).unwrap();
    assert_eq!((trial.outcome, trial.ambiguous), (TrialOutcome::Accepted, true));
    assert_ne!(trial.parses[0].tree, trial.parses[1].tree);
    let root = &trial.parses[0].tree.nodes[0];
    assert_eq!((&*root.label, root.depth, root.terminal), ("E", 0, false));
}

#[test]
fn a_table_says_where_it_rejects() {
    let input = "id + + id";
    let trial = read(SUM).try_input(input, Some(ParserClass::Lalr), None, &Stop::new()).unwrap();
    assert_eq!((trial.parser, trial.outcome), (Some("lalr"), TrialOutcome::Rejected));
    assert!(!trial.steps.is_empty());
    let error = &trial.errors[0];
    assert_eq!((error.token, &input[error.range]), (2, "+"));
    assert_eq!(error.expected, ["id"]);
}

#[test]
fn a_sample_is_accepted() {
    let (analysis, stop) = (read(SUM), Stop::new());
    let samples = analysis.samples(Some(find(SUM, "term ->").start()), &stop).unwrap().unwrap();
    assert_eq!(samples.rule, "term");
    let trial = analysis.try_input(&samples.sentences[0], None, Some("term"), &stop).unwrap();
    assert_eq!(trial.outcome, TrialOutcome::Accepted);
}
