//! What a format says about the tool that its files are written for.

use text_size::TextRange;

use crate::code::Code;
use crate::edit::{Fix, TextEdit};
use crate::parser_class::ParserClass;

/// A parser generator, as one file sets it up. It holds `%expect` to the letter.
#[derive(Clone, Copy)]
pub struct Generator {
    /// For messages, such as `Bison`.
    pub name: &'static str,
    /// The table that it builds.
    pub class: ParserClass,
    /// Its parser tries every action of a conflict, as GLR does. Any other shifts, or else takes the first reduction.
    pub is_general: bool,
}

/// An error or a warning that only the tool's own rules explain.
pub struct Objection {
    pub code: Code,
    pub range: TextRange,
    pub message: String,
    /// Another place that takes part, and how.
    pub related: Option<(TextRange, &'static str)>,
    pub help: Option<String>,
    pub fix: Option<Fix>,
}

impl Objection {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        Self { code, range, message: message.into(), related: None, help: None, fix: None }
    }

    pub fn related(&mut self, range: TextRange, how: &'static str) -> &mut Self {
        self.related = Some((range, how));
        self
    }

    pub fn help(&mut self, advice: impl Into<String>) -> &mut Self {
        self.help = Some(advice.into());
        self
    }

    pub fn fix(&mut self, title: impl Into<String>, edit: TextEdit) {
        self.fix = Some(Fix { title: title.into(), edits: vec![edit] });
    }

    /// Asks whether the text at `range` is a slip for `meant`, and offers to change it.
    pub fn suggest(&mut self, range: TextRange, meant: Option<&str>) {
        if let Some(meant) = meant {
            self.message += &format!("; did you mean `{meant}`?");
            self.fix(format!("Change to `{meant}`"), TextEdit::replace(range, meant));
        }
    }
}
