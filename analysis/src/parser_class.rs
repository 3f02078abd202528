//! The kinds of parser that a grammar is judged for.

use std::fmt;
use std::str::FromStr;

/// A way to build a deterministic parser. The LR classes are ordered from weak to strong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ParserClass {
    /// LL(1).
    Ll1,
    /// LR(0).
    Lr0,
    /// SLR(1).
    Slr,
    /// LALR(1).
    Lalr,
    /// IELR(1): as strong as canonical LR(1), with hardly more states than LALR(1).
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

/// Top-down or bottom-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Ll,
    Lr,
}

impl ParserClass {
    /// Every class, in order.
    pub const ALL: &[Self] = &[Self::Ll1, Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

    /// The word for it in flags, settings and `%parser`, such as `lalr`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
        }
    }

    pub(crate) fn family(self) -> Family {
        if self == Self::Ll1 { Family::Ll } else { Family::Lr }
    }

    /// Reads a list such as `ll1,lalr`.
    pub(crate) fn parse_list(list: &str) -> Result<Vec<Self>, String> {
        list.split([',', ' ']).filter(|word| !word.is_empty()).map(str::parse).collect()
    }
}

/// The textbook's name, such as `LALR(1)`.
impl fmt::Display for ParserClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Ll1 => "LL(1)",
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Ielr => "IELR(1)",
            Self::Lr1 => "LR(1)",
        })
    }
}

/// Takes the word or the textbook's name, in either case.
impl FromStr for ParserClass {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        let is_named = |class: &&Self| {
            [class.as_str(), &class.to_string()].iter().any(|name| name.eq_ignore_ascii_case(word))
        };
        let unknown = || format!("unknown parser `{word}`; use ll1, lr0, slr, lalr, ielr or lr1");
        Self::ALL.iter().find(is_named).copied().ok_or_else(unknown)
    }
}
