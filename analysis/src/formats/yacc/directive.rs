//! Declarations: `%token`, `%left`, `%define` and the rest.

use super::lexer::{Kind, Section};
use super::options;
use super::parser::Parser;
use crate::code::Code;
use crate::syntax::{
    Associativity, Directive, DirectiveKind, Expectation, Form, ItemKind, Name, TokenDeclaration,
    TokenKind,
};

/// Bison's directives, grouped by how they are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Token,
    Precedence(Associativity),
    DefaultPrecedence(bool),
    Start,
    Expect(Code),
    Define,
    /// Mentions symbols, and leaves the grammar as it is.
    Mention,
    /// Concerns only the parser that Bison writes.
    Output,
    Empty,
    Prec,
    Dprec,
    Merge,
}

impl Keyword {
    pub fn of(text: &str) -> Option<Self> {
        // Old spellings have underscores.
        Some(match text.replace('_', "-").as_str() {
            "%token" | "%term" => Self::Token,
            "%left" => Self::Precedence(Associativity::Left),
            "%right" => Self::Precedence(Associativity::Right),
            "%nonassoc" | "%binary" => Self::Precedence(Associativity::Nonassoc),
            "%precedence" => Self::Precedence(Associativity::Unspecified),
            "%default-prec" => Self::DefaultPrecedence(true),
            "%no-default-prec" => Self::DefaultPrecedence(false),
            "%start" => Self::Start,
            "%expect" => Self::Expect(Code::ShiftReduce),
            "%expect-rr" => Self::Expect(Code::ReduceReduce),
            "%define" => Self::Define,
            "%type" | "%nterm" | "%destructor" | "%printer" => Self::Mention,
            "%empty" => Self::Empty,
            "%prec" => Self::Prec,
            "%dprec" => Self::Dprec,
            "%merge" => Self::Merge,
            other if OUTPUT.split_whitespace().any(|known| known == other) => Self::Output,
            _ => return None,
        })
    }
}

pub const OUTPUT: &str = "%code %debug %defines %error-verbose %file-prefix %fixed-output-files \
    %glr-parser %header %initial-action %language %lex-param %locations %name-prefix %no-lines \
    %nondeterministic-parser %output %param %parse-param %pure-parser %require %skeleton \
    %token-table %union %verbose %yacc";

pub fn directive(parser: &mut Parser) -> ItemKind {
    let start = parser.span();
    let kind = match Keyword::of(parser.text()) {
        Some(keyword) => known(parser, keyword),
        None => unknown(parser),
    };
    while !at_end(parser) {
        parser.reject("the next declaration");
    }
    let span = start.cover(parser.last());
    parser.eat(Kind::Semicolon, TokenKind::Terminator);
    ItemKind::Directive(Directive { span, kind })
}

fn known(parser: &mut Parser, keyword: Keyword) -> DirectiveKind {
    let nothing = DirectiveKind::Other(Vec::new());
    if let Keyword::Expect(code) = keyword {
        return expectation(parser, code).map_or(nothing, DirectiveKind::Expect);
    }
    let text = parser.text();
    let span = parser.bump(TokenKind::Keyword);
    match keyword {
        Keyword::Token => DirectiveKind::Tokens(declarations(parser, true)),
        Keyword::Precedence(associativity) => {
            DirectiveKind::Precedence(associativity, declarations(parser, false))
        }
        Keyword::DefaultPrecedence(on) => DirectiveKind::DefaultPrecedence(on),
        Keyword::Start => DirectiveKind::Start(mentions(parser)),
        Keyword::Mention => DirectiveKind::Other(mentions(parser)),
        Keyword::Define if keeps_unreachable_states(&arguments(parser)) => {
            DirectiveKind::KeepUnreachableStates
        }
        Keyword::Define | Keyword::Output => {
            arguments(parser);
            nothing
        }
        _ => {
            parser.error(span, format!("`{text}` belongs in an alternative of a rule"));
            nothing
        }
    }
}

/// Its arguments could be anything, so none of them is an error.
fn unknown(parser: &mut Parser) -> DirectiveKind {
    parser.skip_unknown_directive();
    while !at_end(parser) || (parser.peek() == Kind::Head && parser.section != Section::Rules) {
        parser.bump(if parser.peek() == Kind::Code {
            TokenKind::Code
        } else {
            TokenKind::Argument
        });
    }
    DirectiveKind::Other(Vec::new())
}

fn at_end(parser: &Parser) -> bool {
    parser.at_item() || parser.peek() == Kind::Semicolon
}

pub fn expectation(parser: &mut Parser, code: Code) -> Option<Expectation> {
    let keyword = parser.bump(TokenKind::Keyword);
    let count = parser.number()?;
    Some(Expectation { span: keyword.cover(parser.last()), code, count })
}

/// Only `%token` gives aliases: on a line of precedence, a string is one more token.
fn declarations(parser: &mut Parser, with_aliases: bool) -> Vec<TokenDeclaration> {
    symbols(parser, |parser, name| {
        let is_end = parser.peek() == Kind::Number && parser.number() == Some(0);
        let has_alias = with_aliases
            && name.form != Form::String
            && matches!(parser.peek(), Kind::String | Kind::Translatable);
        let alias = if has_alias { parser.name() } else { None };
        TokenDeclaration { name, alias, is_end, pattern: None }
    })
}

fn mentions(parser: &mut Parser) -> Vec<Name> {
    parser.eat(Kind::Code, TokenKind::Code);
    symbols(parser, |_, name| name)
}

/// A list of symbols and tags. `entry` reads whatever follows each symbol.
fn symbols<T>(parser: &mut Parser, entry: impl Fn(&mut Parser, Name) -> T) -> Vec<T> {
    if at_end(parser) {
        parser.missing(parser.last(), "a symbol");
    }
    let mut entries = Vec::new();
    while !at_end(parser) {
        match (parser.peek(), parser.name()) {
            (_, Some(name)) => entries.push(entry(parser, name)),
            (Kind::Tag, _) => _ = parser.bump(TokenKind::Argument),
            (Kind::Filler, _) => _ = parser.bump(TokenKind::Meta),
            _ => parser.reject("a symbol or a `<type>`"),
        }
    }
    entries
}

fn arguments<'a>(parser: &mut Parser<'a>) -> Vec<&'a str> {
    let mut arguments = Vec::new();
    loop {
        let kind = match parser.peek() {
            Kind::Code => TokenKind::Code,
            Kind::Identifier | Kind::String | Kind::Number | Kind::Filler => TokenKind::Argument,
            _ => return arguments,
        };
        arguments.push(parser.text());
        parser.bump(kind);
    }
}

fn keeps_unreachable_states(definition: &[&str]) -> bool {
    matches!(definition, [options::KEEP_UNREACHABLE, value @ ..] if value.iter().all(|it| options::bare(it) == "true"))
}
