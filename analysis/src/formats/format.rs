//! The questions that every format must answer.

use std::any::Any;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::actions::Actions;
use super::generator::{Generator, Objection};
use super::style::{Empty, NewDirective, Style};
use crate::edit::TextEdit;
use crate::grammar::{self, Naming, RuleSet, SourceMap};
use crate::parser_class::ParserClass;
use crate::syntax::{Alternative, Placed, SyntaxTree};

/// How the files of one format are told from others, and read.
pub struct Reader {
    pub id: &'static str,
    /// In lower case. A file with one of them is in this format, whatever it holds.
    pub extensions: &'static [&'static str],
    /// The same for the names that editors give to languages.
    pub languages: &'static [&'static str],
    pub recognizes: fn(text: &str) -> bool,
    /// `notation` holds words as in `%notation`. `previous` may be in any format.
    pub read: fn(text: Arc<str>, notation: &[String], previous: Option<&Parsed>) -> Parsed,
}

/// A format, with whatever it has learned about one file.
///
/// No method has a default, so that a new format cannot pass for an old one.
pub trait Format: Any + Send + Sync + RefUnwindSafe {
    /// For messages, such as `Yacc`.
    fn name(&self) -> &'static str;

    fn naming(&self) -> &'static Naming;

    /// The classes that the file is judged for, unless its author chooses.
    fn default_parsers(&self, tree: &SyntaxTree) -> Vec<ParserClass>;

    /// Whether a scanner makes the terminals, and drops the white space between them.
    fn has_scanner(&self) -> bool;

    /// The tool that builds a parser from the file, if the format belongs to one.
    fn generator(&self, tree: &SyntaxTree) -> Option<Generator>;

    /// What that tool objects to, besides what is wrong in any format.
    fn objections(&self, tree: &SyntaxTree, source: &SourceMap) -> Vec<Objection>;

    /// Its directives, for completion.
    fn directives(&self) -> Vec<&'static str>;

    /// The words that a directive takes, or `None` if it takes symbols.
    fn words_after(&self, directive: &str) -> Option<Vec<&'static str>>;

    /// How new rules are written.
    fn style(&self) -> Style<'_>;

    /// How to write an empty alternative, in a file that has no word for one yet.
    fn empty(&self, tree: &SyntaxTree) -> Empty<'static>;

    /// The directive as text, or `None` if the format has no way to say it.
    fn directive(&self, directive: NewDirective) -> Option<String>;

    /// What opens and closes a new comment. `model` is the file's first.
    fn comment_marks(&self, model: Option<&str>) -> (&'static str, &'static str);

    /// `None` if rules hold no code.
    fn actions<'a>(
        &self,
        tree: &'a SyntaxTree,
        source: &'a SourceMap,
    ) -> Option<Box<dyn Actions + 'a>>;

    /// Why these alternatives of a rule must stay as they are, in words that follow the rule's name.
    fn forbids_rewrite(
        &self,
        alternatives: &[(&Placed, &Alternative)],
        loses_precedence: bool,
    ) -> Option<&'static str>;

    /// What it takes to read an edited text as this one is read. `edited` is how it was read instead.
    fn pins(&self, edited: &dyn Format) -> Vec<Pin>;

    /// The edits that a rename needs within code, or why it cannot be followed there.
    fn rename_in_code(
        &self,
        tree: &SyntaxTree,
        old: &str,
        new: &str,
    ) -> Result<Vec<TextEdit>, String>;

    /// Why the formatter must leave the file alone, if it must.
    fn forbids_formatting(&self) -> Option<Unformatted>;
}

impl dyn Format {
    /// For a format to find its own state in another version of the file.
    pub fn downcast<F: Format>(&self) -> Option<&F> {
        (self as &dyn Any).downcast_ref()
    }
}

/// A text that was read.
#[derive(Clone)]
pub struct Parsed {
    pub tree: Arc<SyntaxTree>,
    pub format: Arc<dyn Format>,
}

impl Parsed {
    pub fn new(tree: SyntaxTree, format: impl Format) -> Self {
        Self { tree: Arc::new(tree), format: Arc::new(format) }
    }

    /// The rule set, unless there are no rules. `start` applies where the file names none.
    pub fn lower(&self, start: Option<&str>) -> (Option<RuleSet>, SourceMap) {
        grammar::lower(&self.tree, self.format.naming(), start)
    }
}

/// A word of `%notation`, which fixes one choice in how a file is read.
pub struct Pin {
    pub word: String,
    /// It only says that something occurs in the file, so a rewrite may make it needless.
    pub may_lapse: bool,
    /// It is needless in a file without groups.
    pub is_about_groups: bool,
}

/// Why a file is left as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unformatted {
    /// It is a Yacc file, much of which is code in another language.
    Yacc,
    /// Some of it could not be read.
    SyntaxErrors,
    /// Its spacing decides how it is read.
    SpacingMatters,
    /// It is a Lezer grammar.
    Lezer,
}

impl fmt::Display for Unformatted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Yacc => "Yacc files are not formatted",
            Self::Lezer => "Lezer grammars are not formatted",
            Self::SyntaxErrors => "it has syntax errors; mend them first",
            Self::SpacingMatters => {
                "other spacing would change how it is read; quote its punctuation first"
            }
        })
    }
}

impl std::error::Error for Unformatted {}
