//! The LL(1) parser, with panic-mode recovery on FOLLOW sets.

use rustc_hash::FxHashMap;

use super::run::{Action, Ending, LoopGuard, Move, Run, Stack};
use super::{Rejection, token_at};
use crate::grammar::{Grammar, Nonterminal, Step, Symbol, Tree};
use crate::sets::{Sets, TerminalSet};
use crate::stop::{Stop, Stopped};

/// Recovery ends with this many errors.
pub const ERRORS: usize = 100;

pub fn predictive(
    grammar: &Grammar,
    sets: &Sets,
    input: &[TerminalSet],
    stop: &Stop,
) -> Result<Run, Stopped> {
    let (mut run, bottom) = Run::start(None);
    let mut stack = run.push(bottom, grammar.start.into(), None);
    let (mut position, mut steps, mut guard) = (0, Vec::new(), LoopGuard::new());
    let mut cells = FxHashMap::default();
    // The stack after the last match. It is `None` from an error to the next match, during which
    // nothing more is reported.
    let mut matched = Some(stack);
    while run.has_steps_left() {
        stop.check()?;
        let (token, top) = (token_at(input, position), run.entries[stack]);
        let at_end = position == input.len();
        let (action, is_contested) = match top.symbol {
            _ if stack == bottom && at_end && run.rejections.is_empty() => (Action::Accept, false),
            _ if stack == bottom && at_end => (Action::Reject, false),
            _ if stack == bottom => (leftover(sets, grammar.start, &token), false),
            Symbol::Terminal(it) if sets.first_of_symbol(top.symbol).intersects(&token) => {
                (Action::Match(it), false)
            }
            Symbol::Terminal(_) if token.is_empty() => (Action::Skip, false),
            Symbol::Terminal(_) => (Action::Pop(top.symbol), false),
            Symbol::Nonterminal(it) => {
                let cell = cells.entry((it, token.clone()));
                cell.or_insert_with(|| prediction(grammar, sets, it, &token)).unwrap_or_else(|| {
                    // Popping the last nonterminal would leave nothing to read the rest with.
                    let follows = sets.follow[it].intersects(&token) && top.below != Some(bottom);
                    (if at_end || follows { Action::Pop(top.symbol) } else { Action::Skip }, false)
                })
            }
        };
        run.moves.push(Move { stack, position, action, is_contested });
        if matches!(action, Action::Skip | Action::Pop(_) | Action::Restart)
            && let Some(matched) = matched.take()
        {
            let expected = expected(&run, sets, matched).difference(&token);
            run.rejections.push(Rejection { position, expected });
            if run.rejections.len() == ERRORS {
                return Ok(run.ended(Ending::Rejected));
            }
        }
        match action {
            Action::Predict(production) => {
                if guard.repeats(top.symbol, top.height) {
                    return Ok(run.ended(Ending::Loops(grammar.head(production))));
                }
                steps.push(Step::Expand(production));
                let body = grammar.body(production).iter().rev();
                stack =
                    body.fold(run.pop(stack, 1), |stack, &symbol| run.push(stack, symbol, None));
            }
            Action::Match(_) => {
                steps.push(Step::Leaf(top.symbol));
                stack = run.pop(stack, 1);
                matched = Some(stack);
            }
            Action::Pop(_) => stack = run.pop(stack, 1),
            Action::Restart => {
                (stack, guard) = (run.push(stack, grammar.start.into(), None), LoopGuard::new());
            }
            Action::Skip => {}
            Action::Accept => return Ok(run.ended(Ending::Accepted(Tree(steps)))),
            _ => return Ok(run.ended(Ending::Rejected)),
        }
        if matches!(action, Action::Match(_) | Action::Skip) && !at_end {
            (position, guard) = (position + 1, LoopGuard::new());
        }
    }
    Ok(run)
}

/// The table's cell, and whether it holds a conflict. There a production that takes the token wins
/// over one that leaves it, which binds an `else` to the nearest `if`.
fn prediction(
    grammar: &Grammar,
    sets: &Sets,
    head: Nonterminal,
    token: &TerminalSet,
) -> Option<(Action, bool)> {
    let productions = grammar.productions_of(head).iter().copied();
    let cell: Vec<_> =
        productions.filter(|&it| sets.predict(grammar, it).intersects(token)).collect();
    let taking = cell.iter().find(|&&it| sets.first_of(grammar.body(it)).intersects(token));
    Some((Action::Predict(*taking.or(cell.first())?), cell.len() > 1))
}

fn leftover(sets: &Sets, start: Nonterminal, token: &TerminalSet) -> Action {
    if sets.first[start].intersects(token) { Action::Restart } else { Action::Skip }
}

/// FIRST of a stack. That is exact, where a row of the table has all of FOLLOW.
fn expected(run: &Run, sets: &Sets, stack: Stack) -> TerminalSet {
    let mut expected = TerminalSet::default();
    for entry in run.stack(stack) {
        expected = expected.union(sets.first_of_symbol(entry.symbol));
        if !sets.is_nullable(entry.symbol) {
            break;
        }
    }
    expected
}
