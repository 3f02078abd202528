//! The leftmost and rightmost derivations of a tree. Their size is quadratic, so they are cut.

use itertools::Itertools;

use super::TrialParse;
use crate::ide::parse_tree::ParseTree;

/// The most sentential forms of a derivation.
const FORMS: usize = 1_000;

/// The most symbols of one form.
const WIDTH: usize = 200;

/// The tree with its derivations, and whether they are whole.
pub fn parse(tree: ParseTree) -> (TrialParse, bool) {
    let children = children(&tree);
    let (leftmost, rightmost) = (forms(&tree, &children, true), forms(&tree, &children, false));
    let is_whole = leftmost.is_whole && rightmost.is_whole;
    (TrialParse { tree, leftmost: leftmost.forms, rightmost: rightmost.forms }, is_whole)
}

/// For each node, without the `ε` leaves.
fn children(tree: &ParseTree) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); tree.nodes.len()];
    let mut path: Vec<usize> = Vec::new();
    for (index, node) in tree.nodes.iter().enumerate() {
        path.truncate(node.depth);
        let has_children = tree.nodes.get(index + 1).is_some_and(|next| next.depth > node.depth);
        if let Some(&parent) = path.last().filter(|_| node.terminal || has_children) {
            children[parent].push(index);
        }
        path.push(index);
    }
    children
}

struct Derivation {
    forms: Vec<String>,
    is_whole: bool,
}

fn forms(tree: &ParseTree, children: &[Vec<usize>], from_left: bool) -> Derivation {
    // The form is split at the node to expand next, which is on top of `pending`.
    let (mut done, mut pending) = (Vec::new(), vec![0]);
    let mut derivation = Derivation { forms: Vec::new(), is_whole: true };
    loop {
        let (left, right) = if from_left { (&done, &pending) } else { (&pending, &done) };
        let labels =
            left.iter().chain(right.iter().rev()).map(|&node: &usize| &*tree.nodes[node].label);
        let is_cut = left.len() + right.len() > WIDTH;
        let form = labels.take(WIDTH).chain(is_cut.then_some("…")).join(" ");
        derivation.forms.push(if form.is_empty() { "ε".to_owned() } else { form });
        derivation.is_whole &= !is_cut;

        while let Some(terminal) = pending.pop_if(|node| tree.nodes[*node].terminal) {
            done.push(terminal);
        }
        match pending.pop() {
            None => return derivation,
            Some(_) if derivation.forms.len() == FORMS => {
                return Derivation { is_whole: false, ..derivation };
            }
            Some(node) if from_left => pending.extend(children[node].iter().rev()),
            Some(node) => pending.extend(&children[node]),
        }
    }
}
