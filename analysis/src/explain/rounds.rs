//! Sharing one budget of steps among all causes.
//!
//! Plain examples have steps of their own. Proofs of ambiguity are sought in rounds of growing
//! depth. A round splits what is left evenly among the causes that are still open, and a cause's
//! share among its cells. Shares are fixed before a round begins, so threads cannot change a result.

use std::sync::Arc;

use itertools::Itertools;

use super::explanation::{Explanation, Finding};
use super::fuel::Fuel;
use super::guide::Guide;
use super::paths::Paths;
use super::site::{Parser, Site};
use super::unify::{LookAlike, Proof, Quality, prove};
use super::{Cause, parallel};
use crate::facts::Facts;
use crate::lr::Scope;
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

/// How hard to search for examples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Quick enough to run after every edit.
    Normal,
    /// A larger budget.
    Thorough,
}

impl Effort {
    /// The steps for all proofs, and the most for one cell in each round. The last bounds a search's memory.
    fn budget(self) -> (usize, &'static [usize]) {
        match self {
            Self::Normal => (2_000_000, &[2_000, 5_000, 100_000]),
            Self::Thorough => (40_000_000, &[2_000, 5_000, 100_000, 600_000]),
        }
    }
}

/// The steps for the plain examples of all causes, and the fewest and most for one.
const EXAMPLE_STEPS: usize = 8_000_000;
const EXAMPLE_SHARE: (usize, usize) = (200, 200_000);
/// A cell is not searched with fewer steps than this.
const SMALLEST_SHARE: usize = 100;
/// How many cells of one cause are searched.
const MOST_SITES: usize = 2_000;
/// How many cells are tried for one in which every choice has an input.
const EXAMPLE_SITES: usize = 8;

pub struct Request<'a> {
    pub causes: &'a [Arc<Cause>],
    pub effort: Effort,
    pub look_alike: LookAlike,
    pub progress: &'a (dyn Fn(usize, usize) + Sync),
}

/// One explanation for each cause.
pub fn explain(facts: &Facts, request: &Request, stop: &Stop) -> Result<Vec<Explanation>, Stopped> {
    let classes = request.causes.iter().map(|cause| cause.class).unique().collect_vec();
    let top_down = classes.contains(&ParserClass::Ll1);
    let top_down = top_down.then(|| Guide::new(facts.ll_grammar(), facts.ll_sets()));
    let bottom_up = classes.iter().any(|&class| class != ParserClass::Ll1);
    let bottom_up = bottom_up.then(|| Guide::new(facts.lr_grammar(), facts.lr_sets()));
    let mut paths = Vec::new();
    for &class in &classes {
        // The examples for canonical LR(1) are found in the automaton that it splits.
        let table = facts.table(class.min(ParserClass::Lalr), Scope::Conflicts, stop)?;
        paths.push(bottom_up.as_ref().zip(table).map(|(guide, table)| Paths::new(guide, table)));
    }
    let lalr = facts.table(ParserClass::Lalr, Scope::Conflicts, stop)?;
    let is_unambiguous = lalr.is_some_and(|it| it.conflicts.is_empty() && !it.uses_precedence);
    let inquiry = |cause| {
        let cause: &Cause = cause;
        let paths = paths[classes.iter().position(|&class| class == cause.class)?].as_ref();
        let guide = if paths.is_some() { &bottom_up } else { &top_down };
        let parser = Parser { guide: guide.as_ref()?, paths };
        Some(Inquiry::new(parser, cause, known(facts, cause, is_unambiguous)))
    };
    let mut inquiries = request.causes.iter().filter_map(|cause| inquiry(cause)).collect_vec();
    let (mut steps, depths) = request.effort.budget();
    let total = inquiries.len();
    let report = |stage: usize, done: usize, of: usize| {
        (request.progress)((stage * of + done) * total / (of * (depths.len() + 1)), total);
    };
    for (round, &depth) in depths.iter().enumerate() {
        let tasks = shares(&inquiries, steps, depth);
        let attempt = |&(inquiry, site, share): &(usize, usize, usize)| {
            let mut fuel = Fuel::new(share, stop);
            let site = &inquiries[inquiry].sites[site];
            (prove(site, round == 0, request.look_alike, &mut fuel), fuel.spent())
        };
        let attempts =
            parallel::map(&tasks, stop, |done| report(round, done, tasks.len()), attempt)?;
        for ((inquiry, site, _), (attempt, spent)) in tasks.into_iter().zip(attempts) {
            steps = steps.saturating_sub(spent);
            inquiries[inquiry].record(site, attempt.proof, attempt.is_final);
        }
    }
    let share = (EXAMPLE_STEPS / total.max(1)).clamp(EXAMPLE_SHARE.0, EXAMPLE_SHARE.1);
    let conclude = |inquiry: &Inquiry| inquiry.conclude(&mut Fuel::new(share, stop));
    let all = parallel::map(&inquiries, stop, |done| report(depths.len(), done, total), conclude)?;
    (request.progress)(total, total);
    Ok(all)
}

/// What can be said of a cause without a search.
fn known(facts: &Facts, cause: &Cause, is_unambiguous: bool) -> Finding {
    let grammar = cause.grammar(facts);
    // LALR(1) says nothing about a rule that it has dropped as useless.
    let is_useful = |production| {
        !facts
            .lr_grammar()
            .productions_of(grammar.symbols.owner(grammar.head(production)))
            .is_empty()
    };
    match cause.solved_by() {
        Some(_) => Finding::Artefact,
        None if is_unambiguous && cause.productions().all(is_useful) => Finding::Unambiguous,
        None => Finding::Open,
    }
}

/// For one round: the inquiry, its site, and the steps that it gets.
fn shares(inquiries: &[Inquiry], steps: usize, depth: usize) -> Vec<(usize, usize, usize)> {
    let open = inquiries.iter().map(|inquiry| inquiry.open_sites().collect_vec()).collect_vec();
    let share = steps / open.iter().filter(|sites| !sites.is_empty()).count().max(1);
    let tasks = open.iter().enumerate().flat_map(|(inquiry, sites)| {
        let count = sites.len().min(share / SMALLEST_SHARE);
        sites[..count].iter().map(move |&site| (inquiry, site, depth.min(share / count)))
    });
    tasks.collect()
}

/// The search for one cause so far.
struct Inquiry<'a> {
    known: Finding,
    sites: Vec<Site<'a>>,
    is_settled: Vec<bool>,
    is_proved: Vec<bool>,
    /// The best proof, and of equally good ones the first, with its site.
    best: Option<(usize, Proof)>,
}

impl<'a> Inquiry<'a> {
    fn new(parser: Parser<'a>, cause: &'a Cause, known: Finding) -> Self {
        let sites = Site::all(parser, cause).take(MOST_SITES).collect_vec();
        let (is_settled, is_proved) =
            (vec![known != Finding::Open; sites.len()], vec![false; sites.len()]);
        Self { known, sites, is_settled, is_proved, best: None }
    }

    /// One proof is enough for LL(1). LR conflicts are counted, so each is worth its own.
    fn open_sites(&self) -> impl Iterator<Item = usize> {
        let is_done = self.sites[0].cells.lr().is_none() && self.is_proved.contains(&true);
        self.is_settled.iter().positions(move |&is_settled| !is_settled && !is_done)
    }

    fn record(&mut self, site: usize, proof: Option<Proof>, is_final: bool) {
        self.is_settled[site] = is_final;
        let Some(proof) = proof else { return };
        self.is_proved[site] |= proof.quality > Quality::SameTree;
        let is_better =
            |(best_site, best): &(usize, Proof)| (proof.quality, *best_site) > (best.quality, site);
        if self.best.as_ref().is_none_or(is_better) {
            self.best = Some((site, proof));
        }
    }

    fn conclude(&self, fuel: &mut Fuel) -> Explanation {
        if let Some((site, proof)) = &self.best {
            return Explanation {
                readings: proof.readings.to_vec(),
                untaken: Vec::new(),
                proved: self.is_proved.iter().filter(|&&is_proved| is_proved).count(),
                ..self.sites[*site].examples(proof.quality.finding(), fuel)
            };
        }
        let first = self.sites[0].examples(self.known, fuel);
        let is_real = |found: &Explanation| found.untaken.is_empty() && found.agree();
        if is_real(&first) || self.known == Finding::Artefact {
            return first;
        }
        let others = self.sites.iter().take(EXAMPLE_SITES).skip(1);
        others.map(|site| site.examples(self.known, fuel)).find(is_real).unwrap_or(first)
    }
}
