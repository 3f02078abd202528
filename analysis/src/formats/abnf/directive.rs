//! `; %start name` and `; %parser lalr`, which are comments to other tools.

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use crate::code::Code;
use crate::syntax::{
    Directive, DirectiveKind, Form, Item, ItemKind, Name, Problem, Span, Token, TokenKind,
};
use crate::text::is_space;

pub const KEYWORDS: [&str; 2] = ["%start", "%parser"];

/// The keyword of a line, and what follows it.
fn split(line: &str) -> Option<(&'static str, &str)> {
    let rest = line.strip_prefix(';').unwrap_or(line).trim_start_matches(is_space);
    let found = KEYWORDS.into_iter().find_map(|it| Some((it, rest.strip_prefix(it)?)));
    found.filter(|(_, after)| after.chars().next().is_none_or(is_space))
}

pub fn starts(line: &str) -> bool {
    split(line).is_some()
}

/// `line` is at `offset` in the item.
pub fn parse(line: &str, offset: usize, item: &mut Item) {
    let Some((keyword, after)) = split(line) else { return };
    let span = |at: usize, len: usize| {
        Span(TextRange::at(TextSize::new((offset + at) as u32), TextSize::new(len as u32)))
    };
    let mut at = line.len() - after.len();
    let keyword_span = span(0, at);
    let mut words = Vec::new();
    for piece in after.split_inclusive(|c| is_space(c) || c == ',') {
        let word = piece.trim_end_matches(|c| is_space(c) || c == ',');
        words.extend((!word.is_empty()).then(|| (word, span(at, word.len()))));
        if piece.ends_with(',') {
            item.tokens.push(Token { kind: TokenKind::Meta, span: span(at + word.len(), 1) });
        }
        at += piece.len();
    }
    let whole = words.last().map_or(keyword_span, |last| keyword_span.cover(last.1));
    let (kind, token) = match (keyword, &words[..]) {
        ("%start", &[(name, span)]) => {
            let name = Name::new(span, name.to_lowercase(), Form::Bare);
            (Some(DirectiveKind::Start(vec![name])), TokenKind::Symbol)
        }
        ("%parser", [_, ..]) => {
            let words = words.iter().map(|&(word, span)| (word.into(), span)).collect_vec();
            (Some(DirectiveKind::Parser(words)), TokenKind::Argument)
        }
        _ => (None, TokenKind::Error),
    };
    item.tokens.push(Token { kind: TokenKind::Keyword, span: keyword_span });
    item.tokens.extend(words.iter().map(|&(_, span)| Token { kind: token, span }));
    match kind {
        Some(kind) => item.kind = ItemKind::Directive(Directive { span: whole, kind }),
        None => {
            let what =
                if keyword == "%start" { "the name of one rule" } else { "a word, such as `lalr`" };
            let message = format!("`{keyword}` needs {what}");
            item.problems.push(Problem { code: Code::Syntax, span: whole, message });
        }
    }
}
