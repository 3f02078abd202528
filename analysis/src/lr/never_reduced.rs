//! The productions that a table never reduces, because of how its conflicts are settled.

use index_vec::{IndexVec, index_vec};

use super::{Action, Table};
use crate::grammar::{Grammar, Production, Terminal};

/// Where the parser leaves a production.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    /// Precedence never lets it shift this token. It makes this reduction instead, or else an error.
    Before(Terminal, Option<Production>),
    /// It is complete, but precedence always chooses another action.
    Precedence,
    /// It is complete, but always loses a conflict that precedence leaves.
    Conflict,
}

impl Table {
    /// Those that are only out of reach because others are never reduced are left out.
    /// `by_default` is as for `taken_reductions`.
    pub fn never_reduced(&self, grammar: &Grammar, by_default: bool) -> &[(Production, Obstacle)] {
        let known = &self.never_reduced[usize::from(by_default)];
        known.get_or_init(|| self.find_never_reduced(grammar, by_default))
    }

    fn find_never_reduced(
        &self,
        grammar: &Grammar,
        by_default: bool,
    ) -> Vec<(Production, Obstacle)> {
        if !self.uses_precedence && self.conflicts.is_empty() {
            return Vec::new();
        }
        let mut is_reduced: IndexVec<Production, bool> =
            grammar.productions().map(|it| grammar.is_goal(it)).collect();
        for &state in &self.states {
            let reductions = self.automaton.reductions(state);
            if !self.automaton.is_inadequate(state) {
                reductions.iter().for_each(|&it| is_reduced[it] = true);
            } else if reductions.iter().any(|&it| !is_reduced[it]) {
                let taken = self.taken_reductions(state, by_default);
                taken.into_iter().for_each(|it| is_reduced[it] = true);
            }
        }
        if !is_reduced.contains(&false) {
            return Vec::new();
        }
        // Of the obstacles in a production, the one that is furthest in counts.
        let mut furthest: IndexVec<Production, Option<(usize, Obstacle)>> =
            index_vec![None; is_reduced.len()];
        let mut note = |production: Production, progress, obstacle| {
            if !is_reduced[production]
                && furthest[production].is_none_or(|(best, _)| best < progress)
            {
                furthest[production] = Some((progress, obstacle));
            }
        };
        let items = &self.automaton.items;
        for &state in &self.states {
            for token in self.overruled(state).iter() {
                let instead = self.actions(state, token).find_map(|action| match action {
                    Action::Reduce(production) => Some(production),
                    _ => None,
                });
                for item in self.automaton.shifting(state, token) {
                    note(items.production(item), items.dot(item), Obstacle::Before(token, instead));
                }
            }
            for &production in self.automaton.reductions(state) {
                note(production, usize::MAX - 1, Obstacle::Precedence);
            }
            for production in self.taken_reductions(state, false) {
                note(production, usize::MAX, Obstacle::Conflict);
            }
        }
        furthest
            .into_iter_enumerated()
            .filter_map(|(production, it)| Some((production, it?.1)))
            .collect()
    }
}
