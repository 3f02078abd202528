//! Resolving shift/reduce conflicts by precedence, as Yacc does.

use std::cmp::Ordering;
use std::ops::Index;

use index_vec::{IndexVec, index_vec};

use super::State;
use crate::grammar::{Associativity, Grammar, Production, Terminal};
use crate::sets::TerminalSet;

/// What precedence did in one state.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Resolution {
    /// Tokens that are no longer shifted.
    pub overruled: TerminalSet,
    /// Those of them that `%nonassoc` makes an error.
    pub forbidden: TerminalSet,
    /// The terminals whose precedence settled a conflict, as the token or for the production.
    pub deciding: TerminalSet,
    /// The tokens on which markers let the parser take several actions.
    pub forked: TerminalSet,
    /// Each reduction whose conflicts it settled, with their tokens.
    pub settled: Vec<(Production, TerminalSet)>,
}

/// One for each state. In most, precedence does nothing.
#[derive(Debug)]
pub struct Resolutions {
    of: IndexVec<State, u32>,
    /// The first is the empty one.
    all: Vec<Resolution>,
}

impl Resolutions {
    pub fn new(states: usize) -> Self {
        Self { of: index_vec![0; states], all: vec![Resolution::default()] }
    }

    pub fn set(&mut self, state: State, resolution: Resolution) {
        if resolution != self.all[0] {
            self.of[state] = self.all.len() as u32;
            self.all.push(resolution);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Resolution> {
        self.all.iter()
    }
}

impl Index<State> for Resolutions {
    type Output = Resolution;

    fn index(&self, state: State) -> &Resolution {
        &self.all[self.of[state] as usize]
    }
}

/// What precedence makes of a choice between a shift and a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Shift,
    Reduction,
    /// `%nonassoc` makes it an error.
    Neither,
    /// `%precedence` leaves it a conflict.
    Tie,
}

/// `None` unless both have a precedence.
pub fn compare(grammar: &Grammar, production: Production, token: Terminal) -> Option<Winner> {
    let (rule, token) =
        (grammar.precedence(production)?, grammar.symbols.terminals[token].precedence?);
    Some(match (token.level.cmp(&rule.level), token.associativity) {
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Winner::Reduction,
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Winner::Shift,
        (Ordering::Equal, Associativity::Nonassoc) => Winner::Neither,
        (Ordering::Equal, Associativity::Unspecified) => Winner::Tie,
    })
}

/// Takes from `lookaheads` the tokens on which a reduction loses.
///
/// Reductions go in order, and a shift that has lost to one is not there for the next.
pub fn resolve(
    grammar: &Grammar,
    shifts: &TerminalSet,
    reductions: &[Production],
    lookaheads: &mut [TerminalSet],
) -> Resolution {
    let mut resolution = Resolution::default();
    for (&production, lookahead) in reductions.iter().zip(lookaheads) {
        let Some(prec) = grammar.precedence(production).and(grammar.prec(production)) else {
            continue;
        };
        let (mut shift_loses, mut reduction_loses) = (Vec::new(), Vec::new());
        for token in shifts.intersection(lookahead).difference(&resolution.overruled).iter() {
            match compare(grammar, production, token) {
                Some(Winner::Reduction) => shift_loses.push(token),
                Some(Winner::Shift) => reduction_loses.push(token),
                Some(Winner::Neither) => {
                    shift_loses.push(token);
                    reduction_loses.push(token);
                }
                Some(Winner::Tie) | None => {}
            }
        }
        if shift_loses.is_empty() && reduction_loses.is_empty() {
            continue;
        }
        let deciding = shift_loses.iter().chain(&reduction_loses).copied().chain([prec]);
        resolution.deciding = resolution.deciding.union(&deciding.collect());
        let [shift_loses, reduction_loses] =
            [shift_loses, reduction_loses].map(TerminalSet::from_iter);
        resolution.settled.push((production, shift_loses.union(&reduction_loses)));
        resolution.forbidden =
            resolution.forbidden.union(&shift_loses.intersection(&reduction_loses));
        resolution.overruled = resolution.overruled.union(&shift_loses);
        *lookahead = lookahead.difference(&reduction_loses);
    }
    resolution
}
