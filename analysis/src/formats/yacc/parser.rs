//! A cursor over the lexemes of one item, which gathers its tokens and problems.

use text_size::{TextRange, TextSize};

use super::code::{CodeScanner, line_end};
use super::lexer::{Kind, Lexer, Scanned, Section, Unclosed, indentation};
use super::literal;
use crate::code::Code;
use crate::syntax::{Form, Item, ItemKind, Name, Problem, Span, Token, TokenKind};

pub struct Parser<'a> {
    text: &'a str,
    pub section: Section,
    lexer: Lexer<'a>,
    next: Scanned,
    /// All that comes before `next`.
    tokens: Vec<Token>,
    /// How many of `tokens` there are up to the last lexeme that was taken.
    taken: usize,
    problems: Vec<Problem>,
    has_error: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, section: Section, scanner: &'a CodeScanner) -> Self {
        let mut lexer = Lexer::new(text, section, scanner);
        let mut tokens = Vec::with_capacity(256);
        let start = take_trivia(&mut lexer, 0, &mut tokens);
        lexer.margin = indentation(text, start);
        let next = lexer.lexeme(start);
        Self {
            text,
            section,
            lexer,
            next,
            tokens,
            taken: 0,
            problems: Vec::new(),
            has_error: false,
        }
    }

    pub fn peek(&self) -> Kind {
        self.next.kind
    }

    pub fn text(&self) -> &'a str {
        &self.text[self.next.start..self.next.end]
    }

    pub fn span(&self) -> Span {
        span(self.next.start, self.next.end)
    }

    /// The span of the last lexeme that was taken.
    pub fn last(&self) -> Span {
        self.tokens[..self.taken].last().map_or(Span::default(), |token| token.span)
    }

    /// Whether the next lexeme can only start an item.
    pub fn at_item(&self) -> bool {
        use Kind::*;
        matches!(self.peek(), Head | Directive | Prologue | Separator | End)
    }

    pub fn bump(&mut self, kind: TokenKind) -> Span {
        let taken = self.span();
        if let Some(Unclosed { at, opening, closing }) = self.next.unclosed {
            let message = format!("this `{opening}` has no closing `{closing}`");
            self.error(span(at, at + opening.len()), message);
        }
        self.tokens.push(Token { kind, span: taken });
        self.taken = self.tokens.len();
        let start = take_trivia(&mut self.lexer, self.next.end, &mut self.tokens);
        self.next = self.lexer.lexeme(start);
        taken
    }

    pub fn eat(&mut self, expected: Kind, kind: TokenKind) -> Option<Span> {
        (self.peek() == expected).then(|| self.bump(kind))
    }

    /// Takes the next lexeme as an error.
    pub fn reject(&mut self, expected: &str) {
        let (found, text) = (self.peek(), self.text());
        let kind = match found {
            Kind::Code => TokenKind::Code,
            _ if text.starts_with("/*") => TokenKind::Comment,
            _ => TokenKind::Error,
        };
        let place = self.bump(kind);
        if !self.has_error {
            let found = match found {
                Kind::Code => "code in braces".into(),
                _ => format!("`{}`", excerpt(text)),
            };
            self.error(place, format!("expected {expected}, found {found}"));
        }
    }

    /// Takes the symbol that comes next, if one does.
    pub fn name(&mut self) -> Option<Name> {
        let (form, before, after) = match self.peek() {
            Kind::Identifier => return Some(self.identifier()),
            Kind::Character => (Form::Character, 1, 1),
            Kind::String => (Form::String, 1, 1),
            Kind::Translatable => (Form::String, 3, 2),
            _ => return None,
        };
        let inner = &self.text[self.next.start + before..self.next.end - after];
        let span = self.bump(TokenKind::Symbol);
        let text = literal::unescape(inner).unwrap_or_else(|| {
            self.error(span, "this literal has an invalid `\\` escape");
            inner.into()
        });
        if form == Form::Character && text.chars().count() != 1 {
            self.error(
                span,
                "single quotes hold exactly one character; use double quotes for more",
            );
        }
        Some(Name::new(span, text, form))
    }

    pub fn identifier(&mut self) -> Name {
        let text = self.text();
        Name::new(self.bump(TokenKind::Symbol), text, Form::Bare)
    }

    /// Takes the number that must follow the last lexeme.
    pub fn number(&mut self) -> Option<usize> {
        let (text, before) = (self.text(), self.last());
        let Some(place) = self.eat(Kind::Number, TokenKind::Argument) else {
            self.missing(before, "a number");
            return None;
        };
        let value = literal::number(text);
        if value.is_none() {
            self.error(place, "this is neither a number nor a name, which starts with a letter");
        }
        value
    }

    pub fn missing(&mut self, after: Span, what: &str) {
        // An opening that is never closed is the cause, and reports itself.
        if self.next.unclosed.is_none() || self.at_item() {
            self.error(after, format!("expected {what} after `{}`", excerpt(&self.text[after.0])));
        }
    }

    /// Only an item's first error is kept, since the others tend to follow from it.
    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        if !std::mem::replace(&mut self.has_error, true) {
            self.problems.push(Problem { code: Code::Syntax, span, message: message.into() });
        }
    }

    pub fn has_error(&self) -> bool {
        self.has_error
    }

    pub fn skip_unknown_directive(&mut self) {
        let message = format!("`{}` is not a directive of Bison 3.8, and is skipped", self.text());
        let span = self.bump(TokenKind::Keyword);
        self.problems.push(Problem { code: Code::Notation, span, message });
    }

    pub fn finish(mut self, kind: ItemKind, next: Section) -> Item {
        let end = self.end_of_last_line();
        self.tokens.retain_mut(|token| {
            let start = usize::from(token.span.0.start());
            if start < end && end < usize::from(token.span.0.end()) {
                token.span = span(start, end);
            }
            start < end
        });
        self.tokens.shrink_to_fit();
        Item {
            len: size(end),
            lookahead: size(self.lexer.seen - end),
            next_mode: next as u8,
            own: Default::default(),
            kind,
            tokens: self.tokens,
            problems: self.problems,
        }
    }

    /// An item takes the rest of its last line, unless another item starts there.
    fn end_of_last_line(&self) -> usize {
        if self.taken == 0 {
            return self.next.start;
        }
        let spaces =
            self.tokens[self.taken..].iter().filter(|token| token.kind == TokenKind::Space);
        for space in spaces {
            let up_to_its_end = &self.text.as_bytes()[..space.span.0.end().into()];
            let at = line_end(up_to_its_end, space.span.0.start().into());
            match up_to_its_end[at..] {
                [] => {}
                [b'\r', b'\n', ..] => return at + 2,
                _ => return at + 1,
            }
        }
        if self.peek() == Kind::End { self.next.start } else { self.last().0.end().into() }
    }
}

/// All that follows the second `%%`.
pub fn epilogue(text: &str) -> Item {
    Item {
        len: size(text.len()),
        lookahead: size(1),
        next_mode: Section::Epilogue as u8,
        own: Default::default(),
        kind: ItemKind::Other,
        tokens: vec![Token { kind: TokenKind::Code, span: span(0, text.len()) }],
        problems: Vec::new(),
    }
}

fn take_trivia(lexer: &mut Lexer, mut at: usize, tokens: &mut Vec<Token>) -> usize {
    while let Some((kind, end)) = lexer.trivia(at) {
        tokens.push(Token { kind, span: span(at, end) });
        at = end;
    }
    at
}

/// Enough of a lexeme to know it by.
fn excerpt(text: &str) -> String {
    text.chars().take_while(|it| !matches!(it, '\n' | '\r')).take(40).collect()
}

fn size(offset: usize) -> TextSize {
    TextSize::new(offset as u32)
}

fn span(start: usize, end: usize) -> Span {
    Span(TextRange::new(size(start), size(end)))
}
