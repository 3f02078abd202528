//! Settling conflicts by declaring precedence, which leaves the rules and their actions as they are.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::directives::{append_lines, declare, first_word, insert_lines};
use crate::edit::{Fix, TextEdit};
use crate::grammar::{Alternative, Associativity, Nonterminal, Precedence, RuleSet, Terminal};
use crate::ide::Analysis;
use crate::ide::words::quoted;
use crate::syntax::DirectiveKind;
use crate::transform::dangling_else::{self, Dangling};
use crate::transform::operators::{self, Fixity, Operator};

/// Declares the operators of a rule that have no precedence, in the usual order.
pub fn for_operators(analysis: &Analysis, rules: &RuleSet, head: Nonterminal) -> Option<Fix> {
    let all = operators::find(rules, head)?;
    let is_undeclared = |token: &Terminal| rules.symbols.terminals[*token].precedence.is_none();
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
                let name =
                    fresh(rules, if rules.symbols.name(token) == "-" { "UMINUS" } else { "UNARY" });
                edits.extend(add_prec(analysis, alternative, &name));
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
    let lines = levels.into_iter().map(|(level, (associativity, names))| {
        place(analysis, rules, level, associativity, &names)
    });
    edits.splice(..0, lines);
    let title = "Declare precedence and associativity".to_owned();
    (!edits.is_empty()).then_some(Fix { title, edits })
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
fn place(
    analysis: &Analysis,
    rules: &RuleSet,
    level: u32,
    associativity: Associativity,
    names: &[String],
) -> TextEdit {
    let keyword = if associativity == Associativity::Right { "%right" } else { "%left" };
    let line = [format!("{keyword} {}", names.join(" "))];
    let mut declared = Vec::new();
    for (item, directive) in analysis.tree.directives() {
        let DirectiveKind::Precedence(_, tokens) = &directive.kind else { continue };
        let mut ranges = tokens.iter().map(|token| item.range(token.name.span));
        let usual = ranges.find_map(|range| {
            let token = analysis.source.occurrence_at(range.start())?.symbol.terminal()?;
            Some((operators::conventional(rules, token)?.level, range))
        });
        if let Some((_, like)) = usual.filter(|&(usual, _)| usual == level) {
            return TextEdit::insert(
                ranges.next_back().unwrap_or(like).end(),
                format!(" {}", names.join(" ")),
            );
        }
        declared.push((item, usual.map(|(usual, _)| usual)));
    }
    let is_looser =
        |usual: Option<u32>| level >= u32::MAX - 1 || usual.is_some_and(|usual| usual < level);
    match (declared.iter().rfind(|(_, usual)| is_looser(*usual)), declared.first()) {
        (Some((looser, _)), _) => append_lines(analysis, looser.full_range(), &line),
        (None, Some((first, _))) => insert_lines(analysis, first_word(first), &line),
        (None, None) => declare(analysis, &line),
    }
}

/// The title of both ways to do it.
pub fn binding(rules: &RuleSet, found: &Dangling) -> String {
    let [continuing, opening] =
        [found.continuing, found.opening].map(|token| quoted(&rules.symbols, token));
    format!("Bind {continuing} to the nearest {opening}")
}

/// Makes the short statement bind looser than the `else`, so that the parser shifts it.
pub fn for_else(analysis: &Analysis, rules: &RuleSet, head: Nonterminal) -> Option<Fix> {
    let found = dangling_else::find(rules, head)?;
    let short = found.short.filter(|short| short.prec.is_none())?;
    if rules.symbols.terminals[found.continuing].precedence.is_some() {
        return None;
    }
    let word: String =
        rules.symbols.name(found.continuing).chars().filter(char::is_ascii_alphanumeric).collect();
    let name = fresh(rules, format!("NO_{}", word.to_uppercase()).trim_end_matches('_'));
    let lines = [name.as_str(), rules.symbols.spelling(found.continuing)]
        .map(|name| format!("%nonassoc {name}"));
    Some(Fix {
        title: format!("{} with `%prec`", binding(rules, &found)),
        edits: vec![declare(analysis, &lines), add_prec(analysis, short, &name)?],
    })
}

/// After the last symbol, and so before an action.
fn add_prec(analysis: &Analysis, alternative: &Alternative, name: &str) -> Option<TextEdit> {
    let last = analysis.source.range(alternative.elements.last()?.origin)?;
    Some(TextEdit::insert(last.end(), format!(" %prec {name}")))
}

fn fresh(rules: &RuleSet, wish: &str) -> String {
    let mut name = wish.to_owned();
    while rules.symbols.all().any(|symbol| rules.symbols.name(symbol) == name) {
        name.push('_');
    }
    name
}
