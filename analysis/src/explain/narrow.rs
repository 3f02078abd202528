//! Choosing characters for an example whose rules have sets.
//!
//! The searches take two sets to match if they overlap. So that the examples read the same input,
//! such leaves are then narrowed to a part that they share.

use itertools::Itertools;

use super::explanation::Derivation;
use crate::grammar::{Step, Symbol, Symbols, Terminal};

/// How far some derivations read the same input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shared {
    UpToTheDecision,
    Throughout,
}

/// `token` is what comes right after the decision.
pub fn narrow<'a>(
    symbols: &Symbols,
    derivations: impl IntoIterator<Item = &'a mut Derivation>,
    token: Option<Terminal>,
    shared: Shared,
) {
    if symbols.sets.is_empty() {
        return;
    }
    let leaves = |derivation: &'a mut Derivation| {
        let read = derivation.read();
        let steps = derivation.tree.0.iter_mut();
        (
            read,
            steps
                .filter_map(|step| if let Step::Leaf(leaf) = step { Some(leaf) } else { None })
                .collect_vec(),
        )
    };
    let mut rows: Vec<(usize, Vec<&mut Symbol>)> = derivations.into_iter().map(leaves).collect();
    for (read, row) in &mut rows {
        if let Some((leaf, token)) = row.get_mut(*read).zip(token)
            && symbols.includes(**leaf, token.into())
        {
            **leaf = token.into();
        }
    }
    let length = |(read, row): &(usize, Vec<_>)| {
        if shared == Shared::Throughout { row.len() } else { *read }
    };
    for position in 0..rows.iter().map(length).all_equal_value().unwrap_or(0) {
        let column = rows.iter().map(|(_, row)| *row[position]).dedup().collect_vec();
        let is_common = |&part: &Symbol| column.iter().all(|&leaf| symbols.includes(leaf, part));
        if let Some(part) = symbols.parts(column[0]).find(is_common).filter(|_| column.len() > 1) {
            rows.iter_mut().for_each(|(_, row)| *row[position] = part);
        }
    }
}
