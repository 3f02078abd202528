//! `never-reduced`: an alternative that the grammar has and its parser does not.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Diagnostic, Judge};
use crate::code::Code;
use crate::explain::Cells;
use crate::facts::Facts;
use crate::grammar::{Grammar, NonterminalKind, Production, Symbol};
use crate::ide::file::GrammarFile;
use crate::ide::words::quoted;
use crate::interpret::{Witness, Witnesses};
use crate::lr::{Obstacle, Scope};
use crate::sets;
use crate::stop::{Stop, Stopped};

/// How many of the diagnostics get a sentence.
const MOST_SENTENCES: usize = 20;

/// A reduction in one of the `conflicts` that are shown needs no second warning.
pub fn diagnostics(
    file: &GrammarFile,
    facts: &Facts,
    conflicts: &[Diagnostic],
    stop: &Stop,
) -> Result<Vec<Diagnostic>, Stopped> {
    // Bison says nothing of the kind about a GLR parser.
    let generator = file.generator();
    let built = file.built_parser().filter(|_| generator.is_none_or(|it| !it.is_general));
    let judge = built.map(|class| Judge::of(file, facts, class, stop)).transpose()?;
    let Some(Judge { class, table, .. }) = judge.flatten() else { return Ok(Vec::new()) };
    let grammar = facts.lr_grammar();
    let mut lost = table.never_reduced(grammar, generator.is_some()).to_vec();
    let cells = conflicts.iter().filter_map(|it| it.cause.as_ref()).flat_map(|it| &it.cells);
    let told: FxHashSet<_> = cells.filter_map(Cells::lr).flat_map(|it| &it.reductions).collect();
    lost.retain(|(production, _)| !told.contains(production));
    // Without any sentence, there is nothing to lose.
    if lost.is_empty() || !sets::productive(grammar, |_, _| false)[grammar.goal()] {
        return Ok(Vec::new());
    }
    let witnesses =
        facts.table(class, Scope::Everything, stop)?.map(|it| Witnesses::new(grammar, it));
    let mut found = Vec::new();
    for (production, obstacle) in lost.into_iter().unique_by(|(it, _)| grammar.origin(*it).0) {
        let witness = match witnesses.as_ref().filter(|_| found.len() < MOST_SENTENCES) {
            Some(witnesses) => witnesses.of(production, stop)?,
            None => None,
        };
        found.extend(diagnostic(file, grammar, production, obstacle, witness));
    }
    Ok(found)
}

fn diagnostic(
    file: &GrammarFile,
    grammar: &Grammar,
    production: Production,
    obstacle: Obstacle,
    witness: Option<Witness>,
) -> Option<Diagnostic> {
    let symbols = &grammar.symbols;
    let place = |production| Some(file.visible(file.source.range(grammar.origin(production))?));
    let name = |production| match symbols.nonterminals[grammar.head(production)].kind {
        NonterminalKind::MidRuleAction { .. } => "this action".to_owned(),
        _ => format!("`{}`", grammar.spell(production)),
    };
    let (why, rival) = match obstacle {
        Obstacle::Before(token, Some(rival)) => (
            format!("precedence always ends another alternative before {}", quoted(symbols, token)),
            Some(rival),
        ),
        Obstacle::Before(token, None) => {
            (format!("`%nonassoc` makes its {} an error", quoted(symbols, token)), None)
        }
        Obstacle::Precedence => ("precedence never lets it end".to_owned(), None),
        Obstacle::Conflict => ("it loses each of its conflicts".to_owned(), None),
    };
    let help = match obstacle {
        Obstacle::Conflict => {
            "resolve the conflict; the parser shifts, or else takes the earlier alternative"
        }
        _ => "check the precedence declarations; a later line binds tighter",
    };
    let spell =
        |tokens: Vec<_>| symbols.spell(&tokens.into_iter().map(Symbol::Terminal).collect_vec());
    let sentence = witness.map(|witness| match witness {
        Witness::Rejected(tokens) => {
            format!("the grammar has this sentence, but the parser rejects it: {}", spell(tokens))
        }
        Witness::ReadOtherwise(tokens) => {
            format!("the parser reads this sentence in another way: {}", spell(tokens))
        }
    });
    let headline = format!("the parser never uses {}: {why}", name(production));
    let diagnostic = Diagnostic::new(Code::NeverReduced, place(production)?, headline)
        .with_label("never reduced")
        .with_related(rival.and_then(place).map(|range| (range, "this ends instead")))
        .with_notes(sentence)
        .with_help(Some(help));
    Some(diagnostic)
}
