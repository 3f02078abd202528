//! The lexemes of one line. None spans two.

use text_size::{TextRange, TextSize};

use crate::formats::skipped::MARKUP;
use crate::syntax::Span;
use crate::text::{is_space, run_len};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Comment,
    Name,
    /// `=` or `=/`
    Operator,
    Bar,
    Open,
    Close,
    /// `*`, `1*4` or `3`; or HTTP's `#` and `1#`
    Repeat,
    /// `"a"`, `%s"a"` or `%i"a"`
    String,
    /// `%x41`, `%d48-57` or `%x0D.0A`
    Number,
    /// `<some words>`
    Prose,
    /// A string or prose, to the end of its line.
    Unclosed,
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

pub fn is_gap(c: char) -> bool {
    is_space(c) || c == MARKUP
}

/// `line` has no line end, and starts at `offset` in its item.
pub fn lexemes(line: &str, offset: usize) -> impl Iterator<Item = Lexeme<'_>> {
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_gap);
        let start = TextSize::new((offset + line.len() - rest.len()) as u32);
        let (kind, len) = next(rest)?;
        let text;
        (text, rest) = rest.split_at(len);
        Some(Lexeme { kind, text, span: Span(TextRange::at(start, TextSize::of(text))) })
    })
}

fn next(text: &str) -> Option<(Kind, usize)> {
    let closed = |kind, from: usize, closer: u8| {
        let len = memchr::memchr(closer, &text.as_bytes()[from..]);
        len.map_or((Kind::Unclosed, text.len()), |len| (kind, from + len + 1))
    };
    let digits = |from: usize| from + run_len(&text[from..], |c| c.is_ascii_digit());
    let first = text.chars().next()?;
    Some(match *text.as_bytes() {
        [b';', ..] => (Kind::Comment, text.trim_end().len()),
        [b'=', b'/', ..] => (Kind::Operator, 2),
        [b'=', ..] => (Kind::Operator, 1),
        // RFC 822 and RFC 2616 have the bar.
        [b'/' | b'|', ..] => (Kind::Bar, 1),
        [b'(' | b'[', ..] => (Kind::Open, 1),
        [b')' | b']', ..] => (Kind::Close, 1),
        [b'*' | b'#' | b'0'..=b'9', ..] => match digits(0) {
            len if text[len..].starts_with(['*', '#']) => (Kind::Repeat, digits(len + 1)),
            len => (Kind::Repeat, len),
        },
        [quote @ (b'"' | b'\''), ..] => closed(Kind::String, 1, quote),
        [b'%', b's' | b'S' | b'i' | b'I', b'"', ..] => closed(Kind::String, 3, b'"'),
        [b'%', ..] => (
            Kind::Number,
            1 + run_len(&text[1..], |c| c.is_ascii_alphanumeric() || "-.".contains(c)),
        ),
        [b'<', ..] => closed(Kind::Prose, 1, b'>'),
        _ if first.is_alphabetic() || first == '_' => {
            (Kind::Name, run_len(text, |c| c.is_alphanumeric() || "-_".contains(c)))
        }
        _ => (Kind::Unknown, first.len_utf8()),
    })
}
