//! Left-factoring: `A → α β | α γ` becomes `A → α A'` and `A' → β | γ`.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::draft::{Body, Draft};
use super::view::{Known, View};
use super::{Purpose, Refusal};
use crate::grammar::{Nonterminal, Symbol};
use crate::sets::TerminalSet;

pub fn factor_written(draft: &mut Draft, owner: Option<Nonterminal>) {
    for head in draft.family(owner) {
        factor(draft, head, |_, _, _| None);
    }
}

/// Takes out the longest common prefixes, and then those of what remains.
///
/// `existing` may know a rule for what remains of some bodies after a number of symbols.
fn factor(
    draft: &mut Draft,
    head: Nonterminal,
    existing: impl Fn(&Draft, &[&Body], usize) -> Option<Nonterminal>,
) {
    let bodies = draft.distinct(&draft.bodies(head));
    if bodies.iter().filter_map(|body| Some(draft.key(body.uses.first()?))).all_unique() {
        return;
    }
    let mut open = VecDeque::from([(head, bodies.iter().collect_vec(), 0)]);
    while let Some((rule, choice, done)) = open.pop_front() {
        let mut factored = Vec::new();
        for mut alike in by_symbol_at(draft, &choice, done) {
            let first = alike[0];
            if alike.len() == 1 {
                factored.push(first.without_first(done));
                continue;
            }
            let differs =
                |&at: &usize| !alike.iter().map(|body| key_at(draft, body, at)).all_equal();
            let end = (done..first.uses.len()).find(differs).unwrap_or(first.uses.len());
            let rest = existing(draft, &alike, end).unwrap_or_else(|| {
                let rest = draft.add(head, Purpose::Rest);
                alike.sort_by_key(|body| body.uses.len() == end);
                open.push_back((rest, alike, end));
                rest
            });
            factored.push(Body::of(first.uses[done..end].to_vec()).then(rest));
        }
        draft.set(rule, factored);
    }
}

fn key_at(draft: &Draft, body: &Body, position: usize) -> Option<Symbol> {
    body.uses.get(position).map(|used| draft.key(used))
}

/// The bodies that have the same symbol at `position`, in the order of the first of each kind.
fn by_symbol_at<'a>(draft: &Draft, bodies: &[&'a Body], position: usize) -> Vec<Vec<&'a Body>> {
    let mut places = FxHashMap::default();
    let mut kinds: Vec<Vec<&Body>> = Vec::new();
    for &body in bodies {
        let place = *places.entry(key_at(draft, body, position)).or_insert(kinds.len());
        kinds.resize(kinds.len().max(place + 1), Vec::new());
        kinds[place].push(body);
    }
    kinds
}

/// Substitutes leading nonterminals until bodies that can start alike are written alike, and factors.
pub(super) fn factor_through(
    draft: &mut Draft,
    head: Nonterminal,
    view: &View,
    known: &mut Known,
) -> Result<(), Refusal> {
    let mut bodies = draft.bodies(head).to_vec();
    known.learn(draft, head, &bodies);
    while let Some(outermost) = outermost_in_clash(draft, &bodies, view) {
        draft.spend(bodies.len())?;
        let mut substituted = Vec::new();
        for body in bodies {
            if key_at(draft, &body, 0) == Some(outermost) {
                substituted.extend(draft.substitute(&body, 0)?);
            } else {
                substituted.push(body);
            }
        }
        bodies = substituted;
    }
    draft.set(head, draft.distinct(&bodies));
    factor(draft, head, |draft, alike, done| known.rule_for(draft, view, alike, done));
    Ok(())
}

/// Of the leading nonterminals that clash with another symbol, one that none of the others starts with.
fn outermost_in_clash(draft: &Draft, bodies: &[Body], view: &View) -> Option<Symbol> {
    let kinds = by_symbol_at(draft, &bodies.iter().collect_vec(), 0);
    let starts = kinds.iter().map(|alike| {
        let all = alike.iter().map(|body| body.symbols()).collect_vec();
        let first = all.iter().flat_map(|symbols| view.sets.first_of(symbols).iter().collect_vec());
        (first.collect::<TerminalSet>(), all.iter().any(|symbols| view.sets.all_nullable(symbols)))
    });
    let starts = starts.collect_vec();
    let shared = TerminalSet::in_several(starts.iter().map(|(first, _)| first));
    let empty_count = starts.iter().filter(|(_, is_empty)| *is_empty).count();
    let clashing = kinds.iter().zip(&starts).filter(|(_, (first, is_empty))| {
        first.intersects(&shared) || (*is_empty && empty_count > 1)
    });
    let ranked = clashing.filter_map(|(alike, _)| Some((view.rank(alike[0].first()?)?, alike[0])));
    key_at(draft, ranked.max_by_key(|(rank, _)| *rank)?.1, 0)
}
