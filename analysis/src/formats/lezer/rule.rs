//! Reading rules and their expressions.

use std::ops::Range;

use text_size::TextRange;

use super::expr::{Expr, ExprKind, Marker, Place, Prop, PropPart, Rule, Word};
use super::lexer::Kind;
use super::literal::{self, Text};
use super::parser::{Parser, range};
use crate::code::Code;
use crate::limits;
use crate::syntax::{Repeat, TokenKind};

pub const CLASSES: [&str; 6] =
    ["@asciiLetter", "@asciiLowercase", "@asciiUppercase", "@digit", "@whitespace", "@eof"];

fn class(name: &str) -> Option<ExprKind> {
    CLASSES.into_iter().map(|it| &it[1..]).find(|&it| it == name).map(ExprKind::Class)
}

impl Parser<'_> {
    pub fn rule(&mut self) -> Rule {
        let (name, props) = (self.name(TokenKind::Symbol), self.props());
        let parameters = match self.eat('<') {
            true => self.list('>', true, |this| this.name(TokenKind::Symbol)),
            false => Vec::new(),
        };
        Rule { name, props, parameters, body: self.braced() }
    }

    pub fn braced(&mut self) -> Expr {
        self.expect('{');
        let body = self.choice();
        self.expect('}');
        body
    }

    pub fn props(&mut self) -> Vec<Prop> {
        if self.eat('[') { self.list(']', true, Self::prop) } else { Vec::new() }
    }

    fn prop(&mut self) -> Prop {
        let name = match self.peek().kind {
            Kind::Keyword => self.bump(TokenKind::Keyword),
            _ => self.name(TokenKind::Argument),
        };
        let has_value = self.eat('=');
        Prop { name, value: std::iter::from_fn(|| has_value.then(|| self.prop_part())?).collect() }
    }

    fn prop_part(&mut self) -> Option<PropPart> {
        let (word, is_parameter) = match self.peek().kind {
            Kind::Name | Kind::Sign('.') => (self.bump(TokenKind::Argument), false),
            Kind::String => {
                let (text, place) = self.string(TokenKind::Text);
                (Word { text: String::from_utf16_lossy(&text).into(), place: Place(place) }, false)
            }
            _ if self.eat('{') => {
                let name = self.name(TokenKind::Symbol);
                self.expect('}');
                (name, true)
            }
            _ => return None,
        };
        Some(PropPart { word, is_parameter })
    }

    /// The next lexeme must be a string.
    pub fn string(&mut self, kind: TokenKind) -> (Text, TextRange) {
        let Word { text, place } = self.bump(kind);
        (self.or_report(literal::string(&text), place.0), place.0)
    }

    fn or_report<T: Default>(&mut self, read: Result<T, String>, place: TextRange) -> T {
        read.unwrap_or_else(|message| {
            self.report(Code::Syntax, place, message);
            T::default()
        })
    }

    /// An expression that is nested too deep loses its parts.
    fn expr(&mut self, kind: ExprKind, parts: Vec<Expr>, start: usize) -> Expr {
        let expr = Expr::new(kind, parts, self.since(start));
        if expr.depth > limits::NESTING { self.too_deep(expr.place.0) } else { expr }
    }

    fn too_deep(&mut self, place: TextRange) -> Expr {
        let message = format!("this is nested past the limit of {} levels", limits::NESTING);
        self.report(Code::Limit, place, message);
        Expr::empty(place)
    }

    fn choice(&mut self) -> Expr {
        let Range { start, end } = self.next_range();
        if self.depth >= limits::NESTING {
            return self.too_deep(range(start, end));
        }
        self.depth += 1;
        let (mut sides, mut blank) = (Vec::new(), None);
        loop {
            let bar = range(self.end.saturating_sub(1), self.end);
            let (side, is_blank) = self.sequence();
            let is_last = !self.eat('|');
            if is_blank && !(is_last && sides.is_empty()) {
                blank.get_or_insert(if is_last { bar } else { range(self.end - 1, self.end) });
            } else {
                sides.push(side);
            }
            if is_last {
                break;
            }
        }
        self.depth -= 1;
        if let Some(bar) = blank {
            let message =
                "an alternative beside this `|` is blank; write `()` if it is to be empty";
            self.report(Code::Syntax, bar, message);
        }
        match <[Expr; 1]>::try_from(sides) {
            Ok([only]) => only,
            Err(sides) => self.expr(ExprKind::Choice, sides, start),
        }
    }

    fn next_range(&mut self) -> Range<usize> {
        self.peek().start..self.peek().end()
    }

    /// Also whether it has no element.
    fn sequence(&mut self) -> (Expr, bool) {
        let start = self.peek().start;
        let (mut parts, mut markers, mut here) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            match self.peek().kind {
                Kind::End | Kind::Sign('}' | ')' | '|' | '{' | ',' | '>') => break,
                Kind::Sign(sign @ ('!' | '~')) => {
                    self.eat(sign);
                    here.push(Marker { name: self.name(TokenKind::Symbol), is_fork: sign == '~' });
                }
                _ => {
                    let Some(element) = self.element() else {
                        self.bump(TokenKind::Error);
                        continue;
                    };
                    markers.push(std::mem::take(&mut here));
                    parts.push(element);
                }
            }
        }
        markers.push(here);
        let is_blank = parts.is_empty();
        match parts.pop_if(|_| matches!(&markers[..], [a, b] if a.is_empty() && b.is_empty())) {
            Some(only) => (only, false),
            None => (self.expr(ExprKind::Sequence(markers), parts, start), is_blank),
        }
    }

    fn element(&mut self) -> Option<Expr> {
        let (start, mut expr) = (self.peek().start, self.atom()?);
        loop {
            let repeat = match self.peek().kind {
                Kind::Sign('?') => Repeat::Optional,
                Kind::Sign('*') => Repeat::ZeroOrMore,
                Kind::Sign('+') => Repeat::OneOrMore,
                _ => return Some(expr),
            };
            self.bump(TokenKind::Meta);
            expr = self.expr(ExprKind::Repeat(repeat), vec![expr], start);
        }
    }

    /// `None` if nothing was taken, and then there is a problem.
    pub fn atom(&mut self) -> Option<Expr> {
        let next = self.peek();
        let (kind, parts) = match next.kind {
            Kind::Sign('(') => {
                self.eat('(');
                let inner = self.choice();
                self.expect(')');
                // Its parentheses are its own, unless it is one word that hover and rename look for.
                let is_word = !matches!(inner.kind, ExprKind::Choice | ExprKind::Sequence(_));
                let place = if is_word { inner.place } else { Place(self.since(next.start)) };
                return Some(Expr { place, ..inner });
            }
            Kind::String if next.text.len() == 2 => {
                return Some(Expr::empty(self.bump(TokenKind::Empty).place.0));
            }
            Kind::String => (ExprKind::Literal(self.string(TokenKind::Symbol).0), Vec::new()),
            Kind::Set => {
                let place = self.bump(TokenKind::Pattern).place.0;
                let ranges = self.or_report(literal::set(next.text), place);
                (ExprKind::Set { ranges, is_inverted: next.text.starts_with('!') }, Vec::new())
            }
            Kind::Keyword if matches!(next.text, "@specialize" | "@extend") => self.specialize(),
            Kind::Sign('[') => self
                .inline(Word { text: "_anon".into(), place: Place(range(next.start, next.end())) }),
            _ if self.eat_word("_") => (ExprKind::Any, Vec::new()),
            Kind::Name => self.named(),
            _ => {
                let Some(class) = next.text.strip_prefix('@').and_then(class) else {
                    self.expected("a name, a string or `(`");
                    return None;
                };
                self.bump(TokenKind::Keyword);
                (class, Vec::new())
            }
        };
        Some(self.expr(kind, parts, next.start))
    }

    fn named(&mut self) -> (ExprKind, Vec<Expr>) {
        let name = self.bump(TokenKind::Symbol);
        if self.at('[') || self.at('{') {
            return self.inline(name);
        }
        // Lezer drops any other dot after a name.
        if self.eat('.')
            && name.text == "std"
            && let Some(class) = class(self.peek().text)
        {
            self.bump(TokenKind::Keyword);
            return (class, Vec::new());
        }
        let arguments = if self.eat('<') { self.list('>', true, Self::choice) } else { Vec::new() };
        (ExprKind::Name(name), arguments)
    }

    fn inline(&mut self, name: Word) -> (ExprKind, Vec<Expr>) {
        let props = self.props();
        if self.at('<') {
            let Range { start, end } = self.next_range();
            self.report(Code::Syntax, range(start, end), "an inline rule cannot have parameters");
        }
        (ExprKind::Inline(name, props), vec![self.braced()])
    }

    fn specialize(&mut self) -> (ExprKind, Vec<Expr>) {
        let extends = self.bump(TokenKind::Keyword).text == "@extend";
        let props = self.props();
        self.expect('<');
        let token = self.choice();
        if !self.at(',') && !matches!(token.kind, ExprKind::Literal(_)) {
            self.expected("`,` and the text of the keyword");
        }
        let text = if self.eat(',') { self.choice() } else { token.clone() };
        self.expect('>');
        (ExprKind::Specialize { props, extends }, vec![token, text])
    }
}
