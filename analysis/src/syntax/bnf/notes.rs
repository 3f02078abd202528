//! A doubt about the reading becomes a note, with a fix for each reading.

use text_size::{TextRange, TextSize};

use crate::code::Code;
use crate::edit::{Fix, TextEdit};
use crate::syntax::{Note, SyntaxTree};

pub struct Doubt {
    pub range: TextRange,
    /// What was assumed.
    pub message: String,
    /// The assumed one comes first.
    pub readings: Vec<Reading>,
}

/// A title, and a way to settle the doubt.
pub enum Reading {
    /// A word for `%notation`.
    Pin(String, String),
    Edit(String, Vec<TextEdit>),
}

impl Reading {
    pub fn pin(title: impl Into<String>, word: impl Into<String>) -> Self {
        Self::Pin(title.into(), word.into())
    }
}

impl Doubt {
    pub fn into_note(self, tree: &SyntaxTree) -> Note {
        let top = TextSize::of(if tree.text.starts_with('\u{feff}') { "\u{feff}" } else { "" });
        let fixes = self.readings.into_iter().map(|reading| match reading {
            Reading::Pin(title, word) => Fix {
                title: format!("{title} (`%notation {word}`)"),
                edits: vec![TextEdit::insert(top, format!("%notation {word}{}", tree.line_end()))],
            },
            Reading::Edit(title, edits) => Fix { title, edits },
        });
        Note {
            code: Code::Notation,
            range: self.range,
            message: self.message,
            fixes: fixes.collect(),
        }
    }
}
