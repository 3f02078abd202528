//! The diagnostics with examples.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::evidence::Evidence;
use super::{Diagnostic, Stage, Subject, Telling};
use crate::code::Code;
use crate::explain::{self, Effort, Kind, Request};
use crate::facts::Facts;
use crate::grammar::{Grammar, Nonterminal, Tree};
use crate::ide::{Analysis, ParseTree};
use crate::stop::{Stop, Stopped};

/// Input that triggers a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// Whether the one sentence has two parse trees.
    pub ambiguous: bool,
    /// The name of the nonterminal that the sentences derive from.
    pub symbol: String,
    /// Names of terminals. Without an ambiguity, there is one for each choice that some input takes.
    pub sentences: Vec<Vec<String>>,
    /// How many conflicts of the table the diagnostic stands for.
    pub conflicts: usize,
    /// How many of those have each been proved to be an ambiguity. For LL(1) the search ends early.
    pub ambiguous_conflicts: usize,
}

/// The causes that one snapshot shows, and so the only ones that are searched.
#[derive(Default)]
pub(crate) struct Found(OnceLock<Shown>);

#[derive(Default)]
struct Shown {
    /// For each cause, the index of its diagnostic. In order.
    indices: Vec<usize>,
    causes: Vec<Subject>,
}

impl Analysis {
    /// All diagnostics, with an example for each conflict. `progress` is told how many of how many are done.
    pub fn explained(
        &self,
        effort: Effort,
        stop: &Stop,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Vec<Diagnostic>, Stopped> {
        let mut diagnostics = self.diagnostics(Stage::Conflicts, stop)?.to_vec();
        let Some((facts, shown)) = self.shown_causes() else { return Ok(diagnostics) };
        let request = Request { causes: &shown.causes, effort, look_alike, progress };
        let explanations = explain::explanations(facts, &request, stop)?;
        for ((&index, cause), found) in shown.indices.iter().zip(&shown.causes).zip(&*explanations)
        {
            stop.check()?;
            Evidence { telling: Telling::new(self, facts, cause), found }
                .add_to(&mut diagnostics[index]);
        }
        Ok(diagnostics)
    }

    /// Whether [`Self::explained`] has nothing left to search for at normal effort.
    pub fn is_explained(&self) -> bool {
        let is_ready = self.found.conflicts.get().is_some()
            || self.is_ready(Stage::Conflicts)
                && self.diagnostics(Stage::Conflicts, &Stop::new()).is_ok();
        let is_found = |(facts, shown): (&Facts, &Shown)| {
            explain::found(facts, &shown.causes, Some(Effort::Normal)).is_some()
        };
        is_ready && self.shown_causes().is_none_or(is_found)
    }

    /// Looks at what has already been found for the diagnostic with this index.
    pub(super) fn with_evidence<T>(
        &self,
        index: usize,
        look: impl FnOnce(&Evidence) -> Option<T>,
    ) -> Option<T> {
        let (facts, shown) = self.shown_causes()?;
        let at = shown.indices.binary_search(&index).ok()?;
        let found = &explain::found(facts, &shown.causes, None)?[at];
        look(&Evidence { telling: Telling::new(self, facts, &shown.causes[at]), found })
    }

    /// `None` if there are none, or the conflicts are not known yet.
    fn shown_causes(&self) -> Option<(&Facts, &Shown)> {
        let (facts, diagnostics) = (self.facts()?, self.found.conflicts.get()?);
        let shown = self.found.with_examples.0.get_or_init(|| {
            let recursions = OnceLock::new();
            let cause = |diagnostic: &Diagnostic| match diagnostic.code {
                Code::LeftRecursion => recursions
                    .get_or_init(|| overlaps_by_rule(facts))
                    .get(&self.rule_at(diagnostic.range)?)
                    .cloned(),
                _ => diagnostic.subject.clone(),
            };
            let causes =
                diagnostics.iter().enumerate().filter_map(|(index, it)| Some((index, cause(it)?)));
            let (indices, causes) = causes.unzip();
            Shown { indices, causes }
        });
        (!shown.causes.is_empty()).then_some((facts, shown))
    }
}

/// For each left-recursive rule, the overlaps that its recursion causes.
fn overlaps_by_rule(facts: &Facts) -> FxHashMap<Nonterminal, Subject> {
    let causes = explain::ll_causes(facts).iter().filter(|cause| cause.kind == Kind::LeftRecursion);
    let by_head: FxHashMap<_, _> =
        causes.map(|cause| (facts.ll_grammar().head(cause.culprit().production), cause)).collect();
    let members = facts.left_recursion().iter().flat_map(|recursion| {
        let cause = recursion.members.iter().find_map(|member| by_head.get(member));
        recursion.members.iter().filter_map(move |&member| Some((member, Subject::clone(cause?))))
    });
    members.collect()
}

fn look_alike(grammar: &Grammar, a: &Tree, b: &Tree) -> bool {
    ParseTree::new(grammar, a) == ParseTree::new(grammar, b)
}
