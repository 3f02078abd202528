//! FIRST/FIRST and FIRST/FOLLOW conflicts.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::grammar::{Grammar, Nonterminal, Production, Terminal};
use crate::sets::{Sets, TerminalSet};
use crate::stop::{Stop, Stopped};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConflictKind {
    /// All the productions can start with the tokens.
    FirstFirst,
    /// All the productions can be empty: FIRST/FIRST on ε. The tokens are FOLLOW, and may be none.
    BothEmpty,
    /// The first production can be empty, and the others can start with the tokens, which are in FOLLOW.
    FirstFollow,
}

/// The cells in one row of the LL(1) table that hold the same productions for the same reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub kind: ConflictKind,
    pub head: Nonterminal,
    pub productions: Vec<Production>,
    pub tokens: TerminalSet,
}

/// All conflicts, by head. Those of useless rules and those that left recursion causes are included.
pub fn conflicts(grammar: &Grammar, sets: &Sets, stop: &Stop) -> Result<Vec<Conflict>, Stopped> {
    // It is the caller who chooses among start symbols.
    let choosing = grammar
        .nonterminals()
        .filter(|&head| head != grammar.goal() && grammar.productions_of(head).len() > 1);
    choosing.map(|head| conflicts_of(grammar, sets, head, stop)).flatten_ok().collect()
}

fn conflicts_of(
    grammar: &Grammar,
    sets: &Sets,
    head: Nonterminal,
    stop: &Stop,
) -> Result<Vec<Conflict>, Stopped> {
    let productions = grammar.productions_of(head);
    let empty = productions
        .iter()
        .copied()
        .filter(|&production| sets.all_nullable(grammar.body(production)))
        .collect_vec();
    let firsts =
        productions.iter().map(|&production| sets.first_of(grammar.body(production))).collect_vec();
    let follow = (!empty.is_empty()).then_some(&sets.follow[head]);
    let contested = TerminalSet::in_several(firsts.iter().chain(follow));
    let mut starts: Vec<(Terminal, Production)> = Vec::new();
    for (&production, first) in productions.iter().zip(&firsts) {
        stop.check()?;
        starts.extend(first.common(&contested).map(|token| (token, production)));
    }
    starts.sort();

    let mut cells: BTreeMap<(ConflictKind, Vec<Production>), Vec<Terminal>> = BTreeMap::new();
    for cell in starts.chunk_by(|a, b| a.0 == b.0) {
        stop.check()?;
        let token = cell[0].0;
        let starters = cell.iter().map(|&(_, production)| production);
        if cell.len() > 1 {
            cells
                .entry((ConflictKind::FirstFirst, starters.clone().collect()))
                .or_default()
                .push(token);
        }
        // One empty production is enough to show the conflict; a second is a conflict of its own.
        let vanishing =
            empty.iter().find(|&&empty| starters.clone().any(|starter| starter != empty));
        if let Some(&vanishing) = vanishing.filter(|_| sets.follow[head].contains(token)) {
            let competing =
                [vanishing].into_iter().chain(starters.filter(|&starter| starter != vanishing));
            cells.entry((ConflictKind::FirstFollow, competing.collect())).or_default().push(token);
        }
    }
    if empty.len() > 1 {
        cells.insert((ConflictKind::BothEmpty, empty), sets.follow[head].iter().collect());
    }
    let conflict = |((kind, productions), tokens)| Conflict {
        kind,
        head,
        productions,
        tokens: TerminalSet::from_iter::<Vec<_>>(tokens),
    };
    Ok(cells.into_iter().map(conflict).collect())
}
