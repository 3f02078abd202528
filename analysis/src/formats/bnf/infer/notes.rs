//! A doubt about the reading becomes a note, with a fix for each reading.

use text_size::TextRange;

use crate::code::Code;
use crate::edit::{Fix, TextEdit};
use crate::syntax::{Note, SyntaxTree};

pub struct Doubt {
    pub range: TextRange,
    /// What was assumed.
    pub message: String,
    /// The assumed one comes first.
    pub answers: Vec<Answer>,
}

/// One way to settle a doubt, with the title of its fix.
pub enum Answer {
    /// A word for `%notation`.
    Pin(String, String),
    Edit(String, Vec<TextEdit>),
    /// Edits, and the words for `%notation` that keep the rest of the reading as it is.
    PinnedEdit(String, Vec<TextEdit>, Vec<String>),
}

impl Answer {
    pub fn pin(title: impl Into<String>, word: impl Into<String>) -> Self {
        Self::Pin(title.into(), word.into())
    }

    /// The two answers to a question, the assumed one first.
    pub fn either(is_assumed: bool, yes: Self, no: Self) -> Vec<Self> {
        if is_assumed { vec![yes, no] } else { vec![no, yes] }
    }
}

impl Doubt {
    pub fn into_note(self, tree: &SyntaxTree) -> Note {
        let pin = |words: &str| tree.insert_at_top(&format!("%notation {words}"));
        let fixes = self.answers.into_iter().map(|reading| match reading {
            Answer::Pin(title, word) => {
                Fix { title: format!("{title} (`%notation {word}`)"), edits: vec![pin(&word)] }
            }
            Answer::Edit(title, edits) => Fix { title, edits },
            Answer::PinnedEdit(title, mut edits, words) => {
                edits.splice(..0, (!words.is_empty()).then(|| pin(&words.join(" "))));
                Fix { title, edits }
            }
        });
        Note { fixes: fixes.collect(), ..Note::new(Code::Notation, self.range, self.message) }
    }
}
