//! Puts new white space before each token, and keeps the differences as edits.

use text_size::{TextRange, TextSize};

use crate::edit::TextEdit;
use crate::syntax::SyntaxTree;
use crate::text::{self, last_line, line_breaks, top};

/// What comes before a token.
#[derive(Clone, Copy)]
pub enum Gap {
    /// The indent or the spaces that it has.
    Kept,
    /// One space, unless it has none.
    AtMostOne,
    /// Up to this column, and at least one space within a line.
    Column(usize),
    /// A new line, even if it had none.
    NewLine,
    /// One space, unless the author lined it up in some column.
    Aligned,
}

pub const ONE_SPACE: Gap = Gap::Column(0);

const TAB_WIDTH: usize = 4;

pub struct Writer<'a> {
    text: &'a str,
    line_end: &'static str,
    /// The end of the last token, and its column in the old and in the new text.
    done: TextSize,
    old_column: usize,
    column: usize,
    is_at_start: bool,
    edits: Vec<TextEdit>,
}

impl<'a> Writer<'a> {
    pub fn new(tree: &'a SyntaxTree) -> Self {
        let done = top(&tree.text);
        let (text, line_end) = (&*tree.text, tree.line_end());
        Self {
            text,
            line_end,
            done,
            old_column: 0,
            column: 0,
            is_at_start: true,
            edits: Vec::new(),
        }
    }

    /// Where the last token ends on its line.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The white space before the next token.
    pub fn space_before(&self, token: TextRange) -> &'a str {
        &self.text[TextRange::new(self.done, token.start())]
    }

    pub fn starts_line(&self, token: TextRange) -> bool {
        self.is_at_start || line_breaks(self.space_before(token)) > 0
    }

    pub fn write(&mut self, gap: Gap, token: TextRange) {
        let old = self.space_before(token);
        let old_column = column_after(self.old_column, old);
        let starts_line = self.starts_line(token) || matches!(gap, Gap::NewLine);
        let spaces = match gap {
            Gap::Column(column) if starts_line => column,
            Gap::Column(column) => column.saturating_sub(self.column).max(1),
            Gap::Aligned if old.len() > 1 || old == "\t" => {
                old_column.saturating_sub(self.column).max(1)
            }
            Gap::Aligned => 1,
            Gap::AtMostOne => usize::from(!old.is_empty()),
            Gap::NewLine | Gap::Kept => 0,
        };
        let breaks =
            if starts_line && !self.is_at_start { line_breaks(old).clamp(1, 2) } else { 0 };
        let kept = if matches!(gap, Gap::Kept) { last_line(old) } else { "" };
        let new = self.line_end.repeat(breaks) + kept + &" ".repeat(spaces);
        self.old_column = column_after(old_column, &self.text[token]);
        self.column = column_after(column_after(self.column, &new), &self.text[token]);
        self.replace_until(token.start(), new);
        self.done = token.end();
        self.is_at_start = false;
    }

    pub fn finish(mut self) -> Vec<TextEdit> {
        let last = if self.is_at_start { "" } else { self.line_end };
        self.replace_until(TextSize::of(self.text), last.to_owned());
        self.edits
    }

    fn replace_until(&mut self, end: TextSize, new: String) {
        let range = TextRange::new(self.done, end);
        if self.text[range] != new {
            self.edits.push(TextEdit::replace(range, new));
        }
    }
}

pub fn column_after(column: usize, text: &str) -> usize {
    text::column_after(column, text, TAB_WIDTH)
}
