//! Places where the author may well have meant something other than what the notation says.
//!
//! They decide nothing. The first of each kind gets a note, so that it is not misread in silence.

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::Inference;
use super::notes::Answer;
use super::tally::{Sign, Use};
use super::votes::RuleVotes;
use crate::edit::TextEdit;
use crate::formats::bnf::juxtaposition::is_short_head;
use crate::formats::bnf::lexer::{Kind, Lexeme};
use crate::formats::bnf::marks::{ARROWS, empty_word};
use crate::formats::bnf::ranges::is_ellipsis;
use crate::formats::bnf::roles::postfix;
use crate::formats::bnf::spelling::literal_text;
use crate::formats::style::GroupStyle;
use crate::text::is_space;

impl RuleVotes<'_> {
    pub(super) fn suspects(&mut self, lexemes: &[Lexeme]) {
        for (index, lexeme) in self.body.iter().enumerate() {
            if let Some(sign) = self.suspect(index) {
                self.vote(sign, lexeme);
            }
            if lexeme.kind == Kind::Word && lexeme.text.contains('-') {
                self.vote(Sign::HyphenatedWord, lexeme);
            }
        }
        let solid = lexemes.iter().filter(|it| !matches!(it.kind, Kind::Space | Kind::Newline));
        // A comment between the bars says that the alternative is meant to be empty.
        let mut triples = solid.tuple_windows();
        if let Some((_, bar, _)) = triples.find(|(a, b, c)| {
            a.kind != Kind::Operator && (b.kind, c.kind) == (Kind::Bar, Kind::Bar)
        }) {
            self.vote(Sign::DoubledBar, bar);
        }
        let after_operator =
            |it: &&Lexeme| !it.starts_line && it.start > self.header.operator.start;
        let mut comments =
            lexemes.iter().filter(|it| it.kind == Kind::Comment).filter(after_operator);
        // Only one is examined, since that takes a pass over the rule.
        if let Some(marker) = comments.next().and_then(|comment| self.marker_of_symbols(comment)) {
            self.vote(Sign::CommentOfSymbols, &marker);
        }
    }

    fn suspect(&self, index: usize) -> Option<Sign> {
        let (lexeme, next) = (&self.body[index], self.body.get(index + 1));
        let (text, head) = (lexeme.text, self.header.head.text);
        let before = self.before(index).map(|before| before.kind);
        let is_infix = before.is_some_and(Kind::ends_operand)
            && next.is_some_and(|next| next.kind.starts_operand());
        Some(match lexeme.kind {
            Kind::Punctuation if is_ellipsis(text) && self.is_listed(index) => Sign::Ellipsis,
            Kind::Class if !text.starts_with(['[', '"', '\'']) => Sign::Prose,
            Kind::Angled if text.contains(is_space) => Sign::Prose,
            Kind::Punctuation if text.starts_with("$$") => Sign::Action,
            Kind::Punctuation
                if text == "$"
                    && next.is_some_and(|it| it.is_glued && it.text.parse::<u8>().is_ok()) =>
            {
                Sign::Action
            }
            Kind::Punctuation
                if text == self.header.operator.text
                    && index > 1
                    && is_infix
                    && !self.starts_alternative(index - 1) =>
            {
                Sign::InnerOperator
            }
            Kind::Punctuation
                if text.ends_with('\\')
                    && next.is_some_and(|next| {
                        next.kind == Kind::Word && next.is_glued && next.text.len() > 1
                    }) =>
            {
                Sign::LatexCommand
            }
            Kind::Punctuation if self.is_listed_arrow(index) => Sign::InnerOperator,
            Kind::Punctuation if text == "," && index > 0 && next.is_none() => Sign::FinalComma,
            Kind::Punctuation
                if text == ";"
                    && !lexeme.is_glued
                    && next.is_some_and(|next| next.kind == Kind::Word && !next.starts_line) =>
            {
                Sign::SemicolonRemark
            }
            Kind::Open if text == "(" => return self.remark(index),
            Kind::Punctuation
                if matches!(text, "/" | "||") && is_infix && !self.follows_head(index) =>
            {
                Sign::Separator
            }
            Kind::Punctuation if postfix(lexeme).is_some() && is_infix && lexeme.is_glued => {
                Sign::GluedInfix
            }
            Kind::Punctuation
                if text == "--"
                    && before.is_some_and(|it| it != Kind::Bar)
                    && self.body.get(index + 1..index + 3).is_some_and(|words| {
                        words[0].kind == Kind::Word
                            && words
                                .iter()
                                .all(|it| (it.kind == Kind::Word || it.is(":")) && !it.starts_line)
                    }) =>
            {
                Sign::DashedRemark
            }
            Kind::Bar
                if self.header.is_stacked
                    && !lexeme.starts_line
                    && next.is_some_and(|next| !next.starts_line) =>
            {
                Sign::InnerBar
            }
            Kind::Angled if lexeme.is_glued && before == Some(Kind::Word) => Sign::GluedAngles,
            Kind::Quoted
                if matches!(&*literal_text(text), "ε" | "λ" | "ϵ" | "epsilon")
                    && !self.has_other_letter(index) =>
            {
                Sign::QuotedEmpty
            }
            Kind::Quoted if is_padded(text) => Sign::PaddedLiteral,
            Kind::Open if is_bracketed_word(&self.body[index..]) => Sign::BracketedWord,
            Kind::Class if text.starts_with('[') => Sign::Class,
            Kind::Word if self.header.is_stacked && text.ends_with("opt") => Sign::OptSuffix,
            Kind::Word if text.strip_prefix(head).is_some_and(|rest| rest.starts_with('-')) => {
                Sign::HeadMinus
            }
            _ => return None,
        })
    }

    /// Whether the next alternative is a Greek letter too.
    fn has_other_letter(&self, index: usize) -> bool {
        let others =
            [index.wrapping_sub(2), index + 2].into_iter().filter_map(|at| self.body.get(at));
        others
            .filter(|it| it.text != self.body[index].text)
            .any(|it| it.text.contains(|c| ('α'..='ω').contains(&c)))
    }

    /// Whether it is a whole alternative after another.
    fn is_listed(&self, index: usize) -> bool {
        index > 1
            && self.starts_alternative(index)
            && self.ends_alternative(index)
            && self.body[index - 2].kind != Kind::Punctuation
    }

    /// The arrows of `P = { S -> a, S -> b }`.
    fn is_listed_arrow(&self, index: usize) -> bool {
        let [.., opening, head, arrow] = &self.body[..=index] else { return false };
        matches!(opening.text, "{" | ",")
            && matches!(head.kind, Kind::Word | Kind::Angled)
            && ARROWS.iter().any(|known| arrow.text.starts_with(known))
            && (self.header.operator.text == "=" || is_short_head(head.text))
    }

    /// `(empty)` or `(1)`, if the parenthesis at `index` opens one.
    fn remark(&self, index: usize) -> Option<Sign> {
        let [opening, word, next, ..] = &self.body[index..] else { return None };
        if !word.is_glued {
            None
        } else if word.text == "empty" && next.text == ")" {
            (self.starts_alternative(index) && self.ends_alternative(index + 2))
                .then_some(Sign::BracketedEmpty)
        } else {
            (!opening.is_glued && word.text.starts_with(|c: char| c.is_ascii_digit()))
                .then_some(Sign::EquationNumber)
        }
    }

    /// In `T -> T / F` the slash is plainly an operator.
    fn follows_head(&self, index: usize) -> bool {
        self.body[index - 1].text == self.header.head.text && self.starts_alternative(index - 1)
    }

    /// The `//` of `T -> T // F | F`, where what follows reads like the rest of the rule.
    fn marker_of_symbols<'a>(&self, comment: &Lexeme<'a>) -> Option<Lexeme<'a>> {
        let marker = ["//", "#"].into_iter().find(|marker| comment.text.starts_with(marker))?;
        let words: Vec<&str> = comment.text[marker.len()..].split_whitespace().take(8).collect();
        let is_symbol = |word: &&str| {
            let is_letter = word.chars().count() == 1
                && !word.starts_with(|c: char| c.is_ascii_digit() || c == 'ε');
            is_letter
                || *word == self.header.head.text
                || self.body.iter().any(|it| it.text == *word)
        };
        let is_rule_like = words.first() != Some(&"|")
            && (words.iter().take(3).any(|word| *word == "|") || words.iter().all(is_symbol));
        is_rule_like.then_some(Lexeme { text: &comment.text[..marker.len()], ..*comment })
    }
}

fn is_bracketed_word(lexemes: &[Lexeme]) -> bool {
    let [_, word, close, ..] = lexemes else { return false };
    word.kind == Kind::Word && word.is_glued && close.text == "]" && close.is_glued
}

/// `" chars "`
fn is_padded(quoted: &str) -> bool {
    let inner = quoted.trim_matches(['"', '\'']);
    inner.starts_with(' ') && inner.ends_with(' ') && inner.contains(char::is_alphabetic)
}

/// What a note says of its text, and the answers that it offers.
type Suspicion = (&'static str, Vec<Answer>);

impl Inference<'_> {
    pub(super) fn suspects(&mut self) {
        use Sign::*;
        let signs = [
            Action,
            Ellipsis,
            QuotedEmpty,
            InnerOperator,
            Separator,
            DashedRemark,
            LatexCommand,
            SemicolonRemark,
            BracketedEmpty,
            Comma,
            CommentOfSymbols,
            GluedAngles,
            PaddedLiteral,
            InnerBar,
            OptSuffix,
            HeadMinus,
            BracketedWord,
        ];
        for sign in signs {
            let range = self.tally[sign].first;
            let is_new = self.has(sign) && self.doubts.iter().all(|doubt| doubt.range != range);
            if is_new && let Some((reading, answers)) = self.suspicion(sign, range) {
                self.doubt(range, format!("`{}` is read as {reading}", &self.text[range]), answers);
            }
        }
    }

    fn suspicion(&self, sign: Sign, range: TextRange) -> Option<Suspicion> {
        let (text, notation, pins) = (&self.text[range], &self.notation, self.pins);
        let replace = |title: &str, new: String| {
            Answer::Edit(title.to_owned(), vec![TextEdit::replace(range, new)])
        };
        // A single quote right after a name would be a prime.
        let quoted = format!("\"{}\"", text.replace('\\', "\\\\"));
        let quote = || replace("Quote it, as a terminal", quoted.clone());
        Some(match sign {
            Sign::Action => (
                "a terminal: actions are skipped only in Yacc, where a `%%` line comes before the rules",
                Vec::new(),
            ),
            Sign::Ellipsis => {
                ("a terminal: write out the alternatives that it stands for", vec![quote()])
            }
            Sign::QuotedEmpty => {
                let word = literal_text(text);
                if pins.empty.contains_key(&empty_word(&word)?) {
                    return None;
                }
                let places = self.text.match_indices(text).map(|(at, _)| TextSize::new(at as u32));
                let edits = places
                    .map(|at| TextEdit::replace(TextRange::at(at, range.len()), "ε"))
                    .collect();
                (
                    "a terminal, not as the empty string",
                    vec![
                        Answer::pin("Keep it as a terminal", format!("symbol={word}")),
                        Answer::Edit("Write `ε` without quotes for each".into(), edits),
                    ],
                )
            }
            Sign::LatexCommand if pins.latex.is_none() => {
                ("a terminal, not as the start of a LaTeX command", vec![quote()])
            }
            Sign::SemicolonRemark
                if !self.tally.quotes_terminals() || pins.semicolon_comments.is_some() =>
            {
                return None;
            }
            Sign::DashedRemark if pins.dash_comments.is_some() => return None,
            Sign::DashedRemark | Sign::SemicolonRemark => (
                "a terminal, not as the start of a comment",
                vec![quote(), replace("Start a comment here", "//".into())],
            ),
            Sign::BracketedEmpty => {
                let word = empty_word("empty")?;
                if pins.empty.contains_key(&word) || self.tally.uses(word, Use::Head).any() {
                    return None;
                }
                let len = self.text[range.start().into()..].find(')')? + 1;
                let whole = TextRange::at(range.start(), TextSize::new(len as u32));
                (
                    "the start of symbols: `(empty)` is not the empty string",
                    vec![
                        Answer::pin("Keep `empty` as a terminal", "symbol=empty"),
                        Answer::Edit("Write `ε`".into(), vec![TextEdit::replace(whole, "ε")]),
                    ],
                )
            }
            Sign::InnerOperator => {
                ("a terminal here: a rule starts on a line of its own", vec![quote()])
            }
            Sign::Separator
                if !self.has(Sign::Bars)
                    && !notation.bar_less
                    && pins.bar_less.is_none()
                    && pins.slash_bars.is_none() =>
            {
                (
                    "a terminal: only `|` parts alternatives",
                    vec![
                        Answer::pin("Keep it as a terminal", "bars"),
                        replace("Replace it with `|`", "|".into()),
                    ],
                )
            }
            Sign::Comma
                if notation.is_strict_ebnf() && !notation.commas && pins.commas.is_none() =>
            {
                (
                    "a terminal, though it has no quotes",
                    vec![
                        Answer::pin("Keep commas as terminals", "no-commas"),
                        Answer::pin("Read commas as ISO's, between symbols", "commas"),
                    ],
                )
            }
            Sign::CommentOfSymbols
                if notation.bare_punctuation && pins.trailing_comments.is_none() =>
            {
                (
                    "the start of a comment, not as a terminal",
                    vec![
                        Answer::pin("Keep it as a comment", "trailing-comments"),
                        Answer::pin(
                            "Read `//` and `#` within a line as terminals",
                            "no-trailing-comments",
                        ),
                    ],
                )
            }
            Sign::GluedAngles if !self.has(Sign::AngledHead) && pins.angles.is_none() => (
                "one name, not as the terminals `<` and `>` around a symbol",
                vec![
                    Answer::pin("Keep it as a name", "angle-names"),
                    Answer::pin("Read `<` and `>` as terminals", "no-angle-names"),
                ],
            ),
            Sign::PaddedLiteral
                if notation.bare_punctuation && self.count(Sign::QuotedWord) == 1 =>
            {
                let (mark, inner) = (text.get(..1)?, text.get(1..text.len() - 1)?);
                let quoted = if mark == "'" { "\"'\"" } else { "'\"'" };
                (
                    "one terminal",
                    vec![replace("Make each quote a terminal", format!("{quoted}{inner}{quoted}"))],
                )
            }
            Sign::InnerBar
                if notation.bar_less && !notation.is_strict_ebnf() && pins.bar_less.is_none() =>
            {
                (
                    "a terminal unless it is in a group, since lines part the alternatives here",
                    vec![
                        Answer::pin("Keep it as a terminal", "no-bars"),
                        Answer::pin("Read only bars as parting alternatives", "bars"),
                    ],
                )
            }
            Sign::OptSuffix if notation.bar_less && !self.has(Sign::OptHead) => (
                "a symbol, not as an optional part: write one alternative with the part and one without",
                Vec::new(),
            ),
            Sign::HeadMinus
                if notation.bare_punctuation
                    && self.has(Sign::GluedInfix)
                    && !self.has(Sign::HyphenatedHead)
                    && notation.juxtaposition.is_none() =>
            {
                let hyphen =
                    TextRange::at(range.start() + TextSize::new(text.find('-')? as u32), 1.into());
                (
                    "one name",
                    vec![Answer::Edit(
                        "Make `-` a terminal".into(),
                        vec![TextEdit::replace(hyphen, " - ")],
                    )],
                )
            }
            Sign::BracketedWord
                if self.has(Sign::Class)
                    && notation.is_strict_ebnf()
                    && notation.ebnf == Some(GroupStyle::Postfix)
                    && pins.style.is_none()
                    && pins.listed_classes.is_none() =>
            {
                (
                    "the start of an option: a class of characters needs a range, as in `[a-c]`",
                    vec![Answer::pin("Keep it as an option", "postfix")],
                )
            }
            _ => return None,
        })
    }
}
