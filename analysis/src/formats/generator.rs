//! What a format says about the tool that its files are written for.

use std::panic::RefUnwindSafe;

use text_size::TextRange;

use crate::code::Code;
use crate::edit::{Fix, TextEdit};
use crate::grammar::Associativity;
use crate::parser_class::ParserClass;
use crate::syntax::SyntaxTree;

/// A parser generator, as one file sets it up. If it knows `%expect`, it holds that to the letter.
#[derive(Clone, Copy)]
pub struct Generator {
    /// For messages, such as `Bison`.
    pub name: &'static str,
    /// The table that it builds.
    pub class: ParserClass,
    /// Its parser tries every action of a conflict, as GLR does. Any other shifts, or else takes the first reduction.
    pub is_general: bool,
    /// If markers settle its conflicts. It then builds nothing while one is left.
    pub markers: Option<&'static dyn MarkerSyntax>,
}

/// How a format writes what settles conflicts and overlaps. Tokens are given as they are written.
pub trait MarkerSyntax: Sync + RefUnwindSafe {
    /// Declares levels, the tightest first, that are looser than all the others.
    fn declare_levels(
        &self,
        tree: &SyntaxTree,
        levels: &[(String, Associativity)],
    ) -> Option<TextEdit>;

    /// Gives an associativity to the level that is declared at `place`.
    fn associate(&self, place: TextRange, associativity: Associativity) -> TextEdit;

    fn level(&self, name: &str) -> String;

    fn fork(&self, name: &str) -> String;

    /// Makes the uses of a literal a special case of the token `base`.
    fn specialize(&self, tree: &SyntaxTree, uses: &[TextRange], base: &str) -> Vec<TextEdit>;

    /// The same for a token that is defined at `name` as one literal: its rule moves out of the tokens.
    fn specialize_rule(
        &self,
        tree: &SyntaxTree,
        name: TextRange,
        base: &str,
    ) -> Option<Vec<TextEdit>>;

    /// Lets the first token beat the second, in the block of tokens that holds `place` or else the main one.
    fn order_tokens(
        &self,
        tree: &SyntaxTree,
        tokens: [&str; 2],
        place: TextRange,
    ) -> Option<TextEdit>;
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
