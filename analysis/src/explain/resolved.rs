//! Inputs that the parser really takes once precedence has settled other conflicts.

use itertools::Itertools;

use super::budget::Budget;
use super::explanation::Derivation;
use super::paths::Parser;
use super::sketch::Sketch;
use crate::grammar::{Grammar, Step, Terminal, Tree};
use crate::lr::{Action, Table};

/// For how many nonterminals other sentences are tried, and how many for each.
const BLANKS: usize = 4;
const FILLINGS: usize = 6;

/// How far the parser can follow a tree, from the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    TurnedAway,
    Conflict,
    End,
}

/// An input for each sketch. Where the shortest ones fall short of `wanted`, others are tried.
pub fn inputs(
    parser: Parser,
    sketches: &[Sketch],
    wanted: Reach,
    budget: &mut Budget,
) -> (Reach, Vec<Option<Derivation>>) {
    let guide = parser.guide;
    let judged = |inputs: Vec<Option<Derivation>>| {
        let reach = |input: &Derivation| {
            let refusal =
                parser.paths.and_then(|it| first_refusal(guide.grammar, it.table, &input.tree));
            match refusal {
                None => Reach::End,
                Some(read) if read >= input.read() => Reach::Conflict,
                Some(_) => Reach::TurnedAway,
            }
        };
        (inputs.iter().flatten().map(reach).min().unwrap_or(Reach::End), inputs)
    };
    let mut best = judged(sketches.iter().map(Sketch::input).collect());
    if best.0 >= wanted {
        return best;
    }
    let fillings =
        sketches.iter().flat_map(Sketch::blanks).unique().take(BLANKS).flat_map(|blank| {
            let productions = guide.grammar.productions_of(blank).iter().copied();
            productions.k_smallest_by_key(FILLINGS, |&it| (guide.after(guide.items.first(it)), it))
        });
    for filling in fillings {
        let other = judged(sketches.iter().map(|it| it.filled_with(filling).input()).collect());
        let size = other.1.iter().flatten().map(|input| input.tree.0.len()).sum();
        if other.0 > best.0 && other.1.iter().all(Option::is_some) {
            best = other;
        }
        if best.0 >= wanted || budget.spend(size).is_err() {
            break;
        }
    }
    best
}

/// How many tokens have been read when the tree first needs an action that precedence has ruled out.
///
/// A tree that is not of a whole input is given the benefit of the doubt.
fn first_refusal(grammar: &Grammar, table: &Table, tree: &Tree) -> Option<usize> {
    let root = tree.0.first().filter(|_| table.uses_precedence)?.symbol(grammar);
    let automaton = &table.automaton;
    let start = automaton.start_for(grammar, root)?;
    let tokens = tree
        .frontier()
        .filter_map(|leaf| grammar.symbols.parts(leaf).next()?.terminal())
        .collect_vec();
    let refuses = |state, read: usize, action| {
        let next = tokens.get(read).copied().unwrap_or(Terminal::END);
        automaton.is_inadequate(state) && !table.actions(state, next).contains(&action)
    };
    let (mut state, mut read) = (start, 0);
    // Each unfinished production, with the state that it began in and the index past its subtree.
    let mut unfinished = Vec::new();
    for (index, (&step, end)) in tree.0.iter().zip(tree.subtree_ends(grammar)).enumerate() {
        match step {
            Step::Expand(production) => unfinished.push((production, state, end)),
            Step::Leaf(token) => {
                let token = grammar.symbols.parts(token).next()?;
                let target = automaton.goto(state, token)?;
                if refuses(state, read, Action::Shift(target)) {
                    return Some(read);
                }
                (state, read) = (target, read + 1);
            }
        }
        while let Some((production, begun, _)) =
            unfinished.pop_if(|&mut (.., end)| end == index + 1)
        {
            if refuses(state, read, Action::Reduce(production)) {
                return Some(read);
            }
            state = automaton.goto(begun, grammar.head(production).into())?;
        }
    }
    None
}
