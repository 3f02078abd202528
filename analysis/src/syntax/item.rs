//! The top-level pieces of a file, in terms that every format shares.

use std::any::Any;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

use crate::char_set::CharSet;
use crate::code::Code;

/// A range that counts from the start of its item, so that an item can move without being rebuilt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span(pub TextRange);

impl Span {
    pub fn cover(self, other: Self) -> Self {
        Self(self.0.cover(other.0))
    }
}

/// A rule, a directive or other text: the unit of reparsing and of error recovery.
///
/// It takes in the comments above it and the rest of its last line.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    /// Never zero.
    pub len: TextSize,
    /// How many bytes past its end were looked at to read it. Seeing the end of the text counts as one.
    pub lookahead: TextSize,
    /// The reader's state after the item, such as the section of a Yacc file. It is 0 at first.
    pub next_mode: u8,
    pub kind: ItemKind,
    pub tokens: Vec<Token>,
    pub problems: Vec<Problem>,
    pub own: Own,
}

/// What a format has read beyond the shared terms. It follows from the tokens, so all values are equal.
#[derive(Clone, Debug, Default)]
pub struct Own(Option<Arc<dyn Anything>>);

trait Anything: Any + std::fmt::Debug + Send + Sync + RefUnwindSafe {}

impl<T: Any + std::fmt::Debug + Send + Sync + RefUnwindSafe> Anything for T {}

impl Own {
    pub fn new(value: impl Any + std::fmt::Debug + Send + Sync + RefUnwindSafe) -> Self {
        Self(Some(Arc::new(value)))
    }

    pub fn get<T: Any>(&self) -> Option<&T> {
        (self.0.as_deref()? as &dyn Any).downcast_ref()
    }
}

impl PartialEq for Own {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Item {
    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| matches!(problem.code, Code::Syntax | Code::Limit))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum ItemKind {
    Rule(Rule),
    Directive(Directive),
    /// What opens a block, such as Lezer's `@tokens {`, with its keyword. The next separator ends it.
    Block(Span),
    /// What ends a section of the file, as Yacc's `%%` does.
    Separator,
    /// Text that adds nothing to the grammar: comments, titles, code, or a line that cannot be read.
    Other,
}

/// An error or a note about one item.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub code: Code,
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// White space, line ends included.
    Space,
    Comment,
    /// A title, a code fence, or a rule's number or label.
    Skipped,
    Symbol,
    /// Quoted text that is a row of symbols.
    Text,
    /// A set of characters that is no symbol, as within a token of Lezer.
    Pattern,
    /// `ε` and its like.
    Empty,
    /// What stands between a head and its body.
    Operator,
    Bar,
    /// The `;` or `.` that ends a rule.
    Terminator,
    /// EBNF's brackets, commas and postfix operators.
    Meta,
    /// `%left`, `%prec`, `%%` and their like.
    Keyword,
    /// What a directive takes besides symbols: a word, a number, a pattern, a type tag. Also `[name]`.
    Argument,
    /// An action, a prologue or an epilogue.
    Code,
    Error,
}

impl TokenKind {
    /// Whether it is white space or a comment.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Space | Self::Comment)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    /// From the head to the terminator, or else to the end of the last alternative.
    pub span: Span,
    pub head: Name,
    pub operator: Span,
    pub alternatives: Vec<Alternative>,
    pub terminator: Option<Span>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alternative {
    /// From the first token to the last, with `ε`, `%prec` and actions, without bars and comments.
    /// An alternative of no tokens has an empty span, just after its bar or operator.
    pub span: Span,
    pub elements: Vec<Element>,
    /// The symbol after `%prec`.
    pub prec: Option<Name>,
    /// The action that ends the alternative.
    pub action: Option<Span>,
    /// `%expect` and `%expect-rr` on this alternative alone.
    pub expectations: Vec<Expectation>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    pub span: Span,
    pub kind: ElementKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ElementKind {
    Symbol(Name),
    /// `x*` is a group of one alternative, and `(a | b)*` is one group of two, not a group in a group.
    Group(Repeat, Vec<Alternative>),
    /// `x{2,3}` or `3 * x`: at least so many, and at most so many if there is a bound.
    Count(Box<Element>, u32, Option<u32>),
    /// `a - b`
    Except(Box<[Element; 2]>),
    /// What one word stands for, as a string of ABNF does for its characters. The spans in it mean nothing.
    Implied(Box<ElementKind>),
    MidRuleAction,
    /// The `$` that ends the start rule. It adds no symbol.
    EndMarker,
}

/// How often an EBNF group occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    Once,
    Optional,
    ZeroOrMore,
    OneOrMore,
}

/// One mention of a symbol.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    /// As written, with quotes or angle brackets.
    pub span: Span,
    /// Without quotes or angle brackets; escapes are decoded, and primes are `'`.
    pub text: SmolStr,
    pub form: Form,
    /// For a class, what it matches.
    pub characters: Option<Arc<CharSet>>,
}

impl Name {
    pub fn new(span: Span, text: impl Into<SmolStr>, form: Form) -> Self {
        Self { span, text: text.into(), form, characters: None }
    }

    /// Without characters, it is a terminal that overlaps no other.
    pub fn class(span: Span, text: impl Into<SmolStr>, characters: Option<CharSet>) -> Self {
        let characters = characters.filter(|set| !set.is_empty()).map(Arc::new);
        Self { characters, ..Self::new(span, text, Form::Class) }
    }
}

impl Element {
    /// The elements directly inside it.
    pub fn children(&self) -> Box<dyn DoubleEndedIterator<Item = &Self> + '_> {
        match &self.kind {
            ElementKind::Group(_, group) => Box::new(group.iter().flat_map(|it| &it.elements)),
            ElementKind::Count(element, ..) => Box::new([&**element].into_iter()),
            ElementKind::Except(sides) => Box::new(sides.iter()),
            _ => Box::new([].into_iter()),
        }
    }
}

/// What the spelling of a name says about its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// A nonterminal if it has a rule, else a terminal.
    Bare,
    /// `<name>`: the same symbol as the bare name, but it must have a rule.
    Angled,
    /// `<any letter>`: the same as `<name>` if it has a rule, and else a terminal that the words describe.
    Described,
    /// Quoted text or bare punctuation: always a terminal, the same as a bare name without a rule.
    Literal,
    /// `[a-z]`, `"a".."z"` or `? prose ?`: a terminal whose text is also its spelling.
    Class,
    /// `/[0-9]+/`: a terminal that a regular expression matches. Its text has the slashes.
    Pattern,
    /// Yacc's `'+'`, which is distinct from every name and string.
    Character,
    /// Yacc's `"+"`: the alias of a token, or else a terminal of its own.
    String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Directive {
    /// From the keyword to the last argument.
    pub span: Span,
    pub kind: DirectiveKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DirectiveKind {
    /// `%parser`, with its words unchecked.
    Parser(Vec<(SmolStr, Span)>),
    /// The states that precedence cuts off stay in the table, with their conflicts.
    KeepUnreachableStates,
    Start(Vec<Name>),
    Tokens(Vec<TokenDeclaration>),
    /// One level of precedence, which binds tighter than those above it.
    Precedence(Associativity, Vec<TokenDeclaration>),
    /// `%default-prec` or `%no-default-prec`.
    DefaultPrecedence(bool),
    Expect(Expectation),
    /// One that does not change the grammar, with the symbols that it mentions, as `%type` does.
    Other(Vec<Name>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct TokenDeclaration {
    pub name: Name,
    pub alias: Option<Name>,
    /// It has the number 0, which makes it the end of input.
    pub is_end: bool,
    /// The regular expression between the slashes.
    pub pattern: Option<(SmolStr, Span)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: a tie stays a conflict.
    Unspecified,
}

/// `%expect` or `%expect-rr`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expectation {
    pub span: Span,
    /// [`Code::ShiftReduce`] or [`Code::ReduceReduce`].
    pub code: Code,
    pub count: usize,
}
