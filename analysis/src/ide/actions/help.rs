//! Letting a `help:` note name the quick fix that will be offered.

use rustc_hash::FxHashMap;

use super::offer::Rule;
use super::{catalog, meaning};
use crate::grammar::Nonterminal;
use crate::ide::diagnostics::{Diagnostic, QuickFix};
use crate::ide::file::GrammarFile;

pub fn name_fixes(file: &GrammarFile, diagnostics: &mut [Diagnostic]) {
    // Fixes are found for a whole rule, so each rule is asked once however many conflicts it has.
    let mut known = FxHashMap::default();
    for diagnostic in diagnostics.iter_mut().filter(|it| !it.advised.is_empty()) {
        let Some(head) = file.rule_at(diagnostic.range) else { continue };
        let first = known
            .entry((diagnostic.code, head))
            .or_insert_with(|| first_fix(file, head, &diagnostic.fixes));
        if let Some((_, title)) = first.as_ref().filter(|(fix, _)| diagnostic.advised.contains(fix))
        {
            diagnostic.set_help(format!(
                "{}{} (quick fix)",
                title[..1].to_lowercase(),
                &title[1..]
            ));
        }
    }
}

/// The first that is sure to be offered, with its title.
fn first_fix(
    file: &GrammarFile,
    head: Nonterminal,
    fixes: &[QuickFix],
) -> Option<(QuickFix, String)> {
    let rule = Rule::of(file, head)?;
    fixes.iter().find_map(|fix| {
        let offer = catalog::quick_fix(fix, file, Some(&rule))?;
        (!offer.is_a_guess && meaning::foresee(file, &offer.plan).is_ok())
            .then(|| (fix.clone(), offer.title))
    })
}
