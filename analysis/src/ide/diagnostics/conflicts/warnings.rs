//! The diagnostics of a file with its conflicts, and the examples that are added to them.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::evidence::Evidence;
use super::trees::ConflictTrees;
use super::{Diagnostic, Wording};
use crate::code::Code;
use crate::explain::{Cause, Effort, Explainer, Explanation, Kind, Request};
use crate::grammar::{Grammar, Nonterminal, Tree};
use crate::ide::file::GrammarFile;
use crate::ide::parse_tree::ParseTree;
use crate::parallel;
use crate::stop::{Stop, Stopped};

/// Each method takes the file that the diagnostics are of.
pub struct Warnings {
    pub diagnostics: Vec<Diagnostic>,
    /// If a baseline has moved or hidden some: all as they are without it, and where each of
    /// `diagnostics` is among those.
    plain: Option<(Vec<Diagnostic>, Vec<usize>)>,
    shown: OnceLock<Shown>,
}

/// The causes that are shown, and so the only ones that are searched.
struct Shown {
    /// For each cause, the index of its diagnostic. In order.
    indices: Vec<usize>,
    causes: Vec<Arc<Cause>>,
}

impl Warnings {
    pub fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics, plain: None, shown: OnceLock::new() }
    }

    /// Each of `shown` comes with its index in `plain`.
    pub fn compared(
        plain: Vec<Diagnostic>,
        shown: impl Iterator<Item = (usize, Diagnostic)>,
    ) -> Self {
        let (origins, diagnostics) = shown.unzip();
        Self { plain: Some((plain, origins)), ..Self::new(diagnostics) }
    }

    /// The diagnostics as they are without a baseline, which is how fixes see them.
    pub fn plain(&self) -> &[Diagnostic] {
        self.plain.as_ref().map_or(&self.diagnostics, |(plain, _)| plain)
    }

    /// The same for the one with this index.
    pub fn plain_at(&self, index: usize) -> &Diagnostic {
        &self.plain()[self.plain.as_ref().map_or(index, |(_, origins)| origins[index])]
    }

    /// The diagnostics, with an example for each conflict.
    pub fn explained(
        &self,
        file: &GrammarFile,
        effort: Effort,
        stop: &Stop,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Vec<Diagnostic>, Stopped> {
        let mut diagnostics = self.diagnostics.clone();
        let Some((explainer, Shown { indices, causes })) = self.shown(file) else {
            return Ok(diagnostics);
        };
        let request =
            Request { causes, effort, threads: parallel::threads(), look_alike, progress };
        let explanations = explainer.explanations(&request, stop)?;
        for (&index, cause, found) in itertools::izip!(indices, causes, &*explanations) {
            stop.check()?;
            let wording = Wording::new(file, &explainer.facts, cause);
            Evidence { wording, found }.add_to(&mut diagnostics[index]);
        }
        Ok(diagnostics)
    }

    /// Whether nothing is left to search for at normal effort.
    pub fn is_explained(&self, file: &GrammarFile) -> bool {
        self.shown(file).is_none_or(|(explainer, shown)| {
            explainer.found(&shown.causes, Some(Effort::Normal)).is_some()
        })
    }

    /// What was found out about the diagnostic with this index. It searches, unless that has been done.
    pub fn explanation(
        &self,
        file: &GrammarFile,
        index: usize,
        stop: &Stop,
    ) -> Result<Option<Explanation>, Stopped> {
        let Some((explainer, Shown { indices, causes })) = self.shown(file) else {
            return Ok(None);
        };
        let request = Request {
            causes,
            effort: Effort::Normal,
            threads: parallel::threads(),
            look_alike,
            progress: &|_, _| {},
        };
        let all = explainer
            .found(causes, None)
            .map_or_else(|| explainer.explanations(&request, stop), Ok)?;
        Ok(indices.binary_search(&index).ok().map(|at| all[at].clone()))
    }

    /// The trees for the diagnostic with this index. It never waits: they are there once it is explained.
    pub fn trees(&self, file: &GrammarFile, index: usize) -> Option<ConflictTrees> {
        self.with_evidence(file, index, |evidence| evidence.trees())?
    }

    /// The diagnostic with this index, with its example if that has been found.
    pub fn as_explained(&self, file: &GrammarFile, index: usize) -> Diagnostic {
        let mut diagnostic = self.diagnostics[index].clone();
        self.with_evidence(file, index, |evidence| evidence.add_to(&mut diagnostic));
        diagnostic
    }

    fn with_evidence<T>(
        &self,
        file: &GrammarFile,
        index: usize,
        work: impl FnOnce(Evidence) -> T,
    ) -> Option<T> {
        let (explainer, shown) = self.shown(file)?;
        let at = shown.indices.binary_search(&index).ok()?;
        let found = &explainer.found(&shown.causes, None)?[at];
        let wording = Wording::new(file, &explainer.facts, &shown.causes[at]);
        Some(work(Evidence { wording, found }))
    }

    /// `None` if there are no conflicts.
    fn shown<'a>(&'a self, file: &'a GrammarFile) -> Option<(&'a Explainer, &'a Shown)> {
        let explainer = file.explainer()?;
        let shown = self.shown.get_or_init(|| {
            let recursions = OnceLock::new();
            let cause = |diagnostic: &Diagnostic| match diagnostic.code {
                Code::LeftRecursion => recursions
                    .get_or_init(|| overlaps_by_rule(explainer))
                    .get(&file.rule_at(diagnostic.range)?)
                    .cloned(),
                _ => diagnostic.cause.clone(),
            };
            let all = (0..self.diagnostics.len()).map(|index| (index, self.plain_at(index)));
            let (indices, causes) = all.filter_map(|(index, it)| Some((index, cause(it)?))).unzip();
            Shown { indices, causes }
        });
        (!shown.causes.is_empty()).then_some((explainer, shown))
    }
}

/// For each left-recursive rule, the overlaps that its recursion causes.
fn overlaps_by_rule(explainer: &Explainer) -> FxHashMap<Nonterminal, Arc<Cause>> {
    let (facts, causes) = (&explainer.facts, Stop::never(|stop| explainer.ll_causes(stop)));
    let causes = causes.iter().filter(|cause| cause.kind == Kind::LeftRecursion);
    let by_head: FxHashMap<_, _> =
        causes.map(|cause| (facts.ll_grammar().head(cause.culprit().production), cause)).collect();
    let members = facts.left_recursion().iter().flat_map(|recursion| {
        let cause = recursion.members.iter().find_map(|member| by_head.get(member));
        recursion.members.iter().filter_map(move |&member| Some((member, Arc::clone(cause?))))
    });
    members.collect()
}

fn look_alike(grammar: &Grammar, a: &Tree, b: &Tree) -> bool {
    ParseTree::new(grammar, a) == ParseTree::new(grammar, b)
}
