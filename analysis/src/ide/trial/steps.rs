//! A table's run as the textbook's three columns: stack, input and action.

use itertools::Itertools;

use super::{Trial, TrialStep, TrialToken};
use crate::grammar::Grammar;
use crate::ide::words;
use crate::interpret::{Action, Move, Run};

/// The most moves that are shown. The last ones are kept, since that is where a run goes wrong.
const MOVES: usize = 2_000;

/// How many entries of the stack, and how many tokens, a step shows.
const WINDOW: usize = 12;

pub fn describe(grammar: &Grammar, run: &Run, trial: &mut Trial) {
    let step = |it: &Move| TrialStep {
        stack: stack(grammar, run, it),
        input: input(&trial.tokens[it.position..]),
        action: action(grammar, it.action),
        conflict: it.is_contested,
    };
    trial.steps = run.moves[run.moves.len().saturating_sub(MOVES)..].iter().map(step).collect();
    if run.moves.len() > MOVES {
        let (shown, all) = (words::grouped(MOVES), words::count(run.moves.len(), "step"));
        trial.notes.push(format!("only the last {shown} of {all} are shown"));
    }
}

/// `$ E' T` for LL(1), and `0 E 1 + 6` for LR.
fn stack(grammar: &Grammar, run: &Run, at: &Move) -> String {
    let entries = run.stack(at.stack).map(|entry| {
        let symbol = grammar.symbols.spelling(entry.symbol);
        match (entry.state, entry.below) {
            (None, _) => symbol.to_owned(),
            (Some(state), None) => state.index().to_string(),
            (Some(state), Some(_)) => format!("{symbol} {}", state.index()),
        }
    });
    window(entries).into_iter().rev().join(" ")
}

fn input(rest: &[TrialToken]) -> String {
    let texts = rest.iter().map(|token| match &token.terminals[..] {
        // A long or blank text would not be readable in a column.
        [terminal, ..] if token.text.len() > 20 || token.text.contains(char::is_whitespace) => {
            terminal
        }
        _ => &token.text,
    });
    window(texts.cloned().chain(["$".to_owned()])).join(" ")
}

fn window(mut words: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown = words.by_ref().take(WINDOW).collect_vec();
    shown.extend(words.next().map(|_| "…".to_owned()));
    shown
}

fn action(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Predict(production) => format!("predict {}", grammar.spell(production)),
        Action::Match(terminal) => format!("match {}", grammar.symbols.spelling(terminal)),
        Action::Shift(state) => format!("shift {}", state.index()),
        Action::Reduce(production) => format!("reduce {}", grammar.spell(production)),
        Action::Accept => "accept".to_owned(),
        Action::Skip => "error: skip the token".to_owned(),
        Action::Pop(symbol) => format!("error: pop {}", grammar.symbols.spelling(symbol)),
        Action::Restart => "error: start again".to_owned(),
        Action::Reject => "reject".to_owned(),
    }
}
