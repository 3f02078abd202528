//! Derivation trees, kept flat because they can be as deep as a sentence is long.

use super::{Grammar, Production, Symbol};

/// One node of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// A terminal, or a nonterminal that is left unexpanded.
    Leaf(Symbol),
    /// A nonterminal, with one child for each symbol of the production's body.
    Expand(Production),
}

impl Step {
    pub fn symbol(self, grammar: &Grammar) -> Symbol {
        match self {
            Self::Leaf(symbol) => symbol,
            Self::Expand(production) => grammar.head(production).into(),
        }
    }

    pub fn body(self, grammar: &Grammar) -> &[Symbol] {
        match self {
            Self::Leaf(_) => &[],
            Self::Expand(production) => grammar.body(production),
        }
    }
}

/// The nodes of a tree in preorder, which is the order of its leftmost derivation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree(pub Vec<Step>);

impl Tree {
    /// The leaves, from left to right.
    pub fn frontier(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.0.iter().filter_map(|step| match step {
            Step::Leaf(symbol) => Some(*symbol),
            Step::Expand(_) => None,
        })
    }

    /// Whether this is one whole tree for `root`, in which every node has the children that its production says.
    pub fn derives_from(&self, grammar: &Grammar, root: Symbol) -> bool {
        let mut expected = vec![root];
        let all_match = self.0.iter().all(|step| {
            let matches =
                expected.pop().is_some_and(|it| grammar.symbols.includes(it, step.symbol(grammar)));
            expected.extend(step.body(grammar).iter().rev());
            matches
        });
        all_match && expected.is_empty()
    }

    /// The same tree with each leaf as its rule has it: a set, where the leaf is a part of one.
    pub fn with_written_leaves(mut self, grammar: &Grammar) -> Self {
        let mut expected = Vec::new();
        for step in &mut self.0 {
            if let (Some(written), Step::Leaf(leaf)) = (expected.pop(), &mut *step) {
                *leaf = written;
            }
            expected.extend(step.body(grammar).iter().rev());
        }
        self
    }

    /// For each node, the index just past its subtree. So a first child is at `node + 1`, and the next at its end.
    pub fn subtree_ends(&self, grammar: &Grammar) -> Vec<usize> {
        let mut ends = vec![0; self.0.len()];
        for (node, step) in self.0.iter().enumerate().rev() {
            ends[node] = step.body(grammar).iter().fold(node + 1, |child, _| ends[child]);
        }
        ends
    }
}
