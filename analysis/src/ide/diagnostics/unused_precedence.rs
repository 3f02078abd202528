//! `unused-precedence`.

use index_vec::index_vec;
use itertools::Itertools;

use super::{Diagnostic, Judge, QuickFix};
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::Symbol;
use crate::ide::file::GrammarFile;
use crate::parser_class::ParserClass;
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};
use crate::syntax::DirectiveKind;

/// One diagnostic for each token whose precedence matters to none of the chosen parsers.
pub fn diagnostics(
    file: &GrammarFile,
    facts: &Facts,
    stop: &Stop,
) -> Result<Vec<Diagnostic>, Stopped> {
    let ranked = file.tree.directives().flat_map(|(item, directive)| {
        let tokens = if let DirectiveKind::Precedence(_, tokens) = &directive.kind {
            &tokens[..]
        } else {
            &[]
        };
        tokens.iter().filter_map(|it| file.source.occurrence_at(item.range(it.name.span).start()))
    });
    let ranked = ranked.collect_vec();
    let Some(built) = file.built_parser().filter(|_| !ranked.is_empty()) else {
        return Ok(Vec::new());
    };
    let grammar = facts.lr_grammar();
    let mut needed = Vec::new();
    for class in
        file.parsers().into_iter().chain([built]).filter(|&it| it != ParserClass::Ll1).unique()
    {
        let Some(Judge { table, .. }) = Judge::of(file, facts, class, stop)? else {
            return Ok(Vec::new());
        };
        needed.extend(table.deciding_precedence().iter());
        // It may be half of what is going to settle a conflict.
        for conflict in table.conflicts.iter().filter(|conflict| conflict.shifts) {
            needed.extend(conflict.tokens.iter());
            needed.extend(conflict.reductions.iter().filter_map(|&it| grammar.prec(it)));
        }
    }
    let needed = TerminalSet::from_iter(needed);
    // A token that the parser does not have at all is told of otherwise.
    let mut is_present = index_vec![false; grammar.symbols.terminals.len()];
    let precs = grammar.productions().filter_map(|it| grammar.prec(it));
    grammar.tokens().chain(precs).for_each(|it| is_present[it] = true);
    let present = is_present.iter_enumerated().filter(|it| *it.1).map(|it| it.0).collect();
    let is_among = |set: &TerminalSet, symbol: Symbol| {
        grammar
            .symbols
            .parts(symbol)
            .chain([symbol])
            .filter_map(Symbol::terminal)
            .any(|it| set.contains(it))
    };
    let idle = ranked
        .into_iter()
        .filter(|it| is_among(&present, it.symbol) && !is_among(&needed, it.symbol));
    let diagnostics = idle.map(|it| {
        let headline =
            format!("the precedence of `{}` settles no conflict", &file.text()[it.range]);
        Diagnostic::new(Code::UnusedPrecedence, it.range, headline)
            .with_fixes(it.symbol.terminal().map(QuickFix::RemovePrecedence))
    });
    Ok(diagnostics.collect())
}
