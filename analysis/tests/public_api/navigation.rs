//! What an editor shows in and beside the text.

use grammar_analysis::{
    Analysis, Completion, CompletionKind, Completions, Fold, Highlight, HighlightKind, Hint, Hover,
    OutlineEntry, OutlineKind, Reference, TextRange, TextSize,
};

use crate::{LIST, SUM, Value, find, read, whole};

members!(Analysis {
    completions: fn(&Analysis, TextSize) -> Option<Completions>,
    folds: fn(&Analysis) -> Vec<Fold>,
    highlights: fn(&Analysis, TextRange) -> Vec<Highlight>,
    hints: fn(&Analysis, TextRange) -> Vec<Hint>,
    hover: fn(&Analysis, TextSize) -> Option<Hover>,
    outline: fn(&Analysis) -> Vec<OutlineEntry>,
    references: fn(&Analysis, TextSize) -> Vec<Reference>,
});

traits!(Completions, Completion, Hint, Hover, OutlineEntry: Value);
fields!(Completions { range: TextRange, choices: Vec<Completion> });
fields!(Completion { text: String, kind: CompletionKind });
fields!(Hint { offset: TextSize, text: String });
fields!(Hover { range: TextRange, markdown: String });
fields!(OutlineEntry {
    kind: OutlineKind,
    range: TextRange,
    name: TextRange,
    children: Vec<OutlineEntry>,
});

traits!(Fold, Highlight, Reference: Value + Copy);
fields!(Fold { range: TextRange, is_comment: bool });
fields!(Highlight { range: TextRange, kind: HighlightKind });
fields!(Reference { range: TextRange, is_definition: bool });

traits!(CompletionKind, HighlightKind, OutlineKind: Value + Copy);
variants!(CompletionKind { Nonterminal, Terminal, Keyword });
variants!(HighlightKind {
    Head,
    Nonterminal,
    Terminal,
    Literal,
    Pattern,
    Keyword,
    Operator,
    Number,
    Argument,
    Comment,
});
variants!(OutlineKind { Rule, Declaration, Terminal });

#[test]
fn a_name_is_completed() {
    let name = find(SUM, "term");
    let Completions { range, choices, .. } = read(SUM).completions(name.end()).unwrap();
    assert_eq!(range, name);
    assert!(choices.iter().any(|it| it.text == "term" && it.kind == CompletionKind::Nonterminal));
}

#[test]
fn a_long_rule_is_outlined_and_folded() {
    let text = "S -> a\n   | b";
    let analysis = read(text);
    let rule = analysis.outline().into_iter().find(|it| it.kind == OutlineKind::Rule).unwrap();
    assert_eq!((&text[rule.name], &text[rule.range]), ("S", text));
    assert!(analysis.folds().iter().any(|it| it.range == rule.range && !it.is_comment));
}

#[test]
fn symbols_are_highlighted_by_kind() {
    let highlights = read(SUM).highlights(whole(SUM));
    let kind = |part| highlights.iter().find(|it| it.range == find(SUM, part)).unwrap().kind;
    assert_eq!(kind("sum"), HighlightKind::Head);
    assert_eq!(kind("term"), HighlightKind::Nonterminal);
    assert_eq!(kind("id"), HighlightKind::Terminal);
}

#[test]
fn a_rule_has_a_hover_and_a_hint() {
    let (analysis, name) = (read(LIST), find(LIST, "item"));
    let hover = analysis.hover(name.start()).unwrap();
    assert_eq!(hover.range, name);
    assert!(hover.markdown.contains("item"));
    let line_end = find(LIST, "\n").start();
    assert!(analysis.hints(whole(LIST)).iter().any(|it| it.offset == line_end));
}

#[test]
fn a_use_leads_to_the_definition() {
    let references = read(SUM).references(find(SUM, "term").start());
    let definition = references.iter().find(|it| it.is_definition).unwrap();
    assert_eq!(definition.range.start(), find(SUM, "term ->").start());
}
