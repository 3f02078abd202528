//! The kinds of diagnostic.

use std::fmt;

use crate::parser_class::Family;

/// What a diagnostic is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Code {
    /// Text that cannot be read.
    Syntax,
    /// A name that needs a rule or a declaration and has none.
    UndefinedSymbol,
    /// A rule that derives no sentence.
    UnproductiveRule,
    /// The grammar is past one of the documented limits.
    Limit,
    /// A rule that can begin with itself.
    LeftRecursion,
    /// Two alternatives share a first token, or both can be empty.
    FirstFirst,
    /// One alternative can be empty, and another can start with a token in FOLLOW.
    FirstFollow,
    /// An LR parser can both shift and reduce.
    ShiftReduce,
    /// An LR parser can reduce in two ways.
    ReduceReduce,
    /// A rule that derives just itself.
    Cycle,
    /// A rule that the start symbol never leads to.
    UnreachableRule,
    /// An alternative that is written twice.
    DuplicateAlternative,
    /// A terminal whose name is nearly that of a rule.
    MisspelledSymbol,
    /// Something that was assumed or skipped while reading.
    Notation,
    /// The file is not in a format that can be read.
    UnsupportedFormat,
    /// An alternative that the parser never reduces, because of how its conflicts are settled.
    NeverReduced,
    /// A `$1` or `$name` in an action that means nothing, or has no type.
    InvalidReference,
    /// A value that an action loses, leaves unset, or takes for another.
    DoubtfulAction,
    /// A declaration that is repeated, ignored, or about nothing.
    DoubtfulDeclaration,
    /// A declared token that no rule uses.
    UnusedToken,
    /// Precedence that settles no conflict.
    UnusedPrecedence,
    /// A terminal that is spelled like the file's rules, and unlike its other terminals.
    MissingRule,
    /// Two tokens that can match the same text are expected at the same place.
    OverlappingTokens,
    /// The parser cannot tell what to skip before the next token.
    InconsistentSkip,
    /// A rule, a prop or a declaration that the generator refuses.
    InvalidDeclaration,
    /// A token that the generator refuses, or refuses at some place.
    InvalidToken,
    /// A rule that the generator leaves without productions when it inlines rules.
    EmptiedRule,
}

/// How serious a diagnostic is, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The grammar is not what its author meant.
    Error,
    /// The grammar is readable, but a parser for it will have trouble.
    Warning,
    /// Nothing is known to be wrong.
    Information,
    /// Something has no effect, and could go.
    Hint,
}

impl Code {
    /// The name that users and scripts see, such as `shift-reduce`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::UndefinedSymbol => "undefined-symbol",
            Self::UnproductiveRule => "unproductive-rule",
            Self::Limit => "limit",
            Self::LeftRecursion => "left-recursion",
            Self::FirstFirst => "first-first",
            Self::FirstFollow => "first-follow",
            Self::ShiftReduce => "shift-reduce",
            Self::ReduceReduce => "reduce-reduce",
            Self::Cycle => "cycle",
            Self::UnreachableRule => "unreachable-rule",
            Self::DuplicateAlternative => "duplicate-alternative",
            Self::MisspelledSymbol => "misspelled-symbol",
            Self::Notation => "notation",
            Self::UnsupportedFormat => "unsupported-format",
            Self::NeverReduced => "never-reduced",
            Self::InvalidReference => "invalid-reference",
            Self::DoubtfulAction => "doubtful-action",
            Self::DoubtfulDeclaration => "doubtful-declaration",
            Self::UnusedToken => "unused-token",
            Self::UnusedPrecedence => "unused-precedence",
            Self::MissingRule => "missing-rule",
            Self::OverlappingTokens => "overlapping-tokens",
            Self::InconsistentSkip => "inconsistent-skip",
            Self::InvalidDeclaration => "invalid-declaration",
            Self::InvalidToken => "invalid-token",
            Self::EmptiedRule => "emptied-rule",
        }
    }

    /// The kind of parser that has trouble with it, if it is a conflict.
    pub(crate) fn family(self) -> Option<Family> {
        match self {
            Self::LeftRecursion | Self::FirstFirst | Self::FirstFollow => Some(Family::Ll),
            Self::ShiftReduce | Self::ReduceReduce => Some(Family::Lr),
            _ => None,
        }
    }

    /// The severity of every diagnostic with this code.
    pub fn severity(self) -> Severity {
        match self {
            Self::Syntax
            | Self::UndefinedSymbol
            | Self::UnproductiveRule
            | Self::Limit
            | Self::InvalidReference
            | Self::OverlappingTokens
            | Self::InconsistentSkip
            | Self::InvalidDeclaration
            | Self::InvalidToken => Severity::Error,
            Self::Notation | Self::UnsupportedFormat | Self::MissingRule => Severity::Information,
            Self::UnusedToken | Self::UnusedPrecedence => Severity::Hint,
            _ => Severity::Warning,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl Severity {
    /// The name that users and scripts see, such as `warning`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Information => "information",
            Self::Hint => "hint",
        }
    }
}
