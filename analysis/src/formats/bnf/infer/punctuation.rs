//! The votes that a rule's brackets and bare punctuation cast.

use super::tally::Sign;
use super::votes::RuleVotes;
use crate::formats::bnf::brackets::{inner_bars, partners};
use crate::formats::bnf::lexer::{Kind, Lexeme};
use crate::formats::bnf::roles::{hugs_operand, is_count, is_times, postfix};

impl RuleVotes<'_> {
    pub fn brackets(&mut self) {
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
            _ if is_count(self.body, opening) => Sign::Ebnf,
            _ if hugs_operand(self.body, closing + 1) => Sign::Meta,
            _ if has_bar && is_round => Sign::Ebnf,
            _ if has_bar => Sign::Brackets,
            _ if is_round => Sign::PlainParentheses,
            [only] if is_whole && only.text == self.header.head.text => Sign::Terminals,
            [first, .., last]
                if before.is_some_and(|before| {
                    (first.kind == Kind::Punctuation && !first.text.starts_with('$'))
                        || first.text == "else"
                        || (before.text == last.text && self.body[opening].text == "{")
                }) =>
            {
                Sign::Brackets
            }
            [first, ..] if first.is_glued && !self.body[opening].is_glued && !is_whole => {
                Sign::TightBrackets
            }
            _ => Sign::PlainBrackets,
        }
    }

    pub fn punctuation(&mut self, index: usize) {
        let lexeme = &self.body[index];
        let before = self.before(index).map_or("", |before| before.text);
        let has_operand = self.before(index).is_some_and(|before| before.kind.ends_operand());
        let follows_operator = self.before(index).is_some_and(|it| postfix(it).is_some());
        let is_last = self.ends_alternative(index);
        let sign = match lexeme.text {
            "$" if is_last && self.starts_alternative(index) => return,
            "$" if is_last => Sign::FinalDollar,
            "$" => Sign::InnerDollar,
            "," if (1..=2).any(|back| is_count(self.body, index.wrapping_sub(back))) => return,
            "," if has_operand || follows_operator || self.has(Sign::Postfix) => Sign::Comma,
            // ISO's `{ x }-`
            "-" if before == "}"
                && !self.body.get(index + 1).is_some_and(|next| next.kind.starts_operand()) =>
            {
                return;
            }
            "-" if (has_operand || (follows_operator && hugs_operand(self.body, index - 1)))
                && before != self.header.head.text =>
            {
                Sign::Exception
            }
            "*" if self.header.operator.text == "="
                && self.is_terminated
                && is_times(self.body, index) =>
            {
                Sign::Ebnf
            }
            ";" => Sign::InnerSemicolon,
            "." => Sign::InnerPeriod,
            _ if postfix(lexeme).is_some() => {
                self.vote(Sign::Meta, lexeme);
                self.operator(index)
            }
            _ => Sign::OtherPunctuation,
        };
        self.vote(sign, lexeme);
    }

    /// What a `*`, `+` or `?` suggests.
    fn operator(&self, index: usize) -> Sign {
        let Some(before) = self.before(index) else { return Sign::BarePunctuation };
        let is_hugging = hugs_operand(self.body, index);
        let closes = before.kind.ends_operand() && self.ends_alternative(index);
        if closes && self.repeats_head(index - 1) {
            let is_head = before.text == self.header.head.text;
            return if is_hugging && is_head { Sign::RepeatedHead } else { Sign::BarePunctuation };
        }
        let follows_operator = self.body[index].is_glued && postfix(before).is_some();
        let follows_group = before.kind == Kind::Close && self.has(Sign::QuotedPunctuation);
        if is_hugging {
            Sign::Postfix
        } else if follows_operator || follows_group {
            Sign::Meta
        } else if closes {
            Sign::Terminals
        } else {
            Sign::BarePunctuation
        }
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
}
