//! What trying an input gives: plain values in the author's symbols.

use serde::Serialize;
use text_size::TextRange;

use crate::edit::TextEdit;
use crate::ide::parse_tree::ParseTree;

/// The result of running one input through one parser.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Trial {
    /// The class whose table was run, such as `lalr`, or `None` for the general parser.
    pub parser: Option<&'static str>,
    /// The answer.
    pub outcome: TrialOutcome,
    /// Whether the general parser found a second tree.
    pub ambiguous: bool,
    /// How the input was split.
    pub tokens: Vec<TrialToken>,
    /// Why it was rejected. Only LL(1) goes on after the first error.
    pub errors: Vec<TrialError>,
    /// One for an accepted input, and two for an ambiguous one.
    pub parses: Vec<TrialParse>,
    /// A table's run, move by move. It is empty for the general parser.
    pub steps: Vec<TrialStep>,
    /// If the input was run on the LL(1) form. Then `steps` are of that, and `parses` of the grammar as written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rewritten: Option<Rewriting>,
    /// What else there is to know, such as why the outcome is undecided, or what was cut short.
    pub notes: Vec<String>,
    /// If tokens were guessed from their names, and the format allows: `%token` lines that say the same.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub declarations: Vec<String>,
    /// The edits that add those lines to the grammar.
    #[serde(skip)]
    pub declaring: Vec<TextEdit>,
}

/// The LL(1) form that an input was run on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rewriting {
    /// Such as `E' → + T E' | ε`.
    pub rules: Vec<String>,
    /// The tree in these rules, if the input was accepted.
    pub tree: Option<ParseTree>,
}

/// Whether the parser took the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum TrialOutcome {
    /// It is a sentence.
    Accepted,
    /// The parser refused it.
    Rejected,
    /// The parser could not run, went round in circles or passed a limit. A note says which.
    #[default]
    Undecided,
}

/// A piece of the input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TrialToken {
    /// As it stands in the input.
    pub text: String,
    /// The terminals that it can be: usually one, and none for unknown text.
    pub terminals: Vec<String>,
}

/// A place where the input cannot go on as it does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TrialError {
    /// What was found and what was expected, in words.
    pub message: String,
    /// An index into the tokens, or their number for the end of the input.
    pub token: usize,
    /// In the input.
    #[serde(skip)]
    pub range: TextRange,
    /// Every terminal that the parser would have taken, with `$` for the end of the input.
    pub expected: Vec<String>,
}

/// One way to derive the input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TrialParse {
    /// Its terminals are the tokens, in order.
    pub tree: ParseTree,
    /// The sentential forms of the leftmost derivation, from the start symbol on.
    pub leftmost: Vec<String>,
    /// Those of the rightmost derivation.
    pub rightmost: Vec<String>,
}

/// One move of a table-driven parser.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TrialStep {
    /// From the bottom to the top. A high stack loses its bottom to `…`.
    pub stack: String,
    /// What is still to be read, up to `$` or `…`.
    pub input: String,
    /// Such as `shift 4`, `reduce E → T` or `match id`.
    pub action: String,
    /// Whether the table's cell held other actions too.
    pub conflict: bool,
}

/// The shortest sentences of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Samples {
    /// The rule's name, as [`crate::Analysis::try_input`] takes it.
    pub rule: String,
    /// As inputs, the shortest first.
    pub sentences: Vec<String>,
}
