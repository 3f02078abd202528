//! Are brackets, `*`, `+` and `?` EBNF, or terminals?

use super::Inference;
use super::notes::Answer;
use super::tally::Sign;
use crate::formats::style::GroupStyle;

/// How many rules treat their punctuation in each way.
struct Punctuation {
    /// They have a terminal such as `=` without quotes.
    bare: u32,
    /// Those, and the ones whose brackets or operators make no sense as EBNF.
    terminals: u32,
    is_quoted: bool,
    has_quoted_words: bool,
    /// A bare `-` is all its bare punctuation, so that it is EBNF's.
    has_exception: bool,
}

impl Inference<'_> {
    pub(super) fn ebnf(&mut self) {
        let pins = self.pins;
        let commas =
            pins.ebnf != Some(false) && pins.commas.unwrap_or_else(|| self.has_iso_commas());
        let punctuation = self.punctuation(commas);
        let Punctuation { bare, terminals, is_quoted, has_quoted_words, has_exception } =
            punctuation;
        let is_outvoted = self.is_lone(Sign::Ebnf) && self.has(Sign::PlainBrackets) && bare > 0;
        // A sign of EBNF weighs more, since EBNF can have bare terminals but BNF has no groups.
        let inferred = commas
            || has_exception
            || self.has(Sign::IsoComment)
            || (is_quoted && self.has(Sign::Meta))
            || (has_quoted_words && self.has(Sign::PlainBrackets))
            || (3 * self.count(Sign::Ebnf) > terminals && !is_outvoted);
        let is_ebnf = pins.ebnf.unwrap_or(inferred || pins.style.is_some());
        let is_bare = match (is_ebnf, inferred) {
            (false, _) => true,
            (true, true) => {
                2 * bare > self.count(Sign::Ebnf)
                    || (self.is_lone(Sign::Ebnf)
                        && self.has(Sign::PlainParentheses)
                        && !has_quoted_words)
            }
            // Whoever pins EBNF against the signs means the `+` of `a + b` too.
            (true, false) => false,
        };
        self.notation.bare_punctuation = pins.bare_punctuation.unwrap_or(is_bare && !is_quoted);
        if is_ebnf {
            self.notation.ebnf = Some(pins.style.unwrap_or_else(|| self.style(commas)));
            self.notation.commas = commas;
            self.notation.spaced_names =
                pins.spaced_names.unwrap_or(commas && self.has(Sign::SpacedHead));
        }
        if pins.ebnf.is_none() && pins.style.is_none() {
            self.doubt_ebnf(&punctuation);
        }
    }

    /// Whether just one rule of many shows `sign`. It may be half typed, so it must not change the rest.
    fn is_lone(&self, sign: Sign) -> bool {
        self.count(sign) == 1 && self.count(Sign::Rule) > 3
    }

    /// `L -> L , S` has a comma too, so ISO's take two more signs of ISO: `=`, quotes, or a terminator.
    fn has_iso_commas(&self) -> bool {
        let quotes = self.count(Sign::QuotedPunctuation) + self.count(Sign::QuotedWord);
        let terminated = self.count(Sign::FinalSemicolon).max(self.count(Sign::FinalPeriod));
        let signs = [
            self.notation.weak_operator == Some("="),
            quotes > self.count(Sign::BarePunctuation),
            2 * terminated > self.count(Sign::Rule),
        ];
        self.count(Sign::Comma) > self.count(Sign::NoComma)
            && signs.iter().filter(|&&is| is).count() >= 2
    }

    fn punctuation(&self, commas: bool) -> Punctuation {
        let bare = self.count(if commas { Sign::BarePunctuation } else { Sign::BareOrComma });
        let terminals = self.count(if commas { Sign::Terminals } else { Sign::TerminalsOrComma });
        let has_quotes = self.has(Sign::QuotedPunctuation) || self.has(Sign::QuotedWord);
        let has_exception = self.has(Sign::Exception)
            && bare == 0
            && (has_quotes || commas || self.has(Sign::Class));
        let minus = if has_exception { 0 } else { self.count(Sign::Exception) };
        let (bare, terminals) = (bare.max(minus), terminals.max(minus));
        let has_only_parentheses = self.has(Sign::PlainParentheses)
            && !self.has(Sign::Ebnf)
            && !self.has(Sign::PlainBrackets);
        let is_outvoted = self.is_lone(Sign::QuotedPunctuation) && has_only_parentheses;
        Punctuation {
            bare,
            terminals,
            is_quoted: commas || (self.count(Sign::QuotedPunctuation) > bare && !is_outvoted),
            has_quoted_words: self.count(Sign::QuotedWord) > terminals,
            has_exception,
        }
    }

    fn style(&self, commas: bool) -> GroupStyle {
        let (postfix, brackets) = (self.count(Sign::Postfix), self.count(Sign::Brackets));
        let plain = self.count(Sign::PlainBrackets);
        let is_brackets = if self.notation.bare_punctuation {
            brackets > 0 && brackets >= postfix
        } else {
            (commas || brackets + plain > 0) && brackets + plain >= postfix
        };
        if is_brackets { GroupStyle::Brackets } else { GroupStyle::Postfix }
    }

    fn doubt_ebnf(&mut self, punctuation: &Punctuation) {
        use Sign::{Ebnf, Meta, PlainBrackets, PlainParentheses, RepeatedHead, TightBrackets};
        let notation = &self.notation;
        let is_sure = self.has(Ebnf) || self.has(PlainBrackets) || notation.commas;
        let has_quotes = punctuation.is_quoted || punctuation.has_quoted_words;
        let has_terminals = punctuation.terminals > 0;
        let (signs, reading): (&[Sign], _) = match notation.ebnf {
            None if self.has(Sign::QuotedPunctuation) => {
                (&[Ebnf, RepeatedHead, PlainBrackets, PlainParentheses], "a terminal, not as EBNF")
            }
            None if has_terminals => {
                (&[Ebnf, RepeatedHead, TightBrackets], "a terminal, not as EBNF")
            }
            None => (&[PlainBrackets], "a terminal, not as EBNF"),
            Some(_) if notation.bare_punctuation => {
                (&[Ebnf, Meta], "EBNF, but the punctuation of `a + b` and `( a )` as terminals")
            }
            Some(_) if !is_sure => {
                (&[PlainParentheses, RepeatedHead, Meta], "EBNF, not as a terminal")
            }
            Some(_) if !has_quotes => {
                (&[PlainParentheses, RepeatedHead], "EBNF, not as a terminal")
            }
            Some(_) => return,
        };
        let Some(&sign) = signs.iter().find(|&&sign| self.has(sign)) else { return };
        let words = match (sign, punctuation.bare > 0 && !notation.is_strict_ebnf()) {
            (TightBrackets | PlainBrackets, true) => "ebnf brackets bare-punctuation",
            (Ebnf | Meta, true) => "ebnf bare-punctuation",
            (PlainParentheses, _) => "ebnf quoted-punctuation",
            _ => "ebnf",
        };
        let yes = Answer::pin("Read brackets, `*`, `+` and `?` as EBNF", words);
        let no = Answer::pin("Read brackets, `*`, `+` and `?` as terminals", "bnf");
        let range = self.tally[sign].first;
        let message = format!("`{}` is read as {reading}", &self.text[range]);
        self.doubt(range, message, Answer::either(notation.ebnf.is_some(), yes, no));
    }
}
