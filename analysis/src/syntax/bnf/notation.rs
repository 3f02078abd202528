//! The conventions of one file, as a plain value for the lexer, the parser and the printer.

use smol_str::SmolStr;

use super::juxtaposition::Juxtaposition;

/// These start a rule after a head in every file.
/// Word processors make dashes of hyphens, and slides paste their arrows as private characters.
pub const ARROWS: [&str; 11] =
    ["::==", ":==", "::=", "-->", "->", "→", "⟶", "–>", "—>", "\u{f0e0}", "\u{f0ae}"];

/// These are common terminals too, so they start a rule only as the file's operator.
pub const WEAK_OPERATORS: [&str; 5] = [":=", "=>", "⇒", "=", ":"];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notation {
    /// The one of [`WEAK_OPERATORS`] that starts rules.
    pub weak_operator: Option<&'static str>,
    /// `None` is plain BNF, where brackets and `*`, `+` and `?` are terminals.
    pub ebnf: Option<Style>,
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
}

/// How a file prefers to write options and repetitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// `x?`, `x*`, `x+`
    Postfix,
    /// `[ x ]`, `{ x }`
    Brackets,
}

/// Which text in angle brackets is a name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Angles {
    /// `<name>`, but not `< name >`.
    #[default]
    Tight,
    /// Also `<any letter but "x">`.
    Prose,
    /// Also `< name >`.
    Padded,
    /// None: `<` and `>` are terminals.
    Terminals,
}

/// What it takes for a word without a rule to mean the empty string.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Emptiness {
    Always,
    /// It is the whole alternative: `λ x . e` is a function.
    WhereAlone,
    /// It is the whole alternative wherever it occurs.
    IfOnlyAlone,
    /// It is as likely to be a terminal, so a note says what was assumed.
    Doubtful,
    /// It only looks like `ε`, so it is empty as a whole alternative, with a note.
    LookAlike,
}

pub const EMPTY_WORDS: [(&str, Emptiness); 31] = [
    ("ε", Emptiness::Always),
    ("ϵ", Emptiness::Always),
    ("ɛ", Emptiness::Always),
    ("𝜀", Emptiness::Always),
    ("𝜖", Emptiness::Always),
    ("epsilon", Emptiness::Always),
    ("eps", Emptiness::Always),
    ("<empty>", Emptiness::Always),
    ("<epsilon>", Emptiness::Always),
    ("\\epsilon", Emptiness::Always),
    ("\\varepsilon", Emptiness::Always),
    ("λ", Emptiness::WhereAlone),
    ("\\lambda", Emptiness::WhereAlone),
    ("empty", Emptiness::IfOnlyAlone),
    ("Epsilon", Emptiness::IfOnlyAlone),
    ("EPSILON", Emptiness::IfOnlyAlone),
    ("e", Emptiness::Doubtful),
    ("$", Emptiness::Doubtful),
    ("^", Emptiness::Doubtful),
    ("#", Emptiness::Doubtful),
    ("∈", Emptiness::Doubtful),
    ("€", Emptiness::Doubtful),
    ("Λ", Emptiness::Doubtful),
    ("lambda", Emptiness::Doubtful),
    ("EMPTY", Emptiness::Doubtful),
    ("є", Emptiness::LookAlike),
    ("Є", Emptiness::LookAlike),
    ("Ɛ", Emptiness::LookAlike),
    ("Ԑ", Emptiness::LookAlike),
    ("϶", Emptiness::LookAlike),
    ("ℇ", Emptiness::LookAlike),
];

/// `word` without the dollars of LaTeX's `$\epsilon$`.
fn outside_math(word: &str) -> &str {
    let inner = word.strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
    inner.filter(|inner| inner.starts_with('\\')).unwrap_or(word)
}

/// The place of `word` in [`EMPTY_WORDS`].
pub fn empty_word(word: &str) -> Option<usize> {
    let word = outside_math(word);
    EMPTY_WORDS.iter().position(|(known, _)| *known == word)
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
