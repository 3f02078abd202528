//! A doubt about the reading becomes a note, with a fix for each reading.

use text_size::TextRange;

use crate::code::Code;
use crate::edit::{Fix, TextEdit};
use crate::syntax::{ItemKind, Note, SyntaxTree, TokenKind};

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

/// A plain title may be a first rule that lacks its operator.
pub fn doubt_title(tree: &SyntaxTree) -> Option<Doubt> {
    let before_rules = tree.items.iter().take_while(|item| item.rule().is_none());
    let tokens =
        before_rules.filter(|item| item.kind == ItemKind::Other).flat_map(|item| item.tokens());
    let skipped: Vec<TextRange> =
        tokens.filter(|(kind, _)| *kind == TokenKind::Skipped).map(|(_, range)| range).collect();
    let is_markdown = skipped.iter().any(|&range| tree.text[range].starts_with(['`', '~']));
    let is_decorated = |title: &str| title.starts_with(['<', '*', '-', '=', '_', '─']);
    let range = *skipped.iter().find(|&&range| !is_markdown && !is_decorated(&tree.text[range]))?;
    let comments = skipped.iter().map(|range| TextEdit::insert(range.start(), "# ")).collect();
    Some(Doubt {
        range,
        message: "this line is no rule, so it is skipped as a title".into(),
        answers: vec![Answer::Edit("Make the title a comment".into(), comments)],
    })
}
