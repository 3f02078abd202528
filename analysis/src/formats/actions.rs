//! What a format with code in its rules must answer, so that a rewrite can carry the code along.

use text_size::TextRange;

use crate::grammar::Symbol;

/// The actions of one file.
pub trait Actions {
    /// The type of a symbol's value, if it has one.
    fn type_of(&self, symbol: Symbol) -> Option<&str>;

    /// Whether some action may use the value that this symbol passes on.
    fn is_value_used(&self, symbol: Symbol) -> bool;

    /// Whether an action of this symbol's rule reads what stands before the symbol.
    fn reads_before(&self, symbol: Symbol) -> bool;

    /// Whether one reads so far back that any rewrite may move what it reads.
    fn reads_outside_rules(&self) -> bool;

    /// Whether the parser can recover from an error after the first symbol of one of this rule's alternatives.
    fn catches_errors(&self, rule: Symbol) -> bool;

    /// Writes a new alternative, for the rule that is spelled `head`.
    fn carry(&self, assembly: &Assembly, head: &str) -> Carried;

    /// The mid-rule action at `code`, as it must be in an empty rule that takes its place.
    fn moved_out(&self, code: TextRange) -> Option<String>;
}

/// A written alternative, with what now stands for each of its elements.
pub struct Assembly<'a> {
    pub alternative: TextRange,
    pub pieces: Vec<Piece<'a>>,
}

pub enum Piece<'a> {
    /// With its spelling.
    Symbol(&'a str),
    MidRuleAction,
    Inlined(Assembly<'a>),
}

pub struct Carried {
    /// The symbols and the mid-rule actions.
    pub parts: Vec<String>,
    pub action: Option<String>,
    /// All code is there, and runs as it did.
    pub is_exact: bool,
}
