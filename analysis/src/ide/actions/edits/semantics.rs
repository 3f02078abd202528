//! What a rule means besides its sentences: actions, typed values and precedence.

use rustc_hash::FxHashSet;

use crate::grammar::{Alternative, ElementKind, Nonterminal, RuleSet, Symbols};
use crate::ide::Analysis;
use crate::ide::words::quoted;
use crate::syntax::{self, Dialect, DirectiveKind, Placed, TokenKind};
use crate::transform::{Purpose, Refusal, Rewrite, Rewritten};

/// Refuses what would change the meaning of a Yacc file, or touch text that cannot be read.
///
/// Returns whether precedence may no longer settle what it did.
pub fn check(
    analysis: &Analysis,
    before: &RuleSet,
    after: &Rewritten,
    changed: &[Nonterminal],
    rewrite: Rewrite,
) -> Result<bool, Refusal> {
    let typed = typed(analysis);
    let copied = after.copied.iter().copied().filter(|&head| before.symbols.is_written(head));
    let copied: FxHashSet<_> = copied.collect();
    let levels = after.added.iter().filter(|(.., purpose)| *purpose == Purpose::Level);
    let in_levels: FxHashSet<_> = levels.map(|&(_, parent, _)| parent).collect();
    let mut loses_precedence = false;
    for &head in changed.iter().chain(after.copied.iter().filter(|head| copied.contains(head))) {
        let name = quoted(&before.symbols, head);
        if analysis.is_broken(head) {
            return Err(Refusal::unfit(format!("{name} has a syntax error")));
        }
        let stays: FxHashSet<_> =
            after.rules.rules[head].iter().map(|one| (one.origin.0, one)).collect();
        let is_touched =
            |one: &Alternative| copied.contains(&head) || !stays.contains(&(one.origin.0, one));
        if rewrite == Rewrite::RemoveUseless {
            if after.rules.rules[head].is_empty() && typed.contains(&head) {
                return Err(Refusal::unfit(format!(
                    "a declaration names {name}; remove it there first"
                )));
            }
            // Useless alternatives take no part in conflicts, but their code would be lost.
            check_rule(analysis, before, head, is_touched, true)?;
            continue;
        }
        loses_precedence |=
            check_rule(analysis, before, head, is_touched, in_levels.contains(&head))?;
        if typed.contains(&head) {
            let reason = format!(
                "{name} has a typed value, which its default actions would no longer pass on"
            );
            return Err(Refusal::Unfit(reason));
        }
    }
    Ok(loses_precedence)
}

/// As [`check`], for some alternatives of one rule. Levels follow precedence, and so keep it.
pub fn check_rule(
    analysis: &Analysis,
    rules: &RuleSet,
    head: Nonterminal,
    is_touched: impl Fn(&Alternative) -> bool,
    follows_precedence: bool,
) -> Result<bool, Refusal> {
    let written = analysis
        .definitions(head)
        .flat_map(|(item, rule)| rule.alternatives.iter().map(move |one| (item, one)));
    let touched: Vec<_> =
        rules.rules[head].iter().zip(written).filter(|(one, _)| is_touched(one)).collect();
    let loses_precedence =
        !follows_precedence && touched.iter().any(|(one, _)| has_precedence(&rules.symbols, one));
    let reason = if analysis.tree.dialect != Dialect::Yacc {
        return Ok(loses_precedence);
    } else if touched.iter().any(|(_, (item, one))| has_actions(item, one)) {
        "has actions, which would change meaning"
    } else if loses_precedence {
        "relies on precedence or `%prec`, which would change meaning"
    } else {
        return Ok(false);
    };
    Err(Refusal::unfit(format!("{} {reason}", quoted(&rules.symbols, head))))
}

/// The rules that `%type` or its like names.
fn typed(analysis: &Analysis) -> FxHashSet<Nonterminal> {
    let names = analysis.tree.directives().flat_map(|(item, directive)| {
        let names =
            if let DirectiveKind::Other(names) = &directive.kind { &names[..] } else { &[] };
        names.iter().map(|name| item.range(name.span).start())
    });
    names.filter_map(|offset| analysis.source.occurrence_at(offset)?.symbol.nonterminal()).collect()
}

/// Code, or what only goes with it: `[name]`, `%dprec`, `%merge`, an `%expect` of its own.
fn has_actions(item: &Placed, alternative: &syntax::Alternative) -> bool {
    let span = alternative.span.0;
    let from = item.item.tokens.partition_point(|token| token.span.0.start() < span.start());
    let mut tokens =
        item.item.tokens[from..].iter().take_while(|token| token.span.0.end() <= span.end());
    tokens.any(|token| matches!(token.kind, TokenKind::Code | TokenKind::Argument))
}

fn has_precedence(symbols: &Symbols, alternative: &Alternative) -> bool {
    alternative.prec.is_some()
        || alternative.elements.iter().any(|element| match &element.kind {
            ElementKind::Symbol(symbol) => {
                symbol.terminal().is_some_and(|token| symbols.terminals[token].precedence.is_some())
            }
            ElementKind::Group(_, group) => {
                group.iter().any(|inner| has_precedence(symbols, inner))
            }
        })
}
