//! The words of a Yacc file, read on demand.

use super::code::{Closer, CodeScanner, byte_set, line_end, quoted_end};
use crate::syntax::TokenKind;

/// Telling where a lexeme ends takes a look at no more than this many bytes after it.
const PEEK: usize = "#line ".len();

/// The part of the file that an item is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Declarations,
    /// Still before the first `%%`, but a rule has been found there and reported.
    EarlyRules,
    Rules,
    Epilogue,
}

impl Section {
    pub const ALL: [Self; 4] = [Self::Declarations, Self::EarlyRules, Self::Rules, Self::Epilogue];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    /// An identifier that a colon follows. It starts a rule, even with no `;` before it.
    Head,
    Character,
    String,
    /// `_("text")`.
    Translatable,
    Number,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Reference,
    /// `{ … }` or `%?{ … }`.
    Code,
    /// `%{ … %}`.
    Prologue,
    Directive,
    /// `%%`.
    Separator,
    Colon,
    Bar,
    Semicolon,
    /// A stray comma or the `=` of old spellings, which mean nothing.
    Filler,
    Invalid,
    End,
}

/// What the lexer found at one place.
#[derive(Clone, Copy)]
pub struct Scanned {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    pub unclosed: Option<Unclosed>,
}

/// An opening that lacks its closing.
#[derive(Clone, Copy)]
pub struct Unclosed {
    pub at: usize,
    pub opening: &'static str,
    pub closing: &'static str,
}

pub struct Lexer<'a> {
    text: &'a str,
    section: Section,
    scanner: &'a CodeScanner,
    /// The indentation of the item's first word.
    pub margin: usize,
    /// No byte from here on has been looked at.
    pub seen: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, section: Section, scanner: &'a CodeScanner) -> Self {
        Self { text, section, scanner, margin: 0, seen: 0 }
    }

    /// The white space or comment at `start`, and its end.
    #[inline(always)]
    pub fn trivia(&mut self, start: usize) -> Option<(TokenKind, usize)> {
        let bytes = self.text.as_bytes();
        self.saw(start);
        match bytes[start..] {
            [byte, ..] if is_space(byte) => Some((TokenKind::Space, self.skip(start, is_space))),
            [0xef, 0xbb, 0xbf, ..] => Some((TokenKind::Space, start + 3)),
            [b'/', b'/', ..] | [b'#', b'l', b'i', b'n', b'e', b' ', ..] => {
                Some((TokenKind::Comment, line_end(bytes, start)))
            }
            [b'/', b'*', ..] => {
                let end = self.scanner.comment_end(bytes, start);
                self.saw(end.unwrap_or(bytes.len()));
                end.map(|end| (TokenKind::Comment, end))
            }
            _ => None,
        }
    }

    /// The lexeme at `start`, where there is no trivia.
    pub fn lexeme(&mut self, start: usize) -> Scanned {
        let plain = |kind, end| Scanned { kind, start, end, unclosed: None };
        let lexeme = match self.text.as_bytes()[start..] {
            [] => plain(Kind::End, start),
            [b'_', b'(', b'"', ..] => self.translatable(start),
            [byte, ..] if is_letter(byte) => {
                let end = self.skip(start, is_word);
                plain(if self.colon_follows(end) { Kind::Head } else { Kind::Identifier }, end)
            }
            [b'0'..=b'9', ..] => plain(Kind::Number, self.skip(start, is_word)),
            [b'\'', ..] => self.quoted(Kind::Character, start, "'"),
            [b'"', ..] => self.quoted(Kind::String, start, "\""),
            [b'<', ..] => self.tag(start),
            [b'[', ..] => match self.reference_end(start) {
                Some(end) => plain(Kind::Reference, end),
                None => plain(Kind::Invalid, start + 1),
            },
            [b'{', ..] => self.code(start, start, Closer::Brace),
            [b'%', b'{', ..] => self.code(start, start, Closer::Prologue),
            [b'%', b'?', ..] => match self.skip(start + 2, is_space) {
                brace if self.is_at(brace, b'{') => self.code(start, brace, Closer::Brace),
                _ => plain(Kind::Invalid, start + 2),
            },
            [b'%', b'%', ..] => plain(Kind::Separator, start + 2),
            [b'%', byte, ..] if is_letter(byte) => {
                plain(Kind::Directive, self.skip(start + 1, is_word))
            }
            [b'/', b'*', ..] => {
                let unclosed = Some(Unclosed { at: start, opening: "/*", closing: "*/" });
                Scanned { kind: Kind::Invalid, start, end: self.resume(start), unclosed }
            }
            [b':', ..] => plain(Kind::Colon, start + 1),
            [b'|', ..] => plain(Kind::Bar, start + 1),
            [b';', ..] => plain(Kind::Semicolon, start + 1),
            [b',' | b'=', ..] => plain(Kind::Filler, start + 1),
            _ => plain(Kind::Invalid, self.skip(start + 1, |byte| byte & 0xc0 == 0x80)),
        };
        self.saw(lexeme.end);
        lexeme
    }

    fn saw(&mut self, at: usize) {
        self.seen = self.seen.max(at + PEEK);
    }

    fn is_at(&mut self, at: usize, byte: u8) -> bool {
        self.saw(at);
        self.text.as_bytes().get(at) == Some(&byte)
    }

    fn skip(&self, from: usize, over: impl Fn(u8) -> bool) -> usize {
        from + self.text.as_bytes()[from..].iter().take_while(|&&byte| over(byte)).count()
    }

    fn skip_trivia(&mut self, mut at: usize) -> usize {
        while let Some((_, end)) = self.trivia(at) {
            at = end;
        }
        at
    }

    fn colon_follows(&mut self, name_end: usize) -> bool {
        let mut at = self.skip_trivia(name_end);
        if let Some(end) = self.reference_end(at) {
            at = self.skip_trivia(end);
        }
        self.is_at(at, b':')
    }

    fn reference_end(&mut self, start: usize) -> Option<usize> {
        if !self.is_at(start, b'[') {
            return None;
        }
        let name = self.skip(start + 1, is_space);
        let bracket = self.skip(self.skip(name, is_word), is_space);
        (self.is_at(bracket, b']') && bracket > name).then_some(bracket + 1)
    }

    fn quoted(&self, kind: Kind, start: usize, quote: &'static str) -> Scanned {
        match quoted_end(self.text.as_bytes(), start) {
            Ok(end) => Scanned { kind, start, end, unclosed: None },
            Err(end) => cut_off(start, end, quote, quote),
        }
    }

    fn translatable(&mut self, start: usize) -> Scanned {
        match quoted_end(self.text.as_bytes(), start + 2) {
            Ok(end) if self.is_at(end, b')') => {
                Scanned { kind: Kind::Translatable, start, end: end + 1, unclosed: None }
            }
            Ok(end) | Err(end) => cut_off(start, end, "_(\"", "\")"),
        }
    }

    /// Tags nest, as C++ templates do. One goes on to the next line only after a comma.
    fn tag(&self, start: usize) -> Scanned {
        let (mut at, mut depth) = (start, 0);
        loop {
            match self.text.as_bytes()[at..] {
                [] | [b'\n' | b'\r', ..] => return cut_off(start, at, "<", ">"),
                [b'>', ..] if depth == 1 => {
                    return Scanned { kind: Kind::Tag, start, end: at + 1, unclosed: None };
                }
                [b'>', ..] => depth -= 1,
                [b'<', ..] => depth += 1,
                [b'-', b'>', ..] => at += 1,
                [b',', ..] => at = self.skip(at + 1, is_space) - 1,
                _ => {}
            }
            at += 1;
        }
    }

    fn code(&mut self, start: usize, at: usize, closer: Closer) -> Scanned {
        let (kind, opening, closing) = match closer {
            Closer::Brace => (Kind::Code, "{", "}"),
            Closer::Prologue => (Kind::Prologue, "%{", "%}"),
        };
        let closed = self.scanner.close(self.text.as_bytes(), at + opening.len(), closer);
        let (end, unclosed) = match closed {
            Some(code) => {
                let comment = |at| Unclosed { at, opening: "/*", closing: "*/" };
                (code.end, code.open_comment.map(comment))
            }
            None => (self.resume(at), Some(Unclosed { at, opening, closing })),
        };
        if unclosed.is_some() {
            self.saw(self.text.len());
        }
        Scanned { kind, start, end, unclosed }
    }

    /// Where to end what was opened at `from` and never closed: before the next line that looks
    /// like a new item. A rule may be no further right than this one, unlike a label in code.
    fn resume(&mut self, from: usize) -> usize {
        let bytes = self.text.as_bytes();
        let mut end = line_end(bytes, from);
        loop {
            let word = self.skip(end, is_space);
            let starts_item = match bytes[word..] {
                [] | [b'%', b'%' | b'{' | b'a'..=b'z', ..] => true,
                [byte, ..] if is_letter(byte) && self.section != Section::Declarations => {
                    indentation(self.text, word) <= self.margin
                        && self.colon_follows(self.skip(word, is_word))
                }
                _ => false,
            };
            if starts_item {
                return end;
            }
            end = line_end(bytes, word);
        }
    }
}

/// How many blanks stand just before `at`.
pub fn indentation(text: &str, at: usize) -> usize {
    at - text[..at].trim_end_matches([' ', '\t']).len()
}

fn cut_off(start: usize, end: usize, opening: &'static str, closing: &'static str) -> Scanned {
    Scanned {
        kind: Kind::Invalid,
        start,
        end,
        unclosed: Some(Unclosed { at: start, opening, closing }),
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || matches!(byte, b'_' | b'.')
}

fn is_word(byte: u8) -> bool {
    // A table has no branches, which names in mixed case would mispredict.
    const WORD: [bool; 256] =
        byte_set(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-");
    WORD[usize::from(byte)]
}
