//! `missing-rule`: a lower-case name without a rule, where terminals are quoted or in capitals.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Diagnostic, QuickFix};
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::{Role, Symbol, TerminalInfo, TerminalText};
use crate::ide::file::GrammarFile;

/// Textbooks use these as terminals beside any others, as they do single letters.
const USUAL_TERMINALS: [&str; 2] = ["id", "num"];

/// One diagnostic for each name, on its first use. `told` has the names that other diagnostics are about.
pub fn diagnostics(file: &GrammarFile, facts: &Facts, told: &[Diagnostic]) -> Vec<Diagnostic> {
    let symbols = &facts.rules.symbols;
    let terminals = || symbols.terminals.iter_enumerated();
    let suspects: FxHashSet<Symbol> =
        terminals().filter(|(_, it)| looks_like_a_rule(it)).map(|(it, _)| it.into()).collect();
    let marked = terminals().filter(|(_, it)| looks_like_a_terminal(it)).count();
    let lower_case = symbols.written().filter(|&it| is_lower_case(symbols.spelling(it))).count();
    // With more such names than marked terminals, they are keywords, as in `if e then stmt`.
    if suspects.is_empty() || marked < suspects.len() || 2 * lower_case <= symbols.written().count()
    {
        return Vec::new();
    }
    let told: FxHashSet<_> = told.iter().map(|it| it.range).collect();
    // In `Number -> number`, the terminal is what the rule is there for.
    let rules: FxHashSet<_> = symbols.written().map(|it| symbols.name(it).to_lowercase()).collect();
    let uses = file.source.occurrences.iter().filter(|it| it.role == Role::Body);
    let uses = uses.filter(|it| suspects.contains(&it.symbol)).into_group_map_by(|it| it.symbol);
    let found = uses.into_iter().filter_map(|(symbol, uses)| {
        let (name, range) = (symbols.spelling(symbol), uses[0].range);
        let is_usual =
            name.chars().count() == 1 || USUAL_TERMINALS.contains(&name) || rules.contains(name);
        let terminal = symbol.terminal().filter(|_| !is_usual && !told.contains(&range))?;
        let headline = format!("`{name}` has no rule, so it is a terminal; is its rule missing?");
        let diagnostic = Diagnostic::new(Code::MissingRule, range, headline)
            .with_related(uses[1..].iter().map(|other| (other.range, "also used here")))
            .with_notes([
                "in this file, rules are in lower case, and terminals are quoted or in capitals",
            ])
            .with_help(Some("write a rule for it, or declare it with `%token`"))
            .with_fixes([QuickFix::CreateRule(terminal), QuickFix::DeclareToken(terminal)]);
        Some(diagnostic)
    });
    found.collect()
}

fn is_lower_case(name: &str) -> bool {
    name.starts_with(char::is_lowercase)
}

fn looks_like_a_rule(terminal: &TerminalInfo) -> bool {
    terminal.text == TerminalText::Name && !terminal.declared && is_lower_case(&terminal.spelling)
}

fn looks_like_a_terminal(terminal: &TerminalInfo) -> bool {
    let name = &terminal.spelling;
    name.len() > 1 && name.starts_with(['"', '\'', '“', '‘', '`'])
        || name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase)
}
