//! Inlining and merging rules. Both change which conflicts there are, so Lezer's quirks are kept.

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::multiply::{Allowance, Body, Production};
use super::{Instance, Lowering, Role};
use crate::code::Code;
use crate::grammar::{Nonterminal, SkipSet, Symbol};
use crate::limits;

/// The rules that one pass replaces, each with its bodies.
type Taken = FxHashMap<Nonterminal, Vec<Body>>;

impl Instance {
    /// Whether nothing but the rules that use it can tell that it is there.
    fn is_plain(&self) -> bool {
        let props = &self.props;
        matches!(self.role, Role::Rule | Role::Skip)
            && props.node.is_none()
            && props.exported.is_none()
            && props.dynamic_precedence == 0
            && !props.is_inline
    }
}

fn by_head(all: &[Production]) -> impl Iterator<Item = &[Production]> {
    all.chunk_by(|a, b| a.head == b.head)
}

impl Lowering<'_> {
    /// `None` past the limit.
    pub(super) fn simplify(&mut self, mut all: Vec<Production>) -> Option<Vec<Production>> {
        let (mut numbers, mut allowance) = (all.len().., Allowance(limits::MULTIPLIED_OUT_SYMBOLS));
        // Each rule that was taken while another that was taken named it, with that other one.
        let mut emptied = FxHashMap::default();
        for pass in 0.. {
            let taken = self.take(&all, pass == 0);
            if taken.is_empty() {
                break;
            }
            for user in all.iter().filter(|it| taken.contains_key(&it.head)) {
                let named = user.body.nonterminals().filter(|it| taken.contains_key(it));
                emptied.extend(named.map(|named| (named, user.head)));
            }
            allowance.0 = allowance.0.saturating_sub(all.len());
            let mut next = Vec::with_capacity(all.len());
            for user in all.into_iter().filter(|it| !taken.contains_key(&it.head)) {
                if !user.body.nonterminals().any(|it| taken.contains_key(&it)) {
                    next.push(user);
                    continue;
                }
                let Some(bodies) = inlined(&user.body, &taken, &mut allowance) else {
                    self.give_up_multiplying(user.head);
                    return None;
                };
                next.extend(
                    bodies.into_iter().zip(&mut numbers).map(|(body, number)| Production {
                        body,
                        number,
                        ..user
                    }),
                );
            }
            all = next;
        }
        for head in all.iter().flat_map(|it| it.body.nonterminals()) {
            let Some(user) = emptied.remove(&head) else { continue };
            let (Instance { spelling, head, .. }, user) =
                (&self.instances[head], &self.instances[user].spelling);
            let message = format!(
                "Lezer leaves `{spelling}` without productions where `{user}` uses it, so it matches nothing there: \
                 it inlines both at once. Keep one of them a rule, with `@export` or without `@inline`"
            );
            self.notes.add(Code::EmptiedRule, *head, message);
        }
        Some(self.merge(all, numbers))
    }

    /// The first pass takes the rules marked `@inline`. Each takes the plain rules of one short production.
    fn take(&self, all: &[Production], is_first: bool) -> Taken {
        let mut taken = Taken::default();
        let names_itself = |it: &Production| it.body.nonterminals().contains(&it.head);
        for rule in by_head(all).filter(|it| is_first && self.instances[it[0].head].props.is_inline)
        {
            if !rule.iter().any(names_itself) {
                taken.insert(rule[0].head, rule.iter().map(|it| it.body.clone()).collect());
            }
        }
        let mut has_foreign_user: IndexVec<Nonterminal, bool> =
            index_vec![false; self.instances.len()];
        for user in all {
            for used in user.body.nonterminals() {
                has_foreign_user[used] |= self.instances[used].skip != Some(user.skip);
            }
        }
        for rule in by_head(all) {
            let ([only], instance) = (rule, &self.instances[rule[0].head]) else { continue };
            let length = only.body.symbols.len();
            if instance.is_plain()
                && instance.role != Role::Skip
                && (length == 1 || length < 3 && !has_foreign_user[only.head])
                && !names_itself(only)
                && !only.body.nonterminals().any(|it| taken.contains_key(&it))
            {
                taken.insert(only.head, vec![only.body.clone()]);
            }
        }
        taken
    }

    /// A plain rule is replaced by the last one that has the same productions.
    fn merge(
        &self,
        mut all: Vec<Production>,
        mut numbers: impl Iterator<Item = usize>,
    ) -> Vec<Production> {
        let mut last: FxHashMap<Vec<(&Body, SkipSet)>, Nonterminal> = FxHashMap::default();
        let mut merged = FxHashMap::default();
        for rule in by_head(&all).collect_vec().into_iter().rev() {
            let head = rule[0].head;
            if self.instances[head].is_plain() {
                let kept = *last
                    .entry(rule.iter().map(|it| (&it.body, it.skip)).collect())
                    .or_insert(head);
                merged.extend((kept != head).then_some((head, kept)));
            }
        }
        all.retain(|it| !merged.contains_key(&it.head));
        for user in
            all.iter_mut().filter(|it| it.body.nonterminals().any(|it| merged.contains_key(&it)))
        {
            user.number = numbers.next().unwrap_or(user.number);
            for (symbol, _) in &mut user.body.symbols {
                *symbol = symbol
                    .nonterminal()
                    .and_then(|it| merged.get(&it))
                    .map_or(*symbol, |&it| it.into());
            }
        }
        all
    }
}

/// The bodies that take the place of one. Rules are replaced one level deep.
fn inlined(user: &Body, taken: &Taken, allowance: &mut Allowance) -> Option<Vec<Body>> {
    let mut bodies = vec![Body { symbols: Vec::new(), markers: vec![user.markers[0].clone()] }];
    for (at, &(symbol, origin)) in user.symbols.iter().enumerate() {
        let after = &user.markers[at + 1];
        let replacements = match symbol {
            Symbol::Nonterminal(it) => taken.get(&it),
            Symbol::Terminal(_) => None,
        };
        let Some(replacements) = replacements else {
            bodies =
                allowance.product(bodies, &[Body::of(vec![(symbol, origin)])], |body, _| {
                    body.symbols.push((symbol, origin));
                    body.markers.push(after.clone());
                })?;
            continue;
        };
        bodies = allowance.product(bodies, replacements, |body, inner| {
            // Markers drift: Lezer reads slot `at` of the new list, and adds a slot even for an empty body.
            let (mut before, mut after) = (body.markers[at].clone(), after.clone());
            let last = inner.markers.len() - 1;
            before.join(&inner.markers[0]);
            after.join(&inner.markers[last]);
            body.markers.pop();
            body.markers.push(before);
            body.markers.extend_from_slice(inner.markers.get(1..last).unwrap_or_default());
            body.markers.push(after);
            // The first symbol shows where the rule is used, since a template's text is the same for all its uses.
            let origins = [origin].into_iter().chain(inner.symbols.iter().skip(1).map(|it| it.1));
            body.symbols.extend(inner.symbols.iter().map(|it| it.0).zip(origins));
        })?;
    }
    Some(bodies)
}
