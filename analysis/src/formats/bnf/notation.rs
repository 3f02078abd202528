//! The conventions of one file, as a plain value for the lexer, the parser and the printer.

use smol_str::SmolStr;

use super::juxtaposition::Juxtaposition;
use super::marks::{Angles, EMPTY_WORDS, Emptiness, outside_math};
use crate::formats::style::GroupStyle;
use crate::syntax::Repeat;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notation {
    /// The one of [`super::marks::WEAK_OPERATORS`] that starts rules.
    pub weak_operator: Option<&'static str>,
    /// `None` is plain BNF, where brackets and `*`, `+` and `?` are terminals.
    pub ebnf: Option<GroupStyle>,
    /// Terminals such as `+` go without quotes. In EBNF, what can be a terminal then is one: the
    /// `+` of `E + T`, parentheses with no bar inside and no operator after, and in the postfix
    /// style all of `[ ] { }`.
    pub bare_punctuation: bool,
    /// Commas stand between the elements of a sequence, as in ISO EBNF.
    pub commas: bool,
    /// Words with only spaces between them are one name, as in ISO EBNF.
    pub spaced_names: bool,
    /// The `;` or `.` that ends rules.
    pub terminator: Option<&'static str>,
    /// Under a head that is alone on its line, each line is an alternative.
    pub bar_less: bool,
    /// A bar that opens a body on a line of its own has no empty alternative before it.
    pub leading_bars: bool,
    /// How words such as `aSb` are split.
    pub juxtaposition: Option<Juxtaposition>,
    /// The words that mean nothing, besides `%empty` and `""`.
    pub empty_words: Vec<&'static str>,
    /// The start symbol, if a `$` that ends its rule is the end of input.
    pub end_marker: Option<SmolStr>,
    pub angles: Angles,
    /// `//` and `#` start a comment only at the start of a line, and are terminals elsewhere.
    pub no_trailing_comments: bool,
    pub lexical: Lexical,
    /// A weak operator that starts rules too, though it is not the usual one.
    pub second_operator: Option<&'static str>,
    /// A word without angle brackets is a terminal, even if a rule has its name.
    pub bare_terminals: bool,
    /// `any letter but "x"` is so many symbols, and not the description of one.
    pub no_prose: bool,
    /// What `{ x }` means, if not any number.
    pub braces: Option<Repeat>,
    /// `"a..z"` is a range and `"[a-z]+"` a pattern, and not so much text.
    pub quoted_patterns: bool,
    /// `[ x ]` is a plain group, and no option.
    pub grouping_brackets: bool,
    /// The alternative `a - z` is a range, and not three symbols.
    pub spaced_ranges: bool,
}

/// The choices that change what the lexemes are. Even the survey must follow them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lexical {
    /// `/` parts alternatives.
    pub slash_bars: bool,
    /// A `;` before some words starts a comment.
    pub semicolon_comments: bool,
    /// So does `--`.
    pub dash_comments: bool,
    /// The rules are a formula in LaTeX.
    pub latex: bool,
    /// `[abc]` is a class of characters, and not an optional `abc`.
    pub listed_classes: bool,
    /// `||` parts alternatives.
    pub double_bars: bool,
    /// An arrow in a body starts an action or a label, as in `sum "+" term -> add`.
    pub arrow_actions: bool,
    /// `KEYWORD(if)` is one terminal.
    pub tagged_tokens: bool,
}

impl Notation {
    /// Whether every bracket and postfix operator outside quotes belongs to EBNF.
    pub fn is_strict_ebnf(&self) -> bool {
        self.ebnf.is_some() && !self.bare_punctuation
    }

    /// Whether `word` means nothing. It is `alone` if it is a whole alternative.
    pub fn is_empty_word(&self, word: &str, alone: bool) -> bool {
        let word = outside_math(word);
        self.empty_words.contains(&word)
            && (alone || EMPTY_WORDS.contains(&(word, Emptiness::Always)))
    }
}
