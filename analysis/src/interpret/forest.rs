//! What Earley's parser found: all that is needed for one tree, and for a second if there is one.
//!
//! Each node keeps the first two ways in which it was derived. A first way refers only to older
//! nodes, so following first ways ends, even in a cyclic grammar. The sentence is ambiguous exactly
//! if some node on that walk has a second way, and taking it once gives another finite tree.

use index_vec::{IndexVec, define_index_type};

use super::TREE_NODES;
use crate::grammar::{Grammar, Step, Symbol, Tree};
use crate::lr::{Item, Items};

define_index_type! { pub struct NodeId = u32; }
define_index_type! { pub struct PhraseId = u32; }

#[derive(Clone, Copy)]
pub struct Ways<T> {
    first: T,
    second: Option<T>,
}

impl<T> Ways<T> {
    pub fn one(first: T) -> Self {
        Self { first, second: None }
    }

    pub fn add(&mut self, way: T) {
        self.second.get_or_insert(way);
    }
}

/// An Earley item.
#[derive(Clone, Copy)]
pub struct Node {
    pub item: Item,
    pub origin: usize,
    /// `None` while the dot is at the start.
    pub links: Option<Ways<Link>>,
}

/// The dot came from the node `before`, over a phrase or else over a token.
#[derive(Clone, Copy)]
pub struct Link {
    pub before: NodeId,
    pub phrase: Option<PhraseId>,
}

/// A nonterminal over a stretch of the input, with the complete items that derive it.
pub struct Phrase(pub Ways<NodeId>);

pub struct Forest<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) items: Items,
    pub(super) nodes: IndexVec<NodeId, Node>,
    pub(super) phrases: IndexVec<PhraseId, Phrase>,
    /// `S' → S • $` over the whole input.
    pub(super) root: NodeId,
}

/// Counts the forks of a walk, and takes the second way at one of them.
struct Walk {
    forks: usize,
    turn_at: Option<usize>,
}

impl Walk {
    fn choose<T>(&mut self, ways: Ways<T>) -> T {
        let Some(second) = ways.second else { return ways.first };
        self.forks += 1;
        if self.turn_at == Some(self.forks - 1) { second } else { ways.first }
    }
}

impl<'a> Forest<'a> {
    pub(super) fn new(grammar: &'a Grammar, items: Items) -> Self {
        Self {
            grammar,
            items,
            nodes: IndexVec::new(),
            phrases: IndexVec::new(),
            root: NodeId::new(0),
        }
    }

    pub(super) fn advanced(&self, before: NodeId, phrase: PhraseId) -> (Item, usize, Option<Link>) {
        let Node { item, origin, .. } = self.nodes[before];
        (item + 1, origin, Some(Link { before, phrase: Some(phrase) }))
    }

    /// A tree, then one that differs from it for each place where it could have been otherwise.
    /// A tree that is too large is `None`.
    pub fn trees(&self) -> impl Iterator<Item = Option<Tree>> {
        let mut walk = Walk { forks: 0, turn_at: None };
        let first = self.tree(&mut walk);
        let others =
            (0..walk.forks).map(|fork| self.tree(&mut Walk { forks: 0, turn_at: Some(fork) }));
        std::iter::once(first).chain(others)
    }

    fn tree(&self, walk: &mut Walk) -> Option<Tree> {
        let (mut steps, mut pending) = (Vec::new(), Vec::new());
        self.push_children(self.root, walk, &mut pending);
        while let Some((symbol, phrase)) = pending.pop() {
            if steps.len() + pending.len() >= TREE_NODES {
                return None;
            }
            steps.push(phrase.map_or(Step::Leaf(symbol), |phrase| {
                let complete = walk.choose(self.phrases[phrase].0);
                self.push_children(complete, walk, &mut pending);
                Step::Expand(self.items.production(self.nodes[complete].item))
            }));
        }
        Some(Tree(steps))
    }

    /// Pushes what is before the dot, from right to left.
    fn push_children(
        &self,
        mut node: NodeId,
        walk: &mut Walk,
        pending: &mut Vec<(Symbol, Option<PhraseId>)>,
    ) {
        while let Some(links) = self.nodes[node].links {
            let Link { before, phrase } = walk.choose(links);
            pending.extend(self.items.next(self.nodes[before].item).map(|symbol| (symbol, phrase)));
            node = before;
        }
    }
}
