//! The front end for Yacc and Bison files. Code in the target language stays opaque.

mod code;
mod directive;
mod lexer;
mod literal;
mod parser;
mod references;
mod rule;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use memchr::memmem;

use self::code::CodeScanner;
use self::lexer::Kind;
use self::parser::Parser;
pub use self::references::named_references;
use super::{Dialect, FrontEnd, Item, ItemKind, SyntaxTree, TokenKind, read_items};

/// Whether the text has a `%%` line, which makes it Yacc whatever its name.
pub fn has_separator(text: &str) -> bool {
    memmem::find_iter(text.as_bytes(), "%%").any(|at| {
        let before = text[..at].trim_end_matches([' ', '\t', '\u{feff}']);
        let after = text[at + 2..].trim_start_matches([' ', '\t']);
        (before.is_empty() || before.ends_with(['\n', '\r']))
            && (after.is_empty()
                || ["\n", "\r", "/*", "//"].iter().any(|end| after.starts_with(end)))
    })
}

pub fn parse(text: Arc<str>, previous: Option<&SyntaxTree>) -> SyntaxTree {
    let previous = previous.filter(|tree| tree.dialect == Dialect::Yacc);
    let items = read_items(&Yacc::default(), &text, previous);
    SyntaxTree {
        text,
        dialect: Dialect::Yacc,
        items,
        notes: Vec::new(),
        survey: Default::default(),
    }
}

/// The part of the file that an item is in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Declarations,
    /// Still before the first `%%`, but a rule has been found there and reported.
    EarlyRules,
    Rules,
    Epilogue,
}

impl Section {
    const ALL: [Self; 4] = [Self::Declarations, Self::EarlyRules, Self::Rules, Self::Epilogue];
}

/// Reads the items of one text.
#[derive(Default)]
struct Yacc {
    scanner: CodeScanner,
}

impl FrontEnd for Yacc {
    fn item(&self, rest: &str, mode: u8) -> Item {
        let section = Section::ALL[usize::from(mode)];
        if section == Section::Epilogue {
            return parser::epilogue(rest);
        }
        let mut parser = Parser::new(rest, section, &self.scanner);
        let (kind, next) = match (parser.peek(), section) {
            (Kind::End, _) => (ItemKind::Other, section),
            (Kind::Separator, Section::Rules) => {
                (single(&mut parser, TokenKind::Keyword), Section::Epilogue)
            }
            (Kind::Separator, _) => (single(&mut parser, TokenKind::Keyword), Section::Rules),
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
