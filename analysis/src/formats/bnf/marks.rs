//! The fixed spellings that the reader knows: operators, angle brackets, and words for ε.

/// These start a rule after a head in every file.
/// Word processors make dashes of hyphens, and slides paste their arrows as private characters.
pub const ARROWS: [&str; 27] = [
    "::==",
    ":==",
    "::=",
    "--->",
    "-->",
    "->",
    "→",
    "⟶",
    "–>",
    "—>",
    "−>",
    "➝",
    "➔",
    "➜",
    "➞",
    "➙",
    "⭢",
    "⇾",
    "🡪",
    "🠖",
    "⩴",
    "\u{f0e0}",
    "\u{f0ae}",
    "&rarr;",
    r"\rightarrow",
    r"\longrightarrow",
    r"\to",
];

/// These are common terminals too, so they start a rule only as the file's operator.
pub const WEAK_OPERATORS: [&str; 5] = [":=", "=>", "⇒", "=", ":"];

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
    /// It looks like `ε`, or is a rare word for it, so it is empty as a whole alternative, with a note.
    LookAlike,
}

pub const EMPTY_WORDS: [(&str, Emptiness); 43] = [
    ("ε", Emptiness::Always),
    ("ϵ", Emptiness::Always),
    ("ɛ", Emptiness::Always),
    ("𝜀", Emptiness::Always),
    ("𝜖", Emptiness::Always),
    ("epsilon", Emptiness::Always),
    ("eps", Emptiness::Always),
    ("<empty>", Emptiness::Always),
    ("<epsilon>", Emptiness::Always),
    ("<空>", Emptiness::Always),
    ("＜空＞", Emptiness::Always),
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
    ("Empty", Emptiness::Doubtful),
    ("E", Emptiness::Doubtful),
    ("EPS", Emptiness::Doubtful),
    ("Lambda", Emptiness::Doubtful),
    ("LAMBDA", Emptiness::Doubtful),
    ("#Eps#", Emptiness::LookAlike),
    ("<eps>", Emptiness::LookAlike),
    ("<lambda>", Emptiness::LookAlike),
    ("<null>", Emptiness::LookAlike),
    ("<ε>", Emptiness::LookAlike),
    ("є", Emptiness::LookAlike),
    ("Є", Emptiness::LookAlike),
    ("Ɛ", Emptiness::LookAlike),
    ("Ԑ", Emptiness::LookAlike),
    ("϶", Emptiness::LookAlike),
    ("ℇ", Emptiness::LookAlike),
];

/// `word` without the dollars of LaTeX's `$\epsilon$`.
pub fn outside_math(word: &str) -> &str {
    let inner = word.strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
    inner.filter(|inner| inner.starts_with('\\')).unwrap_or(word)
}

/// The place of `word` in [`EMPTY_WORDS`].
pub fn empty_word(word: &str) -> Option<usize> {
    let word = outside_math(word);
    EMPTY_WORDS.iter().position(|(known, _)| *known == word)
}
