//! The tokens and the error of the item that is being parsed.

use text_size::{TextRange, TextSize};

use super::lexer::{Kind, Lexeme};
use crate::code::Code;
use crate::syntax::{Problem, Span, Token, TokenKind};

/// What the parsers find out about an item, besides its meaning.
pub struct Output<'a> {
    /// From the start of the item.
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub problem: Option<Problem>,
}

impl Output<'_> {
    pub fn token(&mut self, kind: TokenKind, span: Span) {
        self.tokens.push(Token { kind, span });
    }

    /// Only an item's first error is kept, since the others tend to follow from it.
    pub fn error(&mut self, code: Code, span: Span, message: String) {
        self.problem.get_or_insert(Problem { code, span, message });
    }

    pub fn report_lexical_error(&mut self, lexeme: &Lexeme) {
        let first = lexeme.text.chars().next().unwrap_or_default();
        let (len, message) = match lexeme.kind {
            Kind::UnclosedComment => (2, "this comment is never closed".to_owned()),
            Kind::Unclosed if first == '/' => {
                (1, "this pattern has no closing `/` on its line".to_owned())
            }
            Kind::Unclosed => (first.len_utf8(), "this quote is not closed on its line".to_owned()),
            Kind::Invalid => {
                (first.len_utf8(), format!("the character U+{:04X} cannot be read", first as u32))
            }
            _ => return,
        };
        let span = Span(TextRange::at(lexeme.start.into(), TextSize::new(len as u32)));
        self.error(Code::Syntax, span, message);
    }
}
