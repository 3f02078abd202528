//! A frame becomes an item of the shared tree.

use text_size::TextSize;

use super::frame::{Frame, Shape};
use super::framer::Framer;
use super::lexer::{Kind, Lexeme};
use super::marks::ARROWS;
use super::notation::Notation;
use super::output::Output;
use super::{directive, rule, spelling};
use crate::code::Code;
use crate::syntax::{Item, ItemKind, ItemReader, Span, Token, TokenKind};

/// Before the first rule or after a closing fence, where a line of words is a title.
const AROUND_RULES: u8 = 0;
/// Where a line that is no rule is an error.
const AMONG_RULES: u8 = 1;

impl ItemReader for Framer {
    fn item(&self, rest: &str, mode: u8) -> Item {
        let frame = self.frame(rest);
        let mut output = Output { text: rest, tokens: Vec::new(), problem: None };
        let is_title = matches!(frame.shape, Shape::Stray) && is_title(&frame, mode);
        if !is_title {
            frame.lexemes.iter().for_each(|lexeme| output.report_lexical_error(lexeme));
        }
        let (kind, next_mode) = match frame.shape {
            Shape::Blank => (ItemKind::Other, mode),
            Shape::Fence if mode == AROUND_RULES => (ItemKind::Other, AMONG_RULES),
            Shape::Fence => (ItemKind::Other, AROUND_RULES),
            Shape::Stray => {
                stray(&frame, is_title, &self.notation, &mut output);
                (ItemKind::Other, mode)
            }
            Shape::Directive => {
                let directive = directive::parse(&frame, &self.notation, &mut output);
                (directive.map_or(ItemKind::Other, ItemKind::Directive), mode)
            }
            Shape::Rule(header) => (
                ItemKind::Rule(rule::parse(&frame, header, &self.notation, &mut output)),
                AMONG_RULES,
            ),
        };
        Item {
            len: TextSize::new(frame.len as u32),
            lookahead: TextSize::new((frame.horizon - frame.len) as u32),
            next_mode,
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

/// A title has nothing of a rule about it. Among the rules it must look like `**Title**`.
fn is_title(frame: &Frame, mode: u8) -> bool {
    let is_ruler =
        |lexeme: Lexeme| lexeme.text.len() > 2 && lexeme.text.chars().all(|c| "-=*_─".contains(c));
    let is_rule_like = |lexeme: Lexeme| match lexeme.kind {
        Kind::Bar | Kind::Invalid => true,
        Kind::Angled => lexeme.starts_line,
        Kind::Punctuation => ARROWS.iter().any(|arrow| lexeme.text.contains(arrow)),
        _ => false,
    };
    let has_open_comment = frame.lexemes.iter().any(|lexeme| lexeme.kind == Kind::UnclosedComment);
    let is_heading = frame
        .significant()
        .next()
        .is_some_and(|first| matches!(first.text, "<<" | "**") || is_ruler(first));
    let is_prose = (mode == AROUND_RULES || is_heading) && !frame.significant().any(is_rule_like);
    !has_open_comment && is_prose
}

fn stray(frame: &Frame, is_title: bool, notation: &Notation, output: &mut Output) {
    let Some(span) = frame.significant().map(|lexeme| lexeme.span()).reduce(Span::cover) else {
        return;
    };
    if is_title {
        return output.token(TokenKind::Skipped, span);
    }
    output.token(TokenKind::Error, span);
    let mut line: Vec<Lexeme> = frame.significant().collect();
    line.truncate(1 + line.iter().skip(1).take_while(|lexeme| !lexeme.starts_line).count());
    let span = line.iter().map(Lexeme::span).reduce(Span::cover).unwrap_or(span);
    let operator = notation.weak_operator.unwrap_or("->");
    let found = |lexeme: &Lexeme| {
        spelling::operator(lexeme.text).filter(|_| lexeme.kind == Kind::Punctuation)
    };
    let is_arrow =
        |lexeme| found(lexeme).is_some_and(|found| ARROWS.contains(&found) || found == operator);
    let message = match &line[..] {
        [first, ..] if first.kind == Kind::Bar => {
            "this alternative has no rule above it".to_owned()
        }
        [first, ..] if is_arrow(first) => "this rule has no name before its operator".to_owned(),
        _ if line.iter().any(is_arrow) => "a context-free rule has one name before its operator; \
            write a name of several words as `<two words>`"
            .to_owned(),
        [_, second, ..] if found(second).is_some() => {
            format!(
                "`{}` starts no rule in this file, whose rules have another operator",
                second.text
            )
        }
        _ => format!(
            "expected a rule, such as `name {operator} symbols`; \
            indent the line if it continues the rule above"
        ),
    };
    output.error(Code::Syntax, span, message);
}
