//! Trees as people see them: in the author's symbols, without the helpers that EBNF groups became.

use std::fmt;

use serde::Serialize;

use super::words::printable;
use crate::grammar::{Grammar, Step, Symbol, Symbols, Tree};

/// A parse tree, as its nodes in preorder.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
#[non_exhaustive]
pub struct ParseTree {
    /// A node's parent is the nearest one before it that is less deep.
    pub nodes: Vec<ParseNode>,
}

/// One node of a [`ParseTree`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ParseNode {
    /// The symbol as the author spells it, or `ε` under a rule that matched nothing.
    pub label: String,
    /// 0 for the root.
    pub depth: usize,
    /// Whether it is a token.
    pub terminal: bool,
}

impl ParseNode {
    /// The `ε` under a node of this depth.
    fn empty(parent: usize) -> Self {
        Self { label: "ε".to_owned(), depth: parent + 1, terminal: false }
    }
}

impl ParseTree {
    /// From whole nodes in preorder, each with its depth.
    pub(crate) fn of_nodes(symbols: &Symbols, preorder: &[(Symbol, usize)]) -> Self {
        let mut nodes = Vec::new();
        for (index, &(symbol, depth)) in preorder.iter().enumerate() {
            let terminal = symbol.terminal().is_some();
            nodes.push(ParseNode { label: symbols.spelling(symbol).to_owned(), depth, terminal });
            if !terminal && preorder.get(index + 1).is_none_or(|next| next.1 <= depth) {
                nodes.push(ParseNode::empty(depth));
            }
        }
        Self { nodes }
    }

    /// The children of a helper take its place, unless it is the root.
    pub(crate) fn new(grammar: &Grammar, tree: &Tree) -> Self {
        let mut nodes: Vec<ParseNode> = Vec::new();
        let mut depths = vec![0];
        // The depth of an expanded node that has shown no child yet.
        let mut childless = None;
        for &step in &tree.0 {
            let (symbol, depth) = (step.symbol(grammar), depths.pop().unwrap_or(0));
            let is_expanded = matches!(step, Step::Expand(_));
            let is_hidden = is_expanded
                && depth > 0
                && symbol.nonterminal().is_some_and(|head| !grammar.symbols.is_written(head));
            depths.extend(step.body(grammar).iter().map(|_| depth + usize::from(!is_hidden)));
            if !is_hidden {
                nodes.extend(childless.filter(|&parent| depth <= parent).map(ParseNode::empty));
                nodes.push(ParseNode {
                    label: grammar.symbols.spelling(symbol).to_owned(),
                    depth,
                    terminal: symbol.terminal().is_some(),
                });
                childless = is_expanded.then_some(depth);
            }
        }
        nodes.extend(childless.map(ParseNode::empty));
        Self { nodes }
    }
}

/// The depth past which lines are not indented further, so that a long list does not fill the screen with bars.
const DEEPEST_INDENT: usize = 40;

/// One node a line, joined by box-drawing characters.
impl fmt::Display for ParseTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut has_next_sibling = vec![false; self.nodes.len()];
        let mut seen = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            seen.resize(node.depth + 1, false);
            has_next_sibling[index] = std::mem::replace(&mut seen[node.depth], true);
        }
        let mut continuing = Vec::new();
        for (node, has_next) in self.nodes.iter().zip(has_next_sibling) {
            continuing.resize(node.depth, false);
            for &continues in continuing.iter().skip(1).take(DEEPEST_INDENT) {
                f.write_str(if continues { "│  " } else { "   " })?;
            }
            if node.depth > DEEPEST_INDENT + 1 {
                write!(f, "(depth {}) ", node.depth)?;
            }
            if node.depth > 0 {
                f.write_str(if has_next { "├─ " } else { "└─ " })?;
            }
            writeln!(f, "{}", printable(&node.label))?;
            continuing.push(has_next);
        }
        Ok(())
    }
}
