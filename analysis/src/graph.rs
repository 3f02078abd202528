//! Directed graphs, given as a row of successors for each node.

use index_vec::{Idx, IndexVec, define_index_type, index_vec};

use crate::rows::Rows;

pub type Graph<N> = Rows<N, N>;

define_index_type! {
    pub struct Component = u32;
}

/// The strongly connected components, each after all those that it has an edge to.
///
/// This is Tarjan's algorithm, with an explicit stack because a chain of rules can be long.
pub fn components<N: Idx>(graph: &Graph<N>) -> Rows<Component, N> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut components = Rows::default();
    let mut low: IndexVec<N, usize> = index_vec![UNSEEN; graph.len()];
    let mut open = Vec::new();
    let mut path = Vec::new();
    for root in graph.indices() {
        let mut entering = Some(root).filter(|&root| low[root] == UNSEEN);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), graph[node].iter()));
            }
            let Some(&mut (node, depth, ref mut successors)) = path.last_mut() else { break };
            match successors.next() {
                Some(&next) if low[next] == UNSEEN => entering = Some(next),
                Some(&next) => low[node] = low[node].min(low[next]),
                None => {
                    path.pop();
                    if low[node] == depth {
                        components
                            .push(open.drain(depth - 1..).inspect(|&member| low[member] = DONE));
                    } else if let Some(&(parent, ..)) = path.last() {
                        low[parent] = low[parent].min(low[node]);
                    }
                }
            }
        }
    }
    components
}

/// The component that each node is in.
pub fn membership<N: Idx>(components: &Rows<Component, N>) -> IndexVec<N, Component> {
    let mut component_of = index_vec![Component::new(0); components.cells().len()];
    for component in components.indices() {
        components[component].iter().for_each(|&member| component_of[member] = component);
    }
    component_of
}

/// Whether each node can be reached from one of `roots`.
pub fn reached<N: Idx>(graph: &Graph<N>, roots: impl IntoIterator<Item = N>) -> IndexVec<N, bool> {
    let mut reached = index_vec![false; graph.len()];
    let mut found = Vec::from_iter(roots);
    while let Some(node) = found.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            found.extend(&graph[node]);
        }
    }
    reached
}

/// Of the nodes that are `wanted`, the first in each component that no other component leads to.
pub fn roots<N: Idx>(graph: &Graph<N>, wanted: impl Fn(N) -> bool) -> Vec<N> {
    let components = components(graph);
    let component_of = membership(&components);
    let mut is_led_to: IndexVec<Component, bool> = index_vec![false; components.len()];
    for node in graph.indices() {
        for &next in graph[node].iter().filter(|&&next| component_of[next] != component_of[node]) {
            is_led_to[component_of[next]] = true;
        }
    }
    let sources = components.indices().filter(|&component| !is_led_to[component]);
    sources
        .filter_map(|it| components[it].iter().copied().filter(|&node| wanted(node)).min())
        .collect()
}
