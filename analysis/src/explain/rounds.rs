//! Sharing one budget of steps among all causes.
//!
//! Plain examples have steps of their own. Proofs of ambiguity are sought in rounds of growing
//! depth. A round splits what is left evenly among the causes that are still open, and a cause's
//! share among its cells. Shares are fixed before a round begins, so threads cannot change a result.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;

use super::Cause;
use super::budget::Budget;
use super::explanation::{Conclusion, Explanation};
use super::guide::Guide;
use super::paths::{Parser, Paths};
use super::resolved::Reach;
use super::site::Site;
use super::unify::{LookAlike, Proof, prove};
use crate::facts::Facts;
use crate::lr::Scope;
use crate::parallel;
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

/// One pass over the causes that are still open.
struct Round {
    /// The most steps for one cell, which bounds the memory of a search, and for all cells of one cause.
    per_cell: usize,
    per_cause: usize,
    /// Whether it looks only for the common shapes of ambiguity.
    shapes_only: bool,
    /// Whether a cause that has a proof gets steps, to count how many of its conflicts are ambiguities.
    counts: bool,
}

const ROUNDS: [Round; 5] = [
    Round { per_cell: 4_000, per_cause: 500_000, shapes_only: true, counts: true },
    Round { per_cell: 4_000, per_cause: 100_000, shapes_only: false, counts: true },
    Round { per_cell: 30_000, per_cause: 60_000, shapes_only: false, counts: false },
    Round { per_cell: 30_000, per_cause: 3_000_000, shapes_only: false, counts: true },
    Round { per_cell: 200_000, per_cause: 2_000_000, shapes_only: false, counts: false },
];

impl Effort {
    /// The steps for all proofs, and the rounds in which they are spent.
    fn budget(self) -> (usize, &'static [Round]) {
        match self {
            Self::Normal => (2_000_000, &ROUNDS[..3]),
            Self::Thorough => (40_000_000, &ROUNDS),
        }
    }
}

/// The steps for the plain examples of all causes, and the fewest and most for one.
const EXAMPLE_STEPS: usize = 6_000_000;
const EXAMPLE_SHARE: (usize, usize) = (100, 200_000);
/// How many cells of one cause are searched.
const MOST_SITES: usize = 2_000;
/// How many cells are tried for the best examples.
const EXAMPLE_SITES: usize = 8;

pub struct Request<'a> {
    pub causes: &'a [Arc<Cause>],
    pub effort: Effort,
    /// The result is the same for any number.
    pub threads: usize,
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
    let is_unambiguous = facts.lr_grammar().markers.is_none()
        && lalr.is_some_and(|it| it.conflicts.is_empty() && !it.uses_precedence);
    let inquiry = |cause| {
        let cause: &Cause = cause;
        let paths = paths[classes.iter().position(|&class| class == cause.class)?].as_ref();
        let guide = if paths.is_some() { &bottom_up } else { &top_down };
        let parser = Parser { guide: guide.as_ref()?, paths };
        Some(Inquiry::new(parser, cause, known(facts, cause, is_unambiguous)))
    };
    let mut inquiries = request.causes.iter().filter_map(|cause| inquiry(cause)).collect_vec();
    let (mut steps, rounds) = request.effort.budget();
    let total = inquiries.len();
    let report = |stage: usize, done: usize, of: usize| {
        (request.progress)((stage * of + done) * total / (of * (rounds.len() + 1)), total);
    };
    for (stage, round) in rounds.iter().enumerate() {
        let tasks = shares(&inquiries, steps, round);
        let attempt = |&(inquiry, site, share): &(usize, usize, usize)| {
            let mut budget = Budget::new(share, stop);
            let site = &inquiries[inquiry].sites[site];
            (prove(site, round.shapes_only, request.look_alike, &mut budget), budget.spent())
        };
        let attempts = parallel::map(
            &tasks,
            request.threads,
            stop,
            |done| report(stage, done, tasks.len()),
            attempt,
        )?;
        for ((inquiry, site, _), (attempt, spent)) in tasks.into_iter().zip(attempts) {
            steps = steps.saturating_sub(spent);
            inquiries[inquiry].record(site, attempt.proof, attempt.is_final);
        }
    }
    let share = (EXAMPLE_STEPS / total.max(1)).clamp(EXAMPLE_SHARE.0, EXAMPLE_SHARE.1);
    let conclude = |inquiry: &Inquiry| inquiry.conclude(&mut Budget::new(share, stop));
    let all = parallel::map(
        &inquiries,
        request.threads,
        stop,
        |done| report(rounds.len(), done, total),
        conclude,
    )?;
    (request.progress)(total, total);
    Ok(all)
}

/// What can be said of a cause without a search.
fn known(facts: &Facts, cause: &Cause, is_unambiguous: bool) -> Conclusion {
    let grammar = cause.grammar(facts);
    // LALR(1) says nothing about a rule that it has dropped as useless.
    let is_useful = |production| {
        !facts
            .lr_grammar()
            .productions_of(grammar.symbols.owner(grammar.head(production)))
            .is_empty()
    };
    match cause.solved_by() {
        Some(_) => Conclusion::Artefact,
        None if is_unambiguous && cause.productions().all(is_useful) => Conclusion::Unambiguous,
        None => Conclusion::Open,
    }
}

/// For one round: the inquiry, its site, and the steps that it gets.
fn shares(inquiries: &[Inquiry], steps: usize, round: &Round) -> Vec<(usize, usize, usize)> {
    let open = inquiries.iter().map(|it| it.open_sites(round).collect_vec()).collect_vec();
    let share = steps / open.iter().filter(|sites| !sites.is_empty()).count().max(1);
    let share = share.min(round.per_cause);
    // Too thin a slice finds nothing, so the most telling cells get it all.
    let thinnest = (round.per_cell / 4).min(share).max(1);
    let tasks = open.iter().enumerate().flat_map(|(inquiry, sites)| {
        let count = sites.len().min(share / thinnest);
        sites[..count].iter().map(move |&site| (inquiry, site, round.per_cell.min(share / count)))
    });
    tasks.collect()
}

/// The search for one cause so far.
struct Inquiry<'a> {
    known: Conclusion,
    sites: Vec<Site<'a>>,
    is_settled: Vec<bool>,
    is_proved: Vec<bool>,
    /// The best proof, with its site.
    best: Option<(usize, Proof)>,
}

impl<'a> Inquiry<'a> {
    fn new(parser: Parser<'a>, cause: &'a Cause, known: Conclusion) -> Self {
        let sites = Site::all(parser, cause).take(MOST_SITES).collect_vec();
        let (is_settled, is_proved) =
            (vec![known != Conclusion::Open; sites.len()], vec![false; sites.len()]);
        Self { known, sites, is_settled, is_proved, best: None }
    }

    /// One proof is enough for LL(1). LR conflicts are counted, so each is worth its own.
    fn open_sites(&self, round: &Round) -> impl Iterator<Item = usize> {
        let counts = round.counts && self.sites[0].cells.lr().is_some();
        let is_done = !counts && self.is_proved.contains(&true);
        self.is_settled.iter().positions(move |&is_settled| !is_settled && !is_done)
    }

    fn record(&mut self, site: usize, proof: Option<Proof>, is_final: bool) {
        self.is_settled[site] = is_final;
        let Some(proof) = proof else { return };
        self.is_proved[site] |= proof.reach.is_some();
        // The headline speaks of the first cell, so that one wins if the parser gets there at all.
        let rank = |site: usize, proof: &Proof| {
            (proof.reach.min(Some(Reach::Conflict)), Reverse(site), proof.reach)
        };
        if self.best.as_ref().is_none_or(|(other, best)| rank(site, &proof) > rank(*other, best)) {
            self.best = Some((site, proof));
        }
    }

    fn conclude(&self, budget: &mut Budget) -> Explanation {
        if let Some((site, proof)) = &self.best {
            return Explanation {
                readings: proof.readings.to_vec(),
                untaken: Vec::new(),
                proved: self.is_proved.iter().filter(|&&is_proved| is_proved).count(),
                ..self.sites[*site].examples(proof.conclusion(), budget)
            };
        }
        let mut best = self.sites[0].examples(self.known, budget);
        for site in self.sites.iter().take(EXAMPLE_SITES).skip(1) {
            let has_same_choices = std::ptr::eq(site.cells, self.sites[0].cells);
            if (has_same_choices || !best.agree()) && !budget.is_spent() {
                best = std::cmp::min_by_key(best, site.examples(self.known, budget), clumsiness);
            }
        }
        best
    }
}

/// The best examples are the same up to the decision, show the most choices, and are short.
fn clumsiness(found: &Explanation) -> impl Ord + use<> {
    let inputs = found.readings.iter().filter_map(|reading| reading.input.as_ref());
    let length: usize = inputs.clone().map(|input| input.tokens.len()).sum();
    (!found.agree(), Reverse(inputs.count()), Reverse(found.readings.len()), length)
}
