//! Where the pieces of a grammar are in one version of its text.

use std::hash::{Hash, Hasher};

use index_vec::{IndexVec, define_index_type};
use itertools::Either;
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::{Nonterminal, Symbol};
use crate::rows::Rows;
use crate::syntax::{Form, Note};

define_index_type! {
    /// An alternative or an element as written, numbered in the order of their starts.
    pub struct Node = u32;
}

/// The node that a piece of grammar came from, if it was written at all.
///
/// All origins are equal, so that comparing pieces compares only what they mean.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Origin(pub Option<Node>);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NodeInfo {
    pub range: TextRange,
    /// The alternative around an element, or the group around an alternative.
    pub parent: Option<Node>,
    /// The head of its rule.
    pub owner: Nonterminal,
    /// Its range is that of the text which implies it, as `x{2,3}` implies an option.
    pub is_implied: bool,
}

/// One mention of a symbol.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Occurrence {
    /// With quotes or angle brackets.
    pub range: TextRange,
    pub symbol: Symbol,
    pub role: Role,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Head,
    Body,
    /// In `%token` or a precedence declaration.
    Declaration,
    /// After `%prec`, `%start`, `%type` and their like.
    Mention,
}

/// One place where a name is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mention {
    pub range: TextRange,
    pub named: Named,
    pub role: Role,
    pub form: Form,
}

/// What a name stands for. The number tells it from the others of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Named {
    /// A rule, or a template with all its instances.
    Nonterminal(usize),
    Terminal(usize),
    /// A rule within another, which nothing can refer to.
    Inline(usize),
    /// One of the template that is the item with this index.
    Parameter {
        item: usize,
        number: usize,
    },
    /// What `!name` refers to.
    Level(usize),
    /// `~name`
    Fork(usize),
    Dialect(usize),
}

impl Named {
    pub fn is_symbol(self) -> bool {
        matches!(self, Self::Nonterminal(_) | Self::Terminal(_))
    }

    /// Whether the two must have different names.
    pub fn shares_scope(self, other: Self) -> bool {
        match (self, other) {
            (Self::Parameter { item, .. }, Self::Parameter { item: other, .. }) => item == other,
            (Self::Inline(_), _) => false,
            _ if self.is_symbol() => other.is_symbol(),
            _ => std::mem::discriminant(&self) == std::mem::discriminant(&other),
        }
    }
}

impl From<&Occurrence> for Mention {
    fn from(&Occurrence { range, symbol, role, form }: &Occurrence) -> Self {
        let named = match symbol {
            Symbol::Nonterminal(it) => Named::Nonterminal(it.index()),
            Symbol::Terminal(it) => Named::Terminal(it.index()),
        };
        Self { range, named, role, form }
    }
}

/// A start symbol that was taken instead of the first rule, and how many rules each of them leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GuessedStart {
    pub start: Nonterminal,
    pub reached: usize,
    pub reached_by_first: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SourceMap {
    pub guessed_start: Option<GuessedStart>,
    pub nodes: IndexVec<Node, NodeInfo>,
    /// In the order of the text.
    pub occurrences: Vec<Occurrence>,
    /// Only where names and symbols are not one to one, as with templates. In the order of the text.
    pub own_mentions: Option<Vec<Mention>>,
    /// Only where an item can define several nonterminals: the head of each.
    pub heads: FxHashMap<Nonterminal, TextRange>,
    /// For each written nonterminal, the indices of its rules among the tree's items.
    pub definitions: Rows<Nonterminal, usize>,
    /// The uses of names that need a rule or a declaration and have none. They count as terminals.
    pub undefined: Vec<Occurrence>,
    /// The rules that the rule set has only roughly, and that a rewrite would therefore change.
    pub approximate: Vec<Nonterminal>,
    /// What could not be followed, or was assumed.
    pub notes: Vec<Note>,
}

impl SourceMap {
    pub fn range(&self, origin: Origin) -> Option<TextRange> {
        origin.0.map(|node| self.nodes[node].range)
    }

    /// The node itself, then those around it, up to an alternative of the rule.
    pub fn ancestors(&self, node: Node) -> impl Iterator<Item = Node> + '_ {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    /// In order.
    pub fn nodes_starting_in(&self, range: TextRange) -> impl Iterator<Item = Node> + '_ {
        let first = self.nodes.raw.partition_point(|node| node.range.start() < range.start());
        let all = (first..self.nodes.len()).map(Node::new);
        all.take_while(move |&node| self.nodes[node].range.start() <= range.end())
    }

    /// The symbol that `offset` is in, or else at the end of.
    pub fn occurrence_at(&self, offset: TextSize) -> Option<&Occurrence> {
        let before =
            self.occurrences.partition_point(|occurrence| occurrence.range.start() <= offset);
        self.occurrences[..before].last().filter(|occurrence| offset <= occurrence.range.end())
    }

    /// Those that start in the range.
    pub fn occurrences_in(&self, range: TextRange) -> &[Occurrence] {
        let before = |offset| self.occurrences.partition_point(|it| it.range.start() < offset);
        &self.occurrences[before(range.start())..before(range.end())]
    }

    pub fn occurrences_of(&self, symbol: Symbol) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(move |occurrence| occurrence.symbol == symbol)
    }

    /// In the order of the text.
    pub fn mentions(&self) -> impl Iterator<Item = Mention> + Clone + '_ {
        match &self.own_mentions {
            Some(own) => Either::Left(own.iter().copied()),
            None => Either::Right(self.occurrences.iter().map(Mention::from)),
        }
    }

    /// The name that `offset` is in, or else at the end of.
    pub fn mention_at(&self, offset: TextSize) -> Option<Mention> {
        let Some(own) = &self.own_mentions else {
            return self.occurrence_at(offset).map(Mention::from);
        };
        let before = own.partition_point(|mention| mention.range.start() <= offset);
        own[..before].last().copied().filter(|mention| offset <= mention.range.end())
    }

    /// Whether two texts of one rule set also number their nodes alike, as they do unless rules moved.
    pub fn has_same_nodes(&self, other: &Self) -> bool {
        self.nodes.iter().map(|node| node.owner).eq(other.nodes.iter().map(|node| node.owner))
    }
}
