//! Tracing each contest back to the states whose lookaheads decide it.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::contest::{Contest, Outcome};
use super::{GaveUp, Work};
use crate::grammar::Terminal;
use crate::lr::{Item, State};
use crate::rows::Rows;
use crate::sets::TerminalSet;

/// What keeping an annotation counts toward the limits, besides its items.
const ANNOTATION_SIZE: usize = 16;

/// When a reduction takes part in a contest that lies ahead of a state.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Contribution {
    Always,
    /// If one of the kernel items at these positions has the token as lookahead.
    Through(Vec<usize>),
}

/// How the lookaheads of one state bear on one contest.
pub struct Annotation {
    contest: Rc<Contest>,
    /// For each of its reductions.
    contributions: Rc<[Contribution]>,
}

/// Those of each LR(0) state that has any.
pub type Annotations = FxHashMap<State, Vec<Annotation>>;

impl Annotation {
    /// How the contest ends after a state whose kernel items have these lookaheads.
    pub fn outcome(&self, kernel: &[TerminalSet]) -> Option<Outcome> {
        self.contest.outcome(|reduction| match &self.contributions[reduction] {
            Contribution::Always => true,
            Contribution::Through(items) => {
                items.iter().any(|&item| kernel[item].contains(self.contest.token))
            }
        })
    }

    /// The lookaheads that [`Self::outcome`] looks at, each with the position of its kernel item.
    pub fn deciding(&self) -> impl Iterator<Item = (usize, Terminal)> {
        let items = self.contributions.iter().flat_map(Contribution::items);
        items.map(|&item| (item, self.contest.token))
    }
}

/// Whether the outcome is the same whatever the lookaheads are: the paper's *split-stable*.
///
/// The first reductions that take part decide, so if none changes it alone, several cannot either.
fn is_stable(contest: &Contest, contributions: &[Contribution]) -> bool {
    let is_sure = |reduction: usize| matches!(contributions[reduction], Contribution::Always);
    let mut possible = contributions.iter().positions(|it| !it.items().is_empty());
    possible
        .all(|added| contest.outcome(|it| it == added || is_sure(it)) == contest.outcome(is_sure))
}

impl Contribution {
    fn items(&self) -> &[usize] {
        match self {
            Self::Always => &[],
            Self::Through(items) => items,
        }
    }
}

/// `lalr` has the lookahead of each of the automaton's reductions, before precedence.
pub fn annotate(work: &mut Work, lalr: &[TerminalSet]) -> Result<Annotations, GaveUp> {
    let (grammar, lr0) = (work.grammar, work.lr0);
    let mut annotations = Annotations::default();
    let mut predecessors = None;
    for state in lr0.states().filter(|&state| lr0.is_inadequate(state)) {
        for contest in Contest::all_in(grammar, lr0, state, &lalr[lr0.reductions.range(state)]) {
            let complete = contest.reductions.iter().map(|&(it, _)| lr0.items.last(grammar, it));
            let own = complete.map(|item| contribution(work, state, [item], contest.token));
            let contributions = own.try_collect()?;
            let own = Annotation { contest: Rc::new(contest), contributions };
            work.spend(own.contributions.len().pow(2))?;
            if !is_stable(&own.contest, &own.contributions) {
                let predecessors = match &mut predecessors {
                    Some(known) => known,
                    unknown => unknown.insert(all_predecessors(work)?),
                };
                trace(work, predecessors, own, &mut annotations)?;
            }
        }
    }
    Ok(annotations)
}

/// Annotates the contest's state and those before it, back to where the outcome is stable.
fn trace(
    work: &mut Work,
    predecessors: &Rows<State, State>,
    own: Annotation,
    annotations: &mut Annotations,
) -> Result<(), GaveUp> {
    let mut seen = FxHashSet::from_iter([(own.contest.state, Rc::clone(&own.contributions))]);
    let mut pending = vec![(own.contest.state, own)];
    let mut earlier = Vec::new();
    while let Some((state, annotation)) = pending.pop() {
        let (contest, kernel) = (&annotation.contest, work.lr0.kernel(state));
        let size = annotation.deciding().count() + annotation.contributions.len();
        work.spend(ANNOTATION_SIZE + size * predecessors[state].len())?;
        for &before in &predecessors[state] {
            earlier.clear();
            for later in annotation.contributions.iter() {
                earlier.push(match later {
                    Contribution::Always => Contribution::Always,
                    Contribution::Through(items) => {
                        let items = items.iter().map(|&item| kernel[item] - 1);
                        contribution(work, before, items, contest.token)?
                    }
                });
            }
            if is_stable(contest, &earlier) {
                continue;
            }
            let contributions: Rc<[_]> = earlier.drain(..).collect();
            if seen.insert((before, Rc::clone(&contributions))) {
                pending.push((before, Annotation { contest: Rc::clone(contest), contributions }));
            }
        }
        annotations.entry(state).or_default().push(annotation);
    }
    Ok(())
}

/// When one of these items of a state has `token` as lookahead.
fn contribution(
    work: &mut Work,
    state: State,
    items: impl IntoIterator<Item = Item>,
    token: Terminal,
) -> Result<Contribution, GaveUp> {
    let (grammar, sets, lr0) = (work.grammar, work.sets, work.lr0);
    let mut through = Vec::new();
    for item in items {
        let Some(sources) = work.flow(state)?.sources(item, token) else {
            return Ok(Contribution::Always);
        };
        through.extend(sources);
    }
    // An item that can never have the token is not worth following.
    let head = |at: usize| grammar.head(lr0.items.production(lr0.kernel(state)[at]));
    through.retain(|&at| sets.follow[head(at)].contains(token));
    through.sort_unstable();
    through.dedup();
    Ok(Contribution::Through(through))
}

fn all_predecessors(work: &mut Work) -> Result<Rows<State, State>, GaveUp> {
    let mut edges = Vec::new();
    for state in work.lr0.states() {
        let known = edges.len();
        edges.extend(work.lr0.transitions(state).map(|transition| (transition.target, state)));
        // An edge takes far less room and time than an item.
        work.spend((edges.len() - known) / 4)?;
    }
    Ok(Rows::group(work.lr0.states().len(), &edges))
}
