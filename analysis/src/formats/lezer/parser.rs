//! Moving through the lexemes of one item, and noting what each is.

use text_size::{TextRange, TextSize};

use super::expr::{Place, Word};
use super::lexer::{Kind, Lexeme, lexeme};
use crate::code::Code;
use crate::syntax::{Problem, Span, Token, TokenKind};

pub struct Parser<'a> {
    text: &'a str,
    /// Where the last token ends.
    pub end: usize,
    next: Option<Lexeme<'a>>,
    pub tokens: Vec<Token>,
    /// Only the first, since the others mostly follow from it.
    pub problem: Option<Problem>,
    /// Whether it goes on after a problem. If not, it sees only the end from there on.
    recovers: bool,
    pub seen: usize,
    pub depth: usize,
}

pub fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end.max(start) as u32))
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, recovers: bool) -> Self {
        Self {
            text,
            end: 0,
            next: None,
            tokens: Vec::new(),
            problem: None,
            recovers,
            seen: 0,
            depth: 0,
        }
    }

    fn look(&mut self, start: usize) -> Lexeme<'a> {
        let found = lexeme(self.text, start);
        self.seen = self.seen.max(found.seen);
        found
    }

    /// The next lexeme that is no trivia.
    pub fn peek(&mut self) -> Lexeme<'a> {
        if self.problem.is_some() && !self.recovers {
            return Lexeme { kind: Kind::End, start: self.end, text: "", seen: 0 };
        }
        let mut next = self.next.unwrap_or_else(|| self.look(self.end));
        while next.is_trivia() {
            next = self.look(next.end());
        }
        *self.next.insert(next)
    }

    fn push(&mut self, kind: TokenKind, end: usize) {
        match self.tokens.last_mut() {
            Some(last) if kind == TokenKind::Space && last.kind == kind => {
                last.span = last.span.cover(Span(range(self.end, end)));
            }
            _ => self.tokens.push(Token { kind, span: Span(range(self.end, end)) }),
        }
        self.end = end;
    }

    fn take_trivia(&mut self, end: usize) {
        while self.end < end {
            let trivia = lexeme(self.text, self.end);
            let is_comment = trivia.kind == Kind::Comment;
            self.push(if is_comment { TokenKind::Comment } else { TokenKind::Space }, trivia.end());
        }
    }

    /// Takes the next lexeme as a token of this kind.
    pub fn bump(&mut self, kind: TokenKind) -> Word {
        let next = self.peek();
        self.take_trivia(next.start);
        if next.kind != Kind::End {
            self.push(kind, next.end());
        }
        self.next = None;
        Word { text: next.text.into(), place: Place(range(next.start, next.end())) }
    }

    /// Takes the rest of the line, if that is only trivia.
    pub fn finish_line(&mut self) {
        let mut next = self.look(self.end);
        while matches!(next.kind, Kind::Space | Kind::Comment) {
            next = self.look(next.end());
        }
        if matches!(next.kind, Kind::LineEnd | Kind::End) {
            self.take_trivia(next.end());
        }
    }

    /// From `start` to the end of the last token.
    pub fn since(&self, start: usize) -> TextRange {
        range(start.min(self.end), self.end)
    }

    pub fn at(&mut self, sign: char) -> bool {
        self.peek().kind == Kind::Sign(sign)
    }

    pub fn eat(&mut self, sign: char) -> bool {
        self.at(sign) && {
            self.bump(if sign == '|' { TokenKind::Bar } else { TokenKind::Meta });
            true
        }
    }

    /// Takes a keyword, with or without an `@`.
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.peek().text == word && {
            self.bump(TokenKind::Keyword);
            true
        }
    }

    pub fn expect(&mut self, sign: char) {
        if !self.eat(sign) {
            self.expected(&format!("`{sign}`"));
        }
    }

    pub fn expect_word(&mut self, word: &str) {
        if !self.eat_word(word) {
            self.expected(&format!("`{word}`"));
        }
    }

    /// It is empty if there is none.
    pub fn name(&mut self, kind: TokenKind) -> Word {
        if self.peek().kind == Kind::Name {
            return self.bump(kind);
        }
        self.expected("a name");
        Word { text: Default::default(), place: Place(self.since(self.end)) }
    }

    /// The members up to `close`.
    pub fn list<T>(
        &mut self,
        close: char,
        needs_commas: bool,
        mut member: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        let mut members = Vec::new();
        while !self.eat(close) {
            let before = self.end;
            let is_parted = members.is_empty() || self.eat(',') || !needs_commas;
            if !is_parted || self.peek().kind == Kind::End {
                self.expected(&format!("{}`{close}`", if is_parted { "" } else { "`,` or " }));
                break;
            }
            members.push(member(self));
            if self.end == before {
                self.expected(&format!("`{close}`"));
                break;
            }
        }
        members
    }

    pub fn expected(&mut self, wanted: &str) {
        let next = self.peek();
        let place = range(next.start, next.start + crate::text::line_len(next.text));
        match next.kind {
            Kind::Invalid(complaint) => self.report(Code::Syntax, place, complaint),
            Kind::End => {
                let last = self.tokens.iter().rfind(|token| !token.kind.is_trivia());
                let place = last.map_or(place, |token| token.span.0);
                self.report(Code::Syntax, place, format!("expected {wanted} after this"));
            }
            _ => {
                let found = &self.text[place];
                self.report(Code::Syntax, place, format!("expected {wanted}, but found `{found}`"));
            }
        }
    }

    pub fn report(&mut self, code: Code, place: TextRange, message: impl Into<String>) {
        self.problem.get_or_insert_with(|| Problem {
            code,
            span: Span(place),
            message: message.into(),
        });
    }
}
