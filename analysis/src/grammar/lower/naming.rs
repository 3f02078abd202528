//! What a format says about names.

use crate::grammar::{RuleSet, SourceMap};
use crate::syntax::{ElementKind, SyntaxTree};

type Lower = fn(&SyntaxTree, start: Option<&str>) -> (Option<RuleSet>, SourceMap);

/// The rules by which a format resolves names.
pub struct Naming {
    /// A bare name without a rule must be declared, even in a file that declares nothing.
    pub needs_declarations: bool,
    /// A name after `%prec` is a token, declared or not.
    pub prec_declares: bool,
    /// The tokens that need no declaration.
    pub built_in: &'static [(&'static str, BuiltIn)],
    /// What a name stands for if the file has no rule for it.
    pub definition: fn(&str) -> Option<&'static ElementKind>,
    /// Names that differ only in case are one. A reader gives their texts in lower case.
    pub ignores_case: bool,
    /// The first rule is the start even if it reaches little of the grammar.
    pub starts_at_first_rule: bool,
    /// For a format whose rules say more than the shared tree can, as templates do: how it lowers them itself.
    pub lower: Option<Lower>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltIn {
    EndOfInput,
    /// The token of error recovery, which no input holds. All its names are one symbol.
    Error,
    Token,
}

impl Naming {
    /// Nothing is built in, and a bare name without a rule is a terminal.
    pub const PLAIN: Self = Self {
        needs_declarations: false,
        prec_declares: false,
        built_in: &[],
        definition: |_| None,
        ignores_case: false,
        starts_at_first_rule: false,
        lower: None,
    };

    pub fn built_in(&self, name: &str) -> Option<BuiltIn> {
        self.built_in.iter().find(|(known, _)| *known == name).map(|&(_, kind)| kind)
    }
}
