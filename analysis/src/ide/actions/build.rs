//! No action may break the build of a file that has a generator.

use crate::code::Severity;
use crate::ide::diagnostics::{self, Diagnostic, Stage};
use crate::ide::file::GrammarFile;
use crate::stop::{Stop, Stopped};
use crate::transform::Refusal;

/// Refuses a change after which the generator fails anew. A quick fix must not make it warn anew either,
/// while a refactoring may add conflicts, as its title says.
pub fn check(
    before: &GrammarFile,
    after: &GrammarFile,
    is_fix: bool,
    stop: &Stop,
) -> Result<(), Refusal> {
    let Some(generator) = before.generator() else { return Ok(()) };
    let new = complaints(after, is_fix, stop)?;
    if new.is_empty() {
        return Ok(());
    }
    let old = complaints(before, is_fix, stop)?;
    // An error can hide warnings, and a fix for a conflict can leave one of another kind.
    let was_there = |new: &Diagnostic| {
        let is_alike = |old: &Diagnostic| old.code == new.code || new.stage != Stage::Syntax;
        old.iter().any(|old| old.is_fatal || (!new.is_fatal && is_alike(old)))
    };
    let Some(new) = new.iter().filter(|it| !was_there(it)).max_by_key(|it| it.is_fatal) else {
        return Ok(());
    };
    let verb = if new.is_fatal { "reject" } else { "warn about" };
    Err(Refusal::unfit(format!("{} would {verb} the result: {}", generator.name, new.headline)))
}

/// What makes the generator fail, and `with_warnings` also what it warns about.
fn complaints(
    file: &GrammarFile,
    with_warnings: bool,
    stop: &Stop,
) -> Result<Vec<Diagnostic>, Stopped> {
    let file = file.without_chosen_parsers();
    let all = diagnostics::faults(&file).into_iter().chain(diagnostics::conflicts(&file, stop)?);
    let warns = |it: &Diagnostic| matches!(it.code.severity(), Severity::Error | Severity::Warning);
    Ok(all.filter(|it| it.is_fatal || (with_warnings && warns(it))).collect())
}

#[test]
fn a_change_that_makes_a_count_wrong_is_refused() {
    let titles = super::tests::titles("%expect 1\n%%\n‸e: e '+' e | 'n';");
    let refused =
        "Bison would reject the result: 1 shift/reduce conflict is expected, but LALR(1) has 0";
    assert!(titles.iter().any(|title| title.ends_with(refused)), "{titles:?}");
}
