//! Taking out the new rules that a person would not have written.

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;

use super::{Body, Draft, Kind, Purpose};
use crate::grammar::Nonterminal;
use crate::graph::{Graph, components};

impl Draft<'_> {
    pub(super) fn tidy(&mut self) {
        self.skip_aliases();
        self.prune();
        self.inline_trivial_rules();
        self.prune();
        self.merge_aliases();
        self.prune();
        if self.target.has_groups {
            self.group_before_tails();
        }
    }

    pub(super) fn use_counts(&self) -> IndexVec<Nonterminal, usize> {
        let mut counts = index_vec![0; self.count()];
        let bodies = self.rules.iter().flat_map(|rule| rule.bodies.iter());
        bodies.flat_map(Body::nonterminals).for_each(|used| counts[used] += 1);
        counts
    }

    /// All rules, each after those among `inner` that it uses, and whether it is recursive among those.
    pub(super) fn inner_first(
        &self,
        inner: impl Fn(Nonterminal, &Body) -> Vec<Nonterminal>,
    ) -> Vec<(Nonterminal, bool)> {
        let edges = |head: Nonterminal| {
            self.rules[head].bodies.iter().flat_map(|body| inner(head, body)).collect_vec()
        };
        let graph: Graph<_> = self.heads().map(edges).collect();
        let components = components(&graph);
        let mut order = Vec::new();
        for members in components.indices().map(|component| &components[component]) {
            let is_recursive = members.len() > 1 || graph[members[0]].contains(&members[0]);
            order.extend(members.iter().map(|&member| (member, is_recursive)));
        }
        order
    }

    /// Whether a rule is a means to an end, and not one that the author asked for.
    fn is_scaffolding(&self, head: Nonterminal) -> bool {
        use Purpose::*;
        matches!(self.kind(head), Kind::New(Tail | Rest | NonEmpty | Choice | List | Option))
    }

    fn inline_trivial_rules(&mut self) {
        let counts = self.use_counts();
        let mut is_inlined = index_vec![false; self.count()];
        let order = self.inner_first(|_, body| {
            body.nonterminals().filter(|&used| self.is_scaffolding(used)).collect()
        });
        for (head, is_recursive) in order {
            if !self.rules[head].is_changed {
                continue;
            }
            let mut bodies = Vec::new();
            for body in self.bodies(head).iter() {
                match body.unit().filter(|&used| is_inlined[used] && counts[used] == 1) {
                    Some(used) => bodies
                        .extend(self.bodies(used).iter().map(|inner| body.with_in_place(0, inner))),
                    None => bodies.push(self.with_short_rules_in_place(body, &is_inlined, &counts)),
                }
            }
            if self.is_scaffolding(head) {
                bodies = self.distinct(&bodies);
                is_inlined[head] = !is_recursive;
            }
            self.set(head, bodies);
        }
    }

    fn with_short_rules_in_place(
        &self,
        body: &Body,
        is_inlined: &IndexVec<Nonterminal, bool>,
        counts: &IndexVec<Nonterminal, usize>,
    ) -> Body {
        let mut result = Body { term: body.term.clone(), ..body.with([]) };
        for used in &body.uses {
            let inner = used.symbol.nonterminal().filter(|&inner| is_inlined[inner]);
            match inner.map(|inner| (&*self.rules[inner].bodies, counts[inner])) {
                Some(([only], count)) if count == 1 || only.uses.len() <= 2 => {
                    result.uses.extend(&only.uses);
                    result.prec = result.prec.or(only.prec);
                }
                _ => result.uses.push(*used),
            }
        }
        result
    }

    /// A new rule that is only another name for some rule gives way to that.
    fn skip_aliases(&mut self) {
        let meant = |head| match &*self.bodies(head) {
            [only] if self.is_scaffolding(head) && only.prec.is_none() => only.unit(),
            _ => None,
        };
        let mut renamed: IndexVec<Nonterminal, Nonterminal> = self.heads().collect();
        for (head, _) in self.inner_first(|head, _| Vec::from_iter(meant(head))) {
            renamed[head] = renamed[meant(head).unwrap_or(head)];
        }
        self.rename(&renamed);
    }

    /// Where `A → A'` is all that is left of a rule, `A` takes the place of `A'`.
    fn merge_aliases(&mut self) {
        if self.target.has_groups {
            return;
        }
        let mut renamed: IndexVec<Nonterminal, Nonterminal> = self.heads().collect();
        for head in self.base.rules.indices() {
            if let [only] = &*self.bodies(head)
                && let Some(alias) = only.unit()
                && self.is_scaffolding(alias)
                && self.owner(alias) == head
            {
                renamed[alias] = head;
                self.set(head, self.bodies(alias).to_vec());
            }
        }
        self.rename(&renamed);
    }

    fn rename(&mut self, renamed: &IndexVec<Nonterminal, Nonterminal>) {
        for head in self.heads().filter(|&head| self.rules[head].is_changed).collect_vec() {
            let mut bodies = self.bodies(head).to_vec();
            for used in bodies.iter_mut().flat_map(|body| &mut body.uses) {
                used.symbol =
                    used.symbol.nonterminal().map_or(used.symbol, |old| renamed[old].into());
            }
            self.set(head, bodies);
        }
    }

    /// `a T | b T` becomes `(a | b) T`, so that the loop `T` is written once.
    fn group_before_tails(&mut self) {
        for head in self.heads() {
            let bodies = self.bodies(head);
            if let Ok(Some(tail)) = bodies.iter().map(Body::last).all_equal_value()
                && bodies.len() > 1
                && tail != head
                && matches!(self.kind(tail), Kind::New(Purpose::Tail))
            {
                let group = self.add(head, Purpose::Choice);
                let start = |body: &Body| body.with(&body.uses[..body.uses.len() - 1]);
                self.set(group, bodies.iter().map(start).collect());
                self.set(head, vec![Body::of([group, tail])]);
            }
        }
    }
}
