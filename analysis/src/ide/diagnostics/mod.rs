//! Everything that is wrong with a file. Each kind of diagnostic has a file of its own.

mod allow;
pub(crate) mod conflicts;
mod diagnostic;
mod duplicate_alternative;
mod reading;
pub(crate) mod recursion;
mod unknown_symbol;
mod useless_rule;

pub use conflicts::*;
pub use diagnostic::{Diagnostic, Related, Stage};

use super::Analysis;
use crate::code::Code;
use crate::lr::Scope;
use crate::parser_class::ParserClass;
use crate::stop::{Lazy, Stop, Stopped};

/// The diagnostics of one snapshot, as far as they are known.
#[derive(Default)]
pub(crate) struct Found {
    syntax: Lazy<Vec<Diagnostic>>,
    conflicts: Lazy<Vec<Diagnostic>>,
    with_examples: conflicts::Found,
}

impl Analysis {
    /// The diagnostics of all stages up to `stage`, in the order of the text.
    pub fn diagnostics(&self, stage: Stage, stop: &Stop) -> Result<&[Diagnostic], Stopped> {
        let syntax =
            self.found.syntax.get_or_compute(stop, || Ok(self.shown(self.find_faults())))?;
        Ok(match stage {
            Stage::Syntax => syntax,
            Stage::Conflicts => self.found.conflicts.get_or_compute(stop, || {
                Ok(self.shown([syntax.clone(), self.find_conflicts(stop)?].concat()))
            })?,
        })
    }

    /// Whether [`Self::diagnostics`] has no automaton left to build for `stage`.
    pub(crate) fn is_ready(&self, stage: Stage) -> bool {
        let Some(facts) = self.facts().filter(|_| stage != Stage::Syntax) else { return true };
        // Where the file only implies LR(1), a clean LALR(1) table is the whole answer.
        let lalr_suffices = self.chosen_parsers().is_none()
            && facts.has_table(ParserClass::Lalr)
            && matches!(facts.table(ParserClass::Lalr, Scope::Conflicts, &Stop::new()), Ok(Some(table)) if table.conflicts.is_empty());
        lalr_suffices
            || self
                .parsers()
                .into_iter()
                .all(|class| class == ParserClass::Ll1 || facts.has_table(class))
    }

    fn find_faults(&self) -> Vec<Diagnostic> {
        let mut found = reading::diagnostics(self);
        if let Some(facts) = self.facts() {
            found.extend(unknown_symbol::diagnostics(self, facts));
            found.extend(useless_rule::unproductive(self, facts));
            found.extend(useless_rule::unreachable(self, facts));
            found.extend(duplicate_alternative::diagnostics(self, facts));
            found.extend(recursion::cycles(self, facts));
        }
        found
    }

    fn find_conflicts(&self, stop: &Stop) -> Result<Vec<Diagnostic>, Stopped> {
        let Some(facts) = self.facts() else { return Ok(Vec::new()) };
        let mut found = conflicts::diagnostics(self, facts, stop)?;
        if self.parsers().contains(&ParserClass::Ll1) {
            found.extend(recursion::left_recursion(self, facts, stop)?);
        }
        Ok(found)
    }

    /// Sorts the diagnostics, and drops those that the author accepts or that a half-typed rule causes.
    fn shown(&self, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let mut allowed = allow::Allowed::new(self);
        found.retain(|diagnostic| {
            !self.rests_on_broken_rule(diagnostic) && !allowed.covers(diagnostic)
        });
        for diagnostic in &mut found {
            let related = diagnostic.related.iter_mut().map(|related| &mut related.range);
            related
                .chain([&mut diagnostic.range])
                .for_each(|range| *range = self.tree.without_action(*range));
        }
        found.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.code));
        found
    }

    fn rests_on_broken_rule(&self, diagnostic: &Diagnostic) -> bool {
        let is_about_reading = matches!(
            diagnostic.code,
            Code::Syntax | Code::Limit | Code::Notation | Code::UnsupportedFormat
        );
        !is_about_reading
            && self.tree.item_at(diagnostic.range.start()).is_some_and(|item| item.has_errors())
    }
}
