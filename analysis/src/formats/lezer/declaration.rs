//! Reading what an item declares. A block is several items: its opening, each member, and its end.

use text_size::TextSize;

use super::expr::{Expr, ExprKind, Prop, Rule, Shift, Word};
use super::lexer::Kind;
use super::parser::{Parser, range};
use crate::code::Code;
use crate::syntax::TokenKind;

/// Where an item stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    File,
    Tokens,
    LocalTokens,
    SkipScope,
}

/// The keywords that only the file itself can hold.
pub const FILE_KEYWORDS: [&str; 7] =
    ["@tokens", "@local", "@skip", "@external", "@context", "@dialects", "@detectDelim"];

#[derive(Clone, Debug)]
pub enum Declaration {
    Rule(Rule),
    Top(Rule),
    /// Each name, with `@left`, `@right` or `@cut` if it has one.
    Levels(Vec<(Word, Option<Word>)>),
    Skip(Expr),
    Dialects(Vec<Word>),
    Context,
    ExternalProp(Word),
    /// A tokenizer, or with a base a specializer.
    External {
        name: Word,
        base: Option<Expr>,
        tokens: Vec<(Word, Vec<Prop>)>,
        conflicts: Vec<Word>,
    },
    /// It has an expression if it is a skip scope.
    Open(Mode, Option<Expr>),
    Close,
    Literal(Expr, Vec<Prop>),
    TokenPrecedence(Vec<Expr>),
    TokenConflict(Vec<Expr>),
    Else(Word, Vec<Prop>),
    /// It has no bearing on the parser.
    Other,
}

impl Parser<'_> {
    pub fn declaration(&mut self, mode: Mode) -> Declaration {
        let (next, is_tokens) = (self.peek(), matches!(mode, Mode::Tokens | Mode::LocalTokens));
        match next.kind {
            Kind::Name => Declaration::Rule(self.rule()),
            _ if mode != Mode::File && self.eat('}') => Declaration::Close,
            _ if !is_tokens && self.eat_word("@top") => Declaration::Top(self.rule()),
            Kind::Keyword if mode == Mode::File => self.of_file(),
            Kind::String if mode == Mode::Tokens => {
                let (text, place) = self.string(TokenKind::Symbol);
                Declaration::Literal(
                    Expr::new(ExprKind::Literal(text), Vec::new(), place),
                    self.props(),
                )
            }
            _ if is_tokens && self.eat_word("@precedence") => {
                Declaration::TokenPrecedence(self.token_list())
            }
            _ if mode == Mode::Tokens && self.eat_word("@conflict") => {
                let tokens = self.token_list();
                if tokens.len() != 2 {
                    self.report(
                        Code::Syntax,
                        range(next.start, next.end()),
                        "`@conflict` takes two tokens",
                    );
                }
                Declaration::TokenConflict(tokens)
            }
            _ if mode == Mode::LocalTokens && self.eat_word("@else") => {
                Declaration::Else(self.name(TokenKind::Symbol), self.props())
            }
            _ => self.unknown(if mode == Mode::File {
                "a rule or a declaration"
            } else {
                "a rule or `}`"
            }),
        }
    }

    fn unknown(&mut self, wanted: &str) -> Declaration {
        self.expected(wanted);
        Declaration::Other
    }

    fn of_file(&mut self) -> Declaration {
        if self.eat_word("@tokens") {
            self.expect('{');
            Declaration::Open(Mode::Tokens, None)
        } else if self.eat_word("@local") {
            self.expect_word("tokens");
            self.expect('{');
            Declaration::Open(Mode::LocalTokens, None)
        } else if self.eat_word("@skip") {
            let skipped = self.braced();
            match self.eat('{') {
                true => Declaration::Open(Mode::SkipScope, Some(skipped)),
                false => Declaration::Skip(skipped),
            }
        } else if self.eat_word("@precedence") {
            Declaration::Levels(self.braced_list(|this| {
                let name = this.name(TokenKind::Symbol);
                let has_kind = matches!(this.peek().text, "@left" | "@right" | "@cut");
                (name, has_kind.then(|| this.bump(TokenKind::Keyword)))
            }))
        } else if self.eat_word("@dialects") {
            Declaration::Dialects(self.braced_list(|this| this.name(TokenKind::Symbol)))
        } else if self.eat_word("@context") {
            self.import();
            Declaration::Context
        } else if self.eat_word("@external") {
            self.external()
        } else if self.eat_word("@detectDelim") {
            Declaration::Other
        } else {
            self.unknown("a rule or a declaration")
        }
    }

    fn braced_list<T>(&mut self, member: impl FnMut(&mut Self) -> T) -> Vec<T> {
        self.expect('{');
        self.list('}', false, member)
    }

    fn token_list(&mut self) -> Vec<Expr> {
        let tokens = self.braced_list(|this| {
            let token = this.atom()?;
            if !matches!(token.kind, ExprKind::Name(_) | ExprKind::Literal(_)) {
                this.report(
                    Code::Syntax,
                    token.place.0,
                    "expected the name of a token, or a string",
                );
                return None;
            }
            Some(token)
        });
        tokens.into_iter().flatten().collect()
    }

    /// `name from "module"`
    fn import(&mut self) -> Word {
        let name = self.name(TokenKind::Argument);
        self.module();
        name
    }

    fn module(&mut self) {
        self.expect_word("from");
        match self.peek().kind {
            Kind::String => _ = self.string(TokenKind::Text),
            _ => self.expected("a module in quotes"),
        }
    }

    fn external(&mut self) -> Declaration {
        let base = if self.eat_word("tokens") {
            None
        } else if self.eat_word("specialize") || self.eat_word("extend") {
            Some(self.braced())
        } else if self.eat_word("propSource") {
            self.import();
            return Declaration::Other;
        } else if self.eat_word("prop") {
            let exported = self.name(TokenKind::Argument);
            let name = if self.eat_word("as") { self.name(TokenKind::Argument) } else { exported };
            self.module();
            return Declaration::ExternalProp(name);
        } else {
            return self.unknown("`tokens`, `specialize`, `extend`, `prop` or `propSource`");
        };
        let (name, mut tokens, mut conflicts) = (self.import(), Vec::new(), Vec::new());
        self.braced_list(|this| match base.is_none() && this.eat_word("@conflict") {
            true => conflicts.extend(this.braced_list(|this| this.name(TokenKind::Symbol))),
            false => tokens.push((this.name(TokenKind::Symbol), this.props())),
        });
        Declaration::External { name, base, tokens, conflicts }
    }
}

impl Shift for Declaration {
    fn shift(&mut self, offset: TextSize) {
        match self {
            Self::Rule(rule) | Self::Top(rule) => rule.shift(offset),
            Self::Levels(levels) => {
                let words =
                    levels.iter_mut().flat_map(|(name, kind)| kind.iter_mut().chain([name]));
                words.for_each(|word| word.shift(offset));
            }
            Self::Skip(expr) | Self::Open(_, Some(expr)) => expr.shift(offset),
            Self::Dialects(names) => names.shift(offset),
            Self::ExternalProp(name) => name.shift(offset),
            Self::External { name, base, tokens, conflicts } => {
                name.shift(offset);
                base.iter_mut().for_each(|base| base.shift(offset));
                for (name, props) in tokens {
                    name.shift(offset);
                    props.shift(offset);
                }
                conflicts.shift(offset);
            }
            Self::Literal(text, props) => {
                text.shift(offset);
                props.shift(offset);
            }
            Self::TokenPrecedence(tokens) | Self::TokenConflict(tokens) => tokens.shift(offset),
            Self::Else(name, props) => {
                name.shift(offset);
                props.shift(offset);
            }
            Self::Context | Self::Open(_, None) | Self::Close | Self::Other => {}
        }
    }
}
