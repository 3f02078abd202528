//! A frame becomes an item of the shared tree.

use text_size::TextSize;

use super::frame::Shape;
use super::framer::Framer;
use super::lexer::{Kind, Lexeme};
use super::output::Output;
use super::{directive, rule};
use crate::syntax::{Item, ItemKind, ItemReader, Span, Token, TokenKind};

impl ItemReader for Framer {
    fn item(&self, rest: &str, _mode: u8) -> Item {
        let frame = self.frame(rest);
        let mut output = Output { text: rest, tokens: Vec::new(), problem: None };
        // Prose has quotes that are not closed, but no such comment.
        let is_faulty =
            |it: &&Lexeme| !matches!((frame.shape, it.kind), (Shape::Stray, Kind::Unclosed));
        frame
            .lexemes
            .iter()
            .filter(is_faulty)
            .for_each(|lexeme| output.report_lexical_error(lexeme));
        let kind = match frame.shape {
            Shape::Blank | Shape::Fence => ItemKind::Other,
            Shape::Stray => {
                let span = frame.significant().map(|lexeme| lexeme.span()).reduce(Span::cover);
                let kind =
                    if output.problem.is_some() { TokenKind::Error } else { TokenKind::Skipped };
                output.token(kind, span.unwrap_or_default());
                ItemKind::Other
            }
            Shape::Directive => {
                let directive = directive::parse(&frame, &self.notation, &mut output);
                directive.map_or(ItemKind::Other, ItemKind::Directive)
            }
            Shape::Rule(header) => {
                ItemKind::Rule(rule::parse(&frame, header, &self.notation, &mut output))
            }
        };
        Item {
            len: TextSize::new(frame.len as u32),
            lookahead: TextSize::new((frame.horizon - frame.len) as u32),
            next_mode: 0,
            own: Default::default(),
            kind,
            tokens: tile(&frame.lexemes, output.tokens),
            problems: output.problem.into_iter().collect(),
        }
    }
}

/// The tokens that the parser `found`, and between them the lexemes that it had no word on.
fn tile(lexemes: &[Lexeme], mut found: Vec<Token>) -> Vec<Token> {
    found.sort_by_key(|token| token.span.0.start());
    let mut found = found.into_iter().peekable();
    let mut tokens: Vec<Token> = Vec::with_capacity(lexemes.len());
    for lexeme in lexemes {
        let span = lexeme.span();
        tokens.extend(std::iter::from_fn(|| {
            found.next_if(|next| next.span.0.start() < span.0.end())
        }));
        let kind = match lexeme.kind {
            Kind::Space | Kind::Newline => TokenKind::Space,
            Kind::Comment | Kind::UnclosedComment => TokenKind::Comment,
            Kind::Label => TokenKind::Skipped,
            Kind::Operator => TokenKind::Operator,
            Kind::Terminator => TokenKind::Terminator,
            Kind::Argument | Kind::Pattern => TokenKind::Argument,
            _ => TokenKind::Error,
        };
        match tokens.last_mut() {
            Some(last) if last.span.0.end() >= span.0.end() => {}
            Some(last) if kind == TokenKind::Space && last.kind == kind => {
                last.span = last.span.cover(span)
            }
            _ => tokens.push(Token { kind, span }),
        }
    }
    tokens.shrink_to_fit();
    tokens
}
