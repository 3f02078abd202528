//! What each directive takes. The reader skips any row of names, strings and code.

use super::Check;
use crate::formats::yacc::directive::Keyword;
use crate::formats::yacc::words::Word;
use crate::syntax::TokenKind;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Argument {
    Name,
    String,
    Code,
    Number,
}

impl Argument {
    fn of(word: &Word) -> Option<Self> {
        Some(match word.text.as_bytes() {
            _ if word.kind == TokenKind::Code => Self::Code,
            b"," | b"=" | b";" => return None,
            [b'"', ..] => Self::String,
            [b'0'..=b'9', ..] => Self::Number,
            _ => Self::Name,
        })
    }
}

pub fn check(check: &mut Check) {
    use Argument::{Code, Name, String};
    for (keyword, rest) in check.directives() {
        let given: Vec<_> = rest.iter().filter_map(Argument::of).collect();
        let (fits, wanted) = match (Keyword::of(keyword.text), &*keyword.text.replace('_', "-")) {
            (_, "%define") => (
                matches!(given[..], [Name] | [Name, Name | String | Code]),
                "a variable and at most one value",
            ),
            (_, "%code" | "%union") => (
                matches!(given[..], [Code] | [Name, Code]),
                "code in braces, after at most one name",
            ),
            (_, "%defines" | "%header") => {
                (matches!(given[..], [] | [String]), "at most one string")
            }
            (
                _,
                "%file-prefix" | "%language" | "%name-prefix" | "%output" | "%require"
                | "%skeleton",
            ) => (given == [String], "one string"),
            (_, "%initial-action") => (given == [Code], "code in braces"),
            (_, "%param" | "%lex-param" | "%parse-param") => {
                (!given.is_empty() && given.iter().all(|&it| it == Code), "code in braces")
            }
            (_, "%destructor" | "%printer") => {
                (given.first() == Some(&Code), "code in braces, and then symbols or types")
            }
            (Some(Keyword::Start), _) => {
                (!given.contains(&Code) && !rest.iter().any(Word::is_tag), "only symbols")
            }
            (Some(Keyword::Mention), _) => (!given.contains(&Code), "only symbols and types"),
            (Some(Keyword::Output), _) => (given.is_empty(), "no argument"),
            _ => continue,
        };
        if !fits {
            check.error(keyword.range, format!("`{}` takes {wanted}", keyword.text));
        }
    }
}
