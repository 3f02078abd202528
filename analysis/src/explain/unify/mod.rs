//! Proving that a conflict is an ambiguity.
//!
//! The search only proposes. A proof is two whole trees that are checked against the grammar.

mod pair;
mod search;
mod state_sets;

use itertools::Itertools;

use self::search::{Edit, Search, Unified};
use super::Move;
use super::budget::{Budget, Spent};
use super::context::{Prefix, context};
use super::explanation::{Conclusion, Derivation, Reading};
use super::leads::Leads;
use super::narrow::{Shared, narrow};
use super::resolved::{self, Reach};
use super::site::{Branch, Site};
use super::sketch::Sketch;
use crate::grammar::{Grammar, Terminal, Tree};
use crate::lr::Item;

/// How many pairs of choices in one cell are tried.
const MOST_PAIRS: usize = 64;
/// How many unifications are looked at in the hope of a better one.
const MOST_TRIES: usize = 24;

/// Whether two trees would be drawn the same.
pub type LookAlike = fn(&Grammar, &Tree, &Tree) -> bool;

/// One input with two derivations.
pub struct Proof {
    /// `None` if the two trees look the same, which proves nothing to the author.
    pub reach: Option<Reach>,
    pub readings: [Reading; 2],
}

impl Proof {
    pub fn conclusion(&self) -> Conclusion {
        let ambiguous = |reach| Conclusion::Ambiguous { is_reached: reach >= Reach::Conflict };
        self.reach.map_or(Conclusion::SameTree, ambiguous)
    }
}

#[derive(Default)]
pub struct Attempt {
    pub proof: Option<Proof>,
    /// Whether more steps would change nothing.
    pub is_final: bool,
}

/// With `shapes_only`, it looks for the common ambiguities that need no nonterminal expanded.
pub fn prove(
    site: &Site,
    shapes_only: bool,
    look_alike: LookAlike,
    budget: &mut Budget,
) -> Attempt {
    let is_shift = |branch: &Branch| matches!(branch.action, Move::Shift(_));
    let pairs = site.branches().into_iter().tuple_combinations().map(|(a, b)| [a, b]);
    let pairs = pairs.filter(|pair| !pair.iter().all(is_shift)).take(MOST_PAIRS).collect_vec();
    let mut search = Search::new(site, &pairs, !shapes_only);
    let mut prover = Prover { site, pairs: &pairs, leads: site.leads(), look_alike };
    let mut best: Option<Proof> = None;
    let mut look = || {
        for _ in 0..MOST_TRIES {
            let Some(unified) = search.next(budget)? else { break };
            let proof = prover.complete(&unified, budget)?;
            if proof.as_ref().map(|it| it.reach) > best.as_ref().map(|it| it.reach) {
                best = proof;
            }
            if best.as_ref().is_some_and(|best| best.reach == Some(Reach::End)) {
                return Ok(true);
            }
        }
        Ok::<_, Spent>(!shapes_only)
    };
    Attempt { is_final: look() == Ok(true), proof: best }
}

struct Prover<'a> {
    site: &'a Site<'a>,
    pairs: &'a [[Branch; 2]],
    leads: Leads<'a>,
    look_alike: LookAlike,
}

impl<'a> Prover<'a> {
    /// Puts a unification into a whole input, unless the token cannot come after it.
    fn complete(&mut self, unified: &Unified, budget: &mut Budget) -> Result<Option<Proof>, Spent> {
        let Some(&Edit::Begin(pair)) = unified.edits.first() else { return Ok(None) };
        budget.on_credit(|budget| self.proof(self.pairs[pair], unified, budget))
    }

    fn proof(
        &mut self,
        branches: [Branch; 2],
        unified: &Unified,
        budget: &mut Budget,
    ) -> Result<Option<Proof>, Spent> {
        let Some(around) = self.around(unified, budget)? else { return Ok(None) };
        let mut sketches = branches.map(|branch| self.site.sketch(branch));
        for &edit in &unified.edits {
            self.apply(edit, &mut sketches, budget)?;
        }
        let mut around = around.into_iter();
        sketches.iter_mut().for_each(|sketch| sketch.vanish(usize::MAX));
        while !sketches[0].has_written_root()
            && let Some(parent) = around.next()
        {
            self.apply(Edit::ClimbBoth(parent), &mut sketches, budget)?;
        }
        let [Some(mut left), Some(mut right)] = sketches.each_ref().map(Sketch::form) else {
            return Ok(None);
        };
        for parent in around {
            self.apply(Edit::ClimbBoth(parent), &mut sketches, budget)?;
        }
        if unified.needs_token
            && let Some(lead) = self.leads.of(&sketches[0].open_symbols(), budget)?
        {
            sketches.iter_mut().for_each(|sketch| sketch.lead(&lead));
        }
        let (reach, inputs) = resolved::inputs(self.site.parser, &sketches, Reach::End, budget);
        let Some((Some(mut a), Some(mut b))) = inputs.into_iter().collect_tuple() else {
            return Ok(None);
        };
        budget.glance(a.tree.0.len() + b.tree.0.len())?;
        let grammar = self.site.parser.guide.grammar;
        for pair in [[&mut a, &mut b], [&mut left, &mut right]] {
            narrow(&grammar.symbols, pair, self.site.token, Shared::Throughout);
        }
        if !self.are_two_readings(&a, &b) {
            debug_assert!(false, "the search proposed {a:?} and {b:?}");
            return Ok(None);
        }
        let looks_the_same = (self.look_alike)(grammar, &a.tree, &b.tree)
            || (self.look_alike)(grammar, &left.tree, &right.tree);
        let readings = [
            self.site.reading(branches[0], left, Some(&a)),
            self.site.reading(branches[1], right, Some(&b)),
        ];
        Ok(Some(Proof { reach: (!looks_the_same).then_some(reach), readings }))
    }

    fn around(
        &mut self,
        unified: &Unified,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Item>>, Spent> {
        let guide = self.site.parser.guide;
        let place = (guide.head(unified.item), unified.needs_token);
        let Some(paths) = self.site.parser.paths else {
            return context(guide, Prefix::Any, place, &mut self.leads, budget);
        };
        let lane = unified.needs_token.then_some(unified.item);
        match paths.stack(&unified.states, lane.as_slice(), self.leads.token, budget)? {
            Some(stack) => {
                context(guide, Prefix::Stack(paths, &stack), place, &mut self.leads, budget)
            }
            None => Ok(None),
        }
    }

    fn apply(
        &mut self,
        edit: Edit,
        both: &mut [Sketch; 2],
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        match edit {
            Edit::Begin(_) | Edit::Back => {}
            Edit::Climb(side, parent) => both[side].climb(parent),
            Edit::ClimbBoth(parent) => both.iter_mut().for_each(|sketch| sketch.climb(parent)),
            Edit::Expand(side, production) => both[side].expand(production),
            Edit::Vanish(side) => both[side].vanish(1),
            Edit::Match => both.iter_mut().for_each(Sketch::pass),
            Edit::Lead => {
                let open = both[0].open_symbols();
                if let Some(lead) = self.leads.of(&open[..1], budget)? {
                    both.iter_mut().for_each(|sketch| sketch.pass_leading(&lead));
                }
            }
        }
        Ok(())
    }

    /// The check that every claim rests on.
    fn are_two_readings(&self, a: &Derivation, b: &Derivation) -> bool {
        let grammar = self.site.parser.guide.grammar;
        let input = a.to_input(grammar);
        let next = input.tokens.get(input.read).copied().unwrap_or(Terminal::END);
        a.tree != b.tree
            && [a, b].iter().all(|it| it.tree.derives_from(grammar, input.root))
            && a.tree.frontier().all(|leaf| leaf.terminal().is_some())
            && a.tree.frontier().eq(b.tree.frontier())
            && a.read() == b.read()
            && self.site.token.is_none_or(|token| token == next)
    }
}
