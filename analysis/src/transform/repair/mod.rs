//! The search for a few steps that keep the language and remove the LR conflicts of one cause.
//!
//! Steps are proposed from the items of the conflicts, and each is tried by building the table
//! again. A conflict is known by its token and the written alternative that it would reduce, so
//! it can be recognized in the changed grammar.

mod derives;
mod lists;
mod site;
mod step;
mod unfold;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use self::site::Site;
pub use self::step::Step;
use super::{Draft, Refusal, Target};
use crate::facts::Facts;
use crate::grammar::{Grammar, Node, Nonterminal, Terminal};
use crate::lr::{Conflict, Scope, Table};
use crate::parser_class::ParserClass;
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};

const MOST_STEPS: usize = 3;
/// How many of the grammars that still have conflicts are worked on further.
const BEAM: usize = 4;

pub struct Problem<'a> {
    pub facts: &'a Facts,
    pub class: ParserClass,
    pub table: &'a Table,
    /// Those to remove.
    pub conflicts: Vec<&'a Conflict>,
    pub target: &'a Target,
    /// Whether declared precedence may come to settle them. That suits only operators.
    pub may_use_precedence: bool,
    /// The code of a mid-rule action as it would stand in a rule of its own, if it can.
    pub code: &'a dyn Fn(Nonterminal) -> Option<String>,
}

pub struct Repair {
    pub steps: Vec<Step>,
    /// Precedence settles conflicts that it did not before.
    pub uses_precedence: bool,
}

/// Whether it is with a shift, its token, and the alternative to reduce.
type Key = (bool, Terminal, Option<Node>);

fn keys<'a>(grammar: &'a Grammar, conflict: &'a Conflict) -> impl Iterator<Item = Key> + 'a {
    let kinds = [(conflict.shifts, true), (conflict.reductions.len() > 1, false)];
    let kinds = kinds.into_iter().filter_map(|(has_it, shifts)| has_it.then_some(shifts));
    kinds.flat_map(move |shifts| {
        conflict.reductions.iter().flat_map(move |&reduction| {
            conflict.tokens.iter().map(move |token| (shifts, token, grammar.origin(reduction).0))
        })
    })
}

/// By alternative, the tokens on which its precedence settles a conflict, and its level.
type Settled = FxHashMap<(Option<Node>, Option<u32>), TerminalSet>;

fn settled(grammar: &Grammar, table: &Table) -> Settled {
    let mut all = Settled::default();
    for (production, tokens) in table.settled() {
        let level = grammar.precedence(*production).map(|it| it.level);
        let known = all.entry((grammar.origin(*production).0, level)).or_default();
        *known = known.union(tokens);
    }
    all
}

fn includes(all: &Settled, some: &Settled) -> bool {
    some.iter().all(|(key, tokens)| all.get(key).is_some_and(|it| tokens.difference(it).is_empty()))
}

fn count(table: &Table) -> usize {
    table.shift_reduce_count() + table.reduce_reduce_count()
}

/// A grammar on the way.
struct Attempt<'a> {
    draft: Draft<'a>,
    steps: Vec<Step>,
    /// Where the conflicts are that must still go, and how many those are.
    site: Site,
    open: usize,
    uses_precedence: bool,
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    /// The conflicts of other causes, which may stay.
    others: FxHashSet<Key>,
    settled: Settled,
}

/// The repairs with the fewest steps that are found by building at most `trials` tables.
pub fn repairs(problem: &Problem, mut trials: usize, stop: &Stop) -> Result<Vec<Repair>, Stopped> {
    let Problem { facts, table, conflicts, .. } = problem;
    let grammar = facts.lr_grammar();
    let own: FxHashSet<Key> = conflicts.iter().flat_map(|it| keys(grammar, it)).collect();
    let all = table.conflicts.iter().flat_map(|it| keys(grammar, it));
    let others = all.filter(|key| !own.contains(key)).collect();
    let search = Search { problem, others, settled: settled(grammar, table) };
    let site = Site::new(grammar, table, conflicts, |head| head);
    let draft = Draft::new(&facts.rules, problem.target, stop);
    let mut beam =
        vec![Attempt { draft, steps: Vec::new(), site, open: 1, uses_precedence: false }];
    let mut seen = FxHashSet::default();
    for _ in 0..MOST_STEPS {
        let mut reached = Vec::new();
        for from in &beam {
            for step in from.site.proposals(&from.draft, problem.code) {
                let mut draft = from.draft.clone();
                match step.apply(&mut draft) {
                    Err(Refusal::Stopped) => return Err(Stopped),
                    Ok(()) if trials > 0 && seen.insert(draft.fingerprint()) => trials -= 1,
                    _ => continue,
                }
                let steps = from.steps.iter().cloned().chain([step]).collect();
                reached.extend(search.judge(draft, steps, stop)?);
            }
        }
        let (done, open): (Vec<_>, Vec<_>) = reached.into_iter().partition(|it| it.open == 0);
        if !done.is_empty() {
            let repair =
                |it: Attempt| Repair { steps: it.steps, uses_precedence: it.uses_precedence };
            return Ok(done
                .into_iter()
                .sorted_by_cached_key(|it| it.draft.size())
                .map(repair)
                .collect());
        }
        beam = open
            .into_iter()
            .sorted_by_cached_key(|it| (it.open, it.draft.size()))
            .take(BEAM)
            .collect();
    }
    Ok(Vec::new())
}

impl<'a> Search<'a> {
    /// `None` if the grammar leads nowhere.
    fn judge(
        &self,
        draft: Draft<'a>,
        steps: Vec<Step>,
        stop: &Stop,
    ) -> Result<Option<Attempt<'a>>, Stopped> {
        let rewritten = draft.clone().finish();
        let facts = Facts::new(rewritten.rules);
        let Some(table) = facts.table(self.problem.class, Scope::Conflicts, stop)? else {
            return Ok(None);
        };
        let grammar = facts.lr_grammar();
        let settled = settled(grammar, table);
        let uses_precedence = !includes(&self.settled, &settled);
        let is_open = |it: &&Conflict| keys(grammar, it).any(|key| !self.others.contains(&key));
        let open = table.conflicts.iter().filter(is_open).collect_vec();
        if !includes(&settled, &self.settled)
            || (uses_precedence && !self.problem.may_use_precedence)
            || (open.is_empty() && count(table) >= count(self.problem.table))
        {
            return Ok(None);
        }
        let written = self.problem.facts.rules.rules.len();
        let drafted = |head: Nonterminal| {
            head.index().checked_sub(written).map_or(head, |index| rewritten.drafted[index])
        };
        let site = Site::new(grammar, table, &open, drafted);
        let open = open.iter().map(|it| it.shift_reduce_count() + it.reduce_reduce_count()).sum();
        Ok(Some(Attempt { draft, steps, site, open, uses_precedence }))
    }
}
