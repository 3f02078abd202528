//! A cell of the LALR(1) table with several actions, before precedence: the paper's *inadequacy*.

use crate::grammar::{Grammar, Production, Terminal};
use crate::lr::precedence::{Winner, compare};
use crate::lr::{Automaton, State};
use crate::sets::TerminalSet;

pub struct Contest {
    pub state: State,
    pub token: Terminal,
    shifts: bool,
    /// Markers settle it, in a way that any two reductions can change.
    is_marked: bool,
    /// In order, each with how it fares against the shift, if precedence says.
    pub reductions: Vec<(Production, Option<Winner>)>,
}

/// The action that a parser takes: the paper's *dominant contribution*.
#[derive(Clone, PartialEq, Eq)]
pub enum Outcome {
    Shift,
    Reduce(Production),
    Error,
    /// Whatever markers make of these reductions.
    Among(Vec<Production>),
}

impl Contest {
    /// Those of one state. `lookaheads` are those of its reductions.
    pub fn all_in(
        grammar: &Grammar,
        automaton: &Automaton,
        state: State,
        lookaheads: &[TerminalSet],
    ) -> Vec<Self> {
        let shifted = automaton.shifts(state);
        let contest = |token| {
            let reducing = automaton.reductions(state).iter().zip(lookaheads);
            let reductions = reducing
                .filter(|(_, lookahead)| lookahead.contains(token))
                .map(|(&production, _)| (production, compare(grammar, production, token)));
            Self {
                state,
                token,
                shifts: shifted.contains(token),
                is_marked: grammar.markers.is_some(),
                reductions: reductions.collect(),
            }
        };
        TerminalSet::in_several(lookaheads.iter().chain([&shifted])).iter().map(contest).collect()
    }

    /// What happens in a split state that has only some of the reductions, which are given by position.
    pub fn outcome(&self, has: impl Fn(usize) -> bool) -> Option<Outcome> {
        let mut present = (0..).zip(&self.reductions).filter(|&(at, _)| has(at)).map(|(_, &it)| it);
        if self.is_marked {
            let present: Vec<Production> = present.map(|(production, _)| production).collect();
            return (self.shifts || !present.is_empty()).then_some(Outcome::Among(present));
        }
        if !self.shifts {
            return present.next().map(|(production, _)| Outcome::Reduce(production));
        }
        let mut first = None;
        for (production, winner) in present.filter(|&(_, winner)| winner != Some(Winner::Shift)) {
            let first = *first.get_or_insert(production);
            match winner {
                Some(Winner::Neither) => return Some(Outcome::Error),
                // A tie stays a conflict. Bison keeps its state apart from those that only shift.
                Some(_) => return Some(Outcome::Reduce(first)),
                None => {}
            }
        }
        Some(Outcome::Shift)
    }
}
