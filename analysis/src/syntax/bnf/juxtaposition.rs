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
    /// The heads that a word can hold.
    heads: BTreeSet<SmolStr>,
    /// The terminals that stand beside a head in some word.
    letters: BTreeSet<SmolStr>,
}

/// The most characters in the `12` of `A12` or the `_0` of `S_0`.
const INDEX_LEN: usize = 3;

/// A single capital, its index and primes aside.
pub fn is_short_head(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && piece_ends(name).any(|end| end == name.len())
}

/// Where the first symbol of `word` may end: after one character, or after more of an index.
fn piece_ends(word: &str) -> impl Iterator<Item = usize> {
    let is_index = |&(at, c): &(usize, char)| at == 0 || c.is_numeric() || c == '_';
    let ends = word.char_indices().take(1 + INDEX_LEN).take_while(is_index);
    ends.map(|(at, c)| at + c.len_utf8()).map(|end| end + run_len(&word[end..], is_prime))
}

/// Whether the word at `index` is shaped like `aSb`, and not like `Expr`, `toString` or a keyword.
pub fn looks_juxtaposed(head: &str, body: &[Lexeme], index: usize) -> bool {
    let word = body[index].text;
    if body[index].kind != Kind::Word || !word.contains(char::is_uppercase) || is_short_head(word) {
        return false;
    }
    let runs = || word.split(|c: char| !c.is_lowercase()).map(|run| run.chars().count());
    let is_capitalized = runs().skip(1).eq([word.chars().count() - 1]) && word.len() > 2;
    let is_spaced = [index.wrapping_sub(1), index + 1]
        .into_iter()
        .any(|at| body.get(at).is_some_and(|it| it.kind.is_operand()));
    let is_plausible = if word.starts_with(char::is_uppercase) {
        is_short_head(head) && !is_spaced && !is_capitalized
    } else {
        is_short_head(head) || !is_spaced
    };
    let longest_run = if is_short_head(head) { 3 } else { 2 };
    is_plausible && runs().all(|run| run <= longest_run)
}

/// A hyphen counts, because `E-T` is lexed as one word.
fn is_small(piece: &str) -> bool {
    piece.chars().all(|c| c.is_lowercase() || c.is_ascii_digit() || c == '-')
}

/// A word of more than one character in the body of a rule.
pub struct Word<'a> {
    pub text: &'a str,
    pub range: TextRange,
    pub looks_juxtaposed: bool,
}

impl Juxtaposition {
    /// Learns the heads and the letters of `text`, which is otherwise written in `notation`.
    pub fn of<'a>(text: &'a str, notation: &Notation) -> (Self, Vec<Word<'a>>) {
        let mut this = Self::default();
        let mut words = Vec::new();
        for (offset, frame) in Framer::new(notation.clone()).frames(text) {
            match frame.shape {
                Shape::Rule(header) => {
                    let head = name_text(header.head.text);
                    this.heads.extend(is_short_head(&head).then(|| head.clone()));
                    this.known.insert(head);
                    let body = frame.body();
                    for (index, word) in body.iter().enumerate() {
                        let is_long = piece_ends(word.text).next() != Some(word.text.len());
                        let is_prec = index > 0 && body[index - 1].text == "%prec";
                        if word.kind == Kind::Word && is_long && !is_prec {
                            let range = word.span().0 + TextSize::new(offset as u32);
                            let looks_juxtaposed = looks_juxtaposed(header.head.text, &body, index);
                            words.push(Word { text: &text[range], range, looks_juxtaposed });
                        }
                    }
                }
                Shape::Directive => {
                    let names = frame.significant().filter(|lexeme| lexeme.kind == Kind::Word);
                    this.known.extend(names.map(|name| name_text(name.text)));
                }
                _ => {}
            }
        }
        words.retain(|word| !this.stays_whole(word.text));
        let mixed = words.iter().filter(|word| this.has_heads(word.text));
        let letters = mixed.flat_map(|word| this.pieces(word.text)).filter(|piece| is_small(piece));
        this.letters = letters.map(SmolStr::from).collect();
        (this, words)
    }

    /// The characters of `word`, each with its primes, and a head with its index.
    pub fn pieces<'a>(&self, mut word: &'a str) -> impl Iterator<Item = &'a str> {
        std::iter::from_fn(move || {
            let mut ends = piece_ends(word);
            let shortest = ends.next()?;
            let end = ends.filter(|&end| self.is_head(&word[..end])).last().unwrap_or(shortest);
            let piece;
            (piece, word) = word.split_at(end);
            Some(piece)
        })
    }

    fn is_head(&self, piece: &str) -> bool {
        self.heads.contains(&name_text(piece))
    }

    fn stays_whole(&self, word: &str) -> bool {
        self.known.contains(&name_text(word)) || empty_word(word).is_some()
    }

    /// Whether `word` is made of heads and small letters, with a head among them.
    fn has_heads(&self, word: &str) -> bool {
        self.pieces(word).all(|piece| is_small(piece) || self.is_head(piece))
            && self.pieces(word).any(|piece| self.is_head(piece))
    }

    /// The symbols of `word`, if it is more than one.
    pub fn split<'a>(&self, word: &'a str) -> Option<Vec<&'a str>> {
        let splits = self.pieces(word).nth(1).is_some()
            && !self.stays_whole(word)
            && (self.has_heads(word) || self.pieces(word).all(|it| self.letters.contains(it)));
        splits.then(|| self.pieces(word).collect())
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
