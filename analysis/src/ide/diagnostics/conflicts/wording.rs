//! The phrases and places that the messages for all kinds of conflict are made of.

use std::sync::Arc;

use itertools::Itertools;
use text_size::TextRange;

use super::Diagnostic;
use crate::explain::Cause;
use crate::facts::Facts;
use crate::formats::Generator;
use crate::grammar::{Grammar, Nonterminal, NonterminalKind, Origin, Production, Symbol, Terminal};
use crate::ide::file::GrammarFile;
use crate::ide::words;
use crate::sets::TerminalSet;

/// How many tokens a headline or a label names.
const FEW_TOKENS: usize = 3;
/// How many tokens a note lists.
const MANY_TOKENS: usize = 60;
/// How many symbols of an alternative are quoted.
const MOST_SYMBOLS: usize = 8;

/// Up to how many bytes a group is quoted from the text.
const LONGEST_GROUP: usize = 60;

/// One cause, to be put in words.
pub struct Wording<'a> {
    pub file: &'a GrammarFile,
    pub facts: &'a Facts,
    pub grammar: &'a Grammar,
    pub cause: &'a Arc<Cause>,
}

impl<'a> Wording<'a> {
    pub fn new(file: &'a GrammarFile, facts: &'a Facts, cause: &'a Arc<Cause>) -> Self {
        Self { file, facts, grammar: cause.grammar(facts), cause }
    }

    pub fn diagnostic(&self, range: TextRange, headline: String) -> Diagnostic {
        let diagnostic = Diagnostic::new(self.cause.code(), range, headline);
        let stops_build = |it: Generator| it.markers.is_some() && it.class == self.cause.class;
        let is_fatal = self.file.generator().is_some_and(stops_build);
        Diagnostic { cause: Some(self.cause.clone()), is_fatal, ..diagnostic }
    }

    /// The tokens, if a headline has no room for them all. It is long, so it is the last note.
    pub fn all_tokens(&self) -> Option<String> {
        let tokens = &self.cause.tokens;
        (words::as_written(&self.grammar.symbols, tokens).len() > FEW_TOKENS + 1)
            .then(|| format!("the tokens are {}", self.list(tokens, "and", MANY_TOKENS)))
    }

    pub fn range(&self, origin: Origin) -> TextRange {
        match self.file.source.range(origin) {
            Some(range) => self.file.visible(range),
            None => self.file.head_range(self.grammar.start),
        }
    }

    pub fn place(&self, production: Production) -> TextRange {
        match self.grammar.started_by(production) {
            Some(start) => self.file.head_range(start),
            None => self.range(self.grammar.origin(production)),
        }
    }

    pub fn head_kind(&self, production: Production) -> NonterminalKind {
        self.grammar.symbols.nonterminals[self.grammar.head(production)].kind
    }

    /// The written rule that a production is a part of.
    pub fn owner(&self, production: Production) -> Nonterminal {
        let started = self.grammar.started_by(production);
        started.unwrap_or(self.grammar.symbols.owner(self.grammar.head(production)))
    }

    pub fn quoted(&self, symbol: impl Into<Symbol>) -> String {
        match symbol.into() {
            Symbol::Terminal(Terminal::END) => "the end of input".to_owned(),
            symbol => match symbol.nonterminal().and_then(|it| self.group_as_written(it)) {
                Some(text) => format!("`{text}`"),
                None => words::quoted(&self.grammar.symbols, symbol),
            },
        }
    }

    /// A helper is spelled in one notation, and `x*` and `x+` are made of each other, so the text is better.
    fn group_as_written(&self, helper: Nonterminal) -> Option<&str> {
        let NonterminalKind::Helper { origin, .. } = self.grammar.symbols.nonterminals[helper].kind
        else {
            return None;
        };
        let text = &self.file.text()[self.file.source.range(origin)?];
        (text.len() <= LONGEST_GROUP && !text.contains(['\r', '\n'])).then_some(text)
    }

    /// The rule or the group that a production is an alternative of.
    pub fn head(&self, production: Production) -> String {
        match self.head_kind(production) {
            NonterminalKind::Goal => self.quoted(self.owner(production)),
            _ => self.quoted(self.grammar.head(production)),
        }
    }

    /// The body in backticks, without the helper by which a loop goes round.
    pub fn alternative(&self, production: Production) -> String {
        let (head, mut body) = (self.grammar.head(production), self.grammar.body(production));
        if !self.grammar.symbols.is_written(head) {
            let again = [head.into()];
            body = body.strip_suffix(&again).or(body.strip_prefix(&again)).unwrap_or(body);
        }
        let spell = |symbols| self.grammar.symbols.spell(symbols);
        match body.len() {
            ..=MOST_SYMBOLS => format!("`{}`", spell(body)),
            length => {
                let half = MOST_SYMBOLS / 2;
                format!("`{} … {}`", spell(&body[..half]), spell(&body[length - half + 1..]))
            }
        }
    }

    /// `` `a`, `b` or 7 more ``.
    pub fn tokens(&self, tokens: &TerminalSet, conjunction: &str) -> String {
        self.list(tokens, conjunction, FEW_TOKENS)
    }

    fn list(&self, tokens: &TerminalSet, conjunction: &str, most: usize) -> String {
        let tokens = &words::as_written(&self.grammar.symbols, tokens);
        let shown = words::in_reading_order(tokens).take(most + 1).collect_vec();
        let quoted = |index| shown.get(index).map(|&it| self.quoted(it)).unwrap_or_default();
        words::list((0..tokens.len()).map(quoted), conjunction, most)
    }
}
