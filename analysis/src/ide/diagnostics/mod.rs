//! Everything that is wrong with a file. Each kind of diagnostic has a file of its own.

mod allow;
mod conflicts;
mod diagnostic;
mod duplicate_alternative;
mod quick_fix;
mod reading;
mod recursion;
mod unknown_symbol;
mod useless_rule;

use itertools::Itertools;

use self::conflicts::LalrNote;
pub use self::conflicts::{ConflictReading, ConflictTrees, Warnings};
pub use self::diagnostic::{Diagnostic, Example, Related, Stage};
pub use self::quick_fix::QuickFix;
use super::file::GrammarFile;
use crate::code::Code;
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

/// Those of [`Stage::Syntax`], in order.
pub fn faults(file: &GrammarFile) -> Vec<Diagnostic> {
    let mut found = reading::diagnostics(file);
    if let Some(facts) = file.facts() {
        found.extend(unknown_symbol::diagnostics(file, facts));
        found.extend(useless_rule::unproductive(file, facts));
        found.extend(useless_rule::unreachable(file, facts));
        found.extend(useless_rule::guessed_start(file, facts));
        found.extend(duplicate_alternative::diagnostics(file, facts));
        found.extend(recursion::cycles(file, facts));
    }
    shown(file, found)
}

/// Those that [`Stage::Conflicts`] adds, in order.
pub fn conflicts(file: &GrammarFile, stop: &Stop) -> Result<Vec<Diagnostic>, Stopped> {
    let Some(explainer) = file.explainer() else { return Ok(Vec::new()) };
    let mut found = conflicts::bottom_up(file, explainer, stop)?;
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
    // Where the file only implies LR(1), a clean LALR(1) table is the whole answer.
    let lalr = facts.known_table(ParserClass::Lalr).flatten();
    let lalr_suffices =
        file.chosen_parsers().is_none() && lalr.is_some_and(|it| it.conflicts.is_empty());
    let is_known = |class| class == ParserClass::Ll1 || facts.known_table(class).is_some();
    lalr_suffices || file.parsers().into_iter().all(is_known)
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
