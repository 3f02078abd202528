//! Changes to a text.

use text_size::{TextRange, TextSize};

/// Replaces a range of the text. The edits of one change all refer to the text before it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextEdit {
    /// The bytes to replace.
    pub range: TextRange,
    /// What takes their place.
    pub text: String,
}

impl TextEdit {
    pub(crate) fn replace(range: TextRange, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    pub(crate) fn insert(offset: TextSize, text: impl Into<String>) -> Self {
        Self::replace(TextRange::empty(offset), text)
    }

    /// The result of one change. Insertions at the same place keep their order.
    ///
    /// # Panics
    /// If the edits overlap or were made for another text.
    pub fn apply(text: &str, edits: &[Self]) -> String {
        let mut sorted: Vec<&Self> = edits.iter().collect();
        sorted.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        let mut result = String::with_capacity(text.len());
        let mut done = 0;
        for edit in sorted {
            result.push_str(&text[done..edit.range.start().into()]);
            result.push_str(&edit.text);
            done = edit.range.end().into();
        }
        result + &text[done..]
    }
}

/// How many lines end in the text, by LF, CRLF or CR.
pub fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

/// A small correction that is known as soon as its diagnostic is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
}
