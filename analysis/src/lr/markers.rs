//! Settling conflicts by markers, as Lezer does.
//!
//! The shift is entered first, and then each reduction meets the actions that are still there.

use std::cmp::Ordering;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::precedence::Resolution;
use super::{Automaton, Conflict, Contexts, Item, State};
use crate::grammar::{Grammar, Marker, Markers, Nonterminal, Production, Symbol, Terminal};
use crate::sets::TerminalSet;

/// What an action has going for it: the markers of its items, and of those that predicted them.
#[derive(Default)]
struct Standing {
    marker: Marker,
    /// The repetitions that one of the items belongs to.
    lists: Vec<Nonterminal>,
    /// It reduces by `R → R R`.
    joins: Option<Nonterminal>,
}

impl Standing {
    /// Joining two rounds of a repetition beats whatever else would go on with it.
    fn compare_as_lists(&self, other: &Self) -> Option<Ordering> {
        let beats = |a: &Self, b: &Self| a.joins.is_some_and(|list| b.lists.contains(&list));
        (beats(self, other).then_some(Ordering::Greater))
            .or(beats(other, self).then_some(Ordering::Less))
    }

    fn forks_with(&self, other: &Self) -> bool {
        self.marker.forks.iter().any(|fork| other.marker.forks.contains(fork))
    }
}

/// What becomes of the contested cells of a state.
#[derive(Clone, Default)]
struct Outcome {
    resolution: Resolution,
    /// For each reduction, the tokens on which it is dropped.
    lost: Vec<TerminalSet>,
    conflicts: Vec<Conflict>,
}

pub struct Settling<'a> {
    grammar: &'a Grammar,
    markers: &'a Markers,
    contexts: &'a Contexts,
    automaton: &'a Automaton,
    /// By core and contested lookaheads, in which most states that are split from one are alike.
    outcomes: FxHashMap<(State, Vec<TerminalSet>), Outcome>,
}

impl<'a> Settling<'a> {
    /// `None` for a grammar without markers.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Option<Self> {
        let (markers, contexts) = (grammar.markers.as_ref()?, automaton.contexts.as_deref()?);
        Some(Self { grammar, markers, contexts, automaton, outcomes: FxHashMap::default() })
    }

    /// Takes from `lookaheads` the tokens on which a reduction loses, and adds the conflicts that remain.
    pub fn settle(
        &mut self,
        state: State,
        shifts: &TerminalSet,
        lookaheads: &mut [TerminalSet],
        conflicts: &mut Vec<Conflict>,
    ) -> Resolution {
        let contested = TerminalSet::in_several(lookaheads.iter().chain([shifts]));
        if contested.is_empty() {
            return Resolution::default();
        }
        let claims = lookaheads.iter().map(|it| it.intersection(&contested)).collect_vec();
        let key = (self.automaton.core(state), claims);
        if !self.outcomes.contains_key(&key) {
            self.outcomes.insert(key.clone(), self.outcome(state, shifts, &contested, &key.1));
        }
        let outcome = &self.outcomes[&key];
        for (lookahead, lost) in lookaheads.iter_mut().zip(&outcome.lost) {
            *lookahead = lookahead.difference(lost);
        }
        conflicts.extend(outcome.conflicts.iter().map(|it| Conflict { state, ..it.clone() }));
        outcome.resolution.clone()
    }

    fn outcome(
        &self,
        state: State,
        shifts: &TerminalSet,
        contested: &TerminalSet,
        claims: &[TerminalSet],
    ) -> Outcome {
        let (grammar, items) = (self.grammar, &self.automaton.items);
        let waiting = self.automaton.all_items(grammar, state).filter_map(|item| {
            let is_wanted = |next: &Symbol| next.terminal().is_none_or(|it| contested.contains(it));
            Some((items.next(item).filter(is_wanted)?, item))
        });
        let waiting = waiting.sorted_unstable().collect_vec();
        let reductions = self.automaton.reductions(state);
        let ahead = &self.contexts.forks[self.automaton.core(state)];
        let standings = reductions.iter().zip(ahead).map(|(&production, forks)| {
            let mut standing = self.standing(vec![items.last(grammar, production)], &waiting);
            standing.marker.join(&Marker { forks: forks.clone(), ..Marker::default() });
            standing
        });
        let standings = standings.collect_vec();
        let (mut lost, mut overruled) = (vec![Vec::new(); reductions.len()], Vec::new());
        let (mut deciding, mut forked, mut clashes) = (Vec::new(), Vec::new(), Vec::new());
        for token in contested.iter() {
            let shift = shifts
                .contains(token)
                .then(|| self.standing(before(&waiting, token.into()).collect(), &waiting));
            // `None` stands for the shift.
            let mut kept: Vec<(Option<usize>, &Standing)> =
                shift.iter().map(|it| (None, it)).collect();
            let claiming = claims.iter().positions(|claim| claim.contains(token));
            'reductions: for new in claiming.filter(|&at| !grammar.is_top(reductions[at])) {
                let (standing, mut at) = (&standings[new], 0);
                while let Some(&(old, other)) = kept.get(at) {
                    let is_same =
                        old.is_some_and(|old| self.are_alike(reductions[old], reductions[new]));
                    let order = standing.compare_as_lists(other).unwrap_or_else(|| {
                        let order = standing.marker.level.cmp(&other.marker.level);
                        deciding.extend((order.is_ne() && !is_same).then_some(token));
                        order
                    });
                    match order {
                        _ if is_same || order.is_lt() => {
                            lost[new].push(token);
                            continue 'reductions;
                        }
                        Ordering::Greater => match kept.remove(at).0 {
                            Some(old) => lost[old].push(token),
                            None => overruled.push(token),
                        },
                        _ if standing.forks_with(other) => at += 1,
                        _ => {
                            clashes.push(((old, new), token));
                            continue 'reductions;
                        }
                    }
                }
                kept.push((Some(new), standing));
            }
            forked.extend((kept.len() > 1).then_some(token));
        }
        let conflict = |((old, new), tokens): ((Option<usize>, usize), Vec<Terminal>)| Conflict {
            state,
            tokens: tokens.into_iter().collect(),
            shifts: old.is_none(),
            reductions: old.into_iter().chain([new]).map(|at| reductions[at]).collect(),
        };
        let by_pair = clashes.into_iter().into_group_map().into_iter().sorted_unstable();
        let [overruled, deciding, forked] =
            [overruled, deciding, forked].map(TerminalSet::from_iter);
        Outcome {
            resolution: Resolution { overruled, deciding, forked, ..Resolution::default() },
            lost: lost.into_iter().map(TerminalSet::from_iter).collect(),
            conflicts: by_pair.map(conflict).collect(),
        }
    }

    /// `waiting` has the items of the state by the symbols after their dots.
    fn standing(&self, mut pending: Vec<Item>, waiting: &[(Symbol, Item)]) -> Standing {
        let (grammar, items) = (self.grammar, &self.automaton.items);
        let (mut standing, mut seen) = (Standing::default(), FxHashSet::default());
        while let Some(item) = pending.pop() {
            let (production, dot) = (items.production(item), items.dot(item));
            let head = grammar.head(production);
            standing.marker.join(&self.markers.at[production][dot]);
            if !grammar.symbols.is_written(head) && !standing.lists.contains(&head) {
                standing.lists.push(head);
            }
            if dot == 2 && self.joins_rounds(production) {
                standing.joins = Some(head);
            }
            if dot == 0 && seen.insert(head) {
                pending.extend(before(waiting, head.into()));
            }
        }
        standing
    }

    fn joins_rounds(&self, production: Production) -> bool {
        let head = self.grammar.head(production);
        !self.grammar.symbols.is_written(head)
            && matches!(self.grammar.body(production), &[first, _] if first == head.into())
    }

    /// Two reductions are one action if they take as much off the stack for the same head.
    fn are_alike(&self, a: Production, b: Production) -> bool {
        let shape =
            |it| (self.grammar.head(it), self.grammar.body(it).len(), self.joins_rounds(it));
        shape(a) == shape(b)
    }
}

fn before(waiting: &[(Symbol, Item)], symbol: Symbol) -> impl Iterator<Item = Item> {
    let rest = &waiting[waiting.partition_point(|&(next, _)| next < symbol)..];
    rest.iter().take_while(move |&&(next, _)| next == symbol).map(|&(_, item)| item)
}
