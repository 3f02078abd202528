//! The diagnostics of one version of a file, as far as they are known.

use std::sync::Arc;

use itertools::Itertools;
use text_size::TextSize;

use super::actions::{self, Findings, Fixes};
use super::diagnostics::{self, Baseline, Diagnostic, Stage, Warnings};
use super::file::GrammarFile;
use crate::parallel;
use crate::stop::{Lazy, Stop, Stopped};

/// Each method takes the file that this is for.
#[derive(Default)]
pub struct Stages {
    syntax: Lazy<Vec<Diagnostic>>,
    conflicts: Lazy<Warnings>,
    pub fixes: Fixes,
    pub baseline: Option<Arc<Baseline>>,
}

impl Stages {
    pub fn new(baseline: Option<Arc<Baseline>>) -> Self {
        Self { baseline, ..Self::default() }
    }

    pub fn up_to(
        &self,
        file: &GrammarFile,
        stage: Stage,
        stop: &Stop,
    ) -> Result<&[Diagnostic], Stopped> {
        Ok(match stage {
            Stage::Syntax => self.syntax.get_or_compute(stop, || Ok(diagnostics::faults(file)))?,
            Stage::Conflicts => &self.warnings(file, stop)?.diagnostics,
        })
    }

    pub fn warnings(&self, file: &GrammarFile, stop: &Stop) -> Result<&Warnings, Stopped> {
        self.conflicts.get_or_compute(stop, || {
            let find = |&stage: &Stage| match stage {
                Stage::Syntax => self.up_to(file, stage, stop).map(<[_]>::to_vec),
                Stage::Conflicts => diagnostics::conflicts(file, stop),
            };
            // Neither stage needs the other. For a small file, starting a thread takes longer than both.
            let threads = if actions::is_small(file) { 1 } else { parallel::threads() };
            let found =
                parallel::map(&[Stage::Conflicts, Stage::Syntax], threads, stop, |_| {}, find)?;
            let mut all: Vec<Diagnostic> = found.into_iter().rev().flatten_ok().try_collect()?;
            all.sort_by_key(Diagnostic::order);
            match &self.baseline {
                Some(baseline) => baseline.compare(file, all, stop),
                None => Ok(Warnings::new(all)),
            }
        })
    }

    /// The warnings, if they are there without waiting.
    pub fn known_warnings(&self) -> Option<&Warnings> {
        self.conflicts.get()
    }

    /// The diagnostics that touch `offset` and are there without waiting, with all that is known of
    /// them, and each with its index among the warnings.
    pub fn known_at(&self, file: &GrammarFile, offset: TextSize) -> Vec<(usize, Diagnostic)> {
        let warnings = self.known_warnings();
        let all = warnings.map(|it| &it.diagnostics).or(self.syntax.get()).into_iter().flatten();
        let here = all.enumerate().filter(|(_, it)| it.range.contains_inclusive(offset));
        let complete = |(index, plain): (usize, &Diagnostic)| {
            let mut diagnostic =
                warnings.map_or_else(|| plain.clone(), |all| all.as_explained(file, index));
            if let Some(fixes) = self.fixes.known(index).filter(|_| warnings.is_some()) {
                actions::name_best_fix(&mut diagnostic, fixes);
            }
            (index, diagnostic)
        };
        here.map(complete).collect()
    }

    pub fn is_explained(&self, file: &GrammarFile) -> bool {
        let is_quick = self.baseline.is_none() && diagnostics::has_tables(file);
        let quick = || is_quick.then(|| Stop::never(|it| self.warnings(file, it)));
        self.known_warnings().or_else(quick).is_some_and(|warnings| warnings.is_explained(file))
    }

    /// What actions are listed for, which must not wait for a large automaton.
    pub fn for_actions(&self, file: &GrammarFile, stop: &Stop) -> Result<Findings<'_>, Stopped> {
        if !diagnostics::has_tables(file) && !actions::is_small(file) {
            return Ok(Findings {
                diagnostics: self.up_to(file, Stage::Syntax, stop)?,
                conflicts: None,
            });
        }
        let warnings = self.warnings(file, stop)?;
        Ok(Findings {
            diagnostics: &warnings.diagnostics,
            conflicts: Some((warnings, &self.fixes)),
        })
    }
}
