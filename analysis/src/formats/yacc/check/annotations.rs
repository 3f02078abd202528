//! `%prec`, `%empty`, `%dprec` and their like within an alternative.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::body::Body;
use super::options::only_for_glr;
use super::{Check, MOST_SUGGESTIONS, Meaning};
use crate::code::Code;
use crate::edit::TextEdit;
use crate::formats::Format;
use crate::formats::yacc::directive::Keyword;
use crate::formats::yacc::words::Word;
use crate::formats::yacc::{Yacc, literal, options};
use crate::grammar::{Role, nearest_name};
use crate::syntax::{DirectiveKind, TokenKind};

pub fn check(check: &mut Check) {
    let is_general = options::generator(check.tree).is_general;
    let (mut precs, mut marked_empty) = (Vec::new(), None);
    for body in check.bodies_with(TokenKind::Keyword) {
        marked_empty = marked_empty.or(is_marked_empty(&body).then_some(body.opening));
        let mut seen = Vec::new();
        for &(keyword, argument) in &body.annotations {
            let Some(kind) = Keyword::of(keyword.text) else { continue };
            match kind {
                Keyword::Prec => precs.extend(argument),
                Keyword::Expect(Code::ShiftReduce) => {}
                Keyword::Dprec
                    if argument.is_some_and(|it| literal::number(it.text) == Some(0)) =>
                {
                    check.error(keyword.range, "`%dprec` needs a number above 0");
                }
                Keyword::Empty | Keyword::Dprec | Keyword::Merge if seen.contains(&kind) => {
                    let message = format!("an alternative can have only one `{}`", keyword.text);
                    check.error(keyword.range, message);
                }
                Keyword::Empty => seen.push(kind),
                _ if !is_general => only_for_glr(check, keyword),
                Keyword::Dprec | Keyword::Merge => seen.push(kind),
                _ => {}
            }
        }
    }
    undeclared_precs(check, &precs);
    if let Some(model) = marked_empty {
        unmarked_empties(check, model);
    }
}

fn is_marked_empty(body: &Body) -> bool {
    body.annotations.iter().any(|(it, _)| it.text == "%empty")
}

fn undeclared_precs<'a>(check: &mut Check<'a>, precs: &[Word<'a>]) {
    let declarations = check.source.occurrences.iter().filter(|it| it.role == Role::Declaration);
    let declared: FxHashSet<_> = declarations.map(|it| it.symbol).collect();
    let is_undeclared = |word: &&Word<'a>| {
        matches!(check.meaning(**word), Meaning::Symbol(it) if it.terminal().is_some() && !declared.contains(&it))
            && word.is_name()
            && Yacc.naming().built_in(word.text).is_none()
    };
    let undeclared = precs.iter().filter(is_undeclared).collect_vec();
    let ranked = check.tree.directives().flat_map(|(_, directive)| match &directive.kind {
        DirectiveKind::Precedence(_, tokens) => &tokens[..],
        _ => &[],
    });
    let ranked = ranked.map(|token| token.name.text.as_str()).collect_vec();
    for (index, word) in undeclared.into_iter().enumerate() {
        let meant =
            (index < MOST_SUGGESTIONS).then(|| nearest_name(word.text, ranked.iter().copied()));
        let message = format!("`{}` is not declared, so `%prec` gives no precedence", word.text);
        check.warn(word.range, message).suggest(word.range, meant.flatten());
    }
}

/// Once a file uses `%empty`, Bison wants it in every empty alternative.
fn unmarked_empties(check: &mut Check, model: TextRange) {
    let all = check.bodies_with(TokenKind::Operator);
    for body in all.filter(|body| body.parts.len() == 1 && !is_marked_empty(body)) {
        let is_spaced =
            check.tree.text[body.opening.end().into()..].starts_with(char::is_whitespace);
        let edit =
            TextEdit::insert(body.opening.end(), if is_spaced { " %empty" } else { " %empty " });
        check
            .warn(body.opening, "this alternative is empty, but has no `%empty` as others do")
            .related(model, "this one has it")
            .fix("Add `%empty`", edit);
    }
}
