//! What each lexeme of a rule's body is for, under the file's notation.

use super::brackets::{inner_bars, partners};
use super::frame::Header;
use super::latex;
use super::lexer::{Kind, Lexeme};
use super::notation::Notation;
use super::spelling::literal_text;
use crate::formats::style::GroupStyle;
use crate::syntax::Repeat;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Symbol,
    Empty,
    Bar,
    Open(Repeat),
    Close,
    Postfix(Repeat),
    /// The `{` of `x{2,3}`, with its bounds. The rest of it is [`Role::Comma`].
    Count(u32, Option<u32>),
    /// The `3` of `3 * x`.
    Times(u32),
    /// The `-` of `a - b`.
    Except,
    /// The `~` of `~a`: any character, except `a`.
    Complement,
    /// It only parts other lexemes.
    Comma,
    Prec,
    Error(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Unclosed,
    Unopened,
    NothingToRepeat,
    BackwardCount,
    /// The lexer has found it.
    Lexical,
}

pub fn roles(body: &[Lexeme], header: Header, notation: &Notation) -> Vec<Role> {
    if header.is_one_of {
        let is_broken = |lexeme: &Lexeme| matches!(lexeme.kind, Kind::Unclosed | Kind::Invalid);
        return body
            .iter()
            .map(|it| if is_broken(it) { Role::Error(Fault::Lexical) } else { Role::Symbol })
            .collect();
    }
    let is_bar_less = header.is_bar_less(notation);
    let mut roles: Vec<Role> = body.iter().map(|lexeme| plain_role(lexeme, notation)).collect();
    if notation.ebnf.is_some() {
        find_groups(body, notation, &mut roles);
        find_operators(body, notation, &mut roles);
    }
    if is_bar_less {
        find_literal_bars(body, &mut roles);
    }
    for (index, lexeme) in body.iter().enumerate() {
        let starts = |index: usize| is_bar_less && body[index].starts_line;
        let is_first =
            index == 0 || starts(index) || matches!(roles[index - 1], Role::Bar | Role::Open(_));
        let is_last = roles.get(index + 1).is_none_or(|next| {
            starts(index + 1) || matches!(next, Role::Bar | Role::Close | Role::Prec)
        });
        if roles[index] == Role::Symbol && notation.is_empty_word(lexeme.text, is_first && is_last)
        {
            roles[index] = Role::Empty;
        }
    }
    roles
}

fn plain_role(lexeme: &Lexeme, notation: &Notation) -> Role {
    match lexeme.kind {
        Kind::Bar => Role::Bar,
        Kind::Keyword if lexeme.text == "%prec" => Role::Prec,
        Kind::Keyword => Role::Empty,
        Kind::Quoted if literal_text(lexeme.text).is_empty() => Role::Empty,
        Kind::Unclosed | Kind::Invalid => Role::Error(Fault::Lexical),
        _ if notation.commas && lexeme.is(",") => Role::Comma,
        _ => Role::Symbol,
    }
}

pub fn postfix(lexeme: &Lexeme) -> Option<Repeat> {
    match (lexeme.kind, latex::raised(lexeme.text).unwrap_or(lexeme.text)) {
        (Kind::Punctuation, "?") => Some(Repeat::Optional),
        (Kind::Punctuation, "*") => Some(Repeat::ZeroOrMore),
        (Kind::Punctuation, "+") => Some(Repeat::OneOrMore),
        _ => None,
    }
}

/// Whether the lexeme at `index` looks like the `*` of `x* y`, and not that of `x * y` or `x*y`.
pub fn hugs_operand(body: &[Lexeme], index: usize) -> bool {
    let touches = |lexeme: &Lexeme| lexeme.is_glued || latex::raised(lexeme.text).is_some();
    body.get(index).is_some_and(|lexeme| postfix(lexeme).is_some() && touches(lexeme))
        && index > 0
        && body[index - 1].kind.ends_operand()
        && (is_bracketed_class(&body[index - 1])
            || !body.get(index + 1).is_some_and(|next| next.is_glued && next.kind.starts_operand()))
}

/// Whoever writes `[0-9]` means the `*` of `[0-9]*x` as a pattern does.
fn is_bracketed_class(lexeme: &Lexeme) -> bool {
    lexeme.kind == Kind::Class && lexeme.text.ends_with(']')
}

fn find_groups(body: &[Lexeme], notation: &Notation, roles: &mut [Role]) {
    let partners = partners(body);
    let has_bar = inner_bars(body, &partners);
    let is_strict = notation.is_strict_ebnf();
    for (index, lexeme) in body.iter().enumerate() {
        match (lexeme.kind, partners[index]) {
            (Kind::Open, Some(closing)) if is_count(body, index) => {
                roles[index..=closing].fill(Role::Comma);
                roles[index] = count(&body[index + 1..closing]);
            }
            (Kind::Open, Some(closing)) => {
                let repeat = match lexeme.text {
                    "(" => Repeat::Once,
                    "[" if notation.grouping_brackets => Repeat::Once,
                    "[" => Repeat::Optional,
                    _ => notation.braces.unwrap_or(Repeat::ZeroOrMore),
                };
                let is_bracket_style = (repeat != Repeat::Once || lexeme.text == "[")
                    && notation.ebnf == Some(GroupStyle::Brackets);
                if is_strict
                    || has_bar[index]
                    || hugs_operand(body, closing + 1)
                    || (is_bracket_style && closing > index + 1)
                {
                    roles[index] = Role::Open(repeat);
                    roles[closing] = Role::Close;
                }
            }
            (Kind::Open, None) if is_strict => roles[index] = Role::Error(Fault::Unclosed),
            (Kind::Close, None) if is_strict => roles[index] = Role::Error(Fault::Unopened),
            _ => {}
        }
    }
}

/// `inner` is what stands between the braces of a count.
fn count(inner: &[Lexeme]) -> Role {
    let number = |lexeme: Option<&Lexeme>| lexeme.and_then(|it| it.text.parse().ok());
    match (number(inner.first()).unwrap_or(0), number(inner.last())) {
        (least, Some(most)) if most < least => Role::Error(Fault::BackwardCount),
        (least, most) => Role::Count(least, most),
    }
}

/// Whether the `{2}` or `{2,3}` after a symbol opens at `index`.
pub fn is_count(body: &[Lexeme], index: usize) -> bool {
    let is_number = |it: &Lexeme| it.text.parse::<u32>().is_ok();
    let Some([before, opening, rest @ ..]) = body.get(index.wrapping_sub(1)..) else {
        return false;
    };
    if opening.text != "{" || !opening.is_glued || !before.kind.ends_operand() {
        return false;
    }
    let inner = &rest[..rest.iter().take(4).position(|it| it.text == "}").unwrap_or(0)];
    inner.iter().any(is_number) && inner.iter().all(|it| is_number(it) || it.is(","))
}

/// Whether the lexeme at `index` is the star of `3 * x`.
pub fn is_times(body: &[Lexeme], index: usize) -> bool {
    let Some([number, star, next, ..]) = body.get(index.wrapping_sub(1)..) else { return false };
    star.is("*")
        && number.text.bytes().all(|byte| byte.is_ascii_digit())
        && next.kind.starts_operand()
        // In `0* 1`, the star repeats the zero.
        && star.is_glued == next.is_glued
        && (!star.is_glued || !matches!(number.text, "0" | "1"))
}

fn find_operators(body: &[Lexeme], notation: &Notation, roles: &mut [Role]) {
    let is_strict = notation.is_strict_ebnf();
    for (index, lexeme) in body.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| (roles[index], body[index]));
        let has_operand = before.is_some_and(|(role, lexeme)| {
            matches!(role, Role::Symbol | Role::Close | Role::Postfix(_))
                || (role == Role::Comma && lexeme.text == "}")
        });
        let before_operand = body.get(index + 1).is_some_and(|next| next.kind.starts_operand());
        let last = before.map_or("", |(_, lexeme)| lexeme.text);
        roles[index] = match postfix(lexeme) {
            Some(Repeat::ZeroOrMore) if is_strict && is_times(body, index) => {
                roles[index - 1] = Role::Times(last.parse().unwrap_or(u32::MAX));
                Role::Comma
            }
            Some(repeat) if has_operand && (is_strict || hugs_operand(body, index)) => {
                Role::Postfix(repeat)
            }
            Some(_) if is_strict => Role::Error(Fault::NothingToRepeat),
            None if is_strict && lexeme.is("~") && before_operand && body[index + 1].is_glued => {
                Role::Complement
            }
            None if is_strict
                && has_operand
                && before_operand
                && lexeme.is("\\")
                && !body[index + 1].is_glued =>
            {
                Role::Except
            }
            None if is_strict && has_operand && lexeme.is("-") => match (before_operand, last) {
                (true, _) => Role::Except,
                // ISO takes the empty string out of a repetition with `{ x }-`.
                (false, "}") => Role::Postfix(Repeat::OneOrMore),
                _ => continue,
            },
            _ => continue,
        };
    }
}

/// Where lines part the alternatives, a bar within a line is a terminal, as C's `|` is.
fn find_literal_bars(body: &[Lexeme], roles: &mut [Role]) {
    let mut depth = 0;
    for (index, role) in roles.iter_mut().enumerate() {
        let ends_line = body.get(index + 1).is_none_or(|next| next.starts_line);
        match role {
            Role::Open(_) => depth += 1,
            Role::Close => depth -= 1,
            Role::Bar if depth == 0 && body[index].starts_line == ends_line => *role = Role::Symbol,
            _ => {}
        }
    }
}
