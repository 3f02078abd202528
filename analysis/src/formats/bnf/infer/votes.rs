//! What one rule suggests about its file's notation.
//!
//! A rule has one vote for each sign, however often it shows it, so no rule can outvote the rest.

use text_size::TextSize;

use super::tally::{PLACES, Sign, Tally, Use, use_index};
use super::words::looks_juxtaposed;
use crate::formats::bnf::brackets::partners;
use crate::formats::bnf::frame::{Frame, Header};
use crate::formats::bnf::juxtaposition::is_short_head;
use crate::formats::bnf::lexer::{Kind, Lexeme};
use crate::formats::bnf::marks::{EMPTY_WORDS, Emptiness, empty_word};
use crate::formats::bnf::notation::Notation;
use crate::formats::bnf::roles::is_count;
use crate::formats::bnf::spelling::{literal_text, name_text};
use crate::text::is_space;

impl Tally {
    /// Counts the votes of the rule at `offset`.
    pub fn add_rule(&mut self, frame: &Frame, header: Header, offset: TextSize) {
        let mut body = frame.body(&Notation::default());
        let terminator = body.pop_if(|last| last.kind == Kind::Terminator);
        // Among quoted terminals, `;;` is one terminator.
        if terminator.is_some_and(|it| it.is_glued) && body.iter().any(|it| it.kind == Kind::Quoted)
        {
            body.pop_if(|last| last.is(";"));
        }
        let mut votes = RuleVotes {
            tally: self,
            cast: [false; PLACES],
            offset,
            header,
            body: &body,
            is_terminated: terminator.is_some(),
        };
        votes.head();
        if header.is_one_of {
            return votes.vote(Sign::Lines, &header.operator);
        }
        // What follows an unclosed quote may be anything.
        if body.iter().any(|lexeme| lexeme.kind == Kind::Unclosed) {
            return;
        }
        if let Some(comment) =
            frame.lexemes.iter().find(|it| it.kind == Kind::Comment && it.text.starts_with('('))
        {
            votes.vote(Sign::IsoComment, comment);
        }
        votes.brackets();
        votes.layout(terminator);
        votes.leading_bar(&frame.lexemes);
        votes.suspects(&frame.lexemes);
        for index in 0..body.len() {
            votes.symbol(index);
            votes.emptiness(index);
        }
        if let Some(terminator) = terminator {
            votes.terminator(&terminator);
        }
    }
}

/// The votes of one rule.
pub struct RuleVotes<'a> {
    tally: &'a mut Tally,
    cast: [bool; PLACES],
    offset: TextSize,
    pub header: Header<'a>,
    pub body: &'a [Lexeme<'a>],
    pub is_terminated: bool,
}

impl RuleVotes<'_> {
    fn cast(&mut self, place: usize, lexeme: &Lexeme) {
        if !std::mem::replace(&mut self.cast[place], true) {
            self.tally.vote(place, lexeme.span().0 + self.offset);
        }
    }

    /// A sign also counts toward the wider ones that take it in.
    pub fn vote(&mut self, sign: Sign, lexeme: &Lexeme) {
        self.cast(sign as usize, lexeme);
        match sign {
            Sign::Postfix | Sign::Brackets => self.vote(Sign::Ebnf, lexeme),
            Sign::BarePunctuation => {
                self.vote(Sign::Terminals, lexeme);
                self.vote(Sign::BareOrComma, lexeme);
            }
            Sign::InnerSemicolon | Sign::InnerPeriod => self.vote(Sign::OtherPunctuation, lexeme),
            Sign::OtherPunctuation => self.vote(Sign::BarePunctuation, lexeme),
            Sign::Comma => self.vote(Sign::BareOrComma, lexeme),
            Sign::RepeatedHead => self.vote(Sign::Terminals, lexeme),
            Sign::Terminals | Sign::BareOrComma => self.vote(Sign::TerminalsOrComma, lexeme),
            Sign::TightBrackets => self.vote(Sign::PlainBrackets, lexeme),
            _ => {}
        }
    }

    pub fn has(&self, sign: Sign) -> bool {
        self.cast[sign as usize]
    }

    pub fn before(&self, index: usize) -> Option<&Lexeme<'_>> {
        self.body.get(index.checked_sub(1)?)
    }

    pub fn starts_alternative(&self, index: usize) -> bool {
        self.before(index).is_none_or(|before| before.kind == Kind::Bar)
            || (self.header.is_stacked && self.body[index].starts_line)
    }

    pub fn ends_alternative(&self, index: usize) -> bool {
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
        } else if is_short_head(head.text)
            || matches!(self.body, [only] if is_short_head(only.text))
        {
            // `Start -> S` is no sign of long names.
            self.vote(Sign::ShortHead, &head);
        }
        let name = name_text(head.text);
        if name.contains('-') {
            self.vote(Sign::HyphenatedHead, &head);
        }
        if name.ends_with("opt") {
            self.vote(Sign::OptHead, &head);
        }
        for (word, (spelling, _)) in EMPTY_WORDS.iter().enumerate() {
            if spelling.trim_matches(['<', '>', '＜', '＞']) == name {
                self.cast(use_index(word, Use::Head), &head);
            }
        }
    }

    fn layout(&mut self, terminator: Option<Lexeme>) {
        let body = self.body;
        let is_stacked = self.header.is_stacked;
        let mut later_lines = body.iter().skip(1).filter(|lexeme| lexeme.starts_line);
        let second_line = later_lines.next();
        let parts_lines = |index: usize| {
            body[index].starts_line != body.get(index + 1).is_none_or(|next| next.starts_line)
        };
        // Where lines part the alternatives, a group still needs bars.
        let is_one_group = is_stacked
            && second_line.is_none()
            && partners(body).first() == Some(&body.len().checked_sub(1));
        let bar = (0..body.len()).find(|&index| {
            body[index].kind == Kind::Bar
                && !is_one_group
                && (!is_stacked || second_line.is_none() || parts_lines(index))
        });
        let is_sequence = terminator.is_some_and(|it| it.starts_line)
            || body.windows(2).any(|pair| {
                pair[0].is(",") && pair[1].starts_line && self.header.operator.text == "="
            });
        match (bar, second_line) {
            (Some(bar), _) => self.vote(Sign::Bars, &body[bar]),
            (None, Some(line)) if is_stacked && !is_sequence => self.vote(Sign::Lines, line),
            (None, Some(line))
                if !is_sequence && line.kind != Kind::Open && later_lines.next().is_some() =>
            {
                self.vote(Sign::HangingLines, line)
            }
            _ => {}
        }
    }

    fn leading_bar(&mut self, lexemes: &[Lexeme]) {
        let [first, rest @ ..] = self.body else { return };
        // A comment there says that the first alternative is meant to be empty.
        let is_between =
            |it: &&Lexeme| (self.header.operator.start..first.start).contains(&it.start);
        if first.kind == Kind::Bar
            && first.starts_line
            && rest.iter().any(|it| it.kind == Kind::Bar)
            && !lexemes.iter().filter(is_between).any(|it| it.kind == Kind::Comment)
        {
            self.vote(Sign::LeadingBar, first);
        }
    }

    fn symbol(&mut self, index: usize) {
        let lexeme = &self.body[index];
        let follows_operand = self.before(index).is_some_and(|before| {
            before.kind.ends_operand() && (before.kind, lexeme.kind) != (Kind::Word, Kind::Word)
        });
        if follows_operand && lexeme.kind.starts_operand() && !is_count(self.body, index) {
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
            Kind::Word if looks_juxtaposed(self.header.head.text, self.body, index) => {
                Sign::Juxtaposed
            }
            _ => return,
        };
        self.vote(sign, lexeme);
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
        // The `E` of `S -> E` only lacks its rule yet.
        let is_unit = lexeme.text == "E" && self.body.len() == 1;
        let how = if is_alone
            && !is_unit
            && !(emptiness == Emptiness::Doubtful && self.is_in_list(index))
        {
            Use::Alone
        } else {
            Use::Symbol
        };
        // In `A -> ε ; /`, where a comment is being typed, `ε` is not used beside other symbols.
        let after = &self.body[index + 1..];
        if is_alone || !starts || !after.iter().take(3).all(|it| matches!(it.text, ";" | "." | "/"))
        {
            self.cast(use_index(word, how), lexeme);
        }
        if is_alone && emptiness != Emptiness::Doubtful {
            self.vote(Sign::Empty, lexeme);
        }
    }

    /// Whether a neighbour makes this one of a series: `d | e`, `N | E`, `b | c | e | g | h` or `* | ^`.
    fn is_in_list(&self, index: usize) -> bool {
        let lexeme = &self.body[index];
        let is_letter = |at: usize| {
            self.body.get(at).is_some_and(|it| it.kind == Kind::Word && it.text.len() == 1)
        };
        let is_among_letters = (0..5).all(|at| is_letter((index + 2 * at).wrapping_sub(4)));
        is_among_letters
            || [index.wrapping_sub(2), index + 2]
                .into_iter()
                .filter(|&at| at < self.body.len())
                .any(|at| {
                    let other = &self.body[at];
                    let is_alike = match lexeme.kind {
                        Kind::Word if lexeme.text == "E" => {
                            other.text == "e" || is_short_head(other.text)
                        }
                        Kind::Word => lexeme.text == "e" && matches!(other.text, "d" | "f" | "E"),
                        kind => other.kind == kind,
                    };
                    is_alike && self.starts_alternative(at) && self.ends_alternative(at)
                })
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
        self.vote(if is_symbol { Sign::FinalTerminal } else { sign }, terminator);
    }
}
