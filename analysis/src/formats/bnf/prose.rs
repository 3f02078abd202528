//! Terminals that are described in words, with no brackets around them.

use itertools::Itertools;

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

pub fn is_telling(word: &str) -> bool {
    WORDS.iter().any(|it| word.eq_ignore_ascii_case(it))
}

/// Makes one lexeme of each `any letter except "x"`. `all` has the whole rule, trivia included.
pub fn join<'a>(body: Vec<Lexeme<'a>>, all: &[Lexeme<'a>], text: &'a str) -> Vec<Lexeme<'a>> {
    let body = with_comments(body, all);
    let may_start = |it: &Lexeme| {
        it.kind == Kind::Word
            && (it.text.len() > 2 || it.text.eq_ignore_ascii_case("a"))
            && starts_description(&text[it.start as usize..])
    };
    let (mut joined, mut rest) = (Vec::with_capacity(body.len()), &body[..]);
    while let Some((first, later)) = rest.split_first() {
        let starts =
            joined.last().is_none_or(|it: &Lexeme| matches!(it.kind, Kind::Bar | Kind::Open));
        let words = &later[..if starts && may_start(first) { extent(later) } else { 0 }];
        match words {
            [second, ..]
                if second.kind == Kind::Word && words.iter().any(|it| is_telling(it.text)) =>
            {
                let text = &text[first.start as usize..words[words.len() - 1].end()];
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

/// Adds the comments that are a whole alternative and describe a terminal, as Go's specification
/// has `newline = /* the Unicode code point U+000A */ .`
fn with_comments<'a>(mut body: Vec<Lexeme<'a>>, all: &[Lexeme<'a>]) -> Vec<Lexeme<'a>> {
    let is_block = |it: &Lexeme| it.text.starts_with(['/', '(']) && it.text[1..].starts_with('*');
    let Some(operator) = all.iter().position(|it| it.kind == Kind::Operator) else {
        return body;
    };
    let is_blank =
        body.iter().all(|it| it.kind == Kind::Terminator) && all[operator].text.ends_with('=');
    let solid = all[operator..].iter().filter(|it| it.kind != Kind::Space).map(Some).chain([None]);
    let described = solid.tuple_windows().filter_map(|(before, comment, after)| {
        let comment =
            comment.filter(|it| it.kind == Kind::Comment && (is_block(it) || is_blank))?;
        let words =
            comment.text.trim_start_matches(['/', '(', '*', '#']).trim_start().to_lowercase();
        let is_alone = matches!(before?.kind, Kind::Operator | Kind::Bar | Kind::Open)
            && after.is_none_or(|it| {
                matches!(it.kind, Kind::Bar | Kind::Close | Kind::Terminator)
                    || (is_blank && it.kind == Kind::Newline)
            });
        let describes = (starts_description(&words)
            || (is_blank
                && is_block(comment)
                && words.split_whitespace().filter(|it| it.contains(char::is_alphabetic)).count()
                    > 1))
            && !["empty", "nothing", "none", "epsilon", "ε"]
                .iter()
                .any(|word| words.contains(word));
        (is_alone && describes).then_some(Lexeme { kind: Kind::Class, ..*comment })
    });
    let len = body.len();
    body.extend(described);
    if body.len() > len {
        body.sort_by_key(|it| it.start);
    }
    body
}
