//! From the cells of a table to their causes.

mod ll;
mod lr;

use std::collections::BTreeMap;
use std::hash::Hash;

use index_vec::define_index_type;
use itertools::Itertools;
pub use ll::causes as ll;
pub use lr::causes as lr;
use rustc_hash::FxHashMap;

use super::{Choice, Move};
use crate::grammar::Production;
use crate::graph::{Graph, components, membership};
use crate::sets::TerminalSet;

define_index_type! {
    struct Member = u32;
}

/// Puts together the members that share a key, directly or through others. Their order is kept.
fn connected<T, K: Hash + Eq>(members: Vec<T>, keys: impl Fn(&T) -> Vec<K>) -> Vec<Vec<T>> {
    if members.len() == 1 {
        return vec![members];
    }
    let mut first_with = FxHashMap::default();
    let mut edges = Vec::new();
    for (index, member) in (0..).map(Member::new).zip(&members) {
        for key in keys(member) {
            let first = *first_with.entry(key).or_insert(index);
            edges.extend([(first, index), (index, first)]);
        }
    }
    let component_of = membership(&components(&Graph::group(members.len(), &edges)));
    let mut groups = BTreeMap::<_, Vec<T>>::new();
    for (member, component) in members.into_iter().zip(component_of) {
        groups.entry(component).or_default().push(member);
    }
    groups.into_values().collect()
}

/// One choice for each production and move, in the order of the text.
fn merged(moves: impl Iterator<Item = (Production, Move, TerminalSet)>) -> Vec<Choice> {
    let same = |choice: &Choice| (choice.production, choice.action);
    moves
        .map(|(production, action, tokens)| Choice { production, action, tokens })
        .sorted_by_key(same)
        .coalesce(|a, b| match same(&a) == same(&b) {
            true => Ok(Choice { tokens: a.tokens.union(&b.tokens), ..a }),
            false => Err((a, b)),
        })
        .collect()
}

fn all_tokens<'a>(sets: impl Iterator<Item = &'a TerminalSet>) -> TerminalSet {
    sets.fold(TerminalSet::default(), |all, set| all.union(set))
}
