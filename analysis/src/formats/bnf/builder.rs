//! From a rule's symbols and operators to its alternatives.
//!
//! It keeps its own stack, so deep nesting cannot overflow the real one.

use std::mem;

use text_size::TextRange;

use super::class::characters;
use super::frame::Header;
use super::lexer::Lexeme;
use super::notation::Notation;
use super::output::Output;
use super::roles::Role;
use super::symbols::{name, used_name};
use crate::code::Code;
use crate::limits::NESTING;
use crate::syntax::{Alternative, Element, ElementKind, Name, Repeat, Span};

/// The alternatives of the rule, or of a group that is still open.
struct Level {
    opening: Span,
    repeat: Repeat,
    done: Vec<Alternative>,
    current: Alternative,
    /// How deep groups nest in the last element, and in any.
    last_height: usize,
    height: usize,
    /// The `3 *` before the operand that is being read, and the index that this will have.
    times: Option<(Span, u32, usize)>,
    /// The index that the right side of an exception will have.
    excepted: Option<usize>,
    left_height: usize,
}

impl Level {
    fn new(opening: Span, repeat: Repeat) -> Self {
        let current = alternative_after(opening);
        Self {
            opening,
            repeat,
            done: Vec::new(),
            current,
            last_height: 0,
            height: 0,
            times: None,
            excepted: None,
            left_height: 0,
        }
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

    /// Applies the operators that wait for the last element, once no postfix operator can follow it.
    fn end_operand(&mut self) -> Result<(), Span> {
        let last = self.current.elements.len().wrapping_sub(1);
        if let Some((span, times, _)) = self.times.take_if(|(.., index)| *index == last) {
            self.count_last(span, times, Some(times))?;
        }
        if self.excepted.take_if(|index| *index == last).is_some()
            && last > 0
            && let (Some(right), Some(left)) =
                (self.current.elements.pop(), self.current.elements.pop())
        {
            let span = left.span.cover(right.span);
            let height = self.left_height.max(self.last_height) + 1;
            self.push(span, ElementKind::Except(Box::new([left, right])), height)?;
        }
        Ok(())
    }

    fn count_last(&mut self, count: Span, least: u32, most: Option<u32>) -> Result<(), Span> {
        let Some(operand) = self.current.elements.pop() else { return Ok(()) };
        let span = operand.span.cover(count);
        self.push(span, ElementKind::Count(Box::new(operand), least, most), self.last_height + 2)
    }

    fn next_alternative(&mut self, bar: Span) {
        (self.times, self.excepted) = (None, None);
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

pub struct Builder<'a> {
    notation: &'a Notation,
    level: Level,
    outer: Vec<Level>,
    is_bar_less: bool,
    is_one_of: bool,
}

impl<'a> Builder<'a> {
    pub fn new(header: Header, notation: &'a Notation) -> Self {
        Self {
            notation,
            level: Level::new(header.operator.span(), Repeat::Once),
            outer: Vec::new(),
            is_bar_less: header.is_bar_less(notation),
            is_one_of: header.is_one_of,
        }
    }

    /// Fails with the place where the nesting gets too deep.
    pub fn build(
        mut self,
        body: &[Lexeme],
        roles: &[Role],
        output: &mut Output,
    ) -> Result<Vec<Alternative>, Span> {
        let mut lexemes = body.iter().zip(roles.iter().copied()).peekable();
        while let Some((lexeme, role)) = lexemes.next() {
            let span = lexeme.span();
            if !matches!(role, Role::Postfix(_) | Role::Count(..)) {
                self.level.end_operand()?;
            }
            let is_new_line = self.is_bar_less && lexeme.starts_line && self.outer.is_empty();
            if (is_new_line || self.is_one_of)
                && role != Role::Bar
                && !self.level.current.span.0.is_empty()
            {
                self.level.next_alternative(span);
            }
            match role {
                Role::Symbol => self.level.push(
                    span,
                    ElementKind::Symbol(used_name(lexeme, self.notation)),
                    0,
                )?,
                Role::Empty | Role::Comma | Role::Error(_) => self.level.extend(span),
                Role::Bar => self.level.next_alternative(span),
                Role::Open(_) if self.outer.len() == NESTING => return Err(span),
                Role::Open(repeat) => {
                    self.outer.push(mem::replace(&mut self.level, Level::new(span, repeat)))
                }
                Role::Close => self.close(span)?,
                Role::Postfix(repeat) => self.level.repeat_last(repeat, span, output.text)?,
                Role::Count(least, most) => {
                    let closing =
                        lexemes.find(|(it, _)| it.text == "}").map_or(span, |(it, _)| it.span());
                    self.level.count_last(closing, least, most)?;
                }
                Role::Times(times) => {
                    self.level.extend(span);
                    self.level.times = Some((span, times, self.level.current.elements.len()));
                }
                Role::Except => {
                    self.level.excepted = Some(self.level.current.elements.len());
                    self.level.left_height = self.level.last_height;
                }
                Role::Complement => {
                    let any = Name::class(span, lexeme.text, characters("."));
                    self.level.push(span, ElementKind::Symbol(any), 0)?;
                    self.level.excepted = Some(self.level.current.elements.len());
                    self.level.left_height = 0;
                }
                Role::Prec => {
                    let symbol = lexemes.next_if(|(_, role)| *role == Role::Symbol);
                    self.prec(span, symbol.map(|(lexeme, _)| name(lexeme)), output);
                }
            }
        }
        self.level.end_operand()?;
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
