//! `@isGroup`, which puts every node that a rule can give into one group.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;
use text_size::TextRange;

use super::Lowering;
use super::multiply::Production;
use super::props::Props;
use crate::code::Code;
use crate::grammar::{Nonterminal, Symbol};
use crate::graph::{self, Graph};
use crate::rows::Rows;

/// So many groups are checked, since each takes a walk through the grammar.
const MOST_GROUPS: usize = 200;

impl Lowering<'_> {
    fn props_of(&self, symbol: Symbol) -> &Props {
        match symbol {
            Symbol::Terminal(it) => &self.token_props[it],
            Symbol::Nonterminal(it) => &self.instances[it].props,
        }
    }

    /// `all` are the productions before inlining.
    pub(super) fn check_groups(&mut self, all: &[Production]) {
        let forming = self
            .instances
            .iter_enumerated()
            .filter_map(|(head, it)| Some((head, it.props.forms_group.clone()?)));
        let forming = forming.take(MOST_GROUPS).collect_vec();
        if forming.is_empty() {
            return;
        }
        let is_node = |symbol: Symbol| self.props_of(symbol).node.is_some();
        let hidden = all.iter().filter(|it| !is_node(it.head.into()));
        let by_head =
            Rows::group(self.instances.len(), &hidden.map(|it| (it.head, it)).collect_vec());
        let symbols = |head| {
            by_head[head].iter().flat_map(|it: &&Production| &it.body.symbols).map(|it| it.0)
        };
        let uses: Graph<Nonterminal> =
            by_head.indices().map(|head| symbols(head).filter_map(Symbol::nonterminal)).collect();

        let components = graph::components(&uses);
        let mut gives_node: IndexVec<Nonterminal, bool> = index_vec![false; uses.len()];
        let mut faults: IndexVec<Nonterminal, Option<&str>> = index_vec![None; uses.len()];
        for members in components.indices().map(|component| &components[component]) {
            for &head in members {
                let gives =
                    |it: Symbol| is_node(it) || it.nonterminal().is_some_and(|it| gives_node[it]);
                let counts = by_head[head]
                    .iter()
                    .map(|it| it.body.symbols.iter().filter(|it| gives(it.0)).count());
                let most = counts.max().unwrap_or(0);
                gives_node[head] = most > 0;
                let recurses = members.len() > 1 || uses[head].contains(&head);
                faults[head] = (recurses.then_some("repeats or recurses without being a node"))
                    .or((most > 1).then_some("can give several nodes in a row"));
            }
        }

        let (mut groups, mut notes) = (BTreeMap::new(), Vec::new());
        for (head, group) in &forming {
            let (reached, place) = (graph::reached(&uses, [*head]), self.instances[*head].head);
            let reached = || reached.iter_enumerated().filter(|it| *it.1).map(|it| it.0);
            if let Some((culprit, fault)) = reached().find_map(|it| Some((it, faults[it]?))) {
                let (name, culprit) =
                    (&self.instances[*head].spelling, &self.instances[culprit].spelling);
                notes.push((
                    Code::InvalidDeclaration,
                    place,
                    format!("`{name}` cannot be a group, since `{culprit}` {fault}"),
                ));
            }
            let nodes =
                reached().flat_map(symbols).chain([(*head).into()]).filter(|&it| is_node(it));
            groups.entry(group.as_str()).or_insert((place, BTreeSet::new())).1.extend(nodes);
        }
        notes.extend(
            self.doubts(groups)
                .into_iter()
                .map(|(place, it)| (Code::DoubtfulDeclaration, place, it)),
        );
        notes.into_iter().for_each(|(code, place, message)| self.notes.add(code, place, message));
    }

    fn doubts(
        &self,
        mut groups: BTreeMap<&str, (TextRange, BTreeSet<Symbol>)>,
    ) -> Vec<(TextRange, String)> {
        let symbols = self
            .instances
            .indices()
            .map(Symbol::from)
            .chain(self.terminals.indices().map(Symbol::from));
        let mut doubts = Vec::new();
        for symbol in symbols {
            let Props { node: Some(node), groups: own, .. } = self.props_of(symbol) else {
                continue;
            };
            for name in own.split(' ') {
                groups
                    .get_mut(name)
                    .into_iter()
                    .for_each(|(_, members)| _ = members.insert(symbol));
            }
            let namesake = groups.get(node.as_str());
            doubts.extend(
                namesake.map(|&(place, _)| {
                    (place, format!("the group `{node}` has the name of a node"))
                }),
            );
        }
        for ((a, (_, of_a)), (b, (place, of_b))) in groups.iter().tuple_combinations() {
            if !of_a.is_disjoint(of_b) && !of_a.is_subset(of_b) && !of_b.is_subset(of_a) {
                doubts.push((
                    *place,
                    format!("the groups `{a}` and `{b}` share nodes, but neither holds the other"),
                ));
            }
        }
        doubts
    }
}
