//! The cheapest way to make symbols start with the conflicting token.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::budget::{Budget, Spent};
use super::frontier::Frontier;
use super::guide::{Guide, Length};
use crate::grammar::{Symbol, Terminal};
use crate::lr::Item;

/// How a row of symbols comes to start with the token.
#[derive(Clone)]
pub struct Lead {
    /// How many symbols vanish before the one that starts with the token.
    pub skipped: usize,
    /// From that symbol down to the token. In each item, what is before the dot vanishes.
    pub descent: Rc<[Item]>,
    /// How much longer this makes the shortest sentence of the row.
    pub extra: Length,
}

pub struct Leads<'a> {
    guide: &'a Guide<'a>,
    pub token: Terminal,
    known: FxHashMap<Symbol, Option<Lead>>,
}

impl<'a> Leads<'a> {
    pub fn new(guide: &'a Guide<'a>, token: Terminal) -> Self {
        Self { guide, token, known: FxHashMap::default() }
    }

    pub fn of(&mut self, symbols: &[Symbol], budget: &mut Budget) -> Result<Option<Lead>, Spent> {
        let sets = self.guide.sets;
        let corners = sets.left_corners(symbols);
        budget.glance(corners.len())?;
        let mut best: Option<Lead> = None;
        for (skipped, &corner) in corners.iter().enumerate() {
            if !sets.first_of_symbol(corner).contains(self.token) {
                continue;
            }
            if !self.known.contains_key(&corner) {
                self.known.insert(corner, self.descend(corner, budget)?);
            }
            let lead = self.known[&corner].clone().map(|lead| Lead { skipped, ..lead });
            best = best.into_iter().chain(lead).min_by_key(|lead| lead.extra);
        }
        Ok(best)
    }

    /// A shortest path through left corners, on which a production costs what it has over the shortest.
    fn descend(&self, from: Symbol, budget: &mut Budget) -> Result<Option<Lead>, Spent> {
        let Guide { grammar, sets, items, firsts, .. } = self.guide;
        let mut frontier = Frontier::new([(from, 0)]);
        while let Some(visit) = frontier.pop() {
            let Symbol::Nonterminal(head) = visit.place else {
                let descent = frontier.path(&visit).into();
                return Ok(Some(Lead { skipped: 0, descent, extra: visit.cost }));
            };
            let productions = grammar.productions_of(head);
            budget.glance(productions.len())?;
            for &production in productions.iter().filter(|&&it| firsts[it].contains(self.token)) {
                let first = items.first(production);
                let extra = self.guide.after(first).saturating_sub(self.guide.length(visit.place));
                for (dot, &corner) in sets.left_corners(grammar.body(production)).iter().enumerate()
                {
                    budget.spend(1)?;
                    if sets.first_of_symbol(corner).contains(self.token) {
                        frontier.push(&visit, first + dot, extra, corner);
                    }
                }
            }
        }
        Ok(None)
    }
}
