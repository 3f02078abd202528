//! Everything that is wrong with a file. Each kind of diagnostic has a file of its own.

mod allow;
mod baseline;
mod conflicts;
mod diagnostic;
mod duplicate_alternative;
mod missing_rule;
mod never_reduced;
mod quick_fix;
mod reading;
mod recursion;
mod scanning;
mod unknown_symbol;
mod unused_precedence;
mod unused_token;
mod useless_rule;

use itertools::Itertools;

pub use self::baseline::Baseline;
use self::conflicts::LalrNote;
pub use self::conflicts::{ConflictReading, ConflictTrees, Judge, Warnings, expected_count};
pub use self::diagnostic::{Diagnostic, Example, Related, Stage};
pub use self::quick_fix::QuickFix;
use super::file::GrammarFile;
use crate::code::Code;
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

/// Those of [`Stage::Syntax`], in order.
pub fn faults(file: &GrammarFile) -> Vec<Diagnostic> {
    let mut found = reading::diagnostics(file);
    if let Some(facts) = file.facts().filter(|_| file.is_compiled()) {
        // Its generator accepts a rule that never ends.
        let remark = |it| Diagnostic { code: Code::Notation, is_fatal: false, ..it };
        found.extend(useless_rule::unproductive(file, facts).into_iter().map(remark));
        found.extend(recursion::cycles(file, facts));
    } else if let Some(facts) = file.facts() {
        found.extend(unknown_symbol::diagnostics(file, facts));
        found.extend(missing_rule::diagnostics(file, facts, &found));
        found.extend(useless_rule::unproductive(file, facts));
        found.extend(useless_rule::unreachable(file, facts));
        found.extend(useless_rule::guessed_start(file, facts));
        // To a generator these two are just conflicts, which `%expect` can accept.
        let accepts = |code| file.generator().is_some() && expected_count(file, code) > Some(0);
        if !accepts(Code::ReduceReduce) {
            found.extend(duplicate_alternative::diagnostics(file, facts));
            if !accepts(Code::ShiftReduce) {
                found.extend(recursion::cycles(file, facts));
            }
        }
        found.extend(unused_token::diagnostics(file, facts));
    }
    shown(file, found)
}

/// Those that [`Stage::Conflicts`] adds, in order.
pub fn conflicts(file: &GrammarFile, stop: &Stop) -> Result<Vec<Diagnostic>, Stopped> {
    let Some(explainer) = file.explainer() else { return Ok(Vec::new()) };
    let mut found = conflicts::bottom_up(file, explainer, stop)?;
    if !file.has_syntax_errors() && file.is_compiled() {
        found.extend(scanning::diagnostics(file, &explainer.facts, stop)?);
    } else if !file.has_syntax_errors() {
        found.extend(never_reduced::diagnostics(file, &explainer.facts, &found, stop)?);
        found.extend(unused_precedence::diagnostics(file, &explainer.facts, stop)?);
    }
    if file.parsers().contains(&ParserClass::Ll1) {
        let lalr = LalrNote::new(file, &explainer.facts, stop)?;
        found.extend(conflicts::top_down(file, explainer, &lalr, stop)?);
        found.extend(recursion::left_recursion(file, &explainer.facts, &lalr));
    }
    conflicts::drop_those_of_broken_rules(file, &explainer.facts, &mut found);
    Ok(shown(file, found))
}

/// Whether [`conflicts`] has no automaton left to build.
pub fn has_tables(file: &GrammarFile) -> bool {
    let Some(facts) = file.facts() else { return true };
    let mut classes = file.parsers().into_iter().chain(file.built_parser());
    classes.all(|class| class == ParserClass::Ll1 || Judge::known(file, facts, class).is_some())
}

/// Sorts the diagnostics, and drops those that the author accepts or that a half-typed rule causes.
fn shown(file: &GrammarFile, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut allowed = allow::Allowed::new(file);
    found.retain(|diagnostic| {
        !rests_on_broken_rule(file, diagnostic) && !allowed.covers(diagnostic)
    });
    for diagnostic in &mut found {
        let related = diagnostic.related.iter_mut().map(|related| &mut related.range);
        related
            .chain([&mut diagnostic.range])
            .for_each(|range| *range = file.tree.without_action(*range));
    }
    found.sort_by_key(Diagnostic::order);
    // The copies that a count stands for have one place in the text.
    found.into_iter().unique_by(|it| (it.range, it.code, it.headline.clone())).collect()
}

fn rests_on_broken_rule(file: &GrammarFile, diagnostic: &Diagnostic) -> bool {
    let is_about_reading = matches!(
        diagnostic.code,
        Code::Syntax | Code::Limit | Code::Notation | Code::UnsupportedFormat
    );
    !is_about_reading
        && file.tree.item_at(diagnostic.range.start()).is_some_and(|item| item.has_errors())
}
