//! Cutting a text into items. Inference and the parser share this, so they see the same rules.

use super::cursor::read_frame;
use super::frame::Frame;
use super::lexer::{Lexer, Progress};
use super::marks::Angles;
use super::notation::{Lexical, Notation};
use crate::formats::style::GroupStyle;

/// Cuts one text into frames.
pub struct Framer {
    pub notation: Notation,
    /// Every operator and terminator counts, since the file's own are not yet known.
    is_surveying: bool,
    progress: Progress,
}

impl Framer {
    pub fn new(notation: Notation) -> Self {
        Self { notation, is_surveying: false, progress: Progress::default() }
    }

    /// A framer that assumes as little as it can.
    pub fn surveying(lexical: Lexical) -> Self {
        let notation = Notation {
            ebnf: Some(GroupStyle::Brackets),
            bare_punctuation: true,
            bar_less: true,
            angles: Angles::Prose,
            lexical,
            ..Notation::default()
        };
        Self { is_surveying: true, ..Self::new(notation) }
    }

    /// The item that `rest` starts with.
    pub fn frame<'a>(&'a self, rest: &'a str) -> Frame<'a> {
        let lexer = Lexer::new(rest, &self.notation, &self.progress);
        read_frame(lexer, &self.notation, self.is_surveying)
    }

    /// All the items of `text`, each with its offset.
    pub fn frames<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (usize, Frame<'a>)> {
        let mut offset = 0;
        std::iter::from_fn(move || {
            let frame = (offset < text.len()).then(|| self.frame(&text[offset..]))?;
            offset += frame.len;
            Some((offset - frame.len, frame))
        })
    }
}
