//! A derivation that grows outwards from the point of decision, and rightwards from it.

use std::collections::VecDeque;

use super::explanation::Derivation;
use super::guide::Guide;
use super::leads::Lead;
use crate::grammar::{Nonterminal, Production, Step, Symbol, Tree};
use crate::lr::Item;

/// The most nodes in the tree of an example. A shortest sentence can be exponentially long.
const MOST_NODES: usize = 4_000;

#[derive(Clone)]
pub struct Sketch<'a> {
    guide: &'a Guide<'a>,
    root: Node,
    /// The children of a node are side by side.
    nodes: Vec<Node>,
    /// The leaves after the point of decision that are not yet dealt with.
    open: VecDeque<usize>,
}

#[derive(Clone, Copy)]
enum Node {
    Leaf(Symbol),
    /// A leaf that is to derive ε.
    Vanished(Symbol),
    /// With the index of its first child.
    Expanded(Production, usize),
    /// The production of the choice, with its dot.
    Chosen(Item, usize),
}

impl<'a> Sketch<'a> {
    pub fn new(guide: &'a Guide<'a>, item: Item) -> Self {
        let root = Node::Chosen(item, 0);
        let mut sketch = Self { guide, root, nodes: Vec::new(), open: VecDeque::new() };
        sketch.add_children(guide.items.production(item));
        sketch.open.extend(guide.items.dot(item)..sketch.nodes.len());
        sketch
    }

    fn add_children(&mut self, production: Production) -> usize {
        let first = self.nodes.len();
        self.nodes.extend(self.guide.grammar.body(production).iter().copied().map(Node::Leaf));
        first
    }

    /// Puts the whole sketch at the dot of an item.
    pub fn climb(&mut self, parent: Item) {
        let production = self.guide.items.production(parent);
        let first = self.add_children(production);
        let slot = first + self.guide.items.dot(parent);
        self.nodes[slot] = std::mem::replace(&mut self.root, Node::Expanded(production, first));
        self.open.extend(slot + 1..self.nodes.len());
    }

    /// Expands the first open leaf.
    pub fn expand(&mut self, production: Production) {
        let Some(leaf) = self.open.pop_front() else { return };
        let first = self.add_children(production);
        self.nodes[leaf] = Node::Expanded(production, first);
        (first..self.nodes.len()).rev().for_each(|child| self.open.push_front(child));
    }

    /// Leaves the first open leaf as it is.
    pub fn pass(&mut self) {
        self.open.pop_front();
    }

    /// Lets the first open leaves derive ε.
    pub fn vanish(&mut self, count: usize) {
        for leaf in self.open.drain(..count.min(self.open.len())) {
            if let Node::Leaf(symbol) = self.nodes[leaf] {
                self.nodes[leaf] = Node::Vanished(symbol);
            }
        }
    }

    /// Expands the open leaves until the token is the first of them.
    pub fn lead(&mut self, lead: &Lead) {
        self.vanish(lead.skipped);
        for &item in lead.descent.iter() {
            self.expand(self.guide.items.production(item));
            self.vanish(self.guide.items.dot(item));
        }
    }

    /// Lets the first open leaf start with the token, and leaves the rest of it as it is.
    pub fn pass_leading(&mut self, lead: &Lead) {
        let after = self.open.len().saturating_sub(1);
        self.lead(lead);
        self.open.drain(..self.open.len() - after);
    }

    /// The nonterminals that are left unexpanded, from the point of decision outwards.
    pub fn blanks(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.nodes.iter().filter_map(|node| match node {
            Node::Leaf(symbol) => symbol.nonterminal(),
            _ => None,
        })
    }

    /// The sketch with every blank for the head of a production expanded by it.
    pub fn filled_with(&self, production: Production) -> Self {
        let (mut filled, head) = (self.clone(), self.guide.grammar.head(production));
        for (index, node) in self.nodes.iter().enumerate() {
            if matches!(node, Node::Leaf(symbol) if *symbol == head.into()) {
                filled.nodes[index] = Node::Expanded(production, filled.add_children(production));
            }
        }
        filled
    }

    pub fn open_symbols(&self) -> Vec<Symbol> {
        self.open.iter().map(|&leaf| self.symbol(self.nodes[leaf])).collect()
    }

    /// Whether the root is a rule that the author knows by name.
    pub fn has_written_root(&self) -> bool {
        let (root, grammar) = (self.symbol(self.root).nonterminal(), self.guide.grammar);
        root.is_some_and(|root| grammar.symbols.is_written(root) || root == grammar.goal())
    }

    fn symbol(&self, node: Node) -> Symbol {
        match node {
            Node::Leaf(symbol) | Node::Vanished(symbol) => symbol,
            Node::Expanded(production, _) => self.guide.grammar.head(production).into(),
            Node::Chosen(item, _) => self.guide.head(item).into(),
        }
    }

    /// The tree in the author's symbols, with no more expanded than has been.
    pub fn form(&self) -> Option<Derivation> {
        self.finish(false)
    }

    /// The tree down to terminals, unless a symbol derives no sentence.
    pub fn input(&self) -> Option<Derivation> {
        self.finish(true)
    }

    /// What is filled in gets its shortest derivation. The goal and its `$` are left out.
    fn finish(&self, fills_all: bool) -> Option<Derivation> {
        let Guide { grammar, items, shortest, .. } = self.guide;
        let (mut steps, mut choice, mut point) = (Vec::new(), 0, 0);
        // `None` is the point of decision.
        let mut pending = vec![Some(self.root)];
        while let Some(node) = pending.pop() {
            let room = MOST_NODES.checked_sub(steps.len() + pending.len())? as u32;
            let (production, first, dot) = match node {
                None => {
                    point = steps.len();
                    continue;
                }
                Some(Node::Leaf(symbol)) if !fills_all => {
                    // A helper is no symbol of the author's.
                    let helper = symbol.nonterminal().filter(|&it| !grammar.symbols.is_written(it));
                    let step =
                        helper.and_then(|_| shortest.derivation(grammar, symbol, u32::MAX)?.next());
                    let step = step.unwrap_or(Step::Leaf(symbol));
                    pending.extend(step.body(grammar).iter().rev().map(|&it| Some(Node::Leaf(it))));
                    steps.push(step);
                    continue;
                }
                Some(Node::Leaf(symbol) | Node::Vanished(symbol)) => {
                    steps.extend(shortest.derivation(grammar, symbol, room)?);
                    continue;
                }
                Some(Node::Expanded(production, first)) => (production, first, None),
                Some(Node::Chosen(item, first)) => {
                    choice = steps.len();
                    (items.production(item), first, Some(items.dot(item)))
                }
            };
            let is_goal = grammar.is_goal(production);
            let count = grammar.body(production).len() - usize::from(is_goal);
            steps.extend((!is_goal).then_some(Step::Expand(production)));
            pending.extend(self.nodes[first..first + count].iter().rev().copied().map(Some));
            if let Some(dot) = dot {
                pending.insert(pending.len() - dot, None);
            }
        }
        Some(Derivation { tree: Tree(steps), choice, point })
    }
}
