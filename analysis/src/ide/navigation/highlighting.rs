//! What each token is, as far as only the whole grammar can tell.

use text_size::{TextRange, TextSize};

use crate::grammar::{Mention, Named, Role};
use crate::ide::file::GrammarFile;
use crate::syntax::{Form, Placed, TokenKind};

/// A piece of one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// Never empty.
    pub range: TextRange,
    /// What it is.
    pub kind: HighlightKind,
}

/// What a piece of text is. Code in actions is left to the editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HighlightKind {
    /// A nonterminal, as the head of a rule.
    Head,
    /// A nonterminal anywhere else.
    Nonterminal,
    /// A terminal that is a name.
    Terminal,
    /// A terminal in quotes, or punctuation.
    Literal,
    /// A class of characters, or a regular expression.
    Pattern,
    /// A directive, or `ε`.
    Keyword,
    /// What gives a rule its structure.
    Operator,
    /// A number that a directive takes.
    Number,
    /// A word, a type or a label.
    Argument,
    /// A comment, or text that is skipped like one.
    Comment,
}

pub fn highlights(file: &GrammarFile, range: TextRange) -> Vec<Highlight> {
    let items = &file.tree.items;
    let first = items.partition_point(|item| item.full_range().end() <= range.start());
    let items = items[first..].iter().take_while(|item| item.offset <= range.end());
    let tokens =
        items.flat_map(Placed::tokens).filter(|(_, token)| token.intersect(range).is_some());
    let kinds =
        tokens.filter_map(|(kind, token)| Some((highlight_kind(file, kind, token)?, token)));
    kinds
        .flat_map(|(kind, token)| {
            lines(file.text(), token).map(move |range| Highlight { range, kind })
        })
        .collect()
}

fn highlight_kind(file: &GrammarFile, kind: TokenKind, range: TextRange) -> Option<HighlightKind> {
    let text = &file.text()[range];
    Some(match kind {
        TokenKind::Symbol => symbol_kind(file.source.mention_at(range.start())?),
        TokenKind::Text => HighlightKind::Literal,
        TokenKind::Pattern => HighlightKind::Pattern,
        TokenKind::Comment | TokenKind::Skipped => HighlightKind::Comment,
        TokenKind::Empty | TokenKind::Keyword => HighlightKind::Keyword,
        TokenKind::Operator | TokenKind::Bar | TokenKind::Terminator | TokenKind::Meta => {
            HighlightKind::Operator
        }
        TokenKind::Argument => match text.chars().next()? {
            '0'..='9' => HighlightKind::Number,
            '/' => HighlightKind::Pattern,
            '"' => HighlightKind::Literal,
            _ => HighlightKind::Argument,
        },
        TokenKind::Space | TokenKind::Code | TokenKind::Error => return None,
    })
}

fn symbol_kind(mention: Mention) -> HighlightKind {
    match (mention.named, mention.form) {
        _ if mention.role == Role::Head => HighlightKind::Head,
        (named, _) if !named.is_symbol() => HighlightKind::Argument,
        (Named::Nonterminal(_), _) | (_, Form::Angled) => HighlightKind::Nonterminal,
        (_, Form::Bare) => HighlightKind::Terminal,
        (_, Form::Class | Form::Pattern | Form::Described) => HighlightKind::Pattern,
        (_, Form::Literal | Form::Character | Form::String) => HighlightKind::Literal,
    }
}

/// The parts of `range` between its line ends.
fn lines(text: &str, range: TextRange) -> impl Iterator<Item = TextRange> {
    let mut start = range.start();
    let part = move |line: &str| {
        let part = TextRange::at(start, TextSize::of(line));
        start = part.end() + TextSize::new(1);
        part
    };
    text[range].split(['\r', '\n']).map(part).filter(|part| !part.is_empty())
}

#[cfg(test)]
mod tests {
    use super::super::marked::check_ranges;
    use super::HighlightKind::{self, *};
    use super::*;

    #[track_caller]
    fn check(kind: HighlightKind, marked: &str) {
        check_ranges(marked, |analysis, cursor| {
            let all = analysis.highlights(TextRange::new(cursor, TextSize::of(analysis.text())));
            all.into_iter().filter(move |it| it.kind == kind).map(|it| it.range)
        });
    }

    #[test]
    fn a_name_is_a_terminal_only_without_a_rule() {
        check(Terminal, "s -> «a» t 't'\nt -> «b» s");
        check(Nonterminal, "s -> a «t» 't'\nt -> b «s»");
        check(Head, "«s» -> a t\n«t» -> b s");
        check(Terminal, "%token «A»\n%%\ns: «A» s { A; } | '+';");
    }

    #[test]
    fn punctuation_is_shown_as_it_was_read() {
        check(Literal, "F -> «(» F «)» | F «+» id");
        check(Operator, "f «::=» «(» 'a' «|» f «)»«+» '+'");
    }

    #[test]
    fn a_token_of_several_lines_is_split() {
        check(Comment, "«/* a»\r\n\r\n« b */»\ns -> a");
    }

    #[test]
    fn only_the_range_is_looked_at() {
        check(Terminal, "s -> a t\nt -> b ¦| «c»");
    }
}
