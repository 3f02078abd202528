//! The front end for `.grammar`, `.bnf` and `.ebnf` files.
//!
//! These have no standard, so a file is read twice. A survey that assumes no notation collects
//! signs, from which `infer` chooses a [`Notation`]. The parser then follows that value alone.

mod cursor;
mod directive;
mod frame;
mod infer;
mod item;
mod juxtaposition;
mod lexer;
mod notation;
mod pins;
mod roles;
mod rule;
mod spelling;

use std::sync::Arc;

pub use infer::Survey;
pub use notation::{Angles, Notation, Style};
pub use pins::{check_notation_word, notation_words};

use super::{Dialect, SyntaxTree, read_items};
use crate::code::Code;
use frame::Framer;
use infer::{Refusal, doubt_title, infer, review};
use pins::Pins;

/// Reads `text`. `pinned` holds words as in `%notation`, from a flag or a setting.
pub fn parse(text: Arc<str>, pinned: &[String], previous: Option<&SyntaxTree>) -> SyntaxTree {
    let survey = Survey::new(&text, previous.map(|tree| (&*tree.text, &tree.survey)));
    let evidence = survey.evidence();
    let in_file = evidence.words.iter().map(|word| word.as_str());
    let pins = Pins::new(pinned.iter().map(String::as_str).chain(in_file));
    let (notation, mut doubts) = match infer(&text, &evidence, &pins) {
        Ok(reading) => reading,
        Err(Refusal { range, message }) => {
            return SyntaxTree {
                survey,
                ..SyntaxTree::unread(text, Code::UnsupportedFormat, range, message)
            };
        }
    };
    let dialect = Dialect::Bnf(notation.clone());
    let previous = previous.filter(|tree| tree.dialect == dialect);
    let framer = Framer::new(notation);
    let items = read_items(&framer, &text, previous);
    let mut tree = SyntaxTree { text, dialect, items, notes: Vec::new(), survey };
    review(&tree, &framer.notation, &evidence, &pins, &mut doubts);
    tree.notes =
        doubts.into_iter().chain(doubt_title(&tree)).map(|doubt| doubt.into_note(&tree)).collect();
    tree
}

#[cfg(test)]
pub mod tests;
