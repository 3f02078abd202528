//! Names without a rule: `undefined-symbol` where one is required, `misspelled-symbol` where one was probably meant.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Diagnostic, QuickFix};
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::{Nonterminal, Occurrence, Role, Symbol, Terminal};
use crate::ide::file::GrammarFile;
use crate::ide::words::quoted;
use crate::syntax::Form;

/// One diagnostic for each name, on its first use.
pub fn diagnostics(file: &GrammarFile, facts: &Facts) -> Vec<Diagnostic> {
    let near_rule: FxHashMap<Symbol, Nonterminal> = facts
        .near_misses()
        .iter()
        .map(|&(terminal, rule): &(Terminal, _)| (terminal.into(), rule))
        .collect();
    let undefined = file.source.undefined.iter().into_group_map_by(|occurrence| occurrence.symbol);
    let is_doubtful = |occurrence: &&Occurrence| {
        occurrence.role == Role::Body
            && occurrence.form == Form::Bare
            && near_rule.contains_key(&occurrence.symbol)
    };
    let mut doubtful = file
        .source
        .occurrences
        .iter()
        .filter(is_doubtful)
        .into_group_map_by(|occurrence| occurrence.symbol);
    doubtful.retain(|symbol, uses| {
        // In `Number -> number`, the terminal is what the rule is there for.
        let users: FxHashSet<_> =
            uses.iter().filter_map(|occurrence| file.rule_at(occurrence.range)).collect();
        let (rule, symbols) = (near_rule[symbol], &facts.rules.symbols);
        let is_wrapped = users.contains(&rule)
            && symbols.name(rule).to_lowercase() == symbols.name(*symbol).to_lowercase();
        !undefined.contains_key(symbol) && !is_wrapped
    });
    let undefined = undefined.iter().map(|(symbol, uses)| {
        diagnostic(file, facts, Code::UndefinedSymbol, uses, near_rule.get(symbol).copied())
    });
    let doubtful = doubtful.iter().map(|(symbol, uses)| {
        diagnostic(file, facts, Code::MisspelledSymbol, uses, near_rule.get(symbol).copied())
    });
    undefined.chain(doubtful).collect()
}

fn diagnostic(
    file: &GrammarFile,
    facts: &Facts,
    code: Code,
    uses: &[&Occurrence],
    meant: Option<Nonterminal>,
) -> Diagnostic {
    let (symbols, first) = (&facts.rules.symbols, uses[0]);
    let name = &file.text()[first.range];
    let question =
        meant.map(|rule| format!("; did you mean {}?", quoted(symbols, rule))).unwrap_or_default();
    let (fault, help) = match (code, first.form) {
        (Code::MisspelledSymbol, _) => {
            ("has no rule, so it is a terminal", "if it is a terminal, quote it")
        }
        (_, Form::Angled) => {
            ("has no rule", "write a rule for it, or drop the angle brackets if it is a terminal")
        }
        _ if !file.format.directives().contains(&"%token") => {
            ("has no rule", "write a rule for it")
        }
        _ => {
            ("has no rule and is not declared", "write a rule for it, or declare it with `%token`")
        }
    };
    let ranges = || uses.iter().map(|occurrence| occurrence.range).collect();
    Diagnostic::new(code, first.range, format!("`{name}` {fault}{question}"))
        .with_related(
            meant.map(|rule| (file.head_range(rule), "this rule has nearly the same name")),
        )
        .with_related(uses[1..].iter().map(|other| (other.range, "also used here")))
        .with_help(Some(help))
        .with_fixes(meant.map(|meant| QuickFix::ChangeName { uses: ranges(), meant }))
        .with_fixes(
            first
                .symbol
                .terminal()
                .into_iter()
                .flat_map(|name| [QuickFix::CreateRule(name), QuickFix::DeclareToken(name)]),
        )
}
