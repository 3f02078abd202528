//! `head: symbols { action } | … ;`

use text_size::TextRange;

use super::directive::{Keyword, expectation};
use super::lexer::Kind;
use super::parser::Parser;
use crate::syntax::{Alternative, Element, ElementKind, ItemKind, Rule, Span, TokenKind};

/// A list begins with this much room, and is cut to size at its end. That leaves less unused than growing does.
const USUAL_MOST: usize = 16;

pub fn rule(parser: &mut Parser) -> ItemKind {
    let head = parser.identifier();
    parser.eat(Kind::Reference, TokenKind::Argument);
    let operator = parser.eat(Kind::Colon, TokenKind::Operator).unwrap_or_else(|| {
        parser.missing(head.span, "`:`");
        just_after(parser.last())
    });
    let mut alternatives = Vec::with_capacity(USUAL_MOST);
    alternatives.push(alternative(parser));
    let mut terminator = None;
    // As in Bison, a semicolon may be repeated, and more alternatives may follow it.
    loop {
        if parser.eat(Kind::Bar, TokenKind::Bar).is_some() {
            alternatives.push(alternative(parser));
            terminator = None;
        } else if let Some(semicolon) = parser.eat(Kind::Semicolon, TokenKind::Terminator) {
            terminator = Some(semicolon);
        } else if parser.has_error() && !parser.at_item() {
            // The semicolon was probably part of an action that lost its brace.
            parser.reject("`|` or `;`");
        } else {
            break;
        }
    }
    alternatives.shrink_to_fit();
    let span = head.span.cover(parser.last());
    ItemKind::Rule(Rule { span, head, operator, alternatives, terminator })
}

fn alternative(parser: &mut Parser) -> Alternative {
    let (before, first) = (parser.last(), parser.span());
    let mut alternative =
        Alternative { elements: Vec::with_capacity(USUAL_MOST), ..Alternative::default() };
    let mut empty = None;
    loop {
        match parser.peek() {
            Kind::Bar | Kind::Semicolon => break,
            Kind::Directive => {
                if !annotation(parser, &mut alternative, &mut empty) {
                    break;
                }
            }
            _ if parser.at_item() => break,
            Kind::Tag | Kind::Code => action(parser, &mut alternative),
            Kind::Filler => _ = parser.bump(TokenKind::Meta),
            _ => symbol(parser, &mut alternative),
        }
    }
    if let Some(empty) = empty.filter(|_| !alternative.elements.is_empty()) {
        parser.error(empty, "`%empty` stands in an alternative that is not empty");
    }
    alternative.elements.shrink_to_fit();
    let last = parser.last();
    alternative.span = if last == before { just_after(before) } else { first.cover(last) };
    alternative
}

fn symbol(parser: &mut Parser, alternative: &mut Alternative) {
    let Some(name) = parser.name() else {
        return parser.reject("a symbol, an action, `|` or `;`");
    };
    demote_action(alternative);
    alternative.elements.push(Element { span: name.span, kind: ElementKind::Symbol(name) });
    parser.eat(Kind::Reference, TokenKind::Argument);
}

fn action(parser: &mut Parser, alternative: &mut Alternative) {
    parser.eat(Kind::Tag, TokenKind::Argument);
    let Some(code) = parser.eat(Kind::Code, TokenKind::Code) else {
        return parser.missing(parser.last(), "an action");
    };
    demote_action(alternative);
    alternative.action = Some(code);
    parser.eat(Kind::Reference, TokenKind::Argument);
}

/// An action that turns out not to be last is a mid-rule action.
fn demote_action(alternative: &mut Alternative) {
    if let Some(span) = alternative.action.take() {
        alternative.elements.push(Element { span, kind: ElementKind::MidRuleAction });
    }
}

/// Reads `%prec` or its like. False for a declaration, which ends the rule.
fn annotation(
    parser: &mut Parser,
    alternative: &mut Alternative,
    empty: &mut Option<Span>,
) -> bool {
    match Keyword::of(parser.text()) {
        Some(Keyword::Empty) => *empty = Some(parser.bump(TokenKind::Keyword)),
        Some(Keyword::Prec) => {
            let keyword = parser.bump(TokenKind::Keyword);
            match parser.name() {
                None => parser.missing(keyword, "a token"),
                Some(_) if alternative.prec.is_some() => {
                    parser.error(keyword, "an alternative can have only one `%prec`");
                }
                name => alternative.prec = name,
            }
        }
        Some(Keyword::Dprec) => {
            parser.bump(TokenKind::Keyword);
            parser.number();
        }
        Some(Keyword::Merge) => {
            let keyword = parser.bump(TokenKind::Keyword);
            if parser.eat(Kind::Tag, TokenKind::Argument).is_none() {
                parser.missing(keyword, "`<function>`");
            }
        }
        Some(Keyword::Expect(code)) => alternative.expectations.extend(expectation(parser, code)),
        Some(_) => return false,
        None => parser.skip_unknown_directive(),
    }
    true
}

fn just_after(span: Span) -> Span {
    Span(TextRange::empty(span.0.end()))
}
