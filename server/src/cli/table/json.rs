//! A table for scripts, in the symbols' unique names and without its empty cells.

use std::io::{self, Write};

use grammar_analysis::{ItemView, ParseTable, ParserClass, TableOutline, TableRow, Window};
use itertools::Itertools;
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Map, Value, json};

pub fn write(out: &mut dyn Write, table: &ParseTable, outline: &TableOutline) -> io::Result<()> {
    let productions = table.productions();
    let mut serializer = serde_json::Serializer::new(&mut *out);
    let mut object = serializer.serialize_map(None)?;
    object.serialize_entry("parser", table.class().as_str())?;
    object.serialize_entry(
        "columns",
        &outline.columns.iter().map(|column| &column.key).collect_vec(),
    )?;
    object.serialize_entry(
        "productions",
        &productions.iter().map(|it| (it.head, &it.body)).collect_vec(),
    )?;
    object.serialize_entry("rows", &Rows { table, outline })?;
    object.end()?;
    writeln!(out)
}

/// The item sets, in the author's symbols.
pub fn write_items(out: &mut dyn Write, table: &ParseTable) -> io::Result<()> {
    let Some(automaton) = table.automaton() else { return Ok(()) };
    let mut leaving = automaton.transitions.iter().into_group_map_by(|edge| edge.from);
    let item = |it: &ItemView| {
        let lookaheads = it.lookaheads.as_ref().map(|list| &list.names);
        json!({"item": it.text, "kernel": it.kernel, "conflict": it.conflict, "lookaheads": lookaheads})
    };
    let states = automaton.states.iter().map(|state| {
        let edges = leaving.remove(&state.id).unwrap_or_default().into_iter();
        json!({
            "state": state.id,
            "items": state.items.iter().map(item).collect_vec(),
            "transitions": edges.map(|it| (it.symbol.clone(), it.to.into())).collect::<Map<_, _>>(),
        })
    });
    writeln!(out, r#"{{"parser":"{}","states":[{}]}}"#, table.class().as_str(), states.format(","))
}

/// Serializes one row at a time, since all of them may not fit in memory.
struct Rows<'a> {
    table: &'a ParseTable<'a>,
    outline: &'a TableOutline,
}

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer
            .collect_seq(self.table.rows(Window::ALL, Window::ALL).map(|row| self.object(&row)))
    }
}

impl Rows<'_> {
    fn object(&self, row: &TableRow) -> Value {
        let class = self.table.class();
        let state = row.key.parse::<usize>().ok().filter(|_| class != ParserClass::Ll1);
        let cells = row.cells.iter().map(|cell| {
            let actions = cell.entries.iter().map(|entry| entry.action).collect_vec();
            (self.outline.columns[cell.column].key.clone(), json!(actions))
        });
        let heading = if class == ParserClass::Ll1 { "nonterminal" } else { "state" };
        json!({
            heading: state.map_or_else(|| json!(row.key), Value::from),
            "cells": cells.collect::<Map<_, _>>(),
        })
    }
}
