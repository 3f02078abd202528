//! The parser for one rule. It keeps its own stack, so deep nesting cannot overflow the real one.

use std::mem;

use text_size::TextRange;

use super::frame::{Frame, Header};
use super::juxtaposition::Juxtaposition;
use super::lexer::{Kind, Lexeme};
use super::notation::Notation;
use super::output::Output;
use super::roles::{Fault, Role, roles};
use super::spelling::{literal_text, name_text};
use crate::code::Code;
use crate::limits::NESTING;
use crate::syntax::{Alternative, Element, ElementKind, Form, Name, Repeat, Rule, Span, TokenKind};

pub fn name(lexeme: &Lexeme) -> Name {
    let (text, form) = match lexeme.kind {
        Kind::Word => (name_text(lexeme.text), Form::Bare),
        Kind::Angled => (name_text(lexeme.text), Form::Angled),
        Kind::Quoted => (literal_text(lexeme.text), Form::Literal),
        Kind::Class => (lexeme.text.into(), Form::Class),
        _ => (lexeme.text.into(), Form::Literal),
    };
    Name { span: lexeme.span(), text, form }
}

pub fn parse(frame: &Frame, header: Header, notation: &Notation, output: &mut Output) -> Rule {
    let mut body = frame.body();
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
            if matches!(role, Role::Open(_) | Role::Close | Role::Postfix(_)) {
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

/// Splits juxtaposed words and joins spaced ones, so that each lexeme is one symbol.
fn regroup<'a>(body: Vec<Lexeme<'a>>, text: &'a str, notation: &Notation) -> Vec<Lexeme<'a>> {
    if notation.juxtaposition.is_none() && !notation.spaced_names {
        return body;
    }
    let mut symbols: Vec<Lexeme> = Vec::with_capacity(body.len());
    for lexeme in body {
        let joins = |last: &&mut Lexeme| {
            notation.spaced_names
                && (last.kind, lexeme.kind, lexeme.starts_line) == (Kind::Word, Kind::Word, false)
                && text[last.end()..lexeme.start as usize].trim().is_empty()
        };
        let is_prec = symbols.last().is_some_and(|last| last.text == "%prec");
        let juxtaposition = notation.juxtaposition.as_ref().filter(|_| !is_prec);
        if let Some(last) = symbols.last_mut().filter(joins) {
            last.text = &text[last.start as usize..lexeme.end()];
        } else if let Some(pieces) = juxtaposition.and_then(|known| split(known, lexeme)) {
            symbols.extend(pieces);
        } else {
            symbols.push(lexeme);
        }
    }
    symbols
}

fn split<'a>(
    juxtaposition: &Juxtaposition,
    word: Lexeme<'a>,
) -> Option<impl Iterator<Item = Lexeme<'a>> + use<'a>> {
    let pieces = juxtaposition.split(word.text).filter(|_| word.kind == Kind::Word)?;
    Some(pieces.into_iter().scan(word, |next, text| {
        let kind = if text == "-" { Kind::Punctuation } else { Kind::Word };
        let piece = Lexeme { kind, text, ..*next };
        *next = Lexeme { start: piece.end() as u32, is_glued: true, starts_line: false, ..piece };
        Some(piece)
    }))
}

fn token_kind(role: Role) -> TokenKind {
    match role {
        Role::Symbol => TokenKind::Symbol,
        Role::Empty => TokenKind::Empty,
        Role::Bar => TokenKind::Bar,
        Role::Open(_) | Role::Close | Role::Postfix(_) | Role::Comma => TokenKind::Meta,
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
        Fault::Exception => "an exception (`A - B`) is not context-free; \
            list what is allowed, or name it as a terminal"
            .to_owned(),
        Fault::Count => {
            "a count (`3 * x`, `x{3}`) is not supported; write the symbol out".to_owned()
        }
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

/// The alternatives of the rule, or of a group that is still open.
struct Level {
    opening: Span,
    repeat: Repeat,
    done: Vec<Alternative>,
    current: Alternative,
    /// How deep groups nest in the last element, and in any.
    last_height: usize,
    height: usize,
}

impl Level {
    fn new(opening: Span, repeat: Repeat) -> Self {
        let current = alternative_after(opening);
        Self { opening, repeat, done: Vec::new(), current, last_height: 0, height: 0 }
    }

    fn extend(&mut self, span: Span) {
        let so_far = self.current.span;
        self.current.span = if so_far.0.is_empty() { span } else { so_far.cover(span) };
    }

    fn push(&mut self, span: Span, kind: ElementKind, height: usize) -> Result<(), Span> {
        if height > NESTING {
            return Err(span);
        }
        self.extend(span);
        self.current.elements.push(Element { span, kind });
        self.last_height = height;
        self.height = self.height.max(height);
        Ok(())
    }

    fn next_alternative(&mut self, bar: Span) {
        let mut finished = mem::replace(&mut self.current, alternative_after(bar));
        finished.elements.shrink_to_fit();
        self.done.push(finished);
    }

    fn finish(mut self) -> Vec<Alternative> {
        self.next_alternative(self.opening);
        self.done.shrink_to_fit();
        self.done
    }

    fn repeat_last(&mut self, repeat: Repeat, operator: Span, text: &str) -> Result<(), Span> {
        let is_operand = |last: &mut Element| last.span.0.end() == self.current.span.0.end();
        // Repeating `ε` changes nothing.
        let Some(operand) = self.current.elements.pop_if(is_operand) else {
            self.extend(operator);
            return Ok(());
        };
        let span = operand.span.cover(operator);
        // Those who write `{ x }+` mean the braces only as a group.
        let is_braced = text[operand.span.0].ends_with('}') && repeat != Repeat::Optional;
        match operand.kind {
            ElementKind::Group(inner, alternatives) if inner == Repeat::Once || is_braced => {
                self.push(span, ElementKind::Group(repeat, alternatives), self.last_height)
            }
            _ => {
                let only = Alternative {
                    span: operand.span,
                    elements: vec![operand],
                    ..Default::default()
                };
                self.push(span, ElementKind::Group(repeat, vec![only]), self.last_height + 1)
            }
        }
    }
}

fn alternative_after(span: Span) -> Alternative {
    Alternative { span: Span(TextRange::empty(span.0.end())), ..Alternative::default() }
}

struct Builder {
    level: Level,
    outer: Vec<Level>,
    is_bar_less: bool,
    is_one_of: bool,
}

impl Builder {
    fn new(header: Header, notation: &Notation) -> Self {
        Self {
            level: Level::new(header.operator.span(), Repeat::Once),
            outer: Vec::new(),
            is_bar_less: header.is_bar_less(notation),
            is_one_of: header.is_one_of,
        }
    }

    /// Fails with the place where the nesting gets too deep.
    fn build(
        mut self,
        body: &[Lexeme],
        roles: &[Role],
        output: &mut Output,
    ) -> Result<Vec<Alternative>, Span> {
        let mut lexemes = body.iter().zip(roles.iter().copied()).peekable();
        while let Some((lexeme, role)) = lexemes.next() {
            let span = lexeme.span();
            let is_new_line = self.is_bar_less && lexeme.starts_line && self.outer.is_empty();
            if (is_new_line || self.is_one_of)
                && role != Role::Bar
                && !self.level.current.span.0.is_empty()
            {
                self.level.next_alternative(span);
            }
            match role {
                Role::Symbol => self.level.push(span, ElementKind::Symbol(name(lexeme)), 0)?,
                Role::Empty | Role::Comma | Role::Error(_) => self.level.extend(span),
                Role::Bar => self.level.next_alternative(span),
                Role::Open(_) if self.outer.len() == NESTING => return Err(span),
                Role::Open(repeat) => {
                    self.outer.push(mem::replace(&mut self.level, Level::new(span, repeat)))
                }
                Role::Close => self.close(span)?,
                Role::Postfix(repeat) => self.level.repeat_last(repeat, span, output.text)?,
                Role::Prec => {
                    let symbol = lexemes.next_if(|(_, role)| *role == Role::Symbol);
                    self.prec(span, symbol.map(|(lexeme, _)| name(lexeme)), output);
                }
            }
        }
        Ok(self.level.finish())
    }

    fn close(&mut self, closing: Span) -> Result<(), Span> {
        let Some(outer) = self.outer.pop() else { return Ok(()) };
        let group = mem::replace(&mut self.level, outer);
        let (span, height) = (group.opening.cover(closing), group.height + 1);
        self.level.push(span, ElementKind::Group(group.repeat, group.finish()), height)
    }

    fn prec(&mut self, keyword: Span, symbol: Option<Name>, output: &mut Output) {
        self.level.extend(symbol.as_ref().map_or(keyword, |symbol| keyword.cover(symbol.span)));
        if symbol.is_none() {
            output.error(Code::Syntax, keyword, "`%prec` needs a terminal after it".into());
        } else if self.level.current.prec.is_some() {
            output.error(Code::Syntax, keyword, "an alternative can have only one `%prec`".into());
        } else {
            self.level.current.prec = symbol;
        }
    }
}
