//! The tokens of one scanner that can match the same text, and the order that precedence gives them.

use std::collections::BTreeMap;

use index_vec::IndexVec;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::dfa::Dfa;
use super::{GaveUp, Steps};
use crate::grammar::{Scanner, Terminal};
use crate::graph::{Graph, components};
use crate::sets::TerminalSet;

/// How two tokens overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    /// The longer match can settle it, since this one is always the shorter, and neither loops.
    Prefix(Terminal),
    Hard,
}

/// The pairs that overlap and that no precedence list holds together. Each is in order.
pub(super) fn overlaps(
    scanner: &Scanner,
    dfa: &Dfa,
    steps: &mut Steps,
) -> Result<BTreeMap<[Terminal; 2], Overlap>, GaveUp> {
    let looping = dfa.looping(steps)?;
    let mut found = BTreeMap::new();
    for (accepted, ahead) in dfa.accepts.iter().zip(&dfa.ahead).unique() {
        steps.spend(accepted.len() * ahead.len() * 4)?;
        for (short, long) in accepted.iter().cartesian_product(ahead.iter()).filter(|(a, b)| a != b)
        {
            let is_hard =
                accepted.contains(long) || looping.contains(short) || looping.contains(long);
            let overlap = if is_hard { Overlap::Hard } else { Overlap::Prefix(short) };
            let known = found.entry([short.min(long), short.max(long)]).or_insert(overlap);
            if *known != overlap {
                *known = Overlap::Hard;
            }
        }
    }
    let mut ranks: FxHashMap<Terminal, Vec<(usize, usize)>> = FxHashMap::default();
    for (list, levels) in scanner.precedence.iter().enumerate() {
        for (level, tokens) in levels.iter().enumerate() {
            tokens.iter().for_each(|&token| ranks.entry(token).or_default().push((list, level)));
        }
    }
    let of = |token| ranks.get(&token).into_iter().flatten();
    found.retain(|&[a, b], _| !of(a).any(|a| of(b).any(|b| a.0 == b.0 && a.1 != b.1)));
    Ok(found)
}

/// The rank of each token that has a precedence, the strongest at 0, and the tokens of each cycle.
///
/// Of two such tokens that the longer match settles, the longer must come first.
pub(super) fn order(
    scanner: &Scanner,
    longer_first: impl Iterator<Item = (Terminal, Terminal)>,
    count: usize,
) -> (IndexVec<Terminal, Option<usize>>, Vec<Vec<Terminal>>) {
    let listed: TerminalSet = scanner.precedence.iter().flatten().flatten().copied().collect();
    let neighbours = scanner.precedence.iter().flat_map(|levels| levels.iter().tuple_windows());
    let declared =
        neighbours.flat_map(|(a, b)| a.iter().copied().cartesian_product(b.iter().copied()));
    let implied = longer_first.filter(|&(a, b)| listed.contains(a) && listed.contains(b));
    let stronger = declared.chain(implied).map(|(first, second)| (second, first)).collect_vec();
    let stronger = Graph::group(count, &stronger);
    let components = components(&stronger);
    let mut ranks = IndexVec::from(vec![None; count]);
    for (rank, &token) in components.cells().iter().enumerate() {
        ranks[token] = listed.contains(token).then_some(rank);
    }
    let all = components.indices().map(|component| &components[component]);
    let cycles = all.filter(|it| it.len() > 1 || stronger[it[0]].contains(&it[0]));
    (ranks, cycles.map(|members| members.iter().copied().sorted().collect()).collect())
}
