//! `duplicate-alternative`.

use super::{Diagnostic, QuickFix};
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::Duplicate;
use crate::ide::file::GrammarFile;
use crate::ide::words::quoted;

pub fn diagnostics(file: &GrammarFile, facts: &Facts) -> Vec<Diagnostic> {
    let symbols = &facts.rules.symbols;
    let diagnostic = |Duplicate { head, first, again }: &Duplicate| {
        let headline = format!(
            "{} has the alternative `{}` twice",
            quoted(symbols, *head),
            symbols.spell_alternative(again)
        );
        let diagnostic =
            Diagnostic::new(Code::DuplicateAlternative, file.source.range(again.origin)?, headline);
        Some(
            diagnostic
                .with_related([(file.source.range(*first)?, "first written here")])
                .with_fixes([QuickFix::RemoveDuplicates]),
        )
    };
    facts.duplicates().iter().filter_map(diagnostic).collect()
}
