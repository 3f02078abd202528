//! The formats of grammar files, one a folder. The rest of the crate asks a [`Format`], and never
//! which one it has.

mod abnf;
mod actions;
pub mod bnf;
mod foreign;
mod format;
mod generator;
mod lezer;
mod markdown;
mod skipped;
mod style;
pub mod yacc;

use std::sync::Arc;

use text_size::TextRange;

pub use self::actions::{Actions, Assembly, Carried, Piece};
pub use self::bnf::check_notation_word;
pub use self::format::{Format, Parsed, Pin, Reader, Unformatted};
pub use self::generator::{Generator, MarkerSyntax, Objection};
pub use self::style::{Empty, GroupStyle, NewDirective, Style};
use crate::code::Code;
use crate::limits;
use crate::syntax::SyntaxTree;

/// Every format, in the order in which they are asked whether they recognize a text.
static READERS: [&Reader; 5] =
    [&markdown::READER, &yacc::READER, &lezer::READER, &abnf::READER, &bnf::READER];

/// What is known about a file from outside its text.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    /// The id of the format that its name or its editor says it has.
    pub format: Option<&'static str>,
    /// Words as in `%notation`, which overrides them.
    pub notation: Vec<String>,
}

/// The id of the first format that `is_it` accepts.
pub fn find(is_it: impl Fn(&Reader) -> bool) -> Option<&'static str> {
    READERS.into_iter().find(|reader| is_it(reader)).map(|reader| reader.id)
}

/// Reads `text`, taking over the items of `previous` that the change did not touch.
pub fn read(text: Arc<str>, hints: &Hints, previous: Option<&Parsed>) -> Parsed {
    if text.len() > limits::FILE_SIZE {
        let size = limits::FILE_SIZE >> 20;
        let message = format!("this file is over the limit of {size} MB, so it was not read");
        let tree = SyntaxTree::unread(text, Code::Limit, TextRange::default(), message);
        return Parsed::new(tree, bnf::Bnf::default());
    }
    let named = READERS.into_iter().find(|reader| hints.format == Some(reader.id));
    let reader = named.or_else(|| READERS.into_iter().find(|reader| (reader.recognizes)(&text)));
    (reader.unwrap_or(&bnf::READER).read)(text, &hints.notation, previous)
}
