//! Telling from the text around the cursor that its author has not finished a rule.

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::file::GrammarFile;
use crate::syntax::{ItemKind, Placed, TokenKind};
use crate::text::{last_line, line_breaks, line_len};

const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];

/// How far the author has got, who has just typed up to some place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The rule or line there, if more of it is plainly to come.
    pub unfinished: Option<TextRange>,
    /// No rule comes after it, so the grammar may still be growing.
    pub is_at_end: bool,
}

pub fn progress(file: &GrammarFile, cursor: TextSize) -> Progress {
    let Some(before) = file.text().get(..cursor.into()) else { return Progress::default() };
    let typed = TextSize::of(before.trim_end());
    let Some(item) = typed.checked_sub(1.into()).and_then(|last| file.tree.item_at(last)) else {
        return Progress::default();
    };
    let place = Place { file, item, before, typed };
    let is_unfinished = line_breaks(&before[typed.into()..]) <= 1
        && (place.is_broken()
            || place.is_lone_name()
            || place.awaits_a_symbol()
            || place.has_open_bracket()
            || place.lacks_a_way_out()
            || place.lacks_terminator());
    let last_rule = file.tree.items.iter().rfind(|it| it.rule().is_some());
    Progress {
        unfinished: is_unfinished.then(|| item.full_range()),
        is_at_end: last_rule.is_none_or(|last| last.offset <= item.offset),
    }
}

struct Place<'a> {
    file: &'a GrammarFile,
    /// The one that the last character before the cursor is in, white space aside.
    item: &'a Placed,
    /// The text up to the cursor.
    before: &'a str,
    /// Where that last character ends.
    typed: TextSize,
}

impl Place<'_> {
    /// The rest of the cursor's line.
    fn after(&self) -> &str {
        let rest = &self.file.text()[self.before.len()..];
        &rest[..line_len(rest)]
    }

    fn is_on_new_line(&self) -> bool {
        last_line(self.before).trim().is_empty()
    }

    fn last_token(&self) -> Option<(TokenKind, TextRange)> {
        self.file.tree.token_at(self.typed - TextSize::new(1))
    }

    /// The item's tokens on the cursor's line, without comments.
    fn line(&self) -> impl Iterator<Item = (TokenKind, TextRange)> {
        let start = self.before.len() - last_line(self.before).len();
        let line = start..self.before.len() + self.after().len();
        let tokens = self.item.tokens().filter(|(kind, _)| !kind.is_trivia());
        tokens.filter(move |(_, range)| line.contains(&usize::from(range.start())))
    }

    /// A syntax error, or a line that is no rule yet.
    fn is_broken(&self) -> bool {
        let is_skipped = self.last_token().is_some_and(|(kind, _)| kind == TokenKind::Skipped);
        self.item.has_errors() || self.item.kind == ItemKind::Other && is_skipped
    }

    /// `name` or `name -`, which a reader may take for the end of the rule above.
    fn is_lone_name(&self) -> bool {
        let line = last_line(self.before);
        let name = line.trim_end_matches([' ', '\t', '-', ':', '=']);
        let is_in_name = |c: char| c.is_alphanumeric() || "_-'<>".contains(c);
        let is_symbol = |(kind, _)| !matches!(kind, TokenKind::Comment | TokenKind::Code);
        !name.is_empty()
            && name.chars().all(is_in_name)
            && self.after().trim().is_empty()
            && self.last_token().is_some_and(is_symbol)
    }

    /// `name =`, a trailing bar, or brackets or quotes with nothing in them yet.
    fn awaits_a_symbol(&self) -> bool {
        let (text, Some((kind, range))) = (self.file.text(), self.last_token()) else {
            return false;
        };
        let ends = |(kind, range): (TokenKind, TextRange)| {
            matches!(kind, TokenKind::Bar | TokenKind::Terminator)
                || CLOSERS.contains(&&text[range])
        };
        let is_last = self.line().find(|(_, it)| it.start() >= self.typed).is_none_or(ends);
        match kind {
            TokenKind::Comment | TokenKind::Code => false,
            _ if range.end() > self.typed => matches!(&text[range], "\"\"" | "''"),
            TokenKind::Operator => is_last,
            _ if self.is_on_new_line() => false,
            _ => is_last && (kind == TokenKind::Bar || OPENERS.contains(&&text[range])),
        }
    }

    /// Where brackets are terminals, one that is left open is no syntax error.
    fn has_open_bracket(&self) -> bool {
        let tokens = self.line().filter(|(kind, _)| *kind == TokenKind::Symbol);
        let words = tokens
            .map(|(_, range)| self.file.text()[range].trim_matches(['"', '\'']))
            .collect_vec();
        let count = |marks: [&str; 3]| words.iter().filter(|it| marks.contains(it)).count();
        count(OPENERS) > count(CLOSERS)
    }

    /// `list -> list item`, before its bar.
    fn lacks_a_way_out(&self) -> bool {
        let head = self.file.rule_at(self.item.full_range()).filter(|_| !self.is_on_new_line());
        head.zip(self.file.facts()).is_some_and(|(head, facts)| {
            let mut bodies = facts.rules.rules[head].iter().map(|it| &it.elements);
            bodies.all(|body| body.iter().any(|it| it.symbol() == Some(head.into())))
        })
    }

    /// The cursor is at the end of the only rule that has no `;`.
    fn lacks_terminator(&self) -> bool {
        let Some(rule) = self.item.rule().filter(|it| it.terminator.is_none()) else {
            return false;
        };
        let others = self.file.tree.rules().filter(|(it, _)| it.offset != self.item.offset);
        self.item.range(rule.span).end() <= self.typed + TextSize::of(self.after())
            && others.map(|(_, it)| it.terminator.is_some()).all_equal_value() == Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Analysis, Settings};

    fn is_unfinished(marked: &str) -> bool {
        let analysis = Analysis::new(marked.replace('‸', ""), &Settings::default());
        analysis.progress((marked.find('‸').unwrap() as u32).into()).unfinished.is_some()
    }

    #[test]
    fn a_rule_that_is_being_typed_is_unfinished() {
        for rest in ["t‸", "t ‸", "t -‸", "t ->‸", "t -> ‸", "t -> a |‸", "t -> a | ‸ | b"]
        {
            assert!(is_unfinished(&format!("s -> a t\n{rest}\nu -> b\n")), "{rest}");
        }
        for rest in
            ["t -> ( a‸", "t -> t a‸", "t -> (‸)", "t -> \"‸\"", "t -> \"a‸", "t ->\n  ‸", "%lef‸"]
        {
            assert!(is_unfinished(&format!("s -> a t\n{rest}")), "{rest}");
        }
        for rest in ["t‸", "t =‸", "t = [ \"a\"‸", "t = \"a\"‸", "t = \"a\" |‸ ;"] {
            assert!(is_unfinished(&format!("s = \"a\" t ;\nu = s ;\n{rest}")), "{rest}");
        }
        for rest in ["t‸", "t:‸", "t: 'a' { f(‸", "  |‸"] {
            assert!(is_unfinished(&format!("%%\ns: 'a'\n{rest}\nu: 'b';\n")), "{rest}");
        }
    }

    #[test]
    fn a_whole_rule_is_not() {
        for text in [
            "‸",
            "s -> a‸",
            "s -> a |\n‸",
            "s -> a |‸ b",
            "s -> ( a )‸",
            "s -> '(' a ')'‸",
            "s -> a // or |‸",
            "s -> a\n  b‸",
            "s = a ;\nt = b ;‸",
            "%%\ns: 'a' {\nx‸\n};",
            "s -> \"a\n\nt -> b‸",
        ] {
            assert!(!is_unfinished(text), "{text}");
        }
    }
}
