//! The lexemes of one item, and what kind of item they make.

use super::lexer::Lexeme;
use super::notation::Notation;
use super::{prose, ranges};

/// The lexemes of one item.
pub struct Frame<'a> {
    /// From the start of the item to the end of the file.
    pub text: &'a str,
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

    /// What follows a rule's operator, without trivia. A range or a description is one lexeme.
    pub fn body(&self, notation: &Notation) -> Vec<Lexeme<'a>> {
        let mut body = Vec::with_capacity(self.lexemes.len());
        body.extend(self.significant().skip(2));
        let body = ranges::join(body, self.text, notation.spaced_ranges);
        if notation.no_prose || notation.spaced_names {
            body
        } else {
            prose::join(body, &self.lexemes, self.text)
        }
    }
}
