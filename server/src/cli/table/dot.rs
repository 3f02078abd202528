//! A graph for Graphviz, with conflicts in red: the LR automaton, or what each rule predicts on which tokens.

use std::collections::BTreeMap;
use std::io::{self, Write};

use grammar_analysis::{
    AutomatonView, ItemView, ParseTable, TableAction, TableOutline, Window, printable,
};
use itertools::Itertools;

pub fn write(out: &mut dyn Write, table: &ParseTable, outline: &TableOutline) -> io::Result<()> {
    writeln!(out, "digraph {} {{", table.class().as_str())?;
    writeln!(out, "  rankdir=LR;")?;
    writeln!(out, "  node [shape=box, style=rounded, fontname=monospace];")?;
    writeln!(out, "  edge [fontname=monospace];")?;
    match table.automaton() {
        Some(automaton) => write_automaton(out, &automaton)?,
        None => write_predictions(out, table, outline)?,
    }
    writeln!(out, "}}")
}

fn write_automaton(out: &mut dyn Write, automaton: &AutomatonView) -> io::Result<()> {
    let spell = |item: &ItemView| match &item.lookaheads {
        Some(lookaheads) => format!("{}  [{}]", item.text, lookaheads.names.join(" ")),
        None => item.text.clone(),
    };
    for state in &automaton.states {
        // Graphviz bounds the length of one string, but not of a sum of them.
        let lines =
            state.items.iter().map(|item| format!("\n    + \"{}\\l\"", escape(&spell(item))));
        let (id, colour) = (state.id, colour(state.conflict));
        writeln!(out, "  {id} [label=\"{id}\\n\"{}{colour}];", lines.format(""))?;
    }
    automaton.transitions.iter().try_for_each(|edge| {
        writeln!(out, "  {} -> {} [label=\"{}\"];", edge.from, edge.to, escape(&edge.symbol))
    })
}

fn write_predictions(
    out: &mut dyn Write,
    table: &ParseTable,
    outline: &TableOutline,
) -> io::Result<()> {
    let productions = table.productions();
    for row in table.rows(Window::ALL, Window::ALL) {
        writeln!(out, "  rule{} [label=\"{}\", shape=ellipse];", row.index, escape(&row.name))?;
        let mut edges: BTreeMap<usize, BTreeMap<bool, Vec<&str>>> = BTreeMap::new();
        for cell in &row.cells {
            for entry in &cell.entries {
                if let TableAction::Predict { production } = entry.action {
                    let tokens = edges.entry(production).or_default().entry(cell.is_conflict());
                    tokens.or_default().push(&outline.columns[cell.column].name);
                }
            }
        }
        for (production, by_conflict) in edges {
            writeln!(out, "  {production} [label=\"{}\"];", escape(&productions[production].text))?;
            for (conflict, tokens) in by_conflict {
                let (label, colour) = (escape(&tokens.join(" ")), colour(conflict));
                writeln!(out, "  rule{} -> {production} [label=\"{label}\"{colour}];", row.index)?;
            }
        }
    }
    Ok(())
}

fn colour(is_conflict: bool) -> &'static str {
    if is_conflict { ", color=red" } else { "" }
}

/// Graphviz also reads HTML entities in plain labels.
fn escape(text: &str) -> String {
    printable(text).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}
