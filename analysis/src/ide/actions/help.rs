//! Letting the `help:` note of a conflict name its best fix, or say that none was found.

use itertools::Itertools;

use super::catalog::repair_rules::{cost_of_a_trial, trials};
use super::offer::Rank;
use super::tried::{Fixes, Tried};
use crate::ide::diagnostics::{Diagnostic, Warnings};
use crate::ide::file::GrammarFile;
use crate::parallel;
use crate::stop::{Stop, Stopped};

/// What the searches for one file's notes may cost in all. Further warnings get no note, but their
/// fixes are still found when an editor asks for them.
const BUDGET: usize = 1_000_000;
const MOST_WARNINGS: usize = 40;
/// Carrying out the fixes of one warning costs about so many trials.
const CARRYING_OUT: usize = 12;

/// `diagnostics` are those of `warnings`, in other words.
pub fn name_fixes(
    file: &GrammarFile,
    warnings: &Warnings,
    fixes: &Fixes,
    diagnostics: &mut [Diagnostic],
    stop: &Stop,
) -> Result<(), Stopped> {
    let cost = cost_of_a_trial(file);
    let most = (BUDGET / (cost * (trials(cost) + CARRYING_OUT))).clamp(1, MOST_WARNINGS);
    let conflicts = diagnostics.iter().positions(Diagnostic::has_tried_fixes);
    let indices = conflicts.sorted_by_key(|&it| !diagnostics[it].is_new).take(most).collect_vec();
    let found = parallel::map(
        &indices,
        parallel::threads(),
        stop,
        |_| {},
        |&index| fixes.of(file, warnings, index, stop),
    )?;
    for (index, found) in indices.into_iter().zip(found) {
        name_best_fix(&mut diagnostics[index], found?);
    }
    Ok(())
}

/// `fixes` are those of the diagnostic, the best first.
pub fn name_best_fix(diagnostic: &mut Diagnostic, fixes: &[Tried]) {
    match fixes.first().filter(|it| it.edits.is_ok()) {
        Some(Tried { title, rank, .. }) if *rank != Rank::DeadEnd => {
            diagnostic.set_help(format!(
                "{}{} (quick fix)",
                title[..1].to_lowercase(),
                &title[1..]
            ));
        }
        _ if !diagnostic.help.is_empty() => {}
        Some(_) => diagnostic.set_help("no fix was found that removes it and loses nothing"),
        None => diagnostic.set_help("no fix was found"),
    }
}
