//! The relations that come from the first symbol of a production, or from its being empty.
//!
//! Most first steps are shared transitions, which lead the same way from all states that have them. So
//! they are taken once for each group of states that have the same ones. There, one made-up transition
//! on a head stands for those of the whole group: all that is asked of them is their union.

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use super::walks::Begun;
use super::{Goto, Lalr, Reduction, Relations};
use crate::grammar::{Nonterminal, Symbol};
use crate::lr::automaton::find;
use crate::lr::{Automaton, State, Transition};
use crate::rows::Rows;
use crate::sets::TerminalSet;

define_index_type! {
    pub struct Group = u32;
}

/// The states that predict anything, grouped by their closure and by the transitions of it that they hide.
pub fn groups(automaton: &Automaton) -> Rows<Group, State> {
    let hidden = automaton.states().map(|state| {
        let shifts = &automaton.closure(state).shifts;
        let own = automaton.own_transitions[state].iter().map(|it| it.symbol);
        own.filter(|symbol| symbol.terminal().is_none_or(|token| shifts.contains(token)))
    });
    let hidden: Rows<State, Symbol> = hidden.collect();
    let (mut numbers, mut members) = (FxHashMap::default(), Vec::new());
    for state in automaton.states().filter(|&state| !automaton.predicted(state).is_empty()) {
        let next = Group::new(numbers.len());
        let key = (automaton.closure_of[state], &hidden[state]);
        members.push((*numbers.entry(key).or_insert(next), state));
    }
    Rows::group(numbers.len(), &members)
}

pub struct FirstSteps<'a> {
    lalr: &'a Lalr<'a>,
    begun: &'a Rows<State, Begun>,
    pub relations: Relations,
    /// The usual terminals after which something is begun, which spares most of a list of keywords.
    usual: TerminalSet,
    /// The transitions from the state or group at hand, as far as they were asked for, and their symbols.
    goto_on: IndexVec<Nonterminal, Option<Goto>>,
    asked: Vec<Nonterminal>,
}

impl<'a> FirstSteps<'a> {
    pub fn new(lalr: &'a Lalr, begun: &'a Rows<State, Begun>, relations: Relations) -> Self {
        let usual = lalr.automaton.usual.iter_enumerated();
        let usual = usual.filter(|&(_, &state)| !begun[state].is_empty());
        let usual = usual.map(|(token, _)| token).collect();
        let goto_on = lalr.grammar.for_each_nonterminal(None);
        Self { lalr, begun, relations, usual, goto_on, asked: Vec::new() }
    }

    /// Takes the state's own transitions, and its empty productions.
    pub fn take_own(&mut self, state: State) {
        let Lalr { grammar, automaton, own_gotos, wanted, .. } = self.lalr;
        for (goto, transition) in own_gotos.range(state).zip(&own_gotos[state]) {
            self.know(transition.symbol, Goto::new(goto));
        }
        automaton.own_transitions[state].iter().for_each(|&transition| self.take(transition));
        let reductions = automaton.reductions.range(state).zip(automaton.reductions(state));
        for (reduction, &production) in reductions.filter(|_| wanted[state]) {
            if grammar.body(production).is_empty() {
                let goto = self.goto(grammar.head(production));
                self.relations.lookback.push((Reduction::new(reduction), goto));
            }
        }
        self.finish(state, 0);
    }

    /// Takes the shared transitions of one of the [`groups`].
    pub fn take_shared(&mut self, group: &[State]) {
        let (Lalr { automaton, own_gotos, .. }, first) = (self.lalr, group[0]);
        for (index, transition) in own_gotos[first].iter().enumerate() {
            let all = self.relations.made_up();
            let each = group.iter().map(|&state| Goto::new(own_gotos.range(state).start + index));
            self.relations.includes.extend(each.map(|goto| (all, goto)));
            self.know(transition.symbol, all);
        }
        let (closure, own) = (automaton.closure(first), &automaton.own_transitions[first]);
        let usual = self.usual.clone();
        for transition in automaton.shared(closure, usual.common(&closure.usual)) {
            if !self.begun[transition.target].is_empty() && find(own, transition.symbol).is_none() {
                self.take(transition);
            }
        }
        self.finish(first, own_gotos[first].len());
    }

    fn take(&mut self, transition: Transition) {
        for &Begun { head, made_up, .. } in &self.begun[transition.target] {
            if let Some(made_up) = made_up {
                let goto = self.goto(head);
                self.relations.includes.push((made_up, goto));
            }
        }
    }

    fn know(&mut self, symbol: Symbol, goto: Goto) {
        if let Symbol::Nonterminal(head) = symbol {
            self.goto_on[head] = Some(goto);
            self.asked.push(head);
        }
    }

    fn goto(&mut self, head: Nonterminal) -> Goto {
        *self.goto_on[head].get_or_insert_with(|| {
            self.asked.push(head);
            self.relations.made_up()
        })
    }

    /// Gives each transition that was asked for, but the first `done`, its target and those that it ends.
    fn finish(&mut self, state: State, mut done: usize) {
        while let Some(&head) = self.asked.get(done) {
            done += 1;
            let Some(target) = self.lalr.automaton.goto(state, head.into()) else { continue };
            let goto = self.goto(head);
            self.relations.targets[goto] = Some(target);
            for outer in self.begun[target].iter().filter(|it| it.can_end) {
                let outer = self.goto(outer.head);
                self.relations.includes.push((goto, outer));
            }
        }
        self.asked.drain(..).for_each(|head| self.goto_on[head] = None);
    }
}
