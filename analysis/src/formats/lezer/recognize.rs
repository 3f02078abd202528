//! Telling a Lezer grammar from the other files that are called `.grammar`.

use super::lexer::{Kind, lexeme, lexemes};
use crate::text::line_len;

/// Whether a declaration such as `@top Program {` or `@tokens {` begins a line, or follows another.
///
/// It goes line by line, so that a quote that is still open does not hide the rest.
pub fn recognizes(text: &str) -> bool {
    if !["@top", "@tokens", "@precedence", "@skip"].iter().any(|keyword| text.contains(keyword)) {
        return false;
    }
    let last_closer = text.rfind("*/").unwrap_or(0);
    let (mut at, mut line_end, mut may_start) = (0, 0, true);
    while at < text.len() {
        if at >= line_end {
            line_end = (at + line_len(&text[at..])).max(at + 1);
        }
        let is_comment = at + 2 <= last_closer && text[at..].starts_with("/*");
        let word = lexeme(if is_comment { text } else { &text[..line_end] }, at);
        at = word.end();
        if may_start && word.kind == Kind::Keyword && is_declaration(word.text, &text[at..]) {
            return true;
        }
        if !matches!(word.kind, Kind::Space | Kind::Comment) {
            may_start =
                matches!(word.kind, Kind::LineEnd | Kind::Sign('}') | Kind::Keyword | Kind::String);
        }
    }
    false
}

fn is_declaration(keyword: &str, rest: &str) -> bool {
    let mut after = lexemes(rest, 0).filter(|it| !it.is_trivia()).map(|it| it.kind);
    match (keyword, after.next()) {
        ("@top" | "@tokens" | "@precedence" | "@skip", Some(Kind::Sign('{'))) => true,
        ("@top", Some(Kind::Name)) => {
            matches!(after.next(), Some(Kind::Sign('{' | '[' | '<')) | None)
        }
        _ => false,
    }
}
