//! Cutting a text into items. A rule goes on over the lines that are indented deeper than its name.

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::lexer::{Kind, Lexeme, is_gap, lexemes};
use super::{directive, rule};
use crate::formats::skipped::{MARKUP, is_fence};
use crate::syntax::{Item, ItemKind, ItemReader, Span, Token, TokenKind};
use crate::text::{BYTE_ORDER_MARK, column_after, line_len};

pub struct Items;

#[derive(Clone, Copy)]
struct Line<'a> {
    /// Without its indent and its line end.
    text: &'a str,
    start: usize,
    indent: usize,
    /// Where the next line starts.
    end: usize,
}

impl<'a> Line<'a> {
    fn at(rest: &'a str, offset: usize) -> Option<Self> {
        let after = rest.get(offset..).filter(|after| !after.is_empty())?;
        let whole = &after[..line_len(after)];
        let text = whole.trim_start_matches(is_gap);
        let spaces = whole[..whole.len() - text.len()].trim_start_matches(BYTE_ORDER_MARK);
        let line_end = if after[whole.len()..].starts_with("\r\n") { 2 } else { 1 };
        Some(Self {
            text,
            start: offset + whole.len() - text.len(),
            indent: column_after(0, spaces, 8),
            end: rest.len().min(offset + whole.len() + line_end),
        })
    }

    fn lexemes(self) -> impl Iterator<Item = Lexeme<'a>> {
        lexemes(self.text, self.start)
    }

    fn is_blank_or_comment(self) -> bool {
        self.text.is_empty() || (self.text.starts_with(';') && !directive::starts(self.text))
    }

    fn continues(self, first: Self) -> bool {
        !starts_rule(self.lexemes())
            && !is_fence(self.text)
            && !directive::starts(self.text)
            && (self.indent > first.indent || self.text.starts_with(['/', '|', ')', ']']))
    }
}

pub fn starts_rule<'a>(lexemes: impl IntoIterator<Item = Lexeme<'a>>) -> bool {
    let kinds = lexemes.into_iter().map(|it| it.kind).filter(|&kind| kind != Kind::Comment);
    kinds.take(2).eq([Kind::Name, Kind::Operator])
}

impl ItemReader for Items {
    fn item(&self, rest: &str, _mode: u8) -> Item {
        let mut lines = std::iter::successors(Line::at(rest, 0), |line| Line::at(rest, line.end));
        let mut item = Item {
            len: TextSize::of(rest),
            lookahead: 1.into(),
            next_mode: 0,
            own: Default::default(),
            kind: ItemKind::Other,
            tokens: Vec::new(),
            problems: Vec::new(),
        };
        let (mut len, mut seen) = (rest.len(), rest.len());
        while let Some(line) = lines.next() {
            (len, seen) = (line.end, line.end);
            if directive::starts(line.text) {
                directive::parse(line.text, line.start, &mut item);
            } else if is_fence(line.text) {
                item.tokens.push(Token {
                    kind: TokenKind::Skipped,
                    span: span(line.start, line.start + line.text.len()),
                });
            } else if !line.is_blank_or_comment() {
                let all;
                (all, len, seen) = gather(line, &mut lines, rest.len());
                read_lexemes(all, &mut item);
            } else if !line.text.is_empty() || item.tokens.is_empty() {
                // A blank line parts a comment from the rule below it.
                item.tokens.extend(line.lexemes().map(comment));
                continue;
            }
            break;
        }
        item.len = TextSize::new(len as u32);
        item.lookahead = TextSize::new((seen + 1 - len) as u32);
        item.tokens = with_spaces(item.tokens, &rest[..len]);
        item
    }
}

/// The lexemes from `first` on, where their last line ends, and how far was looked to know that.
fn gather<'a>(
    first: Line<'a>,
    later: impl Iterator<Item = Line<'a>>,
    text_len: usize,
) -> (Vec<Lexeme<'a>>, usize, usize) {
    let (mut all, mut len, mut comments) = (first.lexemes().collect_vec(), first.end, Vec::new());
    for line in later {
        if line.is_blank_or_comment() {
            comments.extend(line.lexemes());
        } else if line.continues(first) {
            all.extend(comments.drain(..).chain(line.lexemes()));
            len = line.end;
        } else {
            return (all, len, line.end);
        }
    }
    (all, len, text_len)
}

fn read_lexemes(mut all: Vec<Lexeme>, item: &mut Item) {
    if starts_rule(all.iter().copied()) {
        item.tokens.extend(all.extract_if(.., |it| it.kind == Kind::Comment).map(comment));
        rule::parse(&all, item);
    } else {
        let span = all.iter().map(|it| it.span).reduce(Span::cover);
        item.tokens.extend(span.map(|span| Token { kind: TokenKind::Skipped, span }));
    }
}

fn comment(lexeme: Lexeme) -> Token {
    Token { kind: TokenKind::Comment, span: lexeme.span }
}

fn span(start: usize, end: usize) -> Span {
    Span(TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)))
}

/// In order, with white space between them, so that they cover the item.
fn with_spaces(mut tokens: Vec<Token>, text: &str) -> Vec<Token> {
    tokens.sort_by_key(|token| token.span.0.start());
    let space = |start: usize, end: usize| {
        // Formatting must not take Markdown's marks for white space.
        let is_marked = text.get(start..end).is_some_and(|gap| gap.contains(MARKUP));
        let kind = if is_marked { TokenKind::Comment } else { TokenKind::Space };
        (start < end).then(|| Token { kind, span: span(start, end) })
    };
    let (mut all, mut done) = (Vec::with_capacity(2 * tokens.len() + 1), 0);
    for token in tokens {
        all.extend(space(done, token.span.0.start().into()).into_iter().chain([token]));
        done = token.span.0.end().into();
    }
    all.extend(space(done, text.len()));
    all
}
