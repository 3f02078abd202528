//! Left recursion (`A ⇒+ A α`) and cycles (`A ⇒+ A`), as strongly connected components.

use std::collections::VecDeque;
use std::ops::Range;

use index_vec::IndexSlice;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Nonterminal, Production, Symbol};
use crate::graph::{components, membership};
use crate::rows::Rows;

/// A nonterminal in a body, with only nullable symbols before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Corner {
    pub production: Production,
    /// More than 0 where the recursion is hidden.
    pub position: usize,
    pub head: Nonterminal,
    pub target: Nonterminal,
}

/// Nonterminals that all lead to one another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recursion {
    /// In order. In EBNF they can all be helpers: a loop whose round can be empty.
    pub members: Vec<Nonterminal>,
    /// The edges between the members, in the order of their productions.
    pub corners: Vec<Corner>,
}

type Nullable = IndexSlice<Nonterminal, [bool]>;

pub fn left_recursion(grammar: &Grammar, nullable: &Nullable) -> Vec<Recursion> {
    recursions(grammar, |body| {
        0..solid(body, nullable).next().map_or(body.len(), |first| first + 1)
    })
}

pub fn cycles(grammar: &Grammar, nullable: &Nullable) -> Vec<Recursion> {
    recursions(grammar, |body| match solid(body, nullable).at_most_one() {
        Ok(None) => 0..body.len(),
        Ok(Some(only)) => only..only + 1,
        Err(_) => 0..0,
    })
}

/// The positions of the symbols that cannot be empty.
fn solid(body: &[Symbol], nullable: &Nullable) -> impl Iterator<Item = usize> {
    body.iter().positions(|symbol| symbol.nonterminal().is_none_or(|used| !nullable[used]))
}

/// The components of the graph with an edge from each head to the nonterminals at `positions` of its bodies.
fn recursions(grammar: &Grammar, positions: impl Fn(&[Symbol]) -> Range<usize>) -> Vec<Recursion> {
    let mut corners = Vec::new();
    for production in grammar.productions() {
        let (head, body) = (grammar.head(production), grammar.body(production));
        corners.extend(positions(body).filter_map(|position| {
            Some(Corner { production, position, head, target: body[position].nonterminal()? })
        }));
    }
    let edges = corners.iter().map(|corner| (corner.head, corner.target)).collect_vec();
    let components = components(&Rows::group(grammar.nonterminals().len(), &edges));
    let component_of = membership(&components);
    corners.retain(|corner| component_of[corner.head] == component_of[corner.target]);
    corners.sort_by_key(|corner| component_of[corner.head]);
    let recursions =
        corners.chunk_by(|a, b| component_of[a.head] == component_of[b.head]).map(|corners| {
            Recursion {
                members: components[component_of[corners[0].head]]
                    .iter()
                    .copied()
                    .sorted()
                    .collect(),
                corners: corners.to_vec(),
            }
        });
    recursions.sorted_by_key(|recursion| recursion.members[0]).collect()
}

impl Recursion {
    /// A shortest way from the head of `first` back to it, beginning with `first`.
    pub fn path(&self, first: Corner) -> Vec<Corner> {
        let leaving = self.corners.iter().into_group_map_by(|corner| corner.head);
        let mut reached_by = FxHashMap::from_iter([(first.target, first)]);
        let mut queue = VecDeque::from([first.target]);
        while let Some(member) = queue.pop_front() {
            for &&corner in leaving.get(&member).into_iter().flatten() {
                reached_by.entry(corner.target).or_insert_with(|| {
                    queue.push_back(corner.target);
                    corner
                });
            }
        }
        let before =
            |corner: &Corner| reached_by.get(&corner.head).copied().filter(|_| *corner != first);
        let mut path =
            std::iter::successors(reached_by.get(&first.head).copied(), before).collect_vec();
        path.reverse();
        path
    }
}
