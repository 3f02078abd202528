//! Comments on their way from one place to another.

use text_size::TextRange;

use super::lines::{line_before, trim_spaces, width};

#[derive(Clone, Copy)]
pub struct Comment<'a> {
    pub text: &'a str,
    /// Where it stood, if it was lined up there with more than one space.
    column: Option<usize>,
}

/// Those of one alternative.
#[derive(Clone, Default)]
pub struct Comments<'a> {
    /// On the lines above it.
    pub leading: Vec<Comment<'a>>,
    pub inner: Vec<Comment<'a>>,
    /// After it, on its line.
    pub trailing: Vec<Comment<'a>>,
}

impl<'a> Comment<'a> {
    pub fn new(text: &'a str, range: TextRange) -> Self {
        let before = line_before(&text[..range.start().into()]);
        let is_lined_up = before.ends_with("  ") || before.ends_with('\t');
        Self { text: text[range].trim_end(), column: is_lined_up.then(|| width(before)) }
    }

    /// Whether nothing can follow it on its line.
    pub fn ends_line(&self) -> bool {
        !["/*", "(*", "<!--"].iter().any(|opening| self.text.starts_with(opening))
    }

    /// Writes it after what `out` holds of its last line.
    pub fn write_beside(&self, out: &mut String) {
        trim_spaces(out);
        let padding =
            self.column.map_or(1, |column| column.saturating_sub(width(line_before(out))).max(2));
        out.extend(std::iter::repeat_n(' ', padding));
        out.push_str(self.text);
    }
}

impl<'a> Comments<'a> {
    pub fn is_empty(&self) -> bool {
        self.all().next().is_none()
    }

    pub fn all(&self) -> impl Iterator<Item = Comment<'a>> + '_ {
        self.leading.iter().chain(&self.inner).chain(&self.trailing).copied()
    }

    /// Takes on those of an alternative whose text is not kept.
    pub fn adopt(&mut self, other: &Self) {
        self.leading.extend(&other.leading);
        self.trailing.extend(other.inner.iter().chain(&other.trailing));
    }

    /// The same for a place whose column on the page is not known.
    pub fn unaligned(mut self) -> Self {
        self.trailing.iter_mut().for_each(|comment| comment.column = None);
        self.make_fit(&[]);
        self
    }

    /// Moves the trailing comments up if they do not fit on one line, with `more` after them.
    pub fn make_fit(&mut self, more: &[Comment]) {
        if self.trailing.iter().chain(more).rev().skip(1).any(Comment::ends_line) {
            self.leading.append(&mut self.trailing);
        }
    }
}
