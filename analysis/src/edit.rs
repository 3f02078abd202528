//! Changes to a text.

use itertools::Itertools;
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

/// A small correction that is known as soon as its diagnostic is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
}

/// In order, with those that touch joined, and without what they would leave as it is.
pub fn tidied(text: &str, mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let joined = edits.into_iter().coalesce(|first, second| {
        if first.range.end() == second.range.start() {
            Ok(TextEdit::replace(first.range.cover(second.range), first.text + &second.text))
        } else {
            Err((first, second))
        }
    });
    joined.filter(|edit| text[edit.range] != edit.text).map(|edit| narrowed(text, &edit)).collect()
}

fn narrowed(text: &str, edit: &TextEdit) -> TextEdit {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(same, _)| same.len_utf8()).sum()
    }
    // No editor has a position between CR and LF.
    let (old, new) = (&text[edit.range], edit.text.as_str());
    let front = shared(old.chars(), new.chars());
    let front = front - usize::from(old[..front].ends_with('\r'));
    let (old, new) = (&old[front..], &new[front..]);
    let back = shared(old.chars().rev(), new.chars().rev());
    let back = back - usize::from(old[old.len() - back..].starts_with('\n'));
    let start = edit.range.start() + TextSize::new(front as u32);
    let range = TextRange::at(start, TextSize::of(&old[..old.len() - back]));
    TextEdit::replace(range, &new[..new.len() - back])
}
