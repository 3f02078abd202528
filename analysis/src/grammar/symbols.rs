//! Interned terminals and nonterminals.

use std::cmp::Ordering;

use index_vec::{IndexVec, define_index_type};
use smol_str::SmolStr;

use super::{Associativity, Origin, Repeat};
use crate::char_set::CharSet;

define_index_type! {
    /// Numbered in the order of first mention, after [`Terminal::END`].
    pub struct Terminal = u32;
}

define_index_type! {
    /// Numbered in the order of first definition. Helpers come after those that were written.
    pub struct Nonterminal = u32;
}

impl Terminal {
    /// `$`, the end of input.
    pub const END: Self = Self::from_raw_unchecked(0);
}

/// Nonterminals sort before terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Nonterminal(Nonterminal),
    Terminal(Terminal),
}

impl Symbol {
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }

    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Self::Nonterminal(nonterminal) => Some(nonterminal),
            Self::Terminal(_) => None,
        }
    }
}

/// Unlike the derived order this one has no branches, which matters in searching for a transition.
impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |symbol: &Self| match symbol {
            Self::Nonterminal(nonterminal) => u64::from(nonterminal.raw()),
            Self::Terminal(terminal) => 1 << 32 | u64::from(terminal.raw()),
        };
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<Nonterminal> for Symbol {
    fn from(nonterminal: Nonterminal) -> Self {
        Self::Nonterminal(nonterminal)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbols {
    pub terminals: IndexVec<Terminal, TerminalInfo>,
    pub nonterminals: IndexVec<Nonterminal, NonterminalInfo>,
    /// The terminals that have parts, those with the most first.
    pub sets: Vec<Terminal>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TerminalInfo {
    pub name: SmolStr,
    pub spelling: SmolStr,
    pub text: TerminalText,
    pub precedence: Option<Precedence>,
    /// A directive or the format itself says that it is a terminal.
    pub declared: bool,
    /// For a set that overlaps other terminals: the terminals that it is the union of, in order.
    /// Those overlap no other part, and only they are lookaheads and columns of a table.
    pub parts: Vec<Terminal>,
}

impl TerminalInfo {
    pub fn new(name: impl Into<SmolStr>, spelling: impl Into<SmolStr>, text: TerminalText) -> Self {
        let (name, spelling) = (name.into(), spelling.into());
        Self { name, spelling, text, precedence: None, declared: false, parts: Vec::new() }
    }
}

/// What the grammar says about a terminal's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TerminalText {
    /// Nothing: it is a bare name, such as `id` or `if`.
    Name,
    /// Quoted text, punctuation, or a token's alias.
    Literal(SmolStr),
    /// A regular expression.
    Pattern(SmolStr),
    /// Any one of these, as for `[a-z]`.
    Characters(CharSet),
    /// Only its spelling says what it is, as for `? any letter ?`.
    Described,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// From 1; a higher level binds tighter.
    pub level: u32,
    pub associativity: Associativity,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NonterminalInfo {
    pub name: SmolStr,
    pub spelling: SmolStr,
    pub kind: NonterminalKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NonterminalKind {
    /// It has a rule in the file, or a rewrite gave it one.
    Written,
    /// It stands for an action in the middle of a rule of `owner`, and derives only ε.
    MidRuleAction { owner: Nonterminal },
    /// It stands for an EBNF group in a rule of `owner`, and is spelled like the group.
    Helper { owner: Nonterminal, repeat: Repeat, origin: Origin },
    /// The head of `S' → S $`.
    Goal,
}

impl Symbols {
    /// The name for scripts: unique, without angle brackets, and quoted only to avoid a collision.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// The name for people: as the author first wrote it in a rule.
    pub fn spelling(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal].spelling,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].spelling,
        }
    }

    /// The spellings with spaces between them, or `ε`.
    pub fn spell(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        itertools::join(symbols.iter().map(|&symbol| self.spelling(symbol)), " ")
    }

    /// The parts of a terminal, or the symbol itself if it has none.
    pub fn parts(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> + Clone + '_ {
        let parts = match symbol {
            Symbol::Terminal(terminal) if !self.sets.is_empty() => {
                &self.terminals[terminal].parts[..]
            }
            _ => &[],
        };
        parts.is_empty().then_some(symbol).into_iter().chain(parts.iter().map(|&part| part.into()))
    }

    /// Whether it has parts.
    pub fn is_set(&self, symbol: Symbol) -> bool {
        !self.sets.is_empty()
            && symbol.terminal().is_some_and(|it| !self.terminals[it].parts.is_empty())
    }

    /// Whether `part` is `whole`, or one of its parts.
    pub fn includes(&self, whole: Symbol, part: Symbol) -> bool {
        whole == part || self.parts(whole).any(|other| other == part)
    }

    pub fn is_written(&self, nonterminal: Nonterminal) -> bool {
        self.nonterminals[nonterminal].kind == NonterminalKind::Written
    }

    pub fn written(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.nonterminals.indices().filter(|&nonterminal| self.is_written(nonterminal))
    }

    /// The written rule that a nonterminal is, or is a part of.
    pub fn owner(&self, nonterminal: Nonterminal) -> Nonterminal {
        match self.nonterminals[nonterminal].kind {
            NonterminalKind::MidRuleAction { owner } | NonterminalKind::Helper { owner, .. } => {
                owner
            }
            NonterminalKind::Written | NonterminalKind::Goal => nonterminal,
        }
    }

    /// `wish`, or else the first of `wish_2`, `wish_3`, … that is a new name.
    pub fn fresh_name(&self, wish: &str) -> String {
        let (mut name, mut number) = (wish.to_owned(), 1);
        while self.all().any(|symbol| self.name(symbol) == name) {
            number += 1;
            name = format!("{wish}_{number}");
        }
        name
    }

    pub fn all(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.nonterminals
            .indices()
            .map(Symbol::from)
            .chain(self.terminals.indices().map(Symbol::from))
    }
}
