//! Telling a Yacc file by its text, and reading it an item at a time.

use memchr::memmem;

use super::code::CodeScanner;
use super::lexer::{Kind, Section};
use super::parser::{self, Parser};
use super::{directive, rule};
use crate::syntax::{Item, ItemKind, ItemReader, TokenKind};
use crate::text::BYTE_ORDER_MARK;

/// Whether the text has a `%%` line, which makes it Yacc whatever its name.
pub fn has_separator(text: &str) -> bool {
    memmem::find_iter(text.as_bytes(), "%%").any(|at| {
        let before = text[..at].trim_end_matches([' ', '\t', BYTE_ORDER_MARK]);
        let after = text[at + 2..].trim_start_matches([' ', '\t']);
        (before.is_empty() || before.ends_with(['\n', '\r']))
            && (after.is_empty()
                || ["\n", "\r", "/*", "//"].iter().any(|end| after.starts_with(end)))
    })
}

/// Reads the items of one text.
#[derive(Default)]
pub struct Items {
    scanner: CodeScanner,
}

impl ItemReader for Items {
    fn item(&self, rest: &str, mode: u8) -> Item {
        let section = Section::ALL[usize::from(mode)];
        if section == Section::Epilogue {
            return parser::epilogue(rest);
        }
        let mut parser = Parser::new(rest, section, &self.scanner);
        let (kind, next) = match (parser.peek(), section) {
            (Kind::End, _) => (ItemKind::Other, section),
            (Kind::Separator, Section::Rules) => (separator(&mut parser), Section::Epilogue),
            (Kind::Separator, _) => (separator(&mut parser), Section::Rules),
            (Kind::Prologue, _) => (single(&mut parser, TokenKind::Code), section),
            (Kind::Semicolon, _) => (single(&mut parser, TokenKind::Terminator), section),
            (Kind::Directive, _) => (directive::directive(&mut parser), section),
            (Kind::Head, Section::Declarations) => {
                parser.error(parser.span(), "a `%%` line must come before the first rule");
                (rule::rule(&mut parser), Section::EarlyRules)
            }
            (Kind::Head, _) | (Kind::Identifier, Section::Rules) => {
                (rule::rule(&mut parser), section)
            }
            (_, Section::Rules) => (stray(&mut parser, "a rule, as in `name: … ;`"), section),
            _ => (stray(&mut parser, "a declaration or `%%`"), section),
        };
        parser.finish(kind, next)
    }
}

fn separator(parser: &mut Parser) -> ItemKind {
    parser.bump(TokenKind::Keyword);
    ItemKind::Separator
}

fn single(parser: &mut Parser, kind: TokenKind) -> ItemKind {
    parser.bump(kind);
    ItemKind::Other
}

fn stray(parser: &mut Parser, expected: &str) -> ItemKind {
    while !parser.at_item() {
        parser.reject(expected);
    }
    ItemKind::Other
}
