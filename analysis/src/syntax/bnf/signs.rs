//! What one rule suggests about its file's notation.
//!
//! A rule has one vote for each sign, however often it shows it, so no rule can outvote the rest.

use std::ops::Index;

use text_size::{TextRange, TextSize};

use super::frame::{Frame, Header};
use super::juxtaposition::is_short_head;
use super::lexer::{Kind, Lexeme, partners};
use super::notation::{EMPTY_WORDS, Emptiness, empty_word};
use super::roles::{hugs_operand, inner_bars, postfix};
use super::spelling::{is_space, literal_text, name_text};

#[derive(Clone, Copy)]
pub enum Sign {
    Rule,
    /// `S`, `E'`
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
    FinalDollar,
    InnerDollar,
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
pub struct Tally([Votes; SIGNS + USES * EMPTY_WORDS.len()]);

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

fn use_index(word: usize, how: Use) -> usize {
    SIGNS + USES * word + how as usize
}

impl Tally {
    pub fn uses(&self, word: usize, how: Use) -> Votes {
        self.0[use_index(word, how)]
    }

    pub fn add(&mut self, other: &Self, offset: TextSize) {
        self.0.iter_mut().zip(other.0).for_each(|(votes, other)| votes.add(other, offset));
    }

    /// Counts the votes of the rule at `offset`.
    pub fn add_rule(&mut self, frame: &Frame, header: Header, offset: TextSize) {
        let mut body = frame.body();
        let terminator = body.pop_if(|last| last.kind == Kind::Terminator);
        let mut ballot = Ballot { tally: self, cast: 0, offset, header, body: &body };
        ballot.head();
        // What follows an unclosed quote may be anything.
        if body.iter().any(|lexeme| lexeme.kind == Kind::Unclosed) {
            return;
        }
        if let Some(comment) =
            frame.lexemes.iter().find(|it| it.kind == Kind::Comment && it.text.starts_with('('))
        {
            ballot.vote(Sign::IsoComment, comment);
        }
        ballot.brackets();
        ballot.layout(terminator);
        for index in 0..body.len() {
            ballot.symbol(index);
            ballot.emptiness(index);
        }
        if let Some(terminator) = terminator {
            ballot.terminator(&terminator);
        }
    }
}

struct Ballot<'a> {
    tally: &'a mut Tally,
    /// A bit for each vote that the rule has cast.
    cast: u128,
    offset: TextSize,
    header: Header<'a>,
    body: &'a [Lexeme<'a>],
}

impl Ballot<'_> {
    fn cast(&mut self, index: usize, lexeme: &Lexeme) {
        if self.cast & (1 << index) == 0 {
            self.cast |= 1 << index;
            self.tally.0[index].add(Votes::one(lexeme.span().0), self.offset);
        }
    }

    fn vote(&mut self, sign: Sign, lexeme: &Lexeme) {
        self.cast(sign as usize, lexeme);
        match sign {
            Sign::Postfix | Sign::Brackets => self.vote(Sign::Ebnf, lexeme),
            Sign::BarePunctuation | Sign::RepeatedHead => self.vote(Sign::Terminals, lexeme),
            _ => {}
        }
    }

    fn has(&self, sign: Sign) -> bool {
        self.cast & (1 << sign as usize) != 0
    }

    fn before(&self, index: usize) -> Option<&Lexeme<'_>> {
        self.body.get(index.checked_sub(1)?)
    }

    fn starts_alternative(&self, index: usize) -> bool {
        self.before(index).is_none_or(|before| before.kind == Kind::Bar)
            || (self.header.is_stacked && self.body[index].starts_line)
    }

    fn ends_alternative(&self, index: usize) -> bool {
        self.body.get(index + 1).is_none_or(|next| {
            next.kind == Kind::Bar
                || next.text == "%prec"
                || (self.header.is_stacked && next.starts_line)
        })
    }

    fn head(&mut self) {
        let head = self.header.head;
        self.vote(Sign::Rule, &head);
        if head.kind == Kind::Angled {
            self.vote(Sign::AngledHead, &head);
            if head.text.strip_prefix('<').is_some_and(|name| name.starts_with(is_space)) {
                self.vote(Sign::PaddedHead, &head);
            }
        } else if head.text.contains(is_space) {
            self.vote(Sign::SpacedHead, &head);
        } else if is_short_head(head.text) {
            self.vote(Sign::ShortHead, &head);
        }
        let name = name_text(head.text);
        for (word, (spelling, _)) in EMPTY_WORDS.iter().enumerate() {
            if spelling.trim_matches(['<', '>']) == name {
                self.cast(use_index(word, Use::Head), &head);
            }
        }
    }

    fn brackets(&mut self) {
        let body = self.body;
        let is_bracket = |lexeme: &Lexeme| matches!(lexeme.kind, Kind::Open | Kind::Close);
        let Some(first) = body.iter().find(|lexeme| is_bracket(lexeme)) else { return };
        self.vote(Sign::Meta, first);
        let partners = partners(body);
        let has_bar = inner_bars(body, &partners);
        for (index, lexeme) in body.iter().enumerate().filter(|(_, lexeme)| is_bracket(lexeme)) {
            let sign = match partners[index] {
                None => Sign::Terminals,
                Some(closing) if closing > index => self.pair(index, closing, has_bar[index]),
                Some(_) => continue,
            };
            self.vote(sign, lexeme);
        }
    }

    fn pair(&self, opening: usize, closing: usize, has_bar: bool) -> Sign {
        let inner = &self.body[opening + 1..closing];
        let is_round = self.body[opening].text == "(";
        let is_whole = self.starts_alternative(opening) && self.ends_alternative(closing);
        let before = self.before(opening).filter(|before| before.kind.is_operand());
        match inner {
            [] => Sign::Terminals,
            [only] if only.kind == Kind::Bar => Sign::Terminals,
            _ if hugs_operand(self.body, closing + 1) => Sign::Meta,
            _ if has_bar && is_round => Sign::Ebnf,
            _ if has_bar => Sign::Brackets,
            _ if is_round => Sign::PlainParentheses,
            [only] if is_whole && only.text == self.header.head.text => Sign::Terminals,
            [first, .., last]
                if before.is_some_and(|before| {
                    first.kind == Kind::Punctuation
                        || (before.text == last.text && self.body[opening].text == "{")
                }) =>
            {
                Sign::Brackets
            }
            _ => Sign::PlainBrackets,
        }
    }

    fn layout(&mut self, terminator: Option<Lexeme>) {
        let body = self.body;
        let is_stacked = self.header.is_stacked;
        let second_line = body.iter().skip(1).find(|lexeme| lexeme.starts_line);
        let parts_lines = |index: usize| {
            body[index].starts_line != body.get(index + 1).is_none_or(|next| next.starts_line)
        };
        let bar = (0..body.len()).find(|&index| {
            body[index].kind == Kind::Bar
                && (!is_stacked || second_line.is_none() || parts_lines(index))
        });
        let is_sequence = terminator.is_some_and(|it| it.starts_line)
            || body.windows(2).any(|pair| {
                pair[0].is(",") && pair[1].starts_line && self.header.operator.text == "="
            });
        match (bar, second_line) {
            (Some(bar), _) => self.vote(Sign::Bars, &body[bar]),
            (None, Some(line)) if is_stacked && !is_sequence => self.vote(Sign::Lines, line),
            _ => {}
        }
    }

    fn symbol(&mut self, index: usize) {
        let lexeme = &self.body[index];
        let follows_operand = self.before(index).is_some_and(|before| {
            before.kind.ends_operand() && (before.kind, lexeme.kind) != (Kind::Word, Kind::Word)
        });
        if follows_operand && lexeme.kind.starts_operand() {
            self.vote(Sign::NoComma, lexeme);
        }
        let sign = match lexeme.kind {
            Kind::Quoted => match literal_text(lexeme.text).as_str() {
                "" => Sign::Empty,
                // These need quotes in any file.
                "|" | "||" | "#" | "//" | "/*" | "'" | "\"" | "`" | "$" | "->" | "::=" => return,
                text if text.chars().all(|c| c.is_ascii_punctuation()) => Sign::QuotedPunctuation,
                _ => Sign::QuotedWord,
            },
            Kind::Class if lexeme.text.starts_with('?') => Sign::Ebnf,
            Kind::Keyword if lexeme.text == "%empty" => Sign::Empty,
            Kind::Punctuation => return self.punctuation(index),
            _ => return,
        };
        self.vote(sign, lexeme);
    }

    fn punctuation(&mut self, index: usize) {
        let lexeme = &self.body[index];
        let has_operand = self.before(index).is_some_and(|before| before.kind.ends_operand());
        let is_last = self.ends_alternative(index);
        let sign = match lexeme.text {
            "$" if is_last && self.starts_alternative(index) => return,
            "$" if is_last => Sign::FinalDollar,
            "$" => Sign::InnerDollar,
            "," if has_operand || self.has(Sign::Postfix) => Sign::Comma,
            "-" if self.before(index).is_some_and(|before| before.text == "}") => return,
            _ if postfix(lexeme).is_some() => {
                self.vote(Sign::Meta, lexeme);
                let is_hugging = hugs_operand(self.body, index);
                if has_operand && is_last && self.repeats_head(index - 1) {
                    if is_hugging { Sign::RepeatedHead } else { Sign::BarePunctuation }
                } else if is_hugging {
                    Sign::Postfix
                } else if has_operand && is_last {
                    Sign::Terminals
                } else {
                    Sign::BarePunctuation
                }
            }
            text => {
                match text {
                    ";" => self.vote(Sign::InnerSemicolon, lexeme),
                    "." => self.vote(Sign::InnerPeriod, lexeme),
                    _ => {}
                }
                Sign::BarePunctuation
            }
        };
        self.vote(sign, lexeme);
    }

    /// Whether the alternative up to `index` is only the rule's head, as in `R*`, `SS+` and `S S +`.
    fn repeats_head(&self, index: usize) -> bool {
        let is_head = |index: usize| {
            self.body[index].text.trim_start_matches(self.header.head.text).is_empty()
        };
        is_head(index)
            && (self.starts_alternative(index)
                || (is_head(index - 1) && self.starts_alternative(index - 1)))
    }

    fn emptiness(&mut self, index: usize) {
        let lexeme = &self.body[index];
        let Some(word) = empty_word(lexeme.text) else { return };
        let emptiness = EMPTY_WORDS[word].1;
        let in_parentheses =
            |bracket: Option<&Lexeme>, text| bracket.is_some_and(|it| it.text == text);
        let (starts, ends) = (self.starts_alternative(index), self.ends_alternative(index));
        let is_alone = (starts && (ends || in_parentheses(self.body.get(index + 1), ")")))
            || (ends && in_parentheses(self.before(index), "("));
        let how = if is_alone && !(emptiness == Emptiness::Doubtful && self.is_in_list(index)) {
            Use::Alone
        } else {
            Use::Symbol
        };
        self.cast(use_index(word, how), lexeme);
        if is_alone && emptiness != Emptiness::Doubtful {
            self.vote(Sign::Empty, lexeme);
        }
    }

    /// Whether a neighbour makes this one of a series: `d | e`, `e | E` or `* | ^`.
    fn is_in_list(&self, index: usize) -> bool {
        let lexeme = &self.body[index];
        [index.wrapping_sub(2), index + 2].into_iter().filter(|&at| at < self.body.len()).any(
            |at| {
                let other = &self.body[at];
                let is_alike = match lexeme.kind {
                    Kind::Word => matches!(other.text, "d" | "f" | "E"),
                    kind => other.kind == kind,
                };
                is_alike && self.starts_alternative(at) && self.ends_alternative(at)
            },
        )
    }

    /// In `stmt -> a ; | b ;` the last `;` is like the first, but in `stmt -> a ; ;` it is not.
    fn terminator(&mut self, terminator: &Lexeme) {
        let (sign, inner) = match terminator.text {
            ";" => (Sign::FinalSemicolon, Sign::InnerSemicolon),
            _ => (Sign::FinalPeriod, Sign::InnerPeriod),
        };
        let ends_another =
            |index: usize| self.body[index].is(terminator.text) && self.ends_alternative(index);
        let is_symbol = self.has(inner)
            && !terminator.starts_line
            && !self.body.last().is_some_and(|last| last.is(terminator.text))
            && (0..self.body.len()).any(ends_another);
        if !is_symbol {
            self.vote(sign, terminator);
        }
    }
}
