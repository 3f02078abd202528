//! Where an item starts and ends. Inference and the parser share this, so they see the same rules.

use super::cursor::read_frame;
use super::lexer::{Lexeme, Lexer, Progress};
use super::notation::{Angles, Notation, Style};

/// The lexemes of one item.
pub struct Frame<'a> {
    pub shape: Shape<'a>,
    pub lexemes: Vec<Lexeme<'a>>,
    pub len: usize,
    /// An offset past all that was looked at.
    pub horizon: usize,
}

#[derive(Clone, Copy)]
pub enum Shape<'a> {
    /// Comments and white space.
    Blank,
    /// The line that opens or closes a block of code in Markdown.
    Fence,
    /// A line that belongs to no rule.
    Stray,
    Directive,
    Rule(Header<'a>),
}

#[derive(Clone, Copy)]
pub struct Header<'a> {
    pub head: Lexeme<'a>,
    pub operator: Lexeme<'a>,
    pub has_label: bool,
    /// The rule is in Markdown's backticks.
    pub is_code: bool,
    /// It ends with `one of`, so each symbol of the body is an alternative.
    pub is_one_of: bool,
    /// The body starts on a later line than the operator.
    pub is_stacked: bool,
}

impl Header<'_> {
    /// Whether each line of the body is an alternative.
    pub fn is_bar_less(&self, notation: &Notation) -> bool {
        self.is_one_of || (notation.bar_less && self.is_stacked)
    }
}

impl<'a> Frame<'a> {
    /// All but trivia.
    pub fn significant(&self) -> impl DoubleEndedIterator<Item = Lexeme<'a>> + '_ {
        self.lexemes.iter().copied().filter(|lexeme| !lexeme.kind.is_trivia())
    }

    /// What follows a rule's operator, without trivia.
    pub fn body(&self) -> Vec<Lexeme<'a>> {
        let mut body = Vec::with_capacity(self.lexemes.len());
        body.extend(self.significant().skip(2));
        body
    }
}

/// Cuts one text into frames.
pub struct Framer {
    pub notation: Notation,
    /// Every operator and terminator counts, since the file's own are not yet known.
    pub is_surveying: bool,
    progress: Progress,
}

impl Framer {
    pub fn new(notation: Notation) -> Self {
        Self { notation, is_surveying: false, progress: Progress::default() }
    }

    /// A framer that assumes as little as it can.
    pub fn surveying() -> Self {
        let notation = Notation {
            ebnf: Some(Style::Brackets),
            bare_punctuation: true,
            bar_less: true,
            angles: Angles::Prose,
            ..Notation::default()
        };
        Self { is_surveying: true, ..Self::new(notation) }
    }

    /// The item that `rest` starts with.
    pub fn frame<'a>(&'a self, rest: &'a str) -> Frame<'a> {
        read_frame(self, Lexer::new(rest, &self.notation, &self.progress))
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
