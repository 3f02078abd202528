//! The signs that inference goes by, and how many rules show each.

use std::ops::Index;

use text_size::{TextRange, TextSize};

use crate::formats::bnf::marks::EMPTY_WORDS;

#[derive(Clone, Copy)]
pub enum Sign {
    Rule,
    /// `S`, `E'`, `A1`
    ShortHead,
    AngledHead,
    /// `< name >`
    PaddedHead,
    /// `natural number`
    SpacedHead,
    /// `"+"`
    QuotedPunctuation,
    /// `"if"`
    QuotedWord,
    /// `=`, or the `+` of `E + T`
    BarePunctuation,
    /// Punctuation that EBNF has no use for, or `R*` as an alternative of `R`.
    Terminals,
    /// The two above, where a comma is a terminal too.
    BareOrComma,
    TerminalsOrComma,
    /// A bracket or a postfix operator, whatever it means.
    Meta,
    /// `( E )`, which as a group would be needless.
    PlainParentheses,
    /// `[ x ]` or `{ x }` with nothing to tell what they are.
    PlainBrackets,
    /// `R -> R*`
    RepeatedHead,
    /// One of the next two, `( a | b )`, or `? prose ?`.
    Ebnf,
    /// `x*`, `( … )?`
    Postfix,
    /// `[ a | b ]`, `{ , x }`, `x { op x }`
    Brackets,
    /// `a - b`
    Exception,
    /// `(* … *)`
    IsoComment,
    /// `a, b`
    Comma,
    /// `a "b"`
    NoComma,
    FinalSemicolon,
    FinalPeriod,
    /// A `;` that does not end the rule.
    InnerSemicolon,
    InnerPeriod,
    /// Several lines under a head, with no bar between them.
    Lines,
    /// Bars between the alternatives.
    Bars,
    /// A bar on the line under the operator, with nothing before it and another bar after it.
    LeadingBar,
    FinalDollar,
    InnerDollar,
    /// `a ; | b ;`, whose last `;` is a terminal like the first.
    FinalTerminal,
    /// Three lines or more with no bar between them, the first beside the head.
    HangingLines,
    /// `else-part`
    HyphenatedHead,
    /// `list_opt`
    OptHead,
    /// `expressionopt`, as the C specification's subscript is pasted.
    OptSuffix,
    /// `a [b] c`, as the Java specification writes an option.
    TightBrackets,
    /// `[a-z]`
    Class,
    /// `[abc]`
    BracketedWord,
    /// Bare punctuation that is never an operator of EBNF.
    OtherPunctuation,
    /// `{ $$ = $1; }`
    Action,
    /// The second arrow of `S -> a B  B -> b`.
    InnerOperator,
    /// `a / b` or `a || b`
    Separator,
    /// A bar within a line, under a head that is alone on its line.
    InnerBar,
    /// `list<type>`
    GluedAngles,
    /// `expr+term`
    GluedInfix,
    /// `expr-term` in the rule for `expr`.
    HeadMinus,
    /// `" chars "`
    PaddedLiteral,
    /// `T -> T // F | F`
    CommentOfSymbols,
    /// `a -- some words`
    DashedRemark,
    /// `a \times b`
    LatexCommand,
    /// `aSb`
    Juxtaposed,
    /// `(empty)`
    BracketedEmpty,
    /// `"a" b ; some words`
    SemicolonRemark,
    /// `a-b`
    HyphenatedWord,
    /// A comma that ends the rule.
    FinalComma,
    /// `a b (1)`
    EquationNumber,
    /// `any letter`, with or without angle brackets
    Prose,
    /// `a | | b`
    DoubledBar,
    /// `a | b | ...`, where no range can be made of it
    Ellipsis,
    /// `"ε"`
    QuotedEmpty,
    /// `ε` or another spelling that leaves no doubt.
    Empty,
}

/// How a rule uses one of [`EMPTY_WORDS`].
#[derive(Clone, Copy)]
pub enum Use {
    Head,
    Alone,
    /// Beside other symbols, or in a list of letters or operators.
    Symbol,
}

const SIGNS: usize = Sign::Empty as usize + 1;
const USES: usize = Use::Symbol as usize + 1;
/// A tally has a place for each sign, and one for each use of each word.
pub const PLACES: usize = SIGNS + USES * EMPTY_WORDS.len();

/// How many rules show a sign, and where the first does.
#[derive(Clone, Copy, Debug, Default)]
pub struct Votes {
    pub count: u32,
    pub first: TextRange,
}

impl Votes {
    pub fn one(first: TextRange) -> Self {
        Self { count: 1, first }
    }

    pub fn any(self) -> bool {
        self.count > 0
    }

    /// Adds `other`, whose place counts from `offset`.
    pub fn add(&mut self, other: Self, offset: TextSize) {
        if other.any() && (!self.any() || other.first.start() + offset < self.first.start()) {
            self.first = other.first + offset;
        }
        self.count += other.count;
    }
}

#[derive(Clone, Debug)]
pub struct Tally([Votes; PLACES]);

impl Default for Tally {
    fn default() -> Self {
        Self(std::array::from_fn(|_| Votes::default()))
    }
}

impl Index<Sign> for Tally {
    type Output = Votes;

    fn index(&self, sign: Sign) -> &Votes {
        &self.0[sign as usize]
    }
}

pub fn use_index(word: usize, how: Use) -> usize {
    SIGNS + USES * word + how as usize
}

impl Tally {
    /// Whether quotes are usual, the rules aside whose `;` or `--` may start a comment.
    pub fn quotes_terminals(&self) -> bool {
        let quoted = self[Sign::QuotedWord].count + self[Sign::QuotedPunctuation].count;
        let dashed = if quoted > 0 { self[Sign::DashedRemark].count } else { 0 };
        quoted + self[Sign::SemicolonRemark].count + dashed > self[Sign::BarePunctuation].count
    }

    pub fn uses(&self, word: usize, how: Use) -> Votes {
        self.0[use_index(word, how)]
    }

    pub fn vote(&mut self, place: usize, range: TextRange) {
        self.0[place].add(Votes::one(range), TextSize::new(0));
    }

    pub fn add(&mut self, other: &Self, offset: TextSize) {
        self.0.iter_mut().zip(other.0).for_each(|(votes, other)| votes.add(other, offset));
    }
}
