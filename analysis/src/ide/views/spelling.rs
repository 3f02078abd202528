//! Productions and sets in the author's symbols, cut where they would not fit any view.

use itertools::Itertools;
use serde::Serialize;

use crate::grammar::{Grammar, Production, Symbols, Terminal};
use crate::ide::words::{as_written, in_reading_order};
use crate::sets::TerminalSet;

/// The most symbols of a body that are shown. Without a bound, a table would be quadratic in a body's length.
const MOST_SYMBOLS: usize = 24;

/// The first members of a set of terminals.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TerminalList {
    /// As the author spells them.
    pub names: Vec<String>,
    /// How many were left out.
    pub more: usize,
}

impl TerminalList {
    /// At most `most` members of `set`, starting with those that are `urgent`.
    pub(super) fn new(
        symbols: &Symbols,
        set: &TerminalSet,
        urgent: &TerminalSet,
        most: usize,
    ) -> Self {
        let [urgent, others] =
            [set.intersection(urgent), set.difference(urgent)].map(|it| as_written(symbols, &it));
        let members = in_reading_order(&urgent).chain(in_reading_order(&others));
        let spell = |token: Terminal| symbols.spelling(token).to_owned();
        Self {
            names: members.take(most).map(spell).collect(),
            more: (urgent.len() + others.len()).saturating_sub(most),
        }
    }
}

/// `E → E + T`, or `E → E • + T` with a `dot`.
pub(super) fn production(grammar: &Grammar, production: Production, dot: Option<usize>) -> String {
    let head = grammar.symbols.spelling(grammar.head(production));
    format!("{head} → {}", body(grammar, production, dot))
}

/// What follows the arrow. A long body is cut to the part around the dot.
pub(super) fn body(grammar: &Grammar, production: Production, dot: Option<usize>) -> String {
    let body = grammar.body(production);
    let end = (dot.unwrap_or(0) + MOST_SYMBOLS / 2).max(MOST_SYMBOLS).min(body.len());
    let start = end.saturating_sub(MOST_SYMBOLS);
    let mut words =
        body[start..end].iter().map(|&symbol| grammar.symbols.spelling(symbol)).collect_vec();
    match dot {
        Some(dot) => words.insert(dot - start, "•"),
        None if body.is_empty() => words.push("ε"),
        None => {}
    }
    let ellipsis = |is_cut: bool| is_cut.then_some("…");
    ellipsis(start > 0).into_iter().chain(words).chain(ellipsis(end < body.len())).join(" ")
}
