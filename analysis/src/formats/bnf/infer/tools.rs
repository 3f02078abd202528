//! What gives away the file of another tool.

use crate::formats::bnf::frame::{Frame, Shape};
use crate::formats::bnf::lexer::{Kind, Lexeme};

/// Something that only one tool's files have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Lezer,
    Grammatica,
    Beaver,
    Antlr,
    SableCcPackage,
    SableCcSection,
    SableCcProductions,
    Peg,
    Abnf,
}

pub const MARKS: usize = Mark::Abnf as usize + 1;

pub fn mark<'a>(frame: &Frame<'a>) -> Option<(Mark, Lexeme<'a>)> {
    let is_rule = matches!(frame.shape, Shape::Rule(_));
    let words = frame
        .lexemes
        .windows(2)
        .filter(|pair| (pair[0].kind, pair[1].kind) == (Kind::Punctuation, Kind::Word));
    for pair in words {
        match (pair[0].text, pair[1].text) {
            ("@", "top") if !is_rule || pair[0].starts_line => {
                return Some((Mark::Lezer, Lexeme { text: "@top", ..pair[0] }));
            }
            ("%", code) if is_rule && is_abnf_code(code) => return Some((Mark::Abnf, pair[0])),
            _ => {}
        }
    }
    if is_rule {
        return None;
    }
    let line: Vec<&str> = frame.significant().map(|lexeme| lexeme.text).collect();
    let mark = match line[..] {
        ["%header" | "%productions" | "%tokens", "%", ..] => Mark::Grammatica,
        ["%terminals" | "%goal", ..] => Mark::Beaver,
        ["grammar", _, ";"] | ["lexer" | "parser", "grammar", _, ";"] => Mark::Antlr,
        ["Package", .., ";"] => Mark::SableCcPackage,
        ["Helpers" | "Tokens"] => Mark::SableCcSection,
        ["Productions"] => Mark::SableCcProductions,
        [_, arrow, ..] if arrow.starts_with("<-") || arrow.starts_with('←') => Mark::Peg,
        _ => return None,
    };
    Some((mark, frame.significant().next()?))
}

/// The `x41` of `%x41`.
fn is_abnf_code(word: &str) -> bool {
    word.strip_prefix('x').is_some_and(|code| {
        code.len() > 1 && code.chars().all(|c| c.is_ascii_hexdigit() || c == '-')
    })
}
