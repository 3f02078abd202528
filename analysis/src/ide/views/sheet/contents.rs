//! The sheet of each view.

use std::rc::Rc;

use itertools::Itertools;

use super::{Cell, Sheet, Text};
use crate::ide::diagnostics::Warnings;
use crate::ide::file::GrammarFile;
use crate::ide::trial::Trial;
use crate::ide::views::table::Rows;
use crate::ide::views::{
    ItemView, NoView, ParseTable, SetsRow, TableAction, TableEntry, TableRow, Window, sets_view,
};
use crate::lr::State;
use crate::parser_class::ParserClass;
use crate::text::line_breaks;

impl ParseTable<'_> {
    /// The table, and for an LR class the productions that it numbers.
    pub fn sheet(&self) -> Sheet<'_> {
        let (outline, productions) = (self.outline(), Rc::new(self.productions()));
        let is_ll = self.class == ParserClass::Ll1;
        let numbered = productions.iter().filter(|_| !is_ll).map(|it| it.text.clone()).collect();
        let entry = move |entry: TableEntry| match entry.action {
            TableAction::Predict { production } => {
                let it = &productions[production];
                let body = if it.body.is_empty() { "ε".to_owned() } else { it.body.join(" ") };
                Text::Named { spelling: it.text.clone(), name: format!("{} → {body}", it.head) }
            }
            _ => Text::Plain(entry.text),
        };
        let row = move |TableRow { name, key, cells, .. }| {
            let mut all = vec![Cell::default(); 1 + self.columns.len()];
            all[0] =
                if is_ll { Text::Named { spelling: name, name: key } } else { Text::Plain(name) }
                    .into();
            for cell in cells {
                let (column, is_conflict) = (cell.column, cell.is_conflict());
                all[1 + column] =
                    Cell { entries: cell.entries.into_iter().map(&entry).collect(), is_conflict };
            }
            all
        };
        let columns = outline.columns.into_iter();
        let columns = columns.map(|it| Text::Named { spelling: it.name, name: it.key });
        let first = Text::plain(if is_ll { "nonterminal" } else { "state" });
        let headings = [first].into_iter().chain(columns).collect();
        let rows = move || self.rows(Window::ALL, Window::ALL).map(row.clone());
        Sheet {
            has_conflicts: !outline.conflicts.is_empty(),
            productions: numbered,
            ..Sheet::new(format!("{} table", self.class), headings, outline.row_count, rows)
        }
    }

    /// Every item of every state, with the state that it leads to, or `None` for LL(1).
    pub fn item_sets(&self) -> Option<Sheet<'_>> {
        let Rows::States(table) = self.rows else { return None };
        let has_lookaheads = self.class != ParserClass::Lr0;
        let row = move |state: State, (item, targets): (ItemView, Vec<usize>)| {
            let lookaheads = item.lookaheads.map(|it| it.names.join(" ")).unwrap_or_default();
            let text = Cell { is_conflict: item.conflict, ..Text::Symbols(item.text).into() };
            let mut cells = vec![Text::plain(state.index()).into(), text];
            cells.extend(has_lookaheads.then(|| Text::Symbols(lookaheads).into()));
            cells.push(Text::plain(targets.iter().join(", ")).into());
            cells
        };
        let rows = move || {
            table.states.iter().flat_map(move |&state| {
                self.items_with_targets(table, state).into_iter().map(move |it| row(state, it))
            })
        };
        let names = ["state", "item", "lookaheads", "next state"];
        let names = names.into_iter().filter(|&it| has_lookaheads || it != "lookaheads");
        let items = |&state: &State| table.automaton.all_items(self.grammar, state).count();
        let (title, count) =
            (format!("{} item sets", self.class), table.states.iter().map(items).sum());
        Some(Sheet {
            has_conflicts: !table.conflicts.is_empty(),
            ..Sheet::new(title, names.map(Text::plain).collect(), count, rows)
        })
    }
}

impl Trial {
    /// The steps of a table's run, or else the derivations of the first tree. `None` without either.
    pub fn sheet(&self) -> Option<Sheet<'_>> {
        let symbols = |text: &String| Cell::from(Text::Symbols(text.clone()));
        if self.steps.is_empty() {
            let parse = self.parses.first()?;
            let rows = move || {
                parse.leftmost.iter().zip_longest(&parse.rightmost).map(move |forms| {
                    let (left, right) = forms.left_and_right();
                    [left, right].map(|form| form.map(symbols).unwrap_or_default()).into()
                })
            };
            let headings = ["leftmost", "rightmost"].map(Text::plain).into();
            return Some(Sheet::new("Derivations", headings, parse.leftmost.len(), rows));
        }
        let rows = move || {
            self.steps.iter().map(move |step| {
                let action = Cell { is_conflict: step.conflict, ..symbols(&step.action) };
                vec![symbols(&step.stack), symbols(&step.input), action]
            })
        };
        let headings = ["stack", "input", "action"].map(Text::plain).into();
        Some(Sheet {
            has_conflicts: self.steps.iter().any(|step| step.conflict),
            ..Sheet::new("Steps", headings, self.steps.len(), rows)
        })
    }
}

/// Members have spaces between them, since a comma may well be one.
pub fn sets_sheet(file: &GrammarFile) -> Result<Sheet<'_>, NoView> {
    let count = sets_view(file, "", Window { start: 0, count: 0 }, 0)?.count;
    let row = |SetsRow { name, nullable, first, follow, .. }| {
        let first = first.names.into_iter().chain(nullable.then(|| "ε".to_owned())).join(" ");
        let nullable = Text::plain(if nullable { "yes" } else { "no" });
        [Text::Symbols(name), nullable, Text::Symbols(first), Text::Symbols(follow.names.join(" "))]
            .map(Cell::from)
            .into()
    };
    let rows = move || {
        sets_view(file, "", Window::ALL, usize::MAX).into_iter().flat_map(|it| it.rules).map(row)
    };
    let headings = ["nonterminal", "nullable", "FIRST", "FOLLOW"].map(Text::plain).into();
    Ok(Sheet::new("FIRST and FOLLOW", headings, count, rows))
}

pub fn conflicts_sheet<'a>(file: &'a GrammarFile, warnings: &'a Warnings) -> Sheet<'a> {
    let conflicts = || warnings.diagnostics.iter().filter(|it| it.is_conflict());
    let rows = move || {
        conflicts().scan((1, 0), move |(line, counted), it| {
            let start = usize::from(it.range.start());
            *line += line_breaks(&file.text()[std::mem::replace(counted, start)..start]);
            let cells =
                [Text::plain(line), Text::plain(it.code), Text::Symbols(it.headline.clone())];
            Some(cells.map(Cell::from).into())
        })
    };
    let headings = ["line", "kind", "conflict"].map(Text::plain).into();
    Sheet::new("Conflicts", headings, conflicts().count(), rows)
}
