//! Nullable, FIRST and FOLLOW, a page of rules at a time.

use itertools::Itertools;
use serde::Serialize;

use super::facts_to_view;
use super::{NoView, SourceRange, TerminalList, Window};
use crate::ide::file::GrammarFile;
use crate::sets::TerminalSet;

/// The sets of some rules.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SetsView {
    /// How many rules pass the filter.
    pub count: usize,
    /// Those of them in the window.
    pub rules: Vec<SetsRow>,
}

/// The sets of one rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SetsRow {
    /// Its place among the rules that pass the filter.
    pub index: usize,
    /// As the author spells it.
    pub name: String,
    /// Its head.
    pub range: SourceRange,
    /// Whether it derives ε.
    pub nullable: bool,
    /// FIRST, without ε.
    pub first: TerminalList,
    /// FOLLOW.
    pub follow: TerminalList,
}

pub fn sets_view(
    file: &GrammarFile,
    filter: &str,
    rules: Window,
    longest: usize,
) -> Result<SetsView, NoView> {
    let facts = facts_to_view(file)?;
    let (symbols, sets, filter) = (&facts.rules.symbols, facts.ll_sets(), filter.to_lowercase());
    let heads = symbols
        .written()
        .filter(|&head| symbols.spelling(head).to_lowercase().contains(filter.trim()))
        .collect_vec();
    let list = |set| TerminalList::new(symbols, set, &TerminalSet::default(), longest);
    let rows = rules.of(heads.iter().enumerate()).map(|(index, &head)| SetsRow {
        index,
        name: symbols.spelling(head).to_owned(),
        range: SourceRange(file.head_range(head)),
        nullable: sets.nullable[head],
        first: list(&sets.first[head]),
        follow: list(&sets.follow[head]),
    });
    Ok(SetsView { count: heads.len(), rules: rows.collect() })
}
