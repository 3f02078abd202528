//! Measuring the line that is being written.

use text_size::TextSize;
use unicode_width::UnicodeWidthChar;

use crate::text::{column_after, top};

/// No column further right is lined up with. The bound keeps a very long line linear.
const FURTHEST_COLUMN: usize = 400;

pub fn trim_spaces(text: &mut String) {
    text.truncate(text.trim_end_matches([' ', '\t']).len());
}

/// The last line of `text`, or the end of it if it is very long.
pub fn line_before(text: &str) -> &str {
    let within = text.char_indices().rev().take(FURTHEST_COLUMN);
    let start = within.take_while(|(_, c)| !matches!(c, '\n' | '\r')).last();
    &text[start.map_or(text.len(), |(at, _)| at)..]
}

/// The white space that the line at `offset` starts with, if nothing else is before `offset` on it.
pub fn indent_at(text: &str, offset: TextSize) -> Option<&str> {
    let before = line_before(&text[top(text).min(offset).into()..offset.into()]);
    before.trim().is_empty().then_some(before)
}

/// In columns, with a tab stop at every eighth as in Yacc files.
pub fn width(line: &str) -> usize {
    column_after(0, line, 8)
}

/// White space as wide as `text`.
pub fn blank(text: &str) -> String {
    text.chars()
        .map(|c| if c == '\t' { "\t".to_owned() } else { " ".repeat(c.width().unwrap_or(0)) })
        .collect()
}
