//! The lexemes of a Lezer grammar.

use crate::text::{BYTE_ORDER_MARK, is_line_end, line_len, run_len};

/// A string or a set may span lines. Past so many, it is taken to be unclosed.
const MOST_LINES: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Space,
    LineEnd,
    Comment,
    Name,
    /// `@name`
    Keyword,
    String,
    /// `$[…]` or `![…]`
    Set,
    Sign(char),
    Invalid(&'static str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
    /// Nothing from here on was looked at.
    pub seen: usize,
}

impl Lexeme<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_trivia(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::LineEnd | Kind::Comment)
    }
}

pub fn is_in_name(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || matches!(c, '_' | '-')
}

fn is_space(c: char) -> bool {
    (c.is_whitespace() && !is_line_end(c)) || c == BYTE_ORDER_MARK
}

pub fn lexeme(text: &str, start: usize) -> Lexeme<'_> {
    let rest = &text[start..];
    let mut seen = 0;
    let mut closed = |open: usize, close: char, kind, complaint| match closing(&rest[open..], close)
    {
        Ok(len) => (kind, open + len),
        Err(len) => {
            seen = open + len;
            (Kind::Invalid(complaint), line_len(rest))
        }
    };
    let mut chars = rest.chars();
    let (kind, len) = match (chars.next(), chars.next()) {
        (None, _) => (Kind::End, 0),
        (Some('\r'), Some('\n')) => (Kind::LineEnd, 2),
        (Some('\r' | '\n'), _) => (Kind::LineEnd, 1),
        (Some('/'), Some('/')) => (Kind::Comment, line_len(rest)),
        (Some('/'), Some('*')) => match rest[2..].find("*/") {
            Some(len) => (Kind::Comment, len + 4),
            None => (Kind::Invalid("this comment is never closed"), rest.len()),
        },
        (Some(quote @ ('"' | '\'')), _) => {
            closed(1, quote, Kind::String, "this string is never closed")
        }
        (Some('$' | '!'), Some('[')) => {
            closed(2, ']', Kind::Set, "this set of characters is never closed")
        }
        (Some('@'), Some(c)) if is_in_name(c) => {
            (Kind::Keyword, 1 + run_len(&rest[1..], is_in_name))
        }
        (Some(c), _) if is_space(c) => (Kind::Space, run_len(rest, is_space)),
        (Some(c), _) if is_in_name(c) => (Kind::Name, run_len(rest, is_in_name)),
        (Some(c), _) => (Kind::Sign(c), c.len_utf8()),
    };
    Lexeme { kind, start, text: &rest[..len], seen: start + seen.max(len) + char::MAX.len_utf8() }
}

/// The length up to and with `close`, or else how far it was looked for.
fn closing(text: &str, close: char) -> Result<usize, usize> {
    let (mut chars, mut lines) = (text.char_indices(), 0);
    while let Some((at, c)) = chars.next() {
        lines += usize::from(c == '\n');
        if c == close {
            return Ok(at + 1);
        } else if lines > MOST_LINES
            || c == '\\' && chars.next().is_none_or(|(_, c)| is_line_end(c))
        {
            return Err(at + 1);
        }
    }
    Err(text.len())
}

/// The lexemes from `start` on, without the end.
pub fn lexemes(text: &str, start: usize) -> impl Iterator<Item = Lexeme<'_>> + Clone {
    let all =
        std::iter::successors(Some(lexeme(text, start)), |last| Some(lexeme(text, last.end())));
    all.take_while(|it| it.kind != Kind::End)
}
