//! Other tools' formats, which share our file extensions.

use super::frame::{Frame, Shape};
use super::lexer::{Kind, Lexeme};

/// Something that only one tool's files have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Lezer,
    Grammatica,
    Beaver,
    Antlr,
    SableCcPackage,
    SableCcTokens,
    SableCcProductions,
    Peg,
    Abnf,
}

pub const MARKS: usize = Mark::Abnf as usize + 1;

pub fn mark<'a>(frame: &Frame<'a>) -> Option<(Mark, Lexeme<'a>)> {
    let glued = frame.lexemes.windows(2).find_map(|pair| match (pair[0].text, pair[1].kind) {
        ("@", Kind::Word) if pair[1].text == "top" && !matches!(frame.shape, Shape::Rule(_)) => {
            Some((Mark::Lezer, pair[0]))
        }
        ("@", Kind::Word) if pair[1].text == "top" && pair[0].starts_line => {
            Some((Mark::Lezer, pair[0]))
        }
        ("%", Kind::Word) if is_abnf_code(pair[1].text) => Some((Mark::Abnf, pair[0])),
        _ => None,
    });
    if glued.is_some() || matches!(frame.shape, Shape::Rule(_)) {
        return glued;
    }
    let line: Vec<&str> = frame.significant().map(|lexeme| lexeme.text).collect();
    let mark = match line[..] {
        ["%header" | "%productions" | "%tokens", "%", ..] => Mark::Grammatica,
        ["%terminals" | "%goal", ..] => Mark::Beaver,
        ["grammar", _, ";"] | ["lexer" | "parser", "grammar", _, ";"] => Mark::Antlr,
        ["Package", .., ";"] | ["Helpers"] => Mark::SableCcPackage,
        ["Tokens"] => Mark::SableCcTokens,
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

/// The tool that a file of so many `rules` is for, and the mark that gives it away.
pub fn tool(
    count: impl Fn(Mark) -> u32,
    rules: u32,
    terminated: bool,
) -> Option<(&'static str, Mark)> {
    let has = |mark| count(mark) > 0;
    // A textbook may head its rules `Productions` too.
    let is_sable_cc = has(Mark::SableCcPackage) || (has(Mark::SableCcTokens) && terminated);
    let tools = [
        ("Lezer", Mark::Lezer, true),
        ("Grammatica", Mark::Grammatica, true),
        ("Beaver", Mark::Beaver, true),
        ("ANTLR", Mark::Antlr, true),
        ("SableCC", Mark::SableCcProductions, is_sable_cc),
        ("SableCC", Mark::SableCcPackage, true),
        ("PEG", Mark::Peg, count(Mark::Peg) > rules),
        ("ABNF", Mark::Abnf, true),
    ];
    tools
        .into_iter()
        .find(|&(_, mark, is_sure)| has(mark) && is_sure)
        .map(|(tool, mark, _)| (tool, mark))
}
