//! The record of a table-driven parser's run, and the stack that both kinds of parser use.

use std::hash::Hash;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashSet;

use super::{Rejection, STEPS};
use crate::grammar::{Nonterminal, Production, Symbol, Terminal, Tree};
use crate::lr::State;

define_index_type! {
    /// A stack, known by its top. Stacks share their lower parts, so keeping one costs nothing.
    pub struct Stack = u32;
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub symbol: Symbol,
    /// Only an LR parser has states.
    pub state: Option<State>,
    pub below: Option<Stack>,
    pub height: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Predict(Production),
    Match(Terminal),
    Shift(State),
    Reduce(Production),
    Accept,
    /// Panic mode drops the next token.
    Skip,
    /// Panic mode drops the top of the stack.
    Pop(Symbol),
    /// Panic mode reads what is left over as a new sentence.
    Restart,
    Reject,
}

/// An action, and where the parser was when it took it.
pub struct Move {
    pub stack: Stack,
    pub position: usize,
    pub action: Action,
    /// The table's cell held another action too.
    pub is_contested: bool,
}

pub enum Ending {
    Accepted(Tree),
    Rejected,
    /// The parser would expand or reduce this for ever, and read no token.
    Loops(Nonterminal),
    OutOfSteps,
}

pub struct Run {
    pub(super) entries: IndexVec<Stack, Entry>,
    pub moves: Vec<Move>,
    pub rejections: Vec<Rejection>,
    pub ending: Ending,
}

impl Run {
    /// A run that has not ended, and a stack of only `$`.
    pub(super) fn start(state: Option<State>) -> (Self, Stack) {
        let mut entries = IndexVec::new();
        let bottom =
            entries.push(Entry { symbol: Terminal::END.into(), state, below: None, height: 1 });
        (
            Self { entries, moves: Vec::new(), rejections: Vec::new(), ending: Ending::OutOfSteps },
            bottom,
        )
    }

    pub(super) fn ended(self, ending: Ending) -> Self {
        Self { ending, ..self }
    }

    pub(super) fn has_steps_left(&self) -> bool {
        self.entries.len() + self.moves.len() < STEPS
    }

    pub(super) fn push(&mut self, below: Stack, symbol: Symbol, state: Option<State>) -> Stack {
        let height = self.entries[below].height + 1;
        self.entries.push(Entry { symbol, state, below: Some(below), height })
    }

    /// The bottom of a stack is never popped.
    pub(super) fn pop(&self, stack: Stack, count: usize) -> Stack {
        (0..count).fold(stack, |stack, _| self.entries[stack].below.unwrap_or(stack))
    }

    /// From the top down.
    pub fn stack(&self, top: Stack) -> impl Iterator<Item = &Entry> {
        std::iter::successors(Some(&self.entries[top]), |entry| Some(&self.entries[entry.below?]))
    }
}

/// Notices a parser that is going round in circles while the next token stays the same.
///
/// What a parser does depends only on the top of its stack. So if it meets the same top again, and
/// has not touched what was under the first, it will go on meeting it.
pub(super) struct LoopGuard<Top> {
    /// Each with the height of the stack under it, in rising order.
    open: Vec<(Top, usize)>,
    members: FxHashSet<Top>,
}

impl<Top: Copy + Eq + Hash> LoopGuard<Top> {
    pub fn new() -> Self {
        Self { open: Vec::new(), members: FxHashSet::default() }
    }

    pub fn repeats(&mut self, top: Top, height: usize) -> bool {
        while let Some((closed, _)) = self.open.pop_if(|(_, under)| *under > height) {
            self.members.remove(&closed);
        }
        self.open.push((top, height));
        !self.members.insert(top)
    }
}
