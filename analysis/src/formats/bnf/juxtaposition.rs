//! Symbols written without spaces, as in `S → aSb` and `E → TE'`.

use std::collections::BTreeSet;

use itertools::Itertools;
use smol_str::SmolStr;

use super::marks::empty_word;
use super::spelling::{is_prime, name_text};
use crate::text::run_len;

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

/// Whether `word` is more than a character and its primes.
pub fn is_long(word: &str) -> bool {
    piece_ends(word).next() != Some(word.len())
}

/// Where the first symbol of `word` may end: after one character, or after more of an index.
fn piece_ends(word: &str) -> impl Iterator<Item = usize> {
    let is_index = |&(at, c): &(usize, char)| at == 0 || c.is_numeric() || c == '_';
    let ends = word.char_indices().take(1 + INDEX_LEN).take_while(is_index);
    ends.map(|(at, c)| at + c.len_utf8()).map(|end| end + run_len(&word[end..], is_prime))
}

/// A hyphen counts, because `E-T` is lexed as one word.
fn is_small(piece: &str) -> bool {
    piece.chars().all(|c| c.is_lowercase() || c.is_ascii_digit() || c == '-')
}

impl Juxtaposition {
    /// `words` are those in the bodies of rules, and `declared` those in directives.
    pub fn new<'a>(
        heads: Vec<SmolStr>,
        declared: Vec<SmolStr>,
        words: impl Iterator<Item = &'a str>,
    ) -> Self {
        let mut this = Self {
            heads: heads.iter().filter(|head| is_short_head(head)).cloned().collect(),
            known: heads.into_iter().chain(declared).collect(),
            letters: BTreeSet::new(),
        };
        let mixed = words.filter(|word| !this.stays_whole(word) && this.has_heads(word));
        let letters = mixed.flat_map(|word| this.pieces(word)).filter(|piece| is_small(piece));
        this.letters = letters.map(SmolStr::from).collect();
        this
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

    /// The heads in `word`, and what is between them.
    pub fn runs(&self, word: &str) -> Vec<String> {
        let is_letter = |piece: &str| !self.is_head(piece) && piece != "-";
        let pieces = self.pieces(word).map(|piece| (is_letter(piece), piece.to_owned()));
        let runs =
            pieces.coalesce(|a, b| if a.0 && b.0 { Ok((true, a.1 + &b.1)) } else { Err((a, b)) });
        runs.map(|(_, run)| run).collect()
    }

    fn is_head(&self, piece: &str) -> bool {
        self.heads.contains(&name_text(piece))
    }

    pub fn stays_whole(&self, word: &str) -> bool {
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
}
