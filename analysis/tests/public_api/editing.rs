//! Everything that changes the text.

use std::error::Error;

use grammar_analysis::{
    Action, ActionId, ActionKind, Analysis, Code, Diagnostic, Fixed, Goal, Refusal, Stop, Stopped,
    TextEdit, TextRange, TextSize, Unformatted,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{SUM, Value, find, raised, read};

members!(Analysis {
    actions: fn(&Analysis, TextRange, &Stop) -> Result<Vec<Action>, Stopped>,
    resolve_action: fn(&Analysis, &ActionId, &Stop) -> Result<Vec<TextEdit>, Refusal>,
    fix: fn(&Analysis, Goal, &Stop) -> Result<Fixed, Refusal>,
    format: fn(&Analysis) -> Result<Vec<TextEdit>, Unformatted>,
    prepare_rename: fn(&Analysis, TextSize) -> Result<TextRange, String>,
    rename: fn(&Analysis, TextSize, &str) -> Result<Vec<TextEdit>, String>,
});

traits!(TextEdit, Action: Value);
fields!(TextEdit { range: TextRange, text: String });
members!(TextEdit { apply: fn(&str, &[TextEdit]) -> String });
fields!(Action {
    title: String,
    kind: ActionKind,
    answers: Option<Diagnostic>,
    preferred: bool,
    disabled: Option<String>,
    id: ActionId,
});
traits!(ActionId: Value + Copy + Serialize + DeserializeOwned);

traits!(ActionKind, Goal: Value + Copy);
variants!(ActionKind { QuickFix, Inline, Extract, Rewrite, Source });
members!(ActionKind { ALL: &[ActionKind], as_str: fn(ActionKind) -> &'static str });
variants!(Goal { Ll1, LeftRecursion, LeftFactor });

traits!(Fixed: Sized);
fields!(Fixed { analysis: Analysis, loses_precedence: bool });

traits!(Refusal: Value + Error + From<Stopped>);
variants!(Refusal { Stopped, Limit });
members!(Refusal { Unfit: fn(String) -> Refusal });

traits!(Unformatted: Value + Copy + Error);
variants!(Unformatted { Yacc, SyntaxErrors, SpacingMatters });

fn is_left_recursive(analysis: &Analysis) -> bool {
    analysis.rule_sets().any(|rule| rule.left_recursive)
}

#[test]
fn a_quick_fix_removes_left_recursion() {
    let (analysis, stop) = (read(SUM), Stop::new());
    let actions = analysis.actions(find(SUM, "sum -> sum"), &stop).unwrap();
    let answers = |it: &Action| it.answers.as_ref().map(|diagnostic| diagnostic.code);
    let action = actions.iter().find(|it| answers(it) == Some(Code::LeftRecursion)).unwrap();
    assert_eq!((action.kind, action.kind.as_str()), (ActionKind::QuickFix, "quickfix"));
    assert!(ActionKind::ALL.contains(&action.kind));

    let edits = analysis.resolve_action(&action.id, &stop).unwrap();
    assert!(is_left_recursive(&analysis));
    assert!(!is_left_recursive(&analysis.edited(TextEdit::apply(SUM, &edits))));
}

#[test]
fn a_whole_file_is_fixed_unless_stopped() {
    assert_eq!(read(SUM).fix(Goal::Ll1, &raised()).err(), Some(Refusal::Stopped));
    let fixed = read(SUM).fix(Goal::Ll1, &Stop::new()).unwrap();
    assert!(!is_left_recursive(&fixed.analysis) && !fixed.loses_precedence);
}

#[test]
fn a_formatted_file_needs_no_edits() {
    let text = "S   ->   a   b\n";
    let formatted = TextEdit::apply(text, &read(text).format().unwrap());
    assert_ne!(formatted, text);
    assert_eq!(read(&formatted).format(), Ok(vec![]));
}

#[test]
fn a_rename_reaches_every_mention() {
    let (analysis, name) = (read(SUM), find(SUM, "term"));
    assert_eq!(analysis.prepare_rename(name.start()), Ok(name));
    let edits = analysis.rename(name.start(), "atom").unwrap();
    assert_eq!(TextEdit::apply(SUM, &edits), SUM.replace("term", "atom"));
    assert!(analysis.rename(name.start(), "sum").is_err());
}
