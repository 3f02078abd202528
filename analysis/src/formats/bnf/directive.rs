//! The parser for one directive.

use super::frame::Frame;
use super::lexer::{Kind, Lexeme};
use super::notation::Notation;
use super::output::Output;
use super::pins::check_notation_word;
use super::symbols::name;
use crate::code::Code;
use crate::syntax::{
    Associativity, Directive, DirectiveKind, Expectation, Span, TokenDeclaration, TokenKind,
};

const KNOWN: &str =
    "%parser, %notation, %start, %token, %left, %right, %nonassoc, %precedence and %expect";

pub fn parse(frame: &Frame, notation: &Notation, output: &mut Output) -> Option<Directive> {
    let mut lexemes = frame.significant();
    let keyword = lexemes.next()?;
    let span = keyword.span().cover(frame.significant().next_back()?.span());
    output.token(TokenKind::Keyword, keyword.span());
    let arguments = without_separators(lexemes.collect(), notation, output);
    let mut parser = Parser { keyword, span, arguments, output };
    let mut precedence = |associativity| DirectiveKind::Precedence(associativity, parser.tokens());
    let kind = match keyword.text {
        "%left" => precedence(Associativity::Left),
        "%right" => precedence(Associativity::Right),
        "%nonassoc" => precedence(Associativity::Nonassoc),
        "%precedence" => precedence(Associativity::Unspecified),
        "%token" => DirectiveKind::Tokens(parser.tokens()),
        "%start" => parser.start()?,
        "%expect" => parser.expect(Code::ShiftReduce)?,
        "%expect-rr" => parser.expect(Code::ReduceReduce)?,
        "%parser" => parser.parser(),
        "%notation" => parser.notation(),
        unknown => {
            let message = format!("unknown directive `{unknown}`: the directives are {KNOWN}");
            output.error(Code::Syntax, keyword.span(), message);
            return None;
        }
    };
    Some(Directive { span, kind })
}

/// Drops the commas of `%token A, B` and a closing `;`, but not the terminals of `%left , ;`.
fn without_separators<'a>(
    mut arguments: Vec<Lexeme<'a>>,
    notation: &Notation,
    output: &mut Output,
) -> Vec<Lexeme<'a>> {
    let has_others = arguments.len() > 1;
    let is_terminator = |last: &mut Lexeme| {
        has_others && last.is(";") && (last.is_glued || notation.terminator == Some(";"))
    };
    if let Some(last) = arguments.pop_if(is_terminator) {
        output.token(TokenKind::Terminator, last.span());
    }
    for comma in arguments.extract_if(.., |lexeme| lexeme.is(",") && lexeme.is_glued) {
        output.token(TokenKind::Meta, comma.span());
    }
    arguments
}

struct Parser<'a, 'b> {
    keyword: Lexeme<'a>,
    span: Span,
    arguments: Vec<Lexeme<'a>>,
    output: &'a mut Output<'b>,
}

impl Parser<'_, '_> {
    fn needs(&mut self, what: &str) {
        self.output.error(Code::Syntax, self.span, format!("`{}` needs {what}", self.keyword.text));
    }

    fn tokens(&mut self) -> Vec<TokenDeclaration> {
        let mut tokens: Vec<TokenDeclaration> = Vec::new();
        for (index, lexeme) in self.arguments.iter().enumerate() {
            let span = lexeme.span();
            match (lexeme.kind, tokens.last_mut()) {
                (Kind::Unclosed | Kind::Invalid, _) => {}
                (Kind::Pattern, Some(token)) if token.pattern.is_none() => {
                    token.pattern = Some((lexeme.text[1..lexeme.text.len() - 1].into(), span));
                }
                (Kind::Pattern, _) => {
                    let message = "a pattern needs a name before it: `%token NAME /pattern/`";
                    self.output.error(Code::Syntax, span, message.into());
                }
                // Yacc's type tag.
                (Kind::Angled, _)
                    if index == 0
                        && self.arguments.get(1).is_some_and(|next| next.kind == Kind::Word) =>
                {
                    self.output.token(TokenKind::Argument, span);
                }
                _ => {
                    self.output.token(TokenKind::Symbol, span);
                    tokens.push(TokenDeclaration {
                        name: name(lexeme),
                        alias: None,
                        is_end: false,
                        pattern: None,
                    });
                }
            }
        }
        if tokens.is_empty() {
            self.needs("at least one terminal");
        }
        tokens
    }

    fn start(&mut self) -> Option<DirectiveKind> {
        if let [symbol] = self.arguments[..]
            && matches!(symbol.kind, Kind::Word | Kind::Angled)
        {
            self.output.token(TokenKind::Symbol, symbol.span());
            return Some(DirectiveKind::Start(vec![name(&symbol)]));
        }
        self.needs("the name of one rule");
        None
    }

    fn expect(&mut self, code: Code) -> Option<DirectiveKind> {
        if let [number] = self.arguments[..]
            && let Ok(count) = number.text.parse()
        {
            self.output.token(TokenKind::Argument, number.span());
            return Some(DirectiveKind::Expect(Expectation { span: self.span, code, count }));
        }
        self.needs("a number of conflicts");
        None
    }

    fn keep_words(&mut self, example: &str) {
        for comma in self.arguments.extract_if(.., |lexeme| lexeme.kind != Kind::Argument) {
            self.output.token(TokenKind::Meta, comma.span());
        }
        if self.arguments.is_empty() {
            self.needs(&format!("a word, such as `{example}`"));
        }
    }

    fn parser(&mut self) -> DirectiveKind {
        self.keep_words("lalr");
        DirectiveKind::Parser(
            self.arguments.iter().map(|word| (word.text.into(), word.span())).collect(),
        )
    }

    /// Inference has already acted on the words.
    fn notation(&mut self) -> DirectiveKind {
        self.keep_words("ebnf");
        for word in &self.arguments {
            if let Err(message) = check_notation_word(word.text) {
                self.output.error(Code::Syntax, word.span(), message);
            }
        }
        DirectiveKind::Other(Vec::new())
    }
}
