//! `duplicate-alternative`.

use super::Diagnostic;
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::Duplicate;
use crate::ide::Analysis;
use crate::ide::words::quoted;

pub fn diagnostics(analysis: &Analysis, facts: &Facts) -> Vec<Diagnostic> {
    let symbols = &facts.rules.symbols;
    let diagnostic = |Duplicate { head, first, again }: &Duplicate| {
        let headline = format!(
            "{} has the alternative `{}` twice",
            quoted(symbols, *head),
            symbols.spell_alternative(again)
        );
        let diagnostic = Diagnostic::new(
            Code::DuplicateAlternative,
            analysis.source.range(again.origin)?,
            headline,
        );
        Some(diagnostic.with_related([(analysis.source.range(*first)?, "first written here")]))
    };
    facts.duplicates().iter().filter_map(diagnostic).collect()
}
