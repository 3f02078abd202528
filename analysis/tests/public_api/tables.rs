//! Parse tables and their automata.

use grammar_analysis::{
    Analysis, AutomatonView, CellAddress, ItemView, NoView, ParseTable, ParserClass, SourceRange,
    StateView, Stop, TableAction, TableCell, TableColumn, TableEntry, TableOutline,
    TableProduction, TableRow, TerminalList, TransitionView, Window,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{AMBIGUOUS, LIST, Value, read};

members!(Analysis {
    table: for<'a> fn(&'a Analysis, ParserClass, &Stop) -> Result<ParseTable<'a>, NoView>,
});

// In a function, to name the lifetime: productions borrow from the analysis and outlive the table.
fn _table_methods<'a>(_: &'a Analysis) {
    let _: fn(&ParseTable<'a>) -> ParserClass = ParseTable::class;
    let _: fn(&ParseTable<'a>) -> Vec<TableProduction<'a>> = ParseTable::productions;
    let _: fn(&ParseTable<'a>) -> TableOutline = ParseTable::outline;
    let _: fn(&ParseTable<'a>, &str, CellAddress) -> Option<CellAddress> = ParseTable::find;
    let _: fn(&ParseTable<'a>) -> Option<AutomatonView> = ParseTable::automaton;
    let _: fn(&ParseTable<'a>, Option<usize>) -> Option<AutomatonView> =
        ParseTable::automaton_around;
}

/// No function pointer can name this return type.
fn rows(table: &ParseTable, rows: Window, columns: Window) -> impl Iterator<Item = TableRow> {
    ParseTable::rows(table, rows, columns)
}

traits!(ParseTable<'_>: Sized);
traits!(TableProduction<'_>: Value);
fields!(TableProduction<'_> { head: &str, body: Vec<&str>, text: String });

traits!(TableOutline, TableColumn, TableRow, TableCell, TableEntry: Value + Serialize);
fields!(TableOutline {
    row_count: usize,
    row_name_width: usize,
    columns: Vec<TableColumn>,
    conflicts: Vec<CellAddress>,
});
fields!(TableColumn { name: String, key: String, terminal: bool, width: usize });
fields!(TableRow { index: usize, name: String, key: String, cells: Vec<TableCell> });
fields!(TableCell { column: usize, entries: Vec<TableEntry> });
members!(TableCell { is_conflict: fn(&TableCell) -> bool });
fields!(TableEntry { action: TableAction, text: String, rule: String, range: SourceRange });

traits!(TableAction: Value + Copy + Serialize);
variants!(TableAction { Accept });
const _: fn(usize) -> TableAction = |production| TableAction::Predict { production };
const _: fn(usize) -> TableAction = |state| TableAction::Shift { state };
const _: fn(usize) -> TableAction = |production| TableAction::Reduce { production };
const _: fn(usize) -> TableAction = |state| TableAction::Goto { state };

traits!(CellAddress: Value + Copy + Ord + Serialize + DeserializeOwned);
// Users build it, so a new field would break them.
const _: fn(usize, usize) -> CellAddress = |row, column| CellAddress { row, column };

traits!(AutomatonView, StateView, ItemView, TransitionView: Value + Serialize);
fields!(AutomatonView {
    state_count: usize,
    center: usize,
    conflicts: Vec<usize>,
    states: Vec<StateView>,
    transitions: Vec<TransitionView>,
});
fields!(StateView {
    id: usize,
    conflict: bool,
    items: Vec<ItemView>,
    more_items: usize,
    more_transitions: usize,
});
fields!(ItemView {
    text: String,
    kernel: bool,
    conflict: bool,
    lookaheads: Option<TerminalList>,
    range: SourceRange,
});
fields!(TransitionView { from: usize, to: usize, symbol: String });

fn cell(table: &ParseTable, CellAddress { row, column }: CellAddress) -> TableCell {
    let one = |start| Window { start, count: 1 };
    rows(table, one(row), one(column)).next().unwrap().cells.remove(0)
}

#[test]
fn an_ll_table_predicts() {
    let analysis = read(LIST);
    let table = analysis.table(ParserClass::Ll1, &Stop::new()).unwrap();
    assert_eq!((table.class(), table.automaton()), (ParserClass::Ll1, None));

    let row = table.find("item", CellAddress { row: 0, column: 0 }).unwrap();
    let action = cell(&table, table.find("y", row).unwrap()).entries[0].action;
    let TableAction::Predict { production } = action else { panic!("{action:?}") };
    let TableProduction { head, body, .. } = table.productions().remove(production);
    assert_eq!((head, body), ("item", vec!["y"]));
}

#[test]
fn an_lr_table_and_its_automaton_agree_on_a_conflict() {
    let analysis = read(AMBIGUOUS);
    let table = analysis.table(ParserClass::Lalr, &Stop::new()).unwrap();
    let outline = table.outline();
    let conflict = outline.conflicts[0];
    let cell = cell(&table, conflict);
    assert!(cell.is_conflict());
    assert_eq!(outline.columns[cell.column].name, "'+'");

    let TableAction::Shift { state } = cell.entries[0].action else { panic!("{cell:?}") };
    let automaton = table.automaton().unwrap();
    assert_eq!(automaton.state_count, outline.row_count);
    assert!(automaton.transitions.iter().any(|it| (it.from, it.to) == (conflict.row, state)));
    assert_eq!(table.automaton_around(None).unwrap().center, conflict.row);
}
