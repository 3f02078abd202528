//! The rules that take part in some conflicts, and the steps that are worth trying on them.

use itertools::Itertools;

use super::step::Step;
use crate::grammar::{Grammar, Node, Nonterminal, NonterminalKind, Production, Symbol};
use crate::lr::{Conflict, Item, Table};
use crate::transform::{Body, Draft, Kind};

/// So many conflicts show what a cause is about.
const MOST_CONFLICTS: usize = 6;
/// So many alternatives of each kind are looked at.
const MOST_ALTERNATIVES: usize = 8;
/// A rule with more alternatives is not inlined whole.
const SMALL_RULE: usize = 4;

/// A head of the draft, and the written alternative that some of its bodies carry on.
type Alternative = (Nonterminal, Option<Node>);

pub struct Site {
    reduced: Vec<Alternative>,
    shifting: Vec<Alternative>,
    /// Those that would go on after a reduction.
    users: Vec<Alternative>,
    /// Where they name the reduced rule.
    uses: Vec<Node>,
    /// The rules on either side of the point of decision.
    near: Vec<Nonterminal>,
}

impl Site {
    /// `drafted` gives a rule's number in the draft.
    pub fn new(
        grammar: &Grammar,
        table: &Table,
        conflicts: &[&Conflict],
        drafted: impl Fn(Nonterminal) -> Nonterminal,
    ) -> Self {
        let (automaton, items) = (&table.automaton, &table.automaton.items);
        let (mut reductions, mut shifting, mut users) = (Vec::new(), Vec::new(), Vec::new());
        for conflict in conflicts.iter().unique_by(|it| &it.reductions).take(MOST_CONFLICTS) {
            for &reduction in conflict.reductions.iter().take(MOST_ALTERNATIVES) {
                reductions.push(reduction);
                users.extend(continuations(grammar, table, conflict, reduction));
            }
            let tokens = conflict.tokens.iter().filter(|_| conflict.shifts).take(MOST_CONFLICTS);
            shifting.extend(tokens.flat_map(|token| automaton.shifting(conflict.state, token)));
        }
        let rule = |head: Nonterminal| match grammar.symbols.nonterminals[head].kind {
            NonterminalKind::Goal => None,
            NonterminalKind::Helper { owner, .. } => Some(drafted(owner)),
            _ => Some(drafted(head)),
        };
        let alternatives = |all: Vec<Production>| {
            let all = all
                .into_iter()
                .filter_map(|it| Some((rule(grammar.head(it))?, grammar.origin(it).0)));
            all.unique().take(MOST_ALTERNATIVES).collect()
        };
        let productions = |all: &[Item]| all.iter().map(|&item| items.production(item)).collect();
        let last = reductions.iter().filter_map(|&it| grammar.body(it).last().copied());
        let kernel = conflicts.iter().take(1).flat_map(|it| automaton.kernel(it.state));
        let next = kernel.filter_map(|&item| items.next(item));
        let after_uses = users.iter().filter_map(|&item| items.next(item));
        let near =
            next.chain(last).chain(after_uses).filter_map(Symbol::nonterminal).filter_map(rule);
        let used =
            |&item: &Item| grammar.body_origins(items.production(item))[items.dot(item) - 1].0;
        Self {
            near: near.unique().take(MOST_ALTERNATIVES).collect(),
            uses: users.iter().filter_map(used).sorted().dedup().collect(),
            reduced: alternatives(reductions),
            shifting: alternatives(productions(&shifting)),
            users: alternatives(productions(&users)),
        }
    }

    /// The likeliest first. Most turn out not to apply, which is quick to see.
    pub fn proposals(
        &self,
        draft: &Draft,
        code: &dyn Fn(Nonterminal) -> Option<String>,
    ) -> Vec<Step> {
        let all = || self.reduced.iter().chain(&self.shifting).chain(&self.users);
        let is_action = |head: &Nonterminal| {
            let kind = draft.base.symbols.nonterminals.get(*head).map(|it| it.kind);
            matches!(kind, Some(NonterminalKind::MidRuleAction { .. }))
        };
        let (actions, reduced): (Vec<_>, Vec<_>) =
            self.reduced.iter().map(|it| it.0).unique().partition(is_action);
        let heads = all().map(|it| it.0).chain(self.near.iter().copied()).unique();
        let heads = heads.filter(|it| !is_action(it) && !draft.is_gone(*it)).collect_vec();
        let mut steps = Vec::new();

        let by_code = actions
            .into_iter()
            .filter_map(|it| Some((code(it)?, it)))
            .sorted()
            .chunk_by(|it| it.0.clone());
        let equal = by_code.into_iter().map(|(_, equal)| equal.map(|it| it.1).collect_vec());
        steps.extend(equal.filter(|it| it.len() > 1).map(Step::ShareAction));
        let pairs = heads.iter().sorted().tuple_combinations();
        steps.extend(pairs.map(|(&kept, &gone)| Step::Merge { gone, kept }));
        for &(head, origin) in all().unique().filter(|it| heads.contains(&it.0)) {
            steps.extend(
                bodies(draft, head, origin).map(|(head, index)| Step::Delete { head, index }),
            );
        }
        for &head in &heads {
            let mut inner =
                draft.bodies(head).iter().flat_map(Body::nonterminals).unique().collect_vec();
            inner.truncate(MOST_ALTERNATIVES);
            steps.extend(inner.into_iter().map(|inner| Step::Flatten { outer: head, inner }));
            steps.push(Step::Unjoin(head));
        }
        steps.extend(heads.iter().copied().map(Step::Turn));
        for &head in &reduced {
            if draft.bodies(head).len() <= SMALL_RULE {
                steps.push(Step::Inline { head, uses: Some(self.uses.clone()) });
            }
            let own = self
                .reduced
                .iter()
                .filter(|it| it.0 == head)
                .flat_map(|it| bodies(draft, head, it.1));
            steps.extend(
                own.filter(|it| it.0 == head).map(|(head, index)| Step::Unfold { head, index }),
            );
        }
        steps.extend(heads.iter().copied().map(Step::MoveSeparator));
        steps.extend(heads.iter().map(|&head| Step::Inline { head, uses: None }));
        steps
    }
}

/// The bodies of a rule or of its groups that carry on an alternative, by head and index.
fn bodies(
    draft: &Draft,
    head: Nonterminal,
    origin: Option<Node>,
) -> impl Iterator<Item = (Nonterminal, usize)> {
    let is_group = move |it: Nonterminal| {
        matches!(draft.kind(it), Kind::Group { .. }) && draft.owner(it) == head
    };
    let family = draft.heads().filter(move |&it| it == head || is_group(it));
    let found = family.flat_map(move |head| {
        let indices = draft.bodies(head).iter().positions(|it| it.origin.0 == origin).collect_vec();
        indices.into_iter().map(move |index| (head, index))
    });
    found.take(MOST_ALTERNATIVES)
}

/// The items that the parser is left with, once it has made the reduction in the conflict's state.
fn continuations(
    grammar: &Grammar,
    table: &Table,
    conflict: &Conflict,
    reduction: Production,
) -> Vec<Item> {
    let (automaton, head) = (&table.automaton, grammar.head(reduction));
    let after = table.states.iter().filter_map(|&before| {
        let after = automaton.goto(before, head.into())?;
        let reached = grammar.body(reduction).iter().try_fold(before, |state, &symbol| {
            automaton.goto(state, grammar.symbols.parts(symbol).next()?)
        });
        (reached == Some(conflict.state)).then_some(after)
    });
    after.unique().flat_map(|state| automaton.kernel(state)).copied().unique().collect()
}
