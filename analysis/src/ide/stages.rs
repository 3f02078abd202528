//! The diagnostics of one version of a file, as far as they are known.

use itertools::Itertools;

use super::actions::{self, Findings, Fixes};
use super::diagnostics::{self, Diagnostic, Stage, Warnings};
use super::file::GrammarFile;
use crate::stop::{Lazy, Stop, Stopped};

/// Each method takes the file that this is for.
#[derive(Default)]
pub struct Stages {
    syntax: Lazy<Vec<Diagnostic>>,
    conflicts: Lazy<Warnings>,
    pub fixes: Fixes,
}

impl Stages {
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
            let faults = self.up_to(file, Stage::Syntax, stop)?.iter().cloned();
            let conflicts = diagnostics::conflicts(file, stop)?;
            Ok(Warnings::new(faults.merge_by(conflicts, |a, b| a.order() <= b.order()).collect()))
        })
    }

    /// The warnings, if they are there without waiting.
    pub fn known_warnings(&self) -> Option<&Warnings> {
        self.conflicts.get()
    }

    pub fn is_explained(&self, file: &GrammarFile) -> bool {
        let quick =
            || diagnostics::has_tables(file).then(|| Stop::never(|it| self.warnings(file, it)));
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
