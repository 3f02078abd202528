//! Guessing the start symbol of a file that begins with its smallest rules, as specifications do.

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;

use crate::grammar::{ElementKind, GuessedStart, Nonterminal, RuleSet};
use crate::graph::{self, Graph};

/// How many rules are tried as the start. Each takes a walk over the grammar.
const CANDIDATES: usize = 16;

/// A first rule with one of these names is meant to be the start, however little it reaches.
const USUAL_NAMES: [&str; 4] = ["s", "s'", "s0", "start"];

/// A rule with one of these names goes before one that reaches a little more.
const WHOLES: [&str; 5] = ["program", "start", "chunk", "script", "translation_unit"];

/// The rule that reaches most of the grammar, if the first one reaches less than half of it.
pub fn better_start(rules: &RuleSet) -> Option<GuessedStart> {
    let uses = rules.uses();
    let reach = |root| graph::reached(&uses, [root]).iter().filter(|&&it| it).count();
    let first = reach(rules.start);
    if 2 * first >= uses.len()
        || USUAL_NAMES.contains(&&*rules.symbols.name(rules.start).to_lowercase())
    {
        return None;
    }
    let bounds = upper_bounds(&uses);
    let candidates =
        graph::roots(&uses, |_| true).into_iter().filter(|&it| 2 * bounds[it] > uses.len());
    let candidates = candidates.k_largest_by_key(CANDIDATES, |&it| (bounds[it], it));
    let is_whole = |&it: &Nonterminal| WHOLES.contains(&&*rules.symbols.name(it).to_lowercase());
    let named = uses.indices().filter(is_whole).take(CANDIDATES).map(|it| (reach(it), it)).max();
    let (reached, start) = named.filter(|(reached, _)| 2 * reached > uses.len()).or_else(|| {
        let (reached, best) = candidates.map(|root| (reach(root), root)).max()?;
        Some((reached, outermost(rules, &uses, best)))
    })?;
    (2 * reached > uses.len()).then_some(GuessedStart { start, reached, reached_by_first: first })
}

/// Of the rules that lead to each other, such as `sum`, `term` and `factor`, the one that can begin with most.
fn outermost(rules: &RuleSet, uses: &Graph<Nonterminal>, member: Nonterminal) -> Nonterminal {
    let beginnings = rules.rules.iter_enumerated().flat_map(|(head, choice)| {
        choice.iter().filter_map(move |it| match it.elements.first()?.kind {
            ElementKind::Symbol(symbol) => Some((head, symbol.nonterminal()?)),
            ElementKind::Group(..) => None,
        })
    });
    let bounds = upper_bounds(&Graph::group(uses.len(), &beginnings.collect_vec()));
    let components = graph::components(uses);
    let members = components[graph::membership(&components)[member]].iter().copied();
    members.max_by_key(|&it| (bounds[it], it)).unwrap_or(member)
}

/// For each rule, no fewer than the rules that it reaches. One that it reaches in two ways counts twice.
fn upper_bounds(uses: &Graph<Nonterminal>) -> IndexVec<Nonterminal, usize> {
    let (components, mut bounds) = (graph::components(uses), index_vec![0; uses.len()]);
    for members in components.indices().map(|component| &components[component]) {
        let used = members.iter().flat_map(|&member| &uses[member]).unique();
        let bound = used.fold(members.len(), |sum, &it| sum.saturating_add(bounds[it]));
        members.iter().for_each(|&member| bounds[member] = bound.min(usize::MAX / 2));
    }
    bounds
}
