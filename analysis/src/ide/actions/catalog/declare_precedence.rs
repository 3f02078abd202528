//! Declaring the operators of a rule that have no precedence, in the usual order.
//!
//! That leaves the rules and their actions as they are.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::edit::TextEdit;
use crate::formats::NewDirective;
use crate::grammar::{Associativity, Precedence, RuleSet, Terminal, nearest_name};
use crate::ide::actions::offer::{Offer, Plan, Rule};
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::{add_prec, append_lines, declare, first_word, insert_lines};
use crate::ide::words;
use crate::parser_class::Family;
use crate::syntax::DirectiveKind;
use crate::transform::operators::{self, Fixity, Operator};

/// For how many new levels the title says where they bind.
const MOST_PLACES: usize = 2;

pub fn offer(rule: &Rule) -> Option<Offer> {
    let Rule { file, rules, head, .. } = *rule;
    let all = operators::find(rules, head)?;
    let is_undeclared = |token: &Terminal| rules.symbols.terminals[*token].precedence.is_none();
    // Declaring the `UMINSU` of a `%prec` would hide that `UMINUS` is meant.
    let ranked = rules.symbols.terminals.iter().filter(|it| it.precedence.is_some());
    let precs =
        rule.alternatives().iter().filter_map(|it| Some(&rules.symbols.terminals[it.prec?]));
    let mut unknown = precs.filter(|it| !it.declared);
    if unknown.any(|it| nearest_name(&it.name, ranked.clone().map(|it| &*it.name)).is_some()) {
        return None;
    }
    let is_infix = |token: &Terminal| {
        all.iter().any(|one| one.fixity == Fixity::Infix && one.tokens.contains(token))
    };
    let mut levels: BTreeMap<u32, (Associativity, Vec<String>)> = BTreeMap::new();
    let (mut edits, mut seen) = (Vec::new(), FxHashSet::default());
    for operator in all.iter().sorted_by_key(|one| one.fixity) {
        let Precedence { level, associativity } = guess(rules, operator);
        let reduces = operator.deciding.filter(|_| operator.fixity != Fixity::Postfix);
        let mut names = Vec::new();
        for token in operator.tokens.iter().copied().chain(reduces).unique().filter(is_undeclared) {
            let alternative = &rules.rules[head][operator.index];
            if seen.insert(token) {
                names.push(rules.symbols.spelling(token).to_owned());
            } else if operator.fixity == Fixity::Prefix
                && alternative.prec.is_none()
                && is_infix(&token)
                && operator.tokens == [token]
            {
                // The minus sign binds tighter than subtraction, so it needs a name of its own.
                let name = rules.symbols.fresh_name(if rules.symbols.name(token) == "-" {
                    "UMINUS"
                } else {
                    "UNARY"
                });
                edits.extend(add_prec(file, file.source.range(alternative.origin)?, &name));
                names.push(name);
            }
        }
        for name in names {
            let (_, known) = levels.entry(level).or_insert((associativity, Vec::new()));
            if !known.contains(&name) {
                known.push(name);
            }
        }
    }
    let mut places = Vec::new();
    for (index, (level, (associativity, names))) in levels.into_iter().enumerate() {
        let (edit, beside) = place(file, rules, level, associativity, &names)?;
        edits.insert(index, edit);
        places.extend(beside.map(|beside| format!("`{}` binds {beside}", names.join("`, `"))));
    }
    let title = match &places[..] {
        [] => "Declare precedence and associativity".to_owned(),
        _ => format!("Declare precedence: {}", words::list(places, "and", MOST_PLACES)),
    };
    (!edits.is_empty())
        .then(|| Offer { removes: Some(Family::Lr), ..rule.offer(title, Plan::Declare(edits)) })
}

/// Prefix operators bind tighter than infix ones, and postfix ones tighter still.
fn guess(rules: &RuleSet, operator: &Operator) -> Precedence {
    match operator.fixity {
        Fixity::Infix => operator.guess(rules),
        Fixity::Prefix => Precedence { level: u32::MAX - 1, associativity: Associativity::Right },
        Fixity::Postfix => Precedence { level: u32::MAX, associativity: Associativity::Left },
    }
}

/// Puts a level among the declared ones: on the line of its like, or after the last that binds looser.
///
/// Also says where that is, if there are others.
fn place(
    file: &GrammarFile,
    rules: &RuleSet,
    level: u32,
    associativity: Associativity,
    names: &[String],
) -> Option<(TextEdit, Option<String>)> {
    let line = [file.format.directive(NewDirective::Precedence(associativity, names))?];
    let mut declared = Vec::new();
    for (item, directive) in file.tree.directives() {
        let DirectiveKind::Precedence(_, tokens) = &directive.kind else { continue };
        let mut ranges = tokens.iter().map(|token| item.range(token.name.span));
        let usual = ranges.find_map(|range| {
            let token = file.source.occurrence_at(range.start())?.symbol.terminal()?;
            Some((operators::conventional(rules, token)?.level, range))
        });
        if let Some((_, like)) = usual.filter(|&(usual, _)| usual == level) {
            let end = ranges.next_back().unwrap_or(like).end();
            let beside = format!("like `{}`", &file.text()[like]);
            return Some((TextEdit::insert(end, format!(" {}", names.join(" "))), Some(beside)));
        }
        let first = tokens.first().map(|token| &file.text()[item.range(token.name.span)]);
        declared.push((item, usual.map(|(usual, _)| usual), first.unwrap_or_default()));
    }
    let is_looser =
        |usual: Option<u32>| level >= u32::MAX - 1 || usual.is_some_and(|usual| usual < level);
    Some(match (declared.iter().rfind(|(_, usual, _)| is_looser(*usual)), declared.first()) {
        (Some((looser, _, token)), _) => (
            append_lines(file, looser.full_range(), &line),
            Some(format!("just tighter than `{token}`")),
        ),
        (None, Some((first, _, token))) => {
            (insert_lines(file, first_word(first), &line), Some(format!("looser than `{token}`")))
        }
        (None, None) => (declare(file, &line), None),
    })
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "E -> E ‸+ E | E * E | n\n",
        "Declare precedence and associativity",
        "%left +\n%left *\nE -> E + E | E * E | n\n",
    );
}
