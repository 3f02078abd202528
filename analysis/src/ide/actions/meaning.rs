//! What a rule means besides its sentences: actions, typed values and precedence.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::offer::{Plan, Rewrite};
use crate::grammar::{Alternative, ElementKind, Nonterminal, RuleSet, Symbols};
use crate::ide::file::GrammarFile;
use crate::ide::print::has_code;
use crate::ide::words::quoted;
use crate::syntax::DirectiveKind;
use crate::transform::{Purpose, Refusal, Rewritten};

/// Refuses what the format forbids, and what would touch text that cannot be read.
///
/// Returns whether precedence may no longer settle what it did.
pub fn check(
    file: &GrammarFile,
    before: &RuleSet,
    after: &Rewritten,
    changed: &[Nonterminal],
    rewrite: &Rewrite,
) -> Result<bool, Refusal> {
    let typed = typed(file);
    let copied = after.copied.iter().copied().filter(|&head| before.symbols.is_written(head));
    let copied: FxHashSet<_> = copied.collect();
    let levels = after.added.iter().filter(|(.., purpose)| *purpose == Purpose::Level);
    let in_levels: FxHashSet<_> = levels.map(|&(_, parent, _)| parent).collect();
    let mut loses_precedence = false;
    for &head in changed.iter().chain(after.copied.iter().filter(|head| copied.contains(head))) {
        let name = quoted(&before.symbols, head);
        if file.is_broken(head) {
            return Err(Refusal::unfit(format!("{name} has a syntax error")));
        }
        if file.source.approximate.contains(&head) && !rewrite.manner.only_deletes {
            return Err(Refusal::unfit(format!(
                "{name} has an exception or a count that is analysed only roughly"
            )));
        }
        let stays: FxHashSet<_> =
            after.rules.rules[head].iter().map(|one| (one.origin.0, one)).collect();
        let is_touched =
            |one: &Alternative| copied.contains(&head) || !stays.contains(&(one.origin.0, one));
        // Useless alternatives take no part in conflicts.
        let follows_precedence =
            rewrite.manner.only_deletes || rewrite.keeps_precedence || in_levels.contains(&head);
        loses_precedence |=
            check_rule(file, before, head, is_touched, follows_precedence, rewrite.refuses_code)?;
        if rewrite.refuses_code && typed.contains(&head) {
            let reason = format!(
                "{name} has a typed value, which its default actions would no longer pass on"
            );
            return Err(Refusal::Unfit(reason));
        }
    }
    Ok(loses_precedence)
}

/// As [`check`], from a look at the rules that a plan is expected to change.
pub fn foresee(file: &GrammarFile, plan: &Plan) -> Result<bool, Refusal> {
    let (Plan::Rewrite(rewrite), Some(facts)) = (plan, file.facts()) else { return Ok(false) };
    rewrite.obstacle.clone().map_or(Ok(()), Err)?;
    let check = |&head| {
        check_rule(
            file,
            &facts.rules,
            head,
            |_| true,
            rewrite.keeps_precedence,
            rewrite.refuses_code,
        )
    };
    rewrite.rules.iter().map(check).fold_ok(false, |any, loses| any || loses)
}

/// Whether the rules that a plan is expected to change have actions.
pub fn touches_code(file: &GrammarFile, plan: &Plan) -> bool {
    let Plan::Rewrite(rewrite) = plan else { return false };
    let mut rules = rewrite.rules.iter().flat_map(|&head| file.definitions(head));
    rules.any(|(item, rule)| has_code(file, item.range(rule.span)))
}

/// As [`check`], for some alternatives of one rule. Levels follow precedence, and so keep it.
fn check_rule(
    file: &GrammarFile,
    rules: &RuleSet,
    head: Nonterminal,
    is_touched: impl Fn(&Alternative) -> bool,
    follows_precedence: bool,
    refuses_code: bool,
) -> Result<bool, Refusal> {
    let written = file
        .definitions(head)
        .flat_map(|(item, rule)| rule.alternatives.iter().map(move |one| (item, one)));
    let touched: Vec<_> =
        rules.rules[head].iter().zip(written).filter(|(one, _)| is_touched(one)).collect();
    let loses_precedence =
        !follows_precedence && touched.iter().any(|(one, _)| has_precedence(&rules.symbols, one));
    let touched: Vec<_> = touched.into_iter().map(|(_, written)| written).collect();
    let has_actions =
        refuses_code && touched.iter().any(|(item, it)| has_code(file, item.range(it.span)));
    match has_actions
        .then_some("has actions, which would change meaning")
        .or_else(|| file.format.forbids_rewrite(&touched, loses_precedence))
    {
        Some(reason) => Err(Refusal::unfit(format!("{} {reason}", quoted(&rules.symbols, head)))),
        None => Ok(loses_precedence),
    }
}

/// The rules that `%type` or its like names.
fn typed(file: &GrammarFile) -> FxHashSet<Nonterminal> {
    let names = file.tree.directives().flat_map(|(item, directive)| {
        let names =
            if let DirectiveKind::Other(names) = &directive.kind { &names[..] } else { &[] };
        names.iter().map(|name| item.range(name.span).start())
    });
    names.filter_map(|offset| file.source.occurrence_at(offset)?.symbol.nonterminal()).collect()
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
