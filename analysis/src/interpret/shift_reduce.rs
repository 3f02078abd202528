//! The LR parser, for a table of any class. In a conflict it does what Yacc does.

use super::run::{Action, Ending, LoopGuard, Move, Run, Stack};
use super::{Rejection, token_at};
use crate::grammar::{Grammar, Nonterminal, Production, Step, Terminal, Tree};
use crate::lr::{self, State, Table};
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};

pub fn shift_reduce(
    grammar: &Grammar,
    table: &Table,
    start: State,
    input: &[TerminalSet],
    stop: &Stop,
) -> Result<Run, Stopped> {
    let (run, mut stack) = Run::start(Some(start));
    let mut parser = Parser { grammar, table, run, stop };
    let (mut position, mut postorder) = (0, Vec::new());
    loop {
        let token = token_at(input, position);
        let takes = |&terminal: &Terminal| token.len() == 1 || parser.takes(stack, terminal);
        let terminal = token.iter().find(takes).or(token.iter().next());
        let reduced = parser.run.moves.len();
        let outcome = parser.read(stack, position, terminal);
        stop.check()?;
        postorder.extend(parser.run.moves[reduced..].iter().filter_map(|it| match it.action {
            Action::Reduce(production) => Some(Step::Expand(production)),
            Action::Shift(_) => terminal.map(|terminal| Step::Leaf(terminal.into())),
            _ => None,
        }));
        let ending = match outcome {
            Outcome::Shifted(shifted) => {
                (stack, position) = (shifted, input.len().min(position + 1));
                continue;
            }
            Outcome::Accepted => {
                Ending::Accepted(preorder(grammar, &postorder).with_written_leaves(grammar))
            }
            Outcome::Rejected => {
                let terminals = grammar.symbols.terminals.indices();
                let expected =
                    terminals.filter(|&terminal| parser.takes(stack, terminal)).collect();
                stop.check()?;
                parser.run.rejections.push(Rejection { position, expected });
                Ending::Rejected
            }
            Outcome::Loops(head) => Ending::Loops(head),
            Outcome::GaveUp => Ending::OutOfSteps,
        };
        return Ok(parser.run.ended(ending));
    }
}

struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    run: Run,
    stop: &'a Stop,
}

/// What came of one token.
enum Outcome {
    Shifted(Stack),
    Accepted,
    Rejected,
    Loops(Nonterminal),
    GaveUp,
}

impl Parser<'_> {
    /// Reduces until the terminal is shifted or refused.
    fn read(&mut self, mut stack: Stack, position: usize, terminal: Option<Terminal>) -> Outcome {
        let mut guard = LoopGuard::new();
        while self.run.has_steps_left() && self.stop.check().is_ok() {
            let (table, state) = (self.table, self.state(stack));
            let mut cell = terminal.into_iter().flat_map(|terminal| table.actions(state, terminal));
            let action = match cell.next() {
                Some(lr::Action::Shift(target)) => Action::Shift(target),
                Some(lr::Action::Reduce(production)) => Action::Reduce(production),
                Some(lr::Action::Accept) => Action::Accept,
                None => Action::Reject,
            };
            self.run.moves.push(Move {
                stack,
                position,
                action,
                is_contested: cell.next().is_some(),
            });
            match (action, terminal) {
                (Action::Reduce(production), _) => {
                    let (under, head) = self.uncover(stack, production);
                    if guard.repeats((self.state(under), head), self.run.entries[under].height) {
                        return Outcome::Loops(head);
                    }
                    let target = table.automaton.goto(self.state(under), head.into());
                    stack = self.run.push(under, head.into(), target);
                }
                (Action::Shift(target), Some(terminal)) => {
                    return Outcome::Shifted(self.run.push(stack, terminal.into(), Some(target)));
                }
                (Action::Accept, _) => return Outcome::Accepted,
                _ => return Outcome::Rejected,
            }
        }
        Outcome::GaveUp
    }

    /// Tries a terminal and leaves no trace. A look at the state alone would not do: all tables
    /// but the canonical one reduce on some tokens that they then refuse.
    fn takes(&mut self, stack: Stack, terminal: Terminal) -> bool {
        let (entries, moves) = (self.run.entries.len(), self.run.moves.len());
        let outcome = self.read(stack, 0, Some(terminal));
        self.run.entries.truncate(entries);
        self.run.moves.truncate(moves);
        matches!(outcome, Outcome::Shifted(_) | Outcome::Accepted)
    }

    fn uncover(&self, stack: Stack, production: Production) -> (Stack, Nonterminal) {
        (self.run.pop(stack, self.grammar.body(production).len()), self.grammar.head(production))
    }

    fn state(&self, stack: Stack) -> State {
        self.run.entries[stack].state.expect("every reduction has its goto")
    }
}

fn preorder(grammar: &Grammar, postorder: &[Step]) -> Tree {
    // Where each node's subtree starts. Its last child is just before it, and each other child is
    // just before the start of the next.
    let mut starts: Vec<usize> = Vec::with_capacity(postorder.len());
    for (node, step) in postorder.iter().enumerate() {
        starts.push(step.body(grammar).iter().fold(node, |after, _| starts[after - 1]));
    }
    let mut steps = Vec::with_capacity(postorder.len());
    let mut pending = vec![postorder.len() - 1];
    while let Some(node) = pending.pop() {
        steps.push(postorder[node]);
        let mut after = node;
        while after > starts[node] {
            pending.push(after - 1);
            after = starts[after - 1];
        }
    }
    Tree(steps)
}
