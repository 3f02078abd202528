//! The views other than tables.

use std::error::Error;

use grammar_analysis::{
    Analysis, ConflictReading, ConflictView, NoView, ParseTree, ParserClass, Railroad,
    RailroadLink, SetsRow, SetsView, SourceRange, Stop, Stopped, TerminalList, TextRange, TextSize,
    VerdictView, VerdictsView, WhichConflict, Window,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{AMBIGUOUS, LIST, SUM, Value, find, read};

members!(Analysis {
    conflict_view: fn(&Analysis, WhichConflict<'_>, &Stop) -> Result<ConflictView, NoView>,
    railroad: fn(&Analysis, TextSize) -> Result<Railroad, NoView>,
    sets_view: fn(&Analysis, &str, Window, usize) -> Result<SetsView, NoView>,
    verdicts_view: fn(&Analysis, &[ParserClass], &Stop) -> Result<VerdictsView, NoView>,
});

traits!(NoView: Value + Error + From<Stopped>);
variants!(NoView { Stopped });
members!(NoView { Because: fn(String) -> NoView });

traits!(Window: Value + Copy + DeserializeOwned);
members!(Window { ALL: Window });
traits!(SourceRange: Value + Copy + Serialize);
// Users build these, so a new field would break them.
const _: fn(usize, usize) -> Window = |start, count| Window { start, count };
const _: fn(TextRange) -> SourceRange = SourceRange;

traits!(WhichConflict<'_>: Value + Copy);
members!(WhichConflict<'_> { Index: fn(usize) -> WhichConflict<'static> });
const _: fn(TextSize, Option<&str>) -> WhichConflict<'_> = |at, code| WhichConflict::Near(at, code);

traits!(ConflictView, ConflictReading: Value + Serialize);
fields!(ConflictView {
    index: usize,
    count: usize,
    code: &'static str,
    headline: String,
    range: SourceRange,
    parser: &'static str,
    state: Option<usize>,
    verdict: Option<String>,
    readings: Vec<ConflictReading>,
});
fields!(ConflictReading { label: String, form: String, tree: ParseTree });

traits!(Railroad, RailroadLink: Value + Serialize);
fields!(Railroad { name: String, range: SourceRange, svg: String, links: Vec<RailroadLink> });
fields!(RailroadLink { range: SourceRange });

traits!(SetsView, SetsRow, TerminalList: Value + Serialize);
fields!(SetsView { count: usize, rules: Vec<SetsRow> });
fields!(SetsRow {
    index: usize,
    name: String,
    range: SourceRange,
    nullable: bool,
    first: TerminalList,
    follow: TerminalList,
});
fields!(TerminalList { names: Vec<String>, more: usize });

traits!(VerdictsView, VerdictView: Value + Serialize);
fields!(VerdictsView { summary: String, incomplete: bool, verdicts: Vec<VerdictView> });
fields!(VerdictView { parser: &'static str, name: String, holds: Option<bool>, detail: String });

#[test]
fn a_conflict_has_two_readings() {
    let (analysis, stop) = (read(AMBIGUOUS), Stop::new());
    let near = WhichConflict::Near(TextSize::new(0), Some("shift-reduce"));
    let view = analysis.conflict_view(near, &stop).unwrap();
    assert_eq!(view.code, "shift-reduce");
    assert_ne!(view.readings[0].tree, view.readings[1].tree);
    assert_eq!(analysis.conflict_view(WhichConflict::Index(view.index), &stop), Ok(view));
}

#[test]
fn a_diagram_links_to_other_rules() {
    let diagram = read(SUM).railroad(TextSize::new(0)).unwrap();
    assert_eq!((&*diagram.name, diagram.range), ("sum", SourceRange(find(SUM, "sum"))));
    assert!(diagram.svg.contains("<svg"));
    assert!(diagram.links.iter().any(|link| &SUM[link.range.0] == "term"));
}

#[test]
fn sets_are_filtered_and_cut() {
    let item = read(LIST).sets_view("item", Window::ALL, 1).unwrap().rules.remove(0);
    assert_eq!(item.name, "item");
    assert_eq!((item.first.names, item.first.more), (vec!["x".to_owned()], 1));
}

#[test]
fn each_class_gets_a_verdict() {
    let view = read(SUM).verdicts_view(ParserClass::ALL, &Stop::new()).unwrap();
    let holds = |parser| view.verdicts.iter().find(|it| it.parser == parser).unwrap().holds;
    assert_eq!((holds("ll1"), holds("lalr")), (Some(false), Some(true)));
}

#[test]
fn an_empty_file_has_no_view() {
    assert!(matches!(read("").sets_view("", Window::ALL, 1), Err(NoView::Because(_))));
    assert_eq!(NoView::from(Stopped), NoView::Stopped);
}
