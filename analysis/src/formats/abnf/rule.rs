//! The parser for one rule.

use text_size::TextRange;

use super::lexer::{Kind, Lexeme};
use super::list::list;
use super::values;
use crate::code::Code;
use crate::limits::NESTING;
use crate::syntax::{
    Alternative, Element, ElementKind, Form, Item, ItemKind, Name, Problem, Repeat, Rule, Span,
    Token, TokenKind,
};

/// `lexemes` start with a name and an operator, and hold no comments.
pub fn parse(lexemes: &[Lexeme], item: &mut Item) {
    let [head, operator, rest @ ..] = lexemes else { return };
    let mut parser = Parser { rest, item, depth: 0, is_in_list: false };
    parser.token(TokenKind::Symbol, head.span);
    parser.token(TokenKind::Operator, operator.span);
    let alternatives = parser.alternation(operator.span);
    let span = head.span.cover(rest.last().unwrap_or(operator).span);
    let (head, operator) = (name(head), operator.span);
    item.kind = ItemKind::Rule(Rule { span, head, operator, alternatives, terminator: None });
}

fn name(lexeme: &Lexeme) -> Name {
    Name::new(lexeme.span, lexeme.text.to_lowercase(), Form::Bare)
}

struct Parser<'a> {
    rest: &'a [Lexeme<'a>],
    item: &'a mut Item,
    depth: usize,
    is_in_list: bool,
}

impl<'a> Parser<'a> {
    fn token(&mut self, kind: TokenKind, span: Span) {
        self.item.tokens.push(Token { kind, span });
    }

    /// Only the first error is kept, since the others tend to follow from it.
    fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        if self.item.problems.is_empty() {
            self.item.problems.push(Problem { code, span, message: message.into() });
        }
    }

    fn take_if(&mut self, wanted: impl Fn(Kind) -> bool) -> Option<Lexeme<'a>> {
        let (&first, rest) = self.rest.split_first().filter(|(first, _)| wanted(first.kind))?;
        self.rest = rest;
        Some(first)
    }

    /// `before` is the operator or the bracket that it follows.
    fn alternation(&mut self, mut before: Span) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        loop {
            alternatives.push(self.concatenation(before));
            let Some(bar) = self.take_if(|kind| kind == Kind::Bar) else { return alternatives };
            self.token(TokenKind::Bar, bar.span);
            before = bar.span;
        }
    }

    fn concatenation(&mut self, before: Span) -> Alternative {
        let (mut elements, start) = (Vec::new(), self.rest);
        while let Some(first) = self.take_operand() {
            elements.extend(self.repetition(first));
        }
        let taken = &start[..start.len() - self.rest.len()];
        let span = taken.iter().map(|it| it.span).reduce(Span::cover).unwrap_or_else(|| {
            self.error(
                Code::Syntax,
                before,
                "something must follow this; write `\"\"` for nothing",
            );
            Span(TextRange::empty(before.0.end()))
        });
        Alternative { span, elements, ..Alternative::default() }
    }

    fn take_operand(&mut self) -> Option<Lexeme<'a>> {
        let is_in_group = self.depth > 0;
        self.take_if(|kind| kind != Kind::Bar && !(kind == Kind::Close && is_in_group))
    }

    fn repetition(&mut self, first: Lexeme<'a>) -> Option<Element> {
        if first.kind != Kind::Repeat {
            return self.element(first);
        }
        self.token(TokenKind::Meta, first.span);
        let touches = self.rest.first().is_some_and(|it| it.span.0.start() == first.span.0.end());
        let Some(next) = touches.then(|| self.take_operand()).flatten() else {
            let message = "a repetition goes right before what it repeats, as in `1*DIGIT`";
            self.error(Code::Syntax, first.span, message);
            return None;
        };
        let is_list = first.text.contains('#');
        // Each list holds its element twice, so nested ones would grow exponentially.
        if is_list && self.is_in_list {
            self.error(Code::Limit, first.span, "a list within a list needs a rule of its own");
            return self.element(next);
        }
        let was_in_list = self.is_in_list;
        self.is_in_list |= is_list;
        let operand = self.element(next);
        self.is_in_list = was_in_list;
        let operand = operand?;
        let span = first.span.cover(operand.span);
        let (least, most) = first.text.split_once(['*', '#']).unwrap_or((first.text, first.text));
        let number =
            |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX));
        let repeat = match (number(least).unwrap_or(0), number(most)) {
            (least, Some(most)) if most < least => {
                self.error(Code::Syntax, first.span, "this count ends before it starts");
                return Some(operand);
            }
            (least, most) if is_list && most != Some(0) => {
                return Some(list(operand, span, least, most));
            }
            (0, None) => Repeat::ZeroOrMore,
            (1, None) => Repeat::OneOrMore,
            (0, Some(1)) => Repeat::Optional,
            (least, most) => {
                return Some(Element {
                    span,
                    kind: ElementKind::Count(Box::new(operand), least, most),
                });
            }
        };
        let group = match operand.kind {
            ElementKind::Group(Repeat::Once, group) => group,
            _ => vec![Alternative {
                span: operand.span,
                elements: vec![operand],
                ..Alternative::default()
            }],
        };
        Some(Element { span, kind: ElementKind::Group(repeat, group) })
    }

    fn element(&mut self, lexeme: Lexeme<'a>) -> Option<Element> {
        let Lexeme { text, span, .. } = lexeme;
        let read = match lexeme.kind {
            Kind::Open => return self.group(lexeme),
            Kind::Name => Ok(Some(ElementKind::Symbol(name(&lexeme)))),
            Kind::Prose if matches!(text, "<empty>" | "<epsilon>") => Ok(None),
            Kind::Prose => {
                let words = text[1..text.len() - 1].trim().to_lowercase();
                Ok(Some(ElementKind::Symbol(Name::new(span, words, Form::Described))))
            }
            Kind::String => Ok(values::string(text, span)),
            Kind::Number => values::number(text, span).map(Some).ok_or_else(|| {
                format!("`{text}` is no character, such as `%x41`, `%d48-57` or `%x0D.0A`")
            }),
            Kind::Unclosed => Err("this is not closed on its line".to_owned()),
            Kind::Close => Err(format!("this `{text}` closes nothing")),
            Kind::Operator => Err("a rule starts on a line of its own".to_owned()),
            _ => Err(format!(
                "`{}` has no meaning in ABNF; quote it if it is text",
                text.escape_debug()
            )),
        };
        let token = match &read {
            Ok(Some(ElementKind::Symbol(_))) => TokenKind::Symbol,
            Ok(Some(_)) => TokenKind::Text,
            Ok(None) => TokenKind::Empty,
            Err(_) => TokenKind::Error,
        };
        self.token(token, span);
        let kind = read.map_err(|message| self.error(Code::Syntax, span, message)).ok()??;
        Some(Element { span, kind })
    }

    fn group(&mut self, open: Lexeme<'a>) -> Option<Element> {
        // A repetition or a count adds levels of its own to each group.
        let deepest = NESTING / 4;
        if self.depth == deepest {
            self.token(TokenKind::Error, open.span);
            self.error(
                Code::Limit,
                open.span,
                format!("groups are nested more than {deepest} deep"),
            );
            return None;
        }
        self.token(TokenKind::Meta, open.span);
        self.depth += 1;
        let group = self.alternation(open.span);
        self.depth -= 1;
        let (repeat, closer) =
            if open.text == "(" { (Repeat::Once, ")") } else { (Repeat::Optional, "]") };
        let close = self.take_if(|kind| kind == Kind::Close);
        close.inspect(|close| self.token(TokenKind::Meta, close.span));
        if close.is_none_or(|close| close.text != closer) {
            self.error(Code::Syntax, open.span, format!("this `{}` is never closed", open.text));
        }
        let end = close.map(|it| it.span).or(group.last().map(|it| it.span));
        Some(Element {
            span: open.span.cover(end.unwrap_or(open.span)),
            kind: ElementKind::Group(repeat, group),
        })
    }
}
