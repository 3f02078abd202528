//! `first-first`, `first-follow`, `shift-reduce` and `reduce-reduce`, and their examples.

mod classes;
mod evidence;
mod expect;
mod explained;
mod form;
mod lalr_note;
mod line;
mod ll;
mod lr;
mod remedies;
mod telling;
#[cfg(test)]
mod tests;
mod trees;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use self::explained::Example;
pub(crate) use self::explained::Found;
pub(super) use self::lalr_note::LalrNote;
use self::remedies::Remedies;
use self::telling::Telling;
pub(crate) use self::trees::Reading;
use super::{Diagnostic, Related, Stage};
pub use crate::explain::Effort;
use crate::explain::{self, Cause, Kind};
use crate::facts::Facts;
use crate::ide::Analysis;
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

/// The conflicts that a diagnostic is about.
pub(crate) type Subject = Arc<Cause>;

pub(super) fn diagnostics(
    analysis: &Analysis,
    facts: &Facts,
    stop: &Stop,
) -> Result<Vec<Diagnostic>, Stopped> {
    let mut found = classes::diagnostics(analysis, facts, stop)?;
    if analysis.parsers().contains(&ParserClass::Ll1) {
        let lalr = LalrNote::new(analysis, facts, stop)?;
        let causes = explain::ll_causes(facts);
        let mut remedies = Remedies::default();
        let own = causes.iter().filter(|cause| cause.kind != Kind::LeftRecursion);
        found
            .extend(own.map(|cause| Telling::new(analysis, facts, cause).ll(&lalr, &mut remedies)));
    }
    if analysis.has_syntax_errors() {
        let symbols = &facts.rules.symbols;
        let broken: FxHashSet<_> = symbols.written().filter(|&it| analysis.is_broken(it)).collect();
        let rests_on_broken_rule = |cause: &Subject| {
            let grammar = cause.grammar(facts);
            cause.productions().any(|it| broken.contains(&grammar.symbols.owner(grammar.head(it))))
        };
        found.retain(|diagnostic| !diagnostic.subject.as_ref().is_some_and(rests_on_broken_rule));
    }
    Ok(found)
}
