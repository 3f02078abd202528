//! What a rewrite of rules with actions adds besides: the old code in a comment, and the types of new rules.

use itertools::Itertools;

use super::code::{Code, typed_like};
use super::directives::{first_word, insert_lines};
use super::symbol_lists;
use crate::edit::TextEdit;
use crate::grammar::{Nonterminal, Role};
use crate::ide::file::GrammarFile;
use crate::syntax::DirectiveKind;
use crate::transform::Rewritten;

/// The comment goes above the first of the `changed` rules that stays.
pub fn old_code(
    file: &GrammarFile,
    code: &Code,
    rewritten: &Rewritten,
    changed: &[Nonterminal],
) -> Option<TextEdit> {
    let rules = &rewritten.rules;
    let (first, _) = *code.lost.first()?;
    let stays = |head: &Nonterminal| !rules.rules[*head].is_empty();
    let head = [first]
        .into_iter()
        .chain(changed.iter().copied())
        .filter(|it| changed.contains(it))
        .find(stays);
    let old = code
        .lost
        .iter()
        .map(|&(head, range)| format!("{}: {}", rules.symbols.spelling(head), &file.text()[range]));
    let old = old.collect_vec();
    let lines = ["Review the actions. Before the rewrite, they were:"]
        .into_iter()
        .chain(old.iter().flat_map(|it| it.lines()));
    // A block comment would end at the first one in the code.
    let lines = if old.iter().any(|it| it.contains("*/")) {
        lines.map(|line| format!("// {line}")).collect_vec()
    } else {
        format!("/* {} */", lines.format("\n   ")).lines().map(str::to_owned).collect()
    };
    let (item, _) = file.definitions(head.unwrap_or(first)).next()?;
    let at = if head.is_some() { first_word(item) } else { item.offset };
    Some(insert_lines(file, at, &lines))
}

/// Where `%type` and its like name a rule, they name those that are made of it too, and not one that is gone.
pub fn mentions(
    file: &GrammarFile,
    rewritten: &Rewritten,
    changed: &[Nonterminal],
) -> Option<Vec<TextEdit>> {
    let rules = &rewritten.rules;
    let mut edits = Vec::new();
    for mention in file.source.occurrences.iter().filter(|it| it.role == Role::Mention) {
        let Some(head) = mention.symbol.nonterminal().filter(|it| {
            changed.contains(it) || rewritten.added.iter().any(|added| added.1 == *it)
        }) else {
            continue;
        };
        let item = file.tree.item_at(mention.range.start())?;
        if !matches!(item.with_directive()?.1.kind, DirectiveKind::Other(_)) {
            continue;
        }
        let made = rewritten
            .added
            .iter()
            .map(|it| it.0)
            .filter(|&it| typed_like(rewritten, it) == Some(head));
        let names = (!rules.rules[head].is_empty()).then_some(head).into_iter().chain(made);
        match names.map(|it| rules.symbols.spelling(it)).join(" ") {
            names if names.is_empty() => {
                edits.extend(symbol_lists::remove(file, item, head.into())?.edits)
            }
            names => edits.push(TextEdit::replace(mention.range, names)),
        }
    }
    Some(edits)
}
