//! The causes of LL(1) conflicts.
//!
//! A left-recursive alternative overlaps with all others, so it is taken out of each cell and
//! counted for its recursion. What is left in a rule is grouped by the alternatives that it shares.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{all_tokens, connected, merged};
use crate::explain::{Cause, Cells, Kind, Move, Stronger};
use crate::facts::Facts;
use crate::grammar::{Grammar, Nonterminal, Production};
use crate::ll::{Conflict, ConflictKind, Recursion};
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

pub fn causes(facts: &Facts, stop: &Stop) -> Result<Vec<Cause>, Stopped> {
    let (grammar, recursions) = (facts.ll_grammar(), facts.left_recursion());
    let mut recursion_of = FxHashMap::default();
    let mut in_empty_round = FxHashSet::default();
    for (index, recursion) in recursions.iter().enumerate() {
        recursion_of.extend(recursion.corners.iter().map(|corner| (corner.production, index)));
        if is_loop(grammar, recursion) {
            add_groups_of_round(grammar, recursion, &mut in_empty_round);
        }
    }
    let mut folded = vec![Vec::new(); recursions.len()];
    let mut causes = Vec::new();
    for row in facts.try_ll_conflicts(stop)?.chunk_by(|a, b| a.head == b.head) {
        stop.check()?;
        let is_recursive = |production: &Production| recursion_of.contains_key(production);
        let empty = row.iter().find(|conflict| conflict.kind == ConflictKind::BothEmpty);
        let other_empty = empty.and_then(|empty| {
            empty.productions.iter().copied().find(|production| !is_recursive(production))
        });
        let mut own = Vec::new();
        for conflict in row {
            if let Some(&index) = conflict.productions.iter().find_map(|it| recursion_of.get(it)) {
                folded[index].push(conflict.clone());
            }
            own.extend(without(conflict, is_recursive, other_empty));
        }
        let (first_follow, first_first): (Vec<_>, Vec<_>) =
            own.into_iter().partition(|conflict| conflict.kind == ConflictKind::FirstFollow);
        let overlaps = connected(first_first, |conflict| conflict.productions.clone());
        causes.extend(overlaps.into_iter().map(|group| cause(Kind::FirstFirst, group)));
        if !first_follow.is_empty() && !in_empty_round.contains(&row[0].head) {
            causes.push(cause(Kind::FirstFollow, first_follow));
        }
    }
    for (recursion, group) in recursions.iter().zip(folded).filter(|(_, it)| !it.is_empty()) {
        let kind = if is_loop(grammar, recursion) { Kind::EmptyRound } else { Kind::LeftRecursion };
        causes.push(cause(kind, group));
    }
    Ok(causes)
}

fn is_loop(grammar: &Grammar, recursion: &Recursion) -> bool {
    recursion.members.iter().all(|&member| !grammar.symbols.is_written(member))
}

/// The options that make a round empty can be followed by themselves, for the same cause.
fn add_groups_of_round(grammar: &Grammar, round: &Recursion, groups: &mut FxHashSet<Nonterminal>) {
    let mut productions = round.corners.iter().map(|corner| corner.production).collect_vec();
    while let Some(production) = productions.pop() {
        for used in grammar.body(production).iter().filter_map(|symbol| symbol.nonterminal()) {
            if !grammar.symbols.is_written(used) && groups.insert(used) {
                productions.extend(grammar.productions_of(used));
            }
        }
    }
}

/// What remains of a conflict without the recursive productions. `other_empty` is nullable and none of those.
fn without(
    conflict: &Conflict,
    is_recursive: impl Fn(&Production) -> bool,
    other_empty: Option<Production>,
) -> Option<Conflict> {
    let mut productions = conflict.productions.clone();
    if conflict.kind == ConflictKind::FirstFollow && is_recursive(&productions[0]) {
        let vanishing = other_empty?;
        productions.retain(|&production| production != vanishing);
        productions.insert(0, vanishing);
    }
    productions.retain(|production| !is_recursive(production));
    (productions.len() > 1).then(|| Conflict {
        productions,
        tokens: conflict.tokens.clone(),
        ..*conflict
    })
}

fn cause(kind: Kind, mut conflicts: Vec<Conflict>) -> Cause {
    if kind == Kind::EmptyRound {
        conflicts.sort_by_key(|conflict| conflict.kind != ConflictKind::BothEmpty);
    }
    let moves = conflicts.iter().flat_map(|conflict| {
        conflict.productions.iter().enumerate().map(|(index, &production)| {
            (production, Move::in_cell(conflict.kind, index), conflict.tokens.clone())
        })
    });
    let mut choices = merged(moves);
    let at_fault = if kind == Kind::FirstFollow { Move::Vanish } else { Move::Start };
    choices.sort_by_key(|choice| choice.action != at_fault);
    Cause {
        class: ParserClass::Ll1,
        kind,
        choices,
        tokens: all_tokens(conflicts.iter().map(|conflict| &conflict.tokens)),
        cells: conflicts.into_iter().map(Cells::Ll).collect(),
        stronger: Stronger::Unknown,
    }
}

impl Move {
    /// What the production at `index` of a conflict does.
    pub fn in_cell(kind: ConflictKind, index: usize) -> Self {
        match (kind, index) {
            (ConflictKind::BothEmpty, _) | (ConflictKind::FirstFollow, 0) => Self::Vanish,
            _ => Self::Start,
        }
    }
}
