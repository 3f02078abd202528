//! From a tree of the form back to the tree of the written grammar.

use super::{Form, Piece, Reduce};
use crate::grammar::{Step, Symbol, Tree};

impl Form {
    /// The nodes in preorder, each with its depth. Groups have none.
    pub fn written_tree(&self, tree: &Tree) -> Vec<(Symbol, usize)> {
        let mut nodes: Vec<(Symbol, Vec<usize>)> = Vec::new();
        let mut stack: Vec<Vec<usize>> = Vec::new();
        let (mut steps, mut pending) = (tree.0.iter(), vec![Piece::from(self.grammar.start)]);
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Symbol(symbol) => match steps.next() {
                    Some(&Step::Expand(production)) => {
                        let head = self.grammar.head(production);
                        let all = self.grammar.productions_of(head);
                        let index = all.partition_point(|&other| other < production);
                        pending.extend(self.rules[head].bodies[index].iter().rev());
                    }
                    _ => {
                        stack.push(vec![nodes.len()]);
                        nodes.push((symbol, Vec::new()));
                    }
                },
                Piece::Reduce(Reduce { label, count, under }) => {
                    let start = stack.len() - under - count;
                    let mut trees = itertools::concat(stack.drain(start..start + count));
                    if let Some(label) = label {
                        let children = std::mem::replace(&mut trees, vec![nodes.len()]);
                        nodes.push((label.into(), children));
                    }
                    stack.insert(start, trees);
                }
            }
        }
        let mut open: Vec<_> = stack.concat().into_iter().map(|root| (root, 0)).collect();
        let mut preorder = Vec::new();
        while let Some((node, depth)) = open.pop() {
            let (symbol, children) = &nodes[node];
            preorder.push((*symbol, depth));
            open.extend(children.iter().rev().map(|&child| (child, depth + 1)));
        }
        preorder
    }
}
