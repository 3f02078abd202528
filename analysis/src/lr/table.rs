//! An LR parse table: an automaton with lookaheads, after precedence, and the conflicts that remain.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use index_vec::{IndexSlice, IndexVec, index_vec};
use itertools::Itertools;

use super::automaton::{ClosureId, find};
use super::canonical::{self, KernelSets};
use super::flow::{Carried, Flows};
use super::markers::Settling;
use super::never_reduced::Obstacle;
use super::precedence::{Resolution, Resolutions, resolve};
use super::{Automaton, Ielr, State, Transition, lalr};
use crate::grammar::{Grammar, Nonterminal, Production, Terminal};
use crate::sets::{Sets, TerminalSet, Unions};
use crate::stop::{Stop, Stopped};

/// Which states get LALR(1) lookaheads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Only those that can have a conflict. That is quicker, and leaves the other reductions out of the table.
    Conflicts,
    Everything,
}

impl Scope {
    pub(super) fn covers(self, automaton: &Automaton, state: State) -> bool {
        self == Self::Everything || automaton.is_inadequate(state)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(State),
    Accept,
    Reduce(Production),
}

/// The cells of one state that hold the same competing actions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: State,
    pub tokens: TerminalSet,
    /// Whether shifting or accepting is one of the actions.
    pub shifts: bool,
    /// In order, and at least one.
    pub reductions: Vec<Production>,
}

impl Conflict {
    pub fn shift_reduce_count(&self) -> usize {
        self.tokens.len() * usize::from(self.shifts)
    }

    pub fn reduce_reduce_count(&self) -> usize {
        self.tokens.len() * (self.reductions.len() - 1)
    }
}

#[derive(Debug)]
pub struct Table {
    /// The LR(0) automaton, or one whose states are split for IELR(1) or LR(1).
    pub automaton: Arc<Automaton>,
    /// In order, without the states that precedence makes unreachable.
    pub states: Vec<State>,
    /// By state.
    pub conflicts: Vec<Conflict>,
    /// Whether precedence settled any conflict.
    pub uses_precedence: bool,
    /// For each of the automaton's reductions.
    lookaheads: Vec<TerminalSet>,
    resolutions: Resolutions,
    /// Only for canonical LR(1).
    kernel_lookaheads: Option<KernelSets>,
    /// Without and with Yacc's default choices. Edits that keep the rules ask again.
    pub(super) never_reduced: [OnceLock<Vec<(Production, Obstacle)>>; 2],
}

impl Table {
    /// Reduces on every token.
    pub fn lr0(
        grammar: &Grammar,
        automaton: &Arc<Automaton>,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let tokens = grammar.tokens().collect();
        Self::new(
            grammar,
            Arc::clone(automaton),
            vec![tokens; automaton.reductions.cells().len()],
            stop,
        )
    }

    /// Reduces on FOLLOW of the head.
    pub fn slr(
        grammar: &Grammar,
        sets: &Sets,
        automaton: &Arc<Automaton>,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let follows = automaton
            .reductions
            .cells()
            .iter()
            .map(|&production| sets.follow[grammar.head(production)].clone());
        Self::new(grammar, Arc::clone(automaton), follows.collect(), stop)
    }

    /// `None` if computing the lookaheads is past the limits.
    pub fn lalr(
        grammar: &Grammar,
        nullable: &IndexSlice<Nonterminal, [bool]>,
        automaton: &Arc<Automaton>,
        scope: Scope,
        stop: &Stop,
    ) -> Result<Option<Self>, Stopped> {
        let lookaheads = lalr::lookaheads(grammar, nullable, automaton, scope, stop)?;
        lookaheads
            .map(|lookaheads| Self::new(grammar, Arc::clone(automaton), lookaheads, stop))
            .transpose()
    }

    /// `None` if computing the lookaheads is past the limits.
    pub fn ielr(
        grammar: &Grammar,
        sets: &Sets,
        ielr: &Ielr,
        scope: Scope,
        stop: &Stop,
    ) -> Result<Option<Self>, Stopped> {
        let table = Self::lalr(grammar, &sets.nullable, &ielr.automaton, scope, stop)?;
        // Splitting can leave a state without a way in.
        Ok(table.map(|table| table.without_unreachable(grammar)))
    }

    /// `None` if the canonical automaton is past the limits.
    pub fn lr1(
        grammar: &Grammar,
        sets: &Sets,
        lr0: &Automaton,
        stop: &Stop,
    ) -> Result<Option<Self>, Stopped> {
        let Some(canonical) = canonical::build(grammar, Carried::Lookaheads(sets), lr0, stop)?
        else {
            return Ok(None);
        };
        let table = Self::new(grammar, Arc::new(canonical.automaton), canonical.reductions, stop)?;
        Ok(Some(Self { kernel_lookaheads: Some(canonical.kernels), ..table }))
    }

    fn new(
        grammar: &Grammar,
        automaton: Arc<Automaton>,
        mut lookaheads: Vec<TerminalSet>,
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let mut resolutions = Resolutions::new(automaton.states().len());
        let (mut conflicts, mut by_markers) = (Vec::new(), Settling::new(grammar, &automaton));
        for state in automaton.states().filter(|&state| automaton.is_inadequate(state)) {
            stop.check()?;
            let (shifts, reductions) = (automaton.shifts(state), automaton.reductions(state));
            let lookaheads = &mut lookaheads[automaton.reductions.range(state)];
            if let Some(by_markers) = &mut by_markers {
                resolutions
                    .set(state, by_markers.settle(state, &shifts, lookaheads, &mut conflicts));
                continue;
            }
            resolutions.set(state, resolve(grammar, &shifts, reductions, lookaheads));
            conflicts.extend(conflicts_in(
                state,
                &shifts.difference(&resolutions[state].overruled),
                reductions,
                lookaheads,
            ));
        }
        let uses_precedence = resolutions.iter().any(|resolution| !resolution.deciding.is_empty());
        let states = automaton.states().collect();
        let cuts_off = resolutions.iter().any(|resolution| !resolution.overruled.is_empty());
        let table = Self {
            automaton,
            states,
            conflicts,
            uses_precedence,
            lookaheads,
            resolutions,
            kernel_lookaheads: None,
            never_reduced: Default::default(),
        };
        Ok(if cuts_off { table.without_unreachable(grammar) } else { table })
    }

    fn without_unreachable(mut self, grammar: &Grammar) -> Self {
        if !grammar.keeps_unreachable_states {
            let reached = reachable(&self.automaton, &self.resolutions);
            self.states.retain(|&state| reached[state]);
            self.conflicts.retain(|conflict| reached[conflict.state]);
        }
        self
    }

    /// The tokens that precedence keeps a state from shifting.
    pub fn overruled(&self, state: State) -> &TerminalSet {
        &self.resolutions[state].overruled
    }

    /// The tokens on which markers let a state take several actions.
    pub fn forked(&self, state: State) -> &TerminalSet {
        &self.resolutions[state].forked
    }

    /// Whether precedence settled a conflict in the state.
    pub fn is_settling(&self, state: State) -> bool {
        !self.resolutions[state].settled.is_empty()
    }

    /// The reductions whose conflicts precedence settled, with the tokens. They repeat for each state.
    pub fn settled(&self) -> impl Iterator<Item = &(Production, TerminalSet)> {
        self.states.iter().flat_map(|&state| &self.resolutions[state].settled)
    }

    /// The terminals whose precedence settled a conflict.
    pub fn deciding_precedence(&self) -> TerminalSet {
        Unions::default().of(self.resolutions.iter().map(|resolution| &resolution.deciding))
    }

    /// The reductions that a parser can make in a state. If `by_default`, it settles what precedence
    /// has left as Yacc does: for the shift, or else for the first reduction.
    pub(super) fn taken_reductions(&self, state: State, by_default: bool) -> Vec<Production> {
        if !self.automaton.is_inadequate(state) {
            return self.automaton.reductions(state).to_vec();
        }
        let resolution = &self.resolutions[state];
        let mut spoken_for = resolution.forbidden.clone();
        if by_default {
            let shifts = self.automaton.shifts(state).difference(&resolution.overruled);
            spoken_for = spoken_for.union(&shifts);
        }
        let taken = self.reductions(state).filter(|(_, tokens)| {
            let wins = !tokens.difference(&spoken_for).is_empty();
            if by_default {
                spoken_for = spoken_for.union(tokens);
            }
            wins
        });
        taken.map(|(production, _)| production).collect()
    }

    pub fn shift_reduce_count(&self) -> usize {
        self.conflicts.iter().map(Conflict::shift_reduce_count).sum()
    }

    pub fn reduce_reduce_count(&self) -> usize {
        self.conflicts.iter().map(Conflict::reduce_reduce_count).sum()
    }

    /// The complete productions of a state, each with the tokens on which it is reduced.
    pub fn reductions(&self, state: State) -> impl Iterator<Item = (Production, &TerminalSet)> {
        self.automaton
            .reductions(state)
            .iter()
            .copied()
            .zip(&self.lookaheads[self.automaton.reductions.range(state)])
    }

    /// The tokens that a state has an action on, before precedence.
    pub fn tokens(&self, state: State) -> TerminalSet {
        self.reductions(state)
            .fold(self.automaton.shifts(state), |all, (_, tokens)| all.union(tokens))
    }

    /// The transitions that precedence leaves.
    pub fn transitions(&self, state: State) -> impl Iterator<Item = Transition> + '_ {
        self.automaton
            .transitions(state)
            .filter(move |transition| survives(transition, &self.resolutions[state]))
    }

    /// One cell. The first action is the one that Yacc would take.
    pub fn actions(&self, state: State, token: Terminal) -> impl Iterator<Item = Action> + '_ {
        let resolution = &self.resolutions[state];
        let accepts = token == Terminal::END && self.automaton.accepts(state);
        let shift = if accepts {
            Some(Action::Accept)
        } else {
            self.automaton.goto(state, token.into()).map(Action::Shift)
        };
        let reducing = self.reductions(state).filter(move |(_, tokens)| {
            tokens.contains(token) && !resolution.forbidden.contains(token)
        });
        shift
            .filter(|_| !resolution.overruled.contains(token))
            .into_iter()
            .chain(reducing.map(|(production, _)| Action::Reduce(production)))
    }

    /// The state of the LR(0) automaton with the same items.
    pub fn core(&self, state: State) -> State {
        self.automaton.core(state)
    }

    /// For canonical LR(1): the lookahead of each kernel item, then of each predicted nonterminal's items.
    pub fn item_lookaheads(
        &self,
        grammar: &Grammar,
        sets: &Sets,
        state: State,
    ) -> Option<Vec<TerminalSet>> {
        let kernel = self.kernel_lookaheads.as_ref()?.of(state).cloned().collect_vec();
        let mut flows = Flows::new(grammar, Carried::Lookaheads(sets), &self.automaton);
        Some(Stop::never(|stop| flows.of(state, stop)).lookaheads(&kernel, &mut Unions::default()))
    }
}

fn conflicts_in(
    state: State,
    shifts: &TerminalSet,
    reductions: &[Production],
    lookaheads: &[TerminalSet],
) -> Vec<Conflict> {
    if matches!(lookaheads, [only] if !only.intersects(shifts)) {
        return Vec::new();
    }
    let contested = TerminalSet::in_several(lookaheads.iter().chain([shifts]));
    let mut cells: BTreeMap<(Vec<Production>, bool), Vec<Terminal>> = BTreeMap::new();
    for token in contested.iter() {
        let reducing = lookaheads
            .iter()
            .positions(|lookahead| lookahead.contains(token))
            .map(|index| reductions[index]);
        cells.entry((reducing.collect(), shifts.contains(token))).or_default().push(token);
    }
    let conflict = |((reductions, shifts), tokens)| Conflict {
        state,
        tokens: TerminalSet::from_iter::<Vec<_>>(tokens),
        shifts,
        reductions,
    };
    cells.into_iter().map(conflict).collect()
}

fn survives(transition: &Transition, resolution: &Resolution) -> bool {
    transition.symbol.terminal().is_none_or(|token| !resolution.overruled.contains(token))
}

/// The states that are still reached without the shifts that precedence overruled.
fn reachable(automaton: &Automaton, resolutions: &Resolutions) -> IndexVec<State, bool> {
    let mut reached = index_vec![false; automaton.states().len()];
    // A shared transition is followed once, by the first state that really has it.
    let mut unfollowed: IndexVec<ClosureId, Option<Vec<Transition>>> =
        index_vec![None; automaton.closures.len()];
    let mut unreached: TerminalSet = automaton.usual.indices().collect();
    let mut found = automaton.starts().collect_vec();
    found.iter().for_each(|&start| reached[start] = true);
    while let Some(state) = found.pop() {
        let (own, resolution) = (&automaton.own_transitions[state], &resolutions[state]);
        let mut follow = |transition: &Transition, is_hidden: &dyn Fn() -> bool| {
            if !reached[transition.target] && !is_hidden() && survives(transition, resolution) {
                reached[transition.target] = true;
                found.push(transition.target);
            }
            reached[transition.target]
        };
        for transition in own {
            follow(transition, &|| false);
        }
        let is_left = |transition: &Transition| {
            !follow(transition, &|| find(own, transition.symbol).is_some())
        };
        match &mut unfollowed[automaton.closure_of[state]] {
            Some(shared) => shared.retain(is_left),
            unknown => {
                let closure = automaton.closure(state);
                let usual = closure.usual.intersection(&unreached);
                let left = automaton.shared(closure, usual.iter()).filter(is_left).collect();
                *unknown = Some(left);
                unreached = unreached
                    .difference(&usual.iter().filter(|&it| reached[automaton.usual[it]]).collect());
            }
        }
    }
    reached
}
