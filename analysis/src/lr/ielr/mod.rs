//! The IELR(1) automaton, after Denny and Malloy (2010).
//!
//! LALR(1) merges all LR(1) states with the same items. That does harm only where it changes which
//! action wins in a cell. So each contested cell of LALR(1) is traced back to the lookaheads that decide
//! it, and states are split only where those would choose different winners. With its LALR(1) lookaheads,
//! the result then acts as canonical LR(1) does, on every input that either accepts.

mod annotations;
mod contest;
mod split;

use std::sync::Arc;

use index_vec::IndexVec;

use super::flow::{Carried, Flow, Flows};
use super::{Automaton, Scope, State, lalr};
use crate::grammar::Grammar;
use crate::limits;
use crate::sets::Sets;
use crate::stop::{Stop, Stopped};

/// The LR(0) states keep their numbers, and those that were split off follow them.
pub struct Ielr {
    pub automaton: Arc<Automaton>,
}

impl Ielr {
    /// `None` if the automaton is past the limits.
    pub fn new(
        grammar: &Grammar,
        sets: &Sets,
        lr0: &Arc<Automaton>,
        stop: &Stop,
    ) -> Result<Option<Self>, Stopped> {
        let Some(lalr) = lalr::lookaheads(grammar, &sets.nullable, lr0, Scope::Conflicts, stop)?
        else {
            return Ok(None);
        };
        let flows = Flows::new(grammar, Carried::Lookaheads(sets), lr0);
        let known = lr0.states().map(|_| None).collect();
        let mut work = Work { grammar, sets, lr0, flows, known, size: 0, stop };
        let built = annotations::annotate(&mut work, &lalr).and_then(|annotations| {
            if annotations.is_empty() {
                return Ok(Self { automaton: Arc::clone(lr0) });
            }
            split::split(&mut work, &annotations)
        });
        stop.check()?;
        Ok(built.ok())
    }
}

/// The work was stopped, or is past the limits.
struct GaveUp;

impl From<Stopped> for GaveUp {
    fn from(_: Stopped) -> Self {
        Self
    }
}

/// What the phases share.
struct Work<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    lr0: &'a Automaton,
    flows: Flows<'a>,
    /// Only those that are asked for.
    known: IndexVec<State, Option<Box<Flow<'a>>>>,
    size: usize,
    stop: &'a Stop,
}

impl<'a> Work<'a> {
    fn flow(&mut self, core: State) -> Result<&Flow<'a>, GaveUp> {
        let flow = match self.known[core].take() {
            Some(known) => known,
            None => {
                let flow = self.flows.of(core, self.stop)?;
                self.spend(flow.seeds.len())?;
                Box::new(flow)
            }
        };
        Ok(self.known[core].insert(flow))
    }

    fn spend(&mut self, size: usize) -> Result<(), GaveUp> {
        self.stop.check()?;
        self.size += size;
        if self.size + self.flows.size > limits::LR_SIZE { Err(GaveUp) } else { Ok(()) }
    }
}
