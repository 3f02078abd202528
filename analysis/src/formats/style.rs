//! How a format writes rules and directives, as plain values for the printer.

use std::fmt;

use crate::grammar::{Associativity, Repeat};
use crate::parser_class::ParserClass;

/// How one file writes its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style<'a> {
    /// `None` where there are no groups.
    pub groups: Option<GroupStyle>,
    /// What parts alternatives.
    pub bar: &'static str,
    /// The operator of a head's first rule, where further rules need another.
    pub first_operator: Option<&'static str>,
    /// `"ab"` is the same as `"a" "b"`.
    pub joins_strings: bool,
    /// Commas stand between the elements of a sequence.
    pub has_commas: bool,
    /// Single letters stand side by side, as in `aSb`.
    pub is_juxtaposed: bool,
    /// Under a head that is alone on its line, each line is an alternative.
    pub is_bar_less: bool,
    /// The rule whose alternatives end in `$`.
    pub end_marker: Option<&'a str>,
    /// Alternatives can hold code, which only their text has.
    pub has_code: bool,
    /// The one mark that new names may have besides letters and digits. `None` allows any.
    pub word_joiner: Option<char>,
    /// Names in angle brackets are written `< name >`.
    pub pads_names: bool,
    /// Bare terminals that could be read as something else in another place.
    pub doubtful_names: &'static [&'static str],
}

impl Style<'_> {
    /// BNF with nothing special about it.
    pub const PLAIN: Self = Self {
        groups: None,
        bar: "|",
        first_operator: None,
        joins_strings: false,
        has_commas: false,
        is_juxtaposed: false,
        is_bar_less: false,
        end_marker: None,
        has_code: false,
        word_joiner: None,
        pads_names: false,
        doubtful_names: &[],
    };
}

/// How a file prefers to write options and repetitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GroupStyle {
    /// `x?`, `x*`, `x+`
    Postfix,
    /// `[ x ]`, `{ x }`
    Brackets,
    /// `[x]`, `*x`, `1*x`
    Prefix,
}

impl GroupStyle {
    /// The opening bracket, the closing one, and the operator.
    pub fn marks(self, repeat: Repeat) -> (&'static str, &'static str, &'static str) {
        match (repeat, self) {
            (Repeat::Once, _) => ("(", ")", ""),
            (Repeat::Optional, Self::Brackets | Self::Prefix) => ("[", "]", ""),
            (Repeat::ZeroOrMore, Self::Brackets) => ("{", "}", ""),
            (Repeat::Optional, Self::Postfix) => ("(", ")", "?"),
            (Repeat::ZeroOrMore, Self::Postfix | Self::Prefix) => ("(", ")", "*"),
            (Repeat::OneOrMore, Self::Prefix) => ("(", ")", "1*"),
            (Repeat::OneOrMore, _) => ("(", ")", "+"),
        }
    }
}

/// How an empty alternative is written.
#[derive(Clone, Copy)]
pub struct Empty<'a> {
    /// It can be nothing, or a comment.
    pub usual: &'a str,
    /// For the places where only a word will do.
    pub word: &'a str,
}

/// A directive that a fix adds.
#[derive(Clone, Copy)]
pub enum NewDirective<'a> {
    Parser(ParserClass),
    Notation(&'a [String]),
    /// With the spelling of the start symbol.
    Start(&'a str),
    /// So many shift/reduce conflicts are accepted.
    Expect(usize),
    /// One level, with the spellings of its tokens.
    Precedence(Associativity, &'a [String]),
    /// It gives an alternative the precedence of this token.
    Prec(&'a str),
}

/// With a percent sign, as most formats have it.
impl fmt::Display for NewDirective<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parser(class) => write!(f, "%parser {}", class.as_str()),
            Self::Notation(words) => write!(f, "%notation {}", words.join(" ")),
            Self::Start(name) => write!(f, "%start {name}"),
            Self::Expect(count) => write!(f, "%expect {count}"),
            Self::Precedence(associativity, tokens) => {
                let keyword = match associativity {
                    Associativity::Left => "%left",
                    Associativity::Right => "%right",
                    Associativity::Nonassoc => "%nonassoc",
                    Associativity::Unspecified => "%precedence",
                };
                write!(f, "{keyword} {}", tokens.join(" "))
            }
            Self::Prec(token) => write!(f, "%prec {token}"),
        }
    }
}
