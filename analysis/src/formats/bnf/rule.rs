//! The parser for one rule.

use super::builder::Builder;
use super::frame::{Frame, Header};
use super::lexer::{Kind, Lexeme};
use super::notation::Notation;
use super::output::Output;
use super::roles::{Fault, Role, roles};
use super::symbols::{name, regroup};
use crate::code::Code;
use crate::limits::NESTING;
use crate::syntax::{Alternative, ElementKind, Rule, TokenKind};

pub fn parse(frame: &Frame, header: Header, notation: &Notation, output: &mut Output) -> Rule {
    let mut body = frame.body(notation);
    let terminator = body.pop_if(|last| last.kind == Kind::Terminator).map(|last| last.span());
    if notation.leading_bars
        && body.first().is_some_and(|it| it.kind == Kind::Bar && it.starts_line)
    {
        output.token(TokenKind::Bar, body.remove(0).span());
    }
    let body = regroup(body, output.text, notation);
    let mut roles = roles(&body, header, notation);
    report_fault(&body, &roles, output);
    let operator = header.operator.span();
    let build = |roles: &[Role], output: &mut Output| {
        Builder::new(header, notation).build(&body, roles, output)
    };
    let mut alternatives = build(&roles, output).unwrap_or_else(|span| {
        let message = format!("groups and operators are nested more than {NESTING} deep");
        output.error(Code::Limit, span, message);
        for role in &mut roles {
            if token_kind(*role) == TokenKind::Meta {
                *role = Role::Comma;
            }
        }
        build(&roles, output).unwrap_or_default()
    });
    for (lexeme, role) in body.iter().zip(roles) {
        output.token(token_kind(role), lexeme.span());
    }
    let head = name(&header.head);
    output.token(TokenKind::Symbol, head.span);
    if notation.end_marker.as_ref() == Some(&head.text) {
        alternatives.iter_mut().for_each(|alternative| mark_end(alternative, output.text));
    }
    let last = terminator.or(alternatives.last().map(|last| last.span)).unwrap_or(operator);
    Rule { span: head.span.cover(last), head, operator, alternatives, terminator }
}

fn token_kind(role: Role) -> TokenKind {
    match role {
        Role::Symbol | Role::Complement => TokenKind::Symbol,
        Role::Empty => TokenKind::Empty,
        Role::Bar => TokenKind::Bar,
        Role::Open(_)
        | Role::Close
        | Role::Postfix(_)
        | Role::Comma
        | Role::Count(..)
        | Role::Times(_)
        | Role::Except => TokenKind::Meta,
        Role::Prec => TokenKind::Keyword,
        Role::Error(_) => TokenKind::Error,
    }
}

fn report_fault(body: &[Lexeme], roles: &[Role], output: &mut Output) {
    let faults = || {
        body.iter().zip(roles).filter_map(|(lexeme, role)| match role {
            Role::Error(fault) => Some((lexeme, *fault)),
            _ => None,
        })
    };
    // An unclosed bracket keeps those around it from pairing, so the innermost is the cause.
    let unclosed = faults().rfind(|(_, fault)| *fault == Fault::Unclosed);
    let Some((lexeme, fault)) = unclosed.or_else(|| faults().next()) else { return };
    let text = lexeme.text;
    let message = match fault {
        Fault::Unclosed => format!("this `{text}` is never closed; quote it if it is a terminal"),
        Fault::Unopened => format!("this `{text}` closes nothing; quote it if it is a terminal"),
        Fault::NothingToRepeat => {
            format!("`{text}` follows no symbol; quote it if it is a terminal")
        }
        Fault::BackwardCount => "this count ends before it starts".to_owned(),
        Fault::Lexical => return,
    };
    output.error(Code::Syntax, lexeme.span(), message);
}

fn mark_end(alternative: &mut Alternative, text: &str) {
    if let [_, .., last] = &mut alternative.elements[..]
        && &text[last.span.0] == "$"
    {
        last.kind = ElementKind::EndMarker;
    }
}
