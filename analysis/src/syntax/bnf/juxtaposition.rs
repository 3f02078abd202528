//! Symbols written without spaces, as in `S → aSb` and `E → TE'`.

use std::collections::BTreeSet;

use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

use super::frame::{Framer, Shape};
use super::lexer::{Kind, Lexeme};
use super::notation::{Notation, empty_word};
use super::spelling::{is_prime, name_text, run_len};

/// What is needed to split the words of one file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Juxtaposition {
    /// Names with a rule or a declaration, which stay whole.
    known: BTreeSet<SmolStr>,
    /// The terminals that stand beside a head in some word.
    letters: BTreeSet<SmolStr>,
}

/// A single capital, primes aside.
pub fn is_short_head(name: &str) -> bool {
    name.strip_prefix(char::is_uppercase).is_some_and(|rest| rest.chars().all(is_prime))
}

/// The characters of `word`, each with its primes.
fn pieces(mut word: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = word.chars().next()?.len_utf8();
        let piece;
        (piece, word) = word.split_at(first + run_len(&word[first..], is_prime));
        Some(piece)
    })
}

/// A hyphen counts, because `E-T` is lexed as one word.
fn is_small(piece: &str) -> bool {
    piece.chars().all(|c| c.is_lowercase() || c.is_ascii_digit() || c == '-')
}

/// The words of more than one character in the bodies of a file's rules.
pub type Words<'a> = Vec<(&'a str, TextRange)>;

impl Juxtaposition {
    /// Learns the heads and the letters of `text`, which is otherwise written in `notation`.
    pub fn of<'a>(text: &'a str, notation: &Notation) -> (Self, Words<'a>) {
        let mut this = Self::default();
        let mut words = Words::new();
        for (offset, frame) in Framer::new(notation.clone()).frames(text) {
            let names = frame.significant().filter(|lexeme| lexeme.kind == Kind::Word);
            match frame.shape {
                Shape::Rule(header) => {
                    this.known.insert(name_text(header.head.text));
                    let is_long = |word: &Lexeme| {
                        word.start > header.head.start && pieces(word.text).nth(1).is_some()
                    };
                    let ranges = names
                        .filter(is_long)
                        .map(|word| word.span().0 + TextSize::new(offset as u32));
                    words.extend(ranges.map(|range| (&text[range], range)));
                }
                Shape::Directive => {
                    let declared = names.filter(|name| !is_short_head(name.text));
                    this.known.extend(declared.map(|name| name_text(name.text)));
                }
                _ => {}
            }
        }
        words.retain(|(word, _)| !this.stays_whole(word));
        let mixed = words.iter().filter(|(word, _)| this.has_heads(word));
        let letters = mixed.flat_map(|(word, _)| pieces(word)).filter(|piece| is_small(piece));
        this.letters = letters.map(SmolStr::from).collect();
        (this, words)
    }

    fn stays_whole(&self, word: &str) -> bool {
        self.known.contains(&name_text(word)) || empty_word(word).is_some()
    }

    /// Whether `word` is made of heads and small letters, with a head among them.
    fn has_heads(&self, word: &str) -> bool {
        let is_head = |piece| is_short_head(piece) && self.known.contains(&name_text(piece));
        pieces(word).all(|piece| is_small(piece) || is_head(piece)) && pieces(word).any(is_head)
    }

    /// The symbols of `word`, if it is more than one.
    pub fn split<'a>(&self, word: &'a str) -> Option<Vec<&'a str>> {
        let splits = pieces(word).nth(1).is_some()
            && !self.stays_whole(word)
            && (self.has_heads(word) || pieces(word).all(|piece| self.letters.contains(piece)));
        splits.then(|| pieces(word).collect())
    }

    pub(super) fn split_lexeme<'a>(
        &self,
        word: Lexeme<'a>,
    ) -> Option<impl Iterator<Item = Lexeme<'a>> + use<'a>> {
        let pieces = self.split(word.text).filter(|_| word.kind == Kind::Word)?;
        Some(pieces.into_iter().scan(word, |next, text| {
            let kind = if text == "-" { Kind::Punctuation } else { Kind::Word };
            let piece = Lexeme { kind, text, ..*next };
            *next =
                Lexeme { start: piece.end() as u32, is_glued: true, starts_line: false, ..piece };
            Some(piece)
        }))
    }
}
