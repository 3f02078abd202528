//! Repairing the LR conflicts of a whole file, one warning after another.

use rustc_hash::FxHashSet;

use super::catalog::prefer::Preference;
use super::offer::Rank;
use super::tried::{self, Tried};
use crate::edit::TextEdit;
use crate::ide::diagnostics::{self, Warnings};
use crate::ide::file::GrammarFile;
use crate::ide::print::has_code;
use crate::stop::{Stop, Stopped};

/// The file after the exact repairs that keep the language, and their titles. With `prefers_shift`,
/// the shift/reduce conflicts that remain are settled by precedence.
pub fn repair_all(
    file: &GrammarFile,
    prefers_shift: bool,
    stop: &Stop,
) -> Result<(GrammarFile, Vec<String>), Stopped> {
    let (mut file, mut titles) = (file.clone(), Vec::new());
    let has_actions = file.tree.rules().any(|(item, rule)| has_code(&file, item.range(rule.span)));
    let is_exact = |it: &Tried| {
        it.is_rewrite && (it.rank == Rank::KeepsLanguage || (it.is_safe() && !has_actions))
    };
    // A repair can make room for one that failed before.
    let mut is_done = false;
    while !std::mem::replace(&mut is_done, true) {
        let before = titles.len();
        apply_each(&mut file, &mut titles, stop, |file, warnings, index| {
            Ok(tried::rewrites(file, warnings, index, stop)?.into_iter().find(is_exact))
        })?;
        is_done = titles.len() == before;
    }
    if prefers_shift {
        apply_each(&mut file, &mut titles, stop, |file, warnings, index| {
            Ok(tried::preferences(file, warnings, index, &[Preference::Shift], stop)?.pop())
        })?;
    }
    Ok((file, titles))
}

/// Every fix leaves fewer conflicts, and no warning is asked about twice in vain, so this ends.
fn apply_each(
    file: &mut GrammarFile,
    titles: &mut Vec<String>,
    stop: &Stop,
    fix: impl Fn(&GrammarFile, &Warnings, usize) -> Result<Option<Tried>, Stopped>,
) -> Result<(), Stopped> {
    let mut failed = FxHashSet::default();
    'version: loop {
        let warnings = Warnings::new(diagnostics::conflicts(file, stop)?);
        for (index, warning) in
            warnings.diagnostics.iter().enumerate().filter(|it| it.1.is_conflict())
        {
            let key = (warning.headline.clone(), file.text()[warning.range].to_owned());
            if failed.contains(&key) {
                continue;
            }
            if let Some(Tried { title, edits: Ok(edits), .. }) = fix(file, &warnings, index)? {
                *file = file.edited(TextEdit::apply(file.text(), &edits));
                titles.push(title);
                continue 'version;
            }
            failed.insert(key);
        }
        return Ok(());
    }
}
