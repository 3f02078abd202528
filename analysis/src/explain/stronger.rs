//! Telling the conflicts of a grammar from the artefacts of a method.
//!
//! SLR(1) and LALR(1) are looked up. Canonical LR(1) can be far too large to build, so its answer
//! comes from tracing lanes: it has a conflict where one stack gives two choices the same lookahead.

use std::cell::LazyCell;

use itertools::Itertools;

use super::budget::{Budget, Spent};
use super::guide::Guide;
use super::paths::{Parser, Paths};
use super::site::Site;
use super::{Cause, Cells, Kind, Stronger};
use crate::facts::Facts;
use crate::lr::{Conflict, Scope, Table};
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

/// The steps for tracing lanes, for all causes together. The warnings wait for them.
const STEPS: usize = 100_000;

/// Sets `stronger` in the causes of one LR class.
pub fn compare(facts: &Facts, causes: &mut [Cause], stop: &Stop) -> Result<(), Stopped> {
    let Some(class) = causes.first().map(|cause| cause.class) else { return Ok(()) };
    if matches!(class, ParserClass::Ielr | ParserClass::Lr1) {
        causes.iter_mut().for_each(|cause| cause.stronger = Stronger::Fails);
        return Ok(());
    }
    let lookup = |class| facts.table(class, Scope::Conflicts, stop);
    let slr = if class == ParserClass::Lr0 { lookup(ParserClass::Slr)? } else { None };
    let Some(lalr) = lookup(ParserClass::Lalr)? else { return Ok(()) };
    let guide = LazyCell::new(|| Guide::new(facts.lr_grammar(), facts.lr_sets()));
    let paths = LazyCell::new(|| Paths::new(&guide, lalr));
    let share = STEPS / causes.iter().filter(|it| it.kind == Kind::ReduceReduce).count().max(1);
    for cause in causes {
        let is_in = |table| cause.cells.iter().filter_map(Cells::lr).any(|it| persists(it, table));
        cause.stronger = match class {
            _ if slr.is_some_and(|slr| !is_in(slr)) => Stronger::Solves(ParserClass::Slr),
            _ if !is_in(lalr) => Stronger::Solves(ParserClass::Lalr),
            // Markers settle a cell by all that is in it, which lanes do not show.
            _ if facts.lr_grammar().markers.is_some() => Stronger::Unknown,
            _ if cause.kind == Kind::ReduceReduce => {
                let parser = Parser { guide: &guide, paths: Some(&paths) };
                in_lr1(parser, cause, &mut Budget::new(share, stop)).unwrap_or(Stronger::Unknown)
            }
            // Merging states adds no shift/reduce conflict.
            ParserClass::Lalr => Stronger::Fails,
            _ => Stronger::Unknown,
        };
    }
    stop.check()
}

/// Whether another table of the same automaton has a conflict over one of the same reductions.
fn persists(conflict: &Conflict, table: &Table) -> bool {
    let from = table.conflicts.partition_point(|other| other.state < conflict.state);
    let mut others = table.conflicts[from..].iter().take_while(|it| it.state == conflict.state);
    others.any(|other| other.reductions.iter().any(|it| conflict.reductions.contains(it)))
}

fn in_lr1(parser: Parser, cause: &Cause, budget: &mut Budget) -> Result<Stronger, Spent> {
    let Guide { grammar, items, .. } = parser.guide;
    let mut verdict = Stronger::Solves(ParserClass::Lr1);
    for site in Site::all(parser, cause) {
        let (Some((paths, state)), Some(token)) = (site.state(), site.token) else { continue };
        let reductions = site.cells.lr().into_iter().flat_map(|conflict| &conflict.reductions);
        let complete = reductions.map(|&it| items.last(grammar, it));
        for (a, b) in complete.tuple_combinations() {
            if paths.stack(&[state], &[a, b], token, budget)?.is_some() {
                return Ok(Stronger::Fails);
            }
        }
        // The reductions would be apart, but each would still compete with the shift.
        if paths.table.automaton.shifting(state, token).next().is_some() {
            verdict = Stronger::Unknown;
        }
    }
    Ok(verdict)
}
