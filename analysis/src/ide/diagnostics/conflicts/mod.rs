//! `first-first`, `first-follow`, `shift-reduce` and `reduce-reduce`, and their examples.

mod classes;
mod evidence;
mod expect;
mod form;
mod judge;
mod lalr_note;
mod line;
mod ll;
mod lookahead;
mod lr;
#[cfg(test)]
mod tests;
mod trees;
mod warnings;
mod wording;

use rustc_hash::FxHashSet;

pub use self::classes::diagnostics as bottom_up;
pub use self::expect::expected_count;
pub use self::judge::Judge;
pub use self::lalr_note::LalrNote;
pub use self::trees::{ConflictReading, ConflictTrees};
pub use self::warnings::Warnings;
use self::wording::Wording;
use super::{Diagnostic, QuickFix};
use crate::explain::{Cause, Explainer, Kind};
use crate::facts::Facts;
use crate::ide::file::GrammarFile;
use crate::stop::{Stop, Stopped};

/// The LL(1) conflicts that left recursion does not cause.
pub fn top_down(
    file: &GrammarFile,
    explainer: &Explainer,
    lalr: &LalrNote,
    stop: &Stop,
) -> Result<Vec<Diagnostic>, Stopped> {
    let causes = explainer.ll_causes(stop)?.iter().filter(|it| it.kind != Kind::LeftRecursion);
    Ok(causes.map(|cause| Wording::new(file, &explainer.facts, cause).ll(lalr)).collect())
}

/// A conflict with a half-typed rule will be gone once that is finished.
pub fn drop_those_of_broken_rules(file: &GrammarFile, facts: &Facts, found: &mut Vec<Diagnostic>) {
    if !file.has_syntax_errors() {
        return;
    }
    let broken: FxHashSet<_> =
        facts.rules.symbols.written().filter(|&it| file.is_broken(it)).collect();
    let rests_on_broken_rule = |cause: &Cause| {
        let grammar = cause.grammar(facts);
        cause.productions().any(|it| broken.contains(&grammar.symbols.owner(grammar.head(it))))
    };
    found.retain(|diagnostic| !diagnostic.cause.as_deref().is_some_and(rests_on_broken_rule));
}
