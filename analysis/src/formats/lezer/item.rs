//! Reading one item, and finding where a broken one ends.
//!
//! Only brackets end a declaration, so one that lacks a bracket or a quote would swallow the rest of the file.
//! A broken one is therefore read again, up to the next line that looks like the start of another.

use text_size::TextSize;

use super::declaration::{Declaration, FILE_KEYWORDS, Mode};
use super::expr::{Shift, Word};
use super::lexer::{Kind, Lexeme, lexemes};
use super::parser::{Parser, range};
use crate::code::Code;
use crate::syntax::{
    self, Directive, DirectiveKind, Form, Item, ItemKind, ItemReader, Name, Own, Placed, Span,
    Token, TokenDeclaration, TokenKind,
};
use crate::text::{last_line, line_len};

const MODES: [Mode; 4] = [Mode::File, Mode::Tokens, Mode::LocalTokens, Mode::SkipScope];

pub struct Items;

impl ItemReader for Items {
    fn item(&self, rest: &str, mode: u8) -> Item {
        let (mut mode, mut parser) = (MODES[usize::from(mode)], Parser::new(rest, false));
        let first = parser.peek();
        let is_misplaced =
            FILE_KEYWORDS.contains(&first.text) || first.text == "@top" && mode != Mode::SkipScope;
        let is_unclosed = mode != Mode::File && is_misplaced;
        if is_unclosed {
            mode = Mode::File;
        }
        let mut declaration = match first.kind {
            Kind::End => {
                parser.bump(TokenKind::Space);
                Declaration::Other
            }
            _ => parser.declaration(mode),
        };
        if let Some(problem) = parser.problem.take() {
            let (end, seen) = end_of_broken(rest, first);
            let seen = seen.max(parser.seen);
            parser = Parser::new(&rest[..end], true);
            declaration = parser.declaration(mode);
            while !parser.bump(TokenKind::Error).text.is_empty() {}
            parser.problem.get_or_insert(syntax::Problem { span: first_line(first), ..problem });
            parser.seen = seen;
        } else {
            parser.finish_line();
        }
        if is_unclosed {
            parser.report(Code::Syntax, first_line(first).0, "the block before this lacks its `}`");
        }
        let next_mode = match declaration {
            Declaration::Open(mode, _) => mode,
            Declaration::Close => Mode::File,
            _ => mode,
        };
        Item {
            len: TextSize::new(parser.end as u32),
            lookahead: TextSize::new(parser.seen.saturating_sub(parser.end).max(1) as u32),
            next_mode: next_mode as u8,
            kind: kind(&declaration, &parser.tokens),
            tokens: parser.tokens,
            problems: parser.problem.into_iter().collect(),
            own: Own::new(declaration),
        }
    }
}

/// What an item declares, with the places of the file.
pub fn declaration(item: &Placed) -> Declaration {
    let mut declaration = item.own.get().cloned().unwrap_or(Declaration::Other);
    declaration.shift(item.offset);
    declaration
}

fn first_line(lexeme: Lexeme) -> Span {
    Span(range(lexeme.start, lexeme.start + line_len(lexeme.text)))
}

/// Where the item that begins with `first` ends, and how far that took looking.
fn end_of_broken(text: &str, first: Lexeme) -> (usize, usize) {
    let indent = last_line(&text[..first.start]).len();
    // Quotes may be unpaired, so this goes by lines, and not by lexemes.
    let (mut start, mut seen) = (first.end(), first.seen);
    loop {
        start += line_len(&text[start..]);
        start = text.len() - text[start..].trim_start_matches(['\r', '\n']).len();
        let line = &text[start..start + line_len(&text[start..])];
        seen = seen.max(start + line.len() + 2);
        let words = line.trim_start();
        let depth = line.len() - words.len();
        let ends = start == text.len()
            || words.starts_with('}') && depth < indent
            || depth <= indent && starts_declaration(words);
        if ends {
            return (start, seen);
        }
    }
}

/// As `@tokens`, `name {` and `name<x> {` do.
fn starts_declaration(line: &str) -> bool {
    let mut words = lexemes(line, 0).filter(|it| !it.is_trivia());
    match words.next().map(|it| (it.kind, it.text)) {
        Some((Kind::Keyword, word)) => {
            FILE_KEYWORDS.contains(&word)
                || matches!(word, "@top" | "@precedence" | "@conflict" | "@else")
        }
        Some((Kind::Name, _)) => match words.next().map(|it| it.kind) {
            Some(Kind::Sign('{' | '[')) => true,
            Some(Kind::Sign('<')) => {
                let mut after = words.skip_while(|it| it.kind != Kind::Sign('>'));
                after.nth(1).is_some_and(|it| it.kind == Kind::Sign('{'))
            }
            _ => false,
        },
        _ => false,
    }
}

/// As much as the shared tree has words for.
fn kind(declaration: &Declaration, tokens: &[Token]) -> ItemKind {
    let mut written = tokens.iter().filter(|it| !it.kind.is_trivia()).map(|it| it.span);
    let Some(first) = written.next() else { return ItemKind::Other };
    let span = first.cover(written.next_back().unwrap_or(first));
    let name = |word: &Word| Name::new(Span(word.place.0), word.text.clone(), Form::Bare);
    let kind = match declaration {
        Declaration::Rule(rule) | Declaration::Top(rule) if !rule.name.text.is_empty() => {
            let (head, alternatives) = (name(&rule.name), Vec::new());
            let operator = head.span;
            return ItemKind::Rule(syntax::Rule {
                span,
                head,
                operator,
                alternatives,
                terminator: None,
            });
        }
        Declaration::Open(..) => return ItemKind::Block(first),
        Declaration::Close => return ItemKind::Separator,
        Declaration::External { tokens, .. } => {
            let declared = |(word, _): &(Word, _)| TokenDeclaration {
                name: name(word),
                alias: None,
                is_end: false,
                pattern: None,
            };
            DirectiveKind::Tokens(
                tokens.iter().filter(|it| !it.0.text.is_empty()).map(declared).collect(),
            )
        }
        _ => DirectiveKind::Other(Vec::new()),
    };
    ItemKind::Directive(Directive { span, kind })
}
