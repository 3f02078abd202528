//! Terminals that are described in words, with no brackets around them.

use super::frame::Frame;
use super::lexer::{Kind, Lexeme};
use super::spelling::starts_description;

/// `all x in s` may be a rule of logic, so a description needs one of these too.
const WORDS: [&str; 18] = [
    "except",
    "but",
    "other",
    "excluding",
    "not",
    "character",
    "characters",
    "char",
    "letter",
    "digit",
    "sequence",
    "symbol",
    "printable",
    "unicode",
    "ascii",
    "valid",
    "text",
    "of",
];

/// Makes one lexeme of each `any letter except "x"`, and of a comment that is a whole body.
pub fn join<'a>(mut body: Vec<Lexeme<'a>>, frame: &Frame<'a>) -> Vec<Lexeme<'a>> {
    if body.iter().all(|it| it.kind == Kind::Terminator) {
        body.splice(..0, described_by_comment(frame, body.first()));
        return body;
    }
    let may_start = |it: &Lexeme| {
        it.kind == Kind::Word
            && it.text.len() > 2
            && starts_description(&frame.text[it.start as usize..])
    };
    let (mut joined, mut rest) = (Vec::with_capacity(body.len()), &body[..]);
    while let Some((first, later)) = rest.split_first() {
        let starts =
            joined.last().is_none_or(|it: &Lexeme| matches!(it.kind, Kind::Bar | Kind::Open));
        let words = &later[..if starts && may_start(first) { extent(later) } else { 0 }];
        let is_telling = |it: &Lexeme| WORDS.iter().any(|word| it.text.eq_ignore_ascii_case(word));
        match words {
            [second, ..] if second.kind == Kind::Word && words.iter().any(is_telling) => {
                let text = &frame.text[first.start as usize..words[words.len() - 1].end()];
                joined.push(Lexeme { kind: Kind::Class, text, ..*first });
                rest = &later[words.len()..];
            }
            _ => {
                joined.push(*first);
                rest = later;
            }
        }
    }
    joined
}

/// How many of the lexemes are left of the alternative, on its line.
fn extent(lexemes: &[Lexeme]) -> usize {
    const LONGEST: usize = 40;
    let mut depth = 0;
    let goes_on = |it: &&Lexeme| {
        depth += i32::from(it.kind == Kind::Open) - i32::from(it.kind == Kind::Close);
        !it.starts_line
            && depth >= 0
            && it.kind != Kind::Terminator
            && (depth > 0 || it.kind != Kind::Bar)
    };
    lexemes.iter().take(LONGEST).take_while(goes_on).count()
}

/// Go's specification has `newline = /* the Unicode code point U+000A */ .`
fn described_by_comment<'a>(frame: &Frame<'a>, end: Option<&Lexeme>) -> Option<Lexeme<'a>> {
    let mut after = frame.lexemes.iter().skip_while(|it| it.kind != Kind::Operator);
    let operator = after.next()?;
    let comment = after.find(|it| it.kind != Kind::Space).filter(|it| it.kind == Kind::Comment)?;
    let words = comment.text.to_lowercase();
    let is_description = matches!(operator.text, "=" | "::=")
        && (words.starts_with("/*") || words.starts_with("(*"))
        && words.split_whitespace().count() > 4
        && !["empty", "nothing", "epsilon", "ε"].iter().any(|word| words.contains(word))
        && end.is_none_or(|end| end.start > comment.start);
    is_description.then_some(Lexeme { kind: Kind::Class, ..*comment })
}
