//! Whether the parser that precedence leaves can build a tree.

use itertools::Itertools;

use crate::grammar::{Grammar, Step, Symbol, Terminal, Tree};
use crate::lr::{Action, State, Table};

/// How many tokens have been read when the tree first needs an action that precedence has ruled out.
///
/// A tree that is not of a whole input is given the benefit of the doubt.
pub fn first_refusal(grammar: &Grammar, table: &Table, tree: &Tree) -> Option<usize> {
    if !table.uses_precedence || tree.0.first()?.symbol(grammar) != grammar.start.into() {
        return None;
    }
    let automaton = &table.automaton;
    let tokens = tree.frontier().filter_map(Symbol::terminal).collect_vec();
    let refuses = |state, read: usize, action| {
        let next = tokens.get(read).copied().unwrap_or(Terminal::END);
        automaton.is_inadequate(state) && !table.actions(state, next).contains(&action)
    };
    let (mut state, mut read) = (State::START, 0);
    // Each unfinished production, with the state that it began in and the index past its subtree.
    let mut unfinished = Vec::new();
    for (index, (&step, end)) in tree.0.iter().zip(tree.subtree_ends(grammar)).enumerate() {
        match step {
            Step::Expand(production) => unfinished.push((production, state, end)),
            Step::Leaf(token) => {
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
