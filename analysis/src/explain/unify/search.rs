//! The search for two derivations that part at a conflict and have the same leaves.
//!
//! It follows Isradisaikul and Myers (2015) in running two parsers outwards from the conflict over
//! one stack, cheapest first. Each *side* is an item, and the symbols after the point of decision
//! that the other side has not matched yet. Sides expand those symbols until they agree, and *climb*
//! into an item around them when they have none left. When both have used up the same nonterminal,
//! it is ambiguous. Top-down parsers share all that is around the conflict, so they climb together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::pair::{LONGEST_REST, Pair, Side};
use super::state_sets::{StateSet, StateSets};
use crate::explain::Move;
use crate::explain::budget::{Budget, Spent};
use crate::explain::guide::{ENDLESS, Guide, Length};
use crate::explain::paths::Paths;
use crate::explain::site::{Branch, Site};
use crate::grammar::{Production, Symbol};
use crate::lr::{Item, State};
use crate::sets::TerminalSet;

/// What a token costs, where expanding or climbing costs 1: before the decision, after it, and while
/// only one side has it. Matching lowers the cost, which keeps the search from piling up operators.
const READ: Length = 1;
const MATCHED: Length = 2;
const UNMATCHED: Length = 4;
/// The cost of climbing into the same rule again, which can be done without end.
const RECURSION: Length = 3;
/// The cost of expanding a symbol though the other side has the same, which is seldom needed.
const NEEDLESS: Length = 4;

/// What is done to the two derivations. A number says to which.
#[derive(Clone, Copy)]
pub enum Edit {
    /// Starts with the pair of branches that has this index.
    Begin(usize),
    Climb(usize, Item),
    ClimbBoth(Item),
    Expand(usize, Production),
    Vanish(usize),
    /// Both have the same symbol next.
    Match,
    /// Both have the same symbol next, which is to start with the conflicting token.
    Lead,
    /// Both move back over a symbol of the stack, which changes no tree.
    Back,
}

/// A pair, the cost so far, and its last edit in the trail.
#[derive(Clone)]
struct Candidate {
    pair: Pair,
    cost: Length,
    trail: Option<usize>,
}

/// Two derivations of one nonterminal. Whatever is left open in them vanishes.
pub struct Unified {
    pub edits: Vec<Edit>,
    pub item: Item,
    pub states: Vec<State>,
    /// Whether the conflicting token has yet to come after them.
    pub needs_token: bool,
}

pub struct Search<'a> {
    guide: &'a Guide<'a>,
    paths: Option<&'a Paths<'a>>,
    /// Without expansions the search is small, and finds operators, dangling suffixes and empty derivations.
    expands: bool,
    state_sets: StateSets,
    queue: BinaryHeap<(Reverse<Length>, Length, Reverse<usize>)>,
    candidates: Vec<Option<Candidate>>,
    trail: Vec<(Option<usize>, Edit)>,
    /// Hashes of pairs: a collision can lose a proof, but never make one.
    seen: FxHashSet<u64>,
}

impl<'a> Search<'a> {
    pub fn new(site: &Site<'a>, pairs: &[[Branch; 2]], expands: bool) -> Self {
        let guide = site.parser.guide;
        let mut search = Self {
            guide,
            paths: site.parser.paths,
            expands,
            state_sets: StateSets::default(),
            queue: BinaryHeap::new(),
            candidates: Vec::new(),
            trail: Vec::new(),
            seen: FxHashSet::default(),
        };
        let states = search.state_sets.intern(site.state().map(|(_, state)| state).as_slice());
        let side = |Branch { item, action }| {
            let rest = if action == Move::Vanish { &[] } else { guide.rest(item) };
            Side { item, rest: rest.iter().copied().take(LONGEST_REST + 1).collect() }
        };
        for (index, branches) in pairs.iter().enumerate() {
            let pair = Pair { sides: branches.map(side), states, awaited: site.token };
            search.add(Candidate { pair, cost: 0, trail: None }, Edit::Begin(index));
        }
        search
    }

    /// The next unification, or `None` if there is none within the search's bounds.
    pub fn next(&mut self, budget: &mut Budget) -> Result<Option<Unified>, Spent> {
        while let Some((.., Reverse(index))) = self.queue.pop() {
            let Some(candidate) = self.candidates[index].take() else { continue };
            let unified = self.unified(&candidate);
            match candidate.pair.sides.each_ref().map(|side| side.rest.first()) {
                [Some(&left), Some(&right)] => self.align(&candidate, [left, right], budget)?,
                _ => self.widen(&candidate, budget)?,
            }
            if unified.is_some() {
                return Ok(unified);
            }
        }
        Ok(None)
    }

    fn unified(&self, Candidate { pair, trail, .. }: &Candidate) -> Option<Unified> {
        let [left, right] = &pair.sides;
        let is_used_up = |side: &Side| side.is_at_start(self.guide) && side.can_vanish(self.guide);
        if !is_used_up(left)
            || !is_used_up(right)
            || left.head(self.guide) != right.head(self.guide)
        {
            return None;
        }
        let back = std::iter::successors(*trail, |&at| self.trail[at].0);
        let mut edits: Vec<Edit> = back.map(|at| self.trail[at].1).collect();
        edits.reverse();
        let states = self.state_sets.members(pair.states).to_vec();
        Some(Unified { edits, item: left.item, states, needs_token: pair.awaited.is_some() })
    }

    /// Works on the next symbols of both sides.
    fn align(
        &mut self,
        from: &Candidate,
        next: [Symbol; 2],
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let Guide { grammar, sets, firsts, height, .. } = self.guide;
        let (awaited, are_equal) = (from.pair.awaited, next[0] == next[1]);
        if are_equal && awaited.is_none_or(|token| sets.first_of_symbol(next[0]).contains(token)) {
            let mut matched = from.clone();
            self.pass(&mut matched);
            budget.spend(1)?;
            self.add(matched, if awaited.is_some() { Edit::Lead } else { Edit::Match });
        }
        for side in 0..2 {
            let Symbol::Nonterminal(head) = next[side] else { continue };
            if sets.nullable[head] {
                self.replace(from, side, &[], (Edit::Vanish(side), 1), budget)?;
            }
            // Only the higher of two can begin with the other, and one expansion at a time is enough.
            let is_lower = next[1 - side].nonterminal().is_some_and(|it| height[it] > height[head]);
            if is_lower || !self.expands {
                continue;
            }
            let wanted = match awaited {
                Some(token) => TerminalSet::single(token),
                None => sets.first_of(&from.pair.sides[1 - side].rest),
            };
            budget.glance(grammar.productions_of(head).len())?;
            for &production in grammar.productions_of(head) {
                let body = grammar.body(production);
                // One token on this side and more on the other is found by expanding the other first.
                let can_wait = are_equal && matches!(body, [Symbol::Terminal(_)]);
                if !can_wait && firsts[production].intersects(&wanted) {
                    let cost = if are_equal { NEEDLESS } else { 1 };
                    self.replace(from, side, body, (Edit::Expand(side, production), cost), budget)?;
                }
            }
        }
        Ok(())
    }

    fn replace(
        &mut self,
        from: &Candidate,
        side: usize,
        body: &[Symbol],
        (edit, cost): (Edit, Length),
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        budget.spend(1)?;
        if body.len() <= LONGEST_REST {
            let Side { item, rest } = &from.pair.sides[side];
            let changed = Side { item: *item, rest: [body, &rest[1..]].concat() };
            self.add(from.with(side, changed, from.pair.states, cost), edit);
        }
        Ok(())
    }

    /// Takes in more of what is around the sides, since one has nothing left to match.
    fn widen(&mut self, from: &Candidate, budget: &mut Budget) -> Result<(), Spent> {
        let (guide, sides) = (self.guide, &from.pair.sides);
        let Some(paths) = self.paths else {
            for &parent in &guide.uses[sides[0].head(self.guide)] {
                budget.spend(1)?;
                let item = guide.items.first(guide.items.production(parent));
                if let [Some(left), Some(right)] =
                    sides.each_ref().map(|it| it.within(guide, parent))
                {
                    let sides = [left, right].map(|side| Side { item, ..side });
                    let cost = from.cost + 1 + READ * guide.before(parent);
                    let pair = Pair { sides, ..from.pair };
                    self.add(Candidate { pair, cost, trail: from.trail }, Edit::ClimbBoth(parent));
                }
            }
            return Ok(());
        };
        let at_start = sides.each_ref().map(|side| side.is_at_start(self.guide));
        if at_start == [false, false] {
            return self.step_back(from, paths, budget);
        }
        for side in (0..2).filter(|&side| at_start[side]) {
            // A side with more to match climbs only to let the other one move back.
            if !sides[side].can_vanish(self.guide) && at_start[1 - side] {
                continue;
            }
            let place = (from.pair.states, sides[side].head(self.guide));
            for &(parent, states) in self.state_sets.parents(paths, place, budget)?.iter() {
                budget.spend(1)?;
                if let Some(climbed) = sides[side].within(guide, parent) {
                    let cost = if guide.head(parent) == place.1 { RECURSION } else { 1 };
                    self.add(from.with(side, climbed, states, cost), Edit::Climb(side, parent));
                }
            }
        }
        Ok(())
    }

    fn step_back(
        &mut self,
        from: &Candidate,
        paths: &Paths,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        budget.spend(1)?;
        let Some(symbol) = self.guide.items.next(from.pair.sides[0].item - 1) else {
            return Ok(());
        };
        if let Some(states) = self.state_sets.earlier(paths, (from.pair.states, symbol), budget)? {
            let mut back = from.clone();
            back.pair.sides.iter_mut().for_each(|side| side.item -= 1);
            back.pair.states = states;
            back.cost += READ * self.guide.length(symbol);
            self.add(back, Edit::Back);
        }
        Ok(())
    }

    /// Drops the next symbol of both sides, which is the same.
    fn pass(&self, candidate: &mut Candidate) {
        let [symbol, _] = candidate.pair.sides.each_mut().map(|side| side.rest.remove(0));
        candidate.cost += MATCHED * self.guide.length(symbol);
        candidate.pair.awaited = None;
    }

    /// Queues a candidate that `edit` has made, unless it is hopeless or known.
    fn add(&mut self, mut candidate: Candidate, edit: Edit) {
        if candidate.pair.sides.iter().any(|side| side.rest.len() > LONGEST_REST) {
            return;
        }
        let mut matches = 0;
        loop {
            if !candidate.pair.can_agree(self.guide) {
                return;
            }
            match candidate.pair.sides.each_ref().map(|side| side.rest.first()) {
                [Some(Symbol::Terminal(_)), Some(Symbol::Terminal(_))] => self.pass(&mut candidate),
                _ => break,
            }
            matches += 1;
        }
        candidate.pair.sides.iter_mut().for_each(|side| side.forget_production(self.guide));
        let (before, after) = candidate.pair.tokens_to_go(self.guide);
        let estimate = candidate.cost + READ * before + UNMATCHED * after;
        if estimate >= ENDLESS || !self.seen.insert(FxBuildHasher.hash_one(&candidate.pair)) {
            return;
        }
        for edit in [edit].into_iter().chain(std::iter::repeat_n(Edit::Match, matches)) {
            self.trail.push((candidate.trail.replace(self.trail.len()), edit));
        }
        self.queue.push((Reverse(estimate), candidate.cost, Reverse(self.candidates.len())));
        self.candidates.push(Some(candidate));
    }
}

impl Candidate {
    /// The candidate with one side changed, at a further cost.
    fn with(&self, side: usize, changed: Side, states: StateSet, cost: Length) -> Self {
        let other = self.pair.sides[1 - side].clone();
        let sides = if side == 0 { [changed, other] } else { [other, changed] };
        let pair = Pair { sides, states, awaited: self.pair.awaited };
        Self { pair, cost: self.cost + cost, trail: self.trail }
    }
}
