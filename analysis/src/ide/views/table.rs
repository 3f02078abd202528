//! The LL(1) table and the LR tables, laid out as in a textbook. Cells are worked out when asked for.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::facts_to_view;
use super::{NoView, SourceRange, Window, spelling};
use crate::facts::Facts;
use crate::grammar::{Grammar, Nonterminal, Production, Symbol};
use crate::ide::file::GrammarFile;
use crate::ide::report::past_limit;
use crate::ide::words;
use crate::lr::{Action, Item, Scope, State, Table};
use crate::parser_class::ParserClass;
use crate::sets::TerminalSet;
use crate::stop::Stop;

/// The table of one class of parser.
pub struct ParseTable<'a> {
    file: &'a GrammarFile,
    pub(super) facts: &'a Facts,
    pub(super) class: ParserClass,
    pub(super) grammar: &'a Grammar,
    pub(super) rows: Rows<'a>,
    pub(super) columns: Vec<Symbol>,
    pub(super) column_of: FxHashMap<Symbol, usize>,
}

pub(super) enum Rows<'a> {
    Rules(Vec<Nonterminal>),
    States(&'a Table),
}

/// The row of a rule or of a state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TableRow {
    /// From 0. It is less than a state's number where precedence made states unreachable.
    pub index: usize,
    /// The rule as the author spells it, or the state's number.
    pub name: String,
    /// The rule's unique name, or the state's number.
    #[serde(skip)]
    pub key: String,
    /// Those that are not empty, from left to right.
    pub cells: Vec<TableCell>,
}

/// A cell that is not empty.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TableCell {
    /// From 0.
    pub column: usize,
    /// More than one are a conflict. The first is the one that Yacc would take.
    pub entries: Vec<TableEntry>,
    /// It has several, and markers allow that.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub allowed: bool,
}

/// One thing that a cell tells the parser to do.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TableEntry {
    /// What to do.
    #[serde(flatten)]
    pub action: TableAction,
    /// As textbooks have it: `s4`, `r2`, `acc`, `7`, or the body of a predicted production.
    pub text: String,
    /// The production, or the first item of the state that is entered.
    pub rule: String,
    /// That production in the text.
    pub range: SourceRange,
}

/// A parser's move. A production is an index into [`ParseTable::productions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "action", rename_all = "lowercase")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the textbook's terms")]
pub enum TableAction {
    Predict { production: usize },
    Shift { state: usize },
    Reduce { production: usize },
    Goto { state: usize },
    Accept,
}

/// A production that a table refers to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableProduction<'a> {
    /// The head's unique name.
    pub head: &'a str,
    /// The unique names of the body.
    pub body: Vec<&'a str>,
    /// In the author's symbols.
    pub text: String,
    /// Where it is written.
    pub range: SourceRange,
}

pub fn table<'a>(
    file: &'a GrammarFile,
    class: ParserClass,
    stop: &Stop,
) -> Result<ParseTable<'a>, NoView> {
    let facts = facts_to_view(file)?;
    let grammar = facts.grammar(class);
    let terminals: TerminalSet = grammar.tokens().collect();
    let mut columns = words::in_reading_order(&terminals).map(Symbol::from).collect_vec();
    let rules = grammar
        .nonterminals()
        .filter(|&head| head != grammar.goal())
        .filter(|&head| grammar.is_start(head.into()) || !grammar.productions_of(head).is_empty())
        .sorted_by_key(|&head| grammar.symbols.owner(head));
    let rows = if class == ParserClass::Ll1 {
        facts.try_ll_conflicts(stop)?;
        Rows::Rules(rules.collect())
    } else {
        columns.extend(rules.map(Symbol::from));
        let table = facts.table(class, Scope::Everything, stop)?;
        Rows::States(table.ok_or_else(|| NoView::Because(past_limit(class)))?)
    };
    let column_of = columns.iter().copied().zip(0..).collect();
    Ok(ParseTable { file, facts, class, grammar, rows, columns, column_of })
}

impl<'a> ParseTable<'a> {
    /// The class whose table it is.
    pub fn class(&self) -> ParserClass {
        self.class
    }

    /// All productions, starting with `S' → S $`. EBNF is expanded as this class needs it.
    pub fn productions(&self) -> Vec<TableProduction<'a>> {
        let (grammar, symbols) = (self.grammar, &self.grammar.symbols);
        let describe = |production| TableProduction {
            head: symbols.name(grammar.head(production)),
            body: grammar.body(production).iter().map(|&symbol| symbols.name(symbol)).collect(),
            text: grammar.spell(production),
            range: self.range_of(production),
        };
        grammar.productions().map(describe).collect()
    }

    /// The cells where `rows` and `columns` cross.
    pub fn rows(&self, rows: Window, columns: Window) -> impl Iterator<Item = TableRow> {
        rows.of(0..self.row_count()).map(move |index| self.row(index, columns))
    }

    pub(super) fn row_count(&self) -> usize {
        match &self.rows {
            Rows::Rules(heads) => heads.len(),
            Rows::States(table) => table.states.len(),
        }
    }

    pub(super) fn row_name(&self, index: usize) -> String {
        match &self.rows {
            Rows::Rules(heads) => self.grammar.symbols.spelling(heads[index]).to_owned(),
            Rows::States(table) => table.states[index].index().to_string(),
        }
    }

    pub(super) fn row(&self, index: usize, columns: Window) -> TableRow {
        let name = self.row_name(index);
        let in_view = |symbol: Symbol| {
            self.column_of.get(&symbol).copied().filter(|&column| columns.contains(column))
        };
        let (key, mut entries) = match &self.rows {
            Rows::Rules(heads) => {
                let key = self.grammar.symbols.name(heads[index]).to_owned();
                (key, self.predictions(heads[index], in_view))
            }
            Rows::States(table) => (name.clone(), self.moves(table, table.states[index], in_view)),
        };
        entries.sort_by_key(|&(column, _)| column);
        let by_column = entries.into_iter().chunk_by(|&(column, _)| column);
        let cells = by_column.into_iter().map(|(column, entries)| {
            let entries = entries.map(|(_, entry)| entry).collect_vec();
            TableCell {
                column,
                allowed: entries.len() > 1 && !self.has_conflict(index, column),
                entries,
            }
        });
        TableRow { index, name, key, cells: cells.collect() }
    }

    /// For a cell with several entries.
    fn has_conflict(&self, row: usize, column: usize) -> bool {
        let (Rows::States(table), Some(_)) = (&self.rows, &self.grammar.markers) else {
            return true;
        };
        let (state, token) = (table.states[row], self.columns[column].terminal());
        let from = table.conflicts.partition_point(|it| it.state < state);
        let mut own = table.conflicts[from..].iter().take_while(|it| it.state == state);
        own.any(|it| token.is_some_and(|token| it.tokens.contains(token)))
    }

    fn predictions(
        &self,
        head: Nonterminal,
        in_view: impl Fn(Symbol) -> Option<usize>,
    ) -> Vec<(usize, TableEntry)> {
        let mut entries = Vec::new();
        for &production in self.grammar.productions_of(head) {
            let action = TableAction::Predict { production: production.index() };
            let text = spelling::body(self.grammar, production, None);
            let entry = self.entry(action, text, production, None);
            let tokens = self.facts.ll_sets().predict(self.grammar, production);
            let columns = tokens.iter().filter_map(|token| in_view(token.into()));
            entries.extend(columns.map(|column| (column, entry.clone())));
        }
        entries
    }

    fn moves(
        &self,
        table: &Table,
        state: State,
        in_view: impl Fn(Symbol) -> Option<usize>,
    ) -> Vec<(usize, TableEntry)> {
        let items = &table.automaton.items;
        let at_item = |action, text, item: Item| {
            self.entry(action, text, items.production(item), Some(items.dot(item)))
        };
        let entering = |action, prefix: &str, target: State| {
            at_item(
                action,
                format!("{prefix}{}", target.index()),
                table.automaton.kernel(target)[0],
            )
        };
        let describe = |action| match action {
            Action::Shift(to) => entering(TableAction::Shift { state: to.index() }, "s", to),
            Action::Accept => {
                at_item(TableAction::Accept, "acc".to_owned(), table.automaton.kernel(state)[0])
            }
            Action::Reduce(by) => {
                let action = TableAction::Reduce { production: by.index() };
                self.entry(action, format!("r{}", by.index()), by, None)
            }
        };

        let mut entries = Vec::new();
        for token in table.tokens(state).iter() {
            let Some(column) = in_view(token.into()) else { continue };
            entries.extend(table.actions(state, token).map(|action| (column, describe(action))));
        }
        for goto in table.transitions(state).filter(|step| step.symbol.nonterminal().is_some()) {
            let action = TableAction::Goto { state: goto.target.index() };
            entries.extend(in_view(goto.symbol).map(|at| (at, entering(action, "", goto.target))));
        }
        entries
    }

    fn entry(
        &self,
        action: TableAction,
        text: String,
        production: Production,
        dot: Option<usize>,
    ) -> TableEntry {
        let rule = spelling::production(self.grammar, production, dot);
        TableEntry { action, text, rule, range: self.range_of(production) }
    }

    /// `S' → S $` is not in the text, so it stands for the start rule.
    pub(super) fn range_of(&self, production: Production) -> SourceRange {
        let written = self.file.source.range(self.grammar.origin(production));
        SourceRange(written.unwrap_or_else(|| self.file.head_range(self.grammar.start)))
    }
}

impl TableCell {
    /// Whether the parser has more than one thing to do.
    pub fn is_conflict(&self) -> bool {
        self.entries.len() > 1 && !self.allowed
    }

    /// Such as `s4 / r2`.
    pub(super) fn text(&self) -> String {
        self.entries.iter().map(|entry| &entry.text).join(" / ")
    }
}
