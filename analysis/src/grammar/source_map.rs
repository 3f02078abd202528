//! Where the pieces of a grammar are in one version of its text.

use std::hash::{Hash, Hasher};

use index_vec::{IndexVec, define_index_type};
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

    /// The mention that `offset` is in, or else at the end of.
    pub fn occurrence_at(&self, offset: TextSize) -> Option<&Occurrence> {
        let before =
            self.occurrences.partition_point(|occurrence| occurrence.range.start() <= offset);
        self.occurrences[..before].last().filter(|occurrence| offset <= occurrence.range.end())
    }

    pub fn occurrences_of(&self, symbol: Symbol) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(move |occurrence| occurrence.symbol == symbol)
    }

    /// Whether two texts of one rule set also number their nodes alike, as they do unless rules moved.
    pub fn has_same_nodes(&self, other: &Self) -> bool {
        self.nodes.iter().map(|node| node.owner).eq(other.nodes.iter().map(|node| node.owner))
    }
}
