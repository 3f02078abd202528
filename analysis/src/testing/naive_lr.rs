//! LR tables as the textbook builds them: explicit item sets, and LALR(1) by merging LR(1) states.

use std::collections::{BTreeMap, BTreeSet};

use super::naive::Naive;
use crate::grammar::{Grammar, Production, Symbol, Terminal};
use crate::parser_class::ParserClass;

/// The items of a state, as production and dot, with their lookaheads.
type State = BTreeMap<(Production, usize), BTreeSet<Terminal>>;

/// All that a state shows of itself: its kernel, what it shifts, and what it reduces on which tokens.
pub type Row =
    (Vec<(Production, usize)>, BTreeSet<Terminal>, Vec<(Production, BTreeSet<Terminal>)>);

/// The rows of the table before precedence, sorted.
pub fn rows(grammar: &Grammar, class: ParserClass) -> Vec<Row> {
    let naive = Naive::new(grammar);
    let mut states = canonical(grammar, &naive);
    if class != ParserClass::Lr1 {
        let mut by_core: BTreeMap<Vec<(Production, usize)>, State> = BTreeMap::new();
        for state in states {
            let merged = by_core.entry(state.keys().copied().collect()).or_default();
            state
                .into_iter()
                .for_each(|(item, tokens)| merged.entry(item).or_default().extend(tokens));
        }
        states = by_core.into_values().collect();
    }
    let lookahead = |production: Production, tokens: &BTreeSet<Terminal>| match class {
        ParserClass::Lr0 => grammar
            .productions()
            .flat_map(|any| grammar.body(any))
            .filter_map(|symbol| symbol.terminal())
            .collect(),
        ParserClass::Slr => naive.follow(grammar.head(production)),
        _ => tokens.clone(),
    };
    let row = |state: &State| {
        let kernel = state
            .keys()
            .copied()
            .filter(|&(production, dot)| dot > 0 || grammar.is_goal(production));
        let shifts = state
            .keys()
            .filter_map(|&(production, dot)| grammar.body(production).get(dot)?.terminal());
        let complete =
            state.iter().filter(|((production, dot), _)| *dot == grammar.body(*production).len());
        (
            kernel.collect(),
            shifts.collect(),
            complete
                .map(|(&(production, _), tokens)| (production, lookahead(production, tokens)))
                .collect(),
        )
    };
    itertools::sorted(states.iter().map(row)).collect()
}

fn canonical(grammar: &Grammar, naive: &Naive) -> BTreeSet<State> {
    let mut states = BTreeSet::new();
    let start = |&goal| State::from([((goal, 0), BTreeSet::new())]);
    let mut pending: Vec<State> = grammar.goals().iter().map(start).collect();
    while let Some(kernel) = pending.pop() {
        let state = closure(grammar, naive, kernel);
        if states.insert(state.clone()) {
            let symbols = grammar.symbols.all().filter(|&symbol| symbol != Terminal::END.into());
            pending.extend(
                symbols
                    .map(|symbol| goto(grammar, &state, symbol))
                    .filter(|kernel| !kernel.is_empty()),
            );
        }
    }
    states
}

fn closure(grammar: &Grammar, naive: &Naive, mut state: State) -> State {
    loop {
        let before = state.clone();
        for (&(production, dot), tokens) in &before {
            let [Symbol::Nonterminal(next), rest @ ..] = &grammar.body(production)[dot..] else {
                continue;
            };
            let mut lookahead = naive.first(rest);
            lookahead.extend(tokens.iter().filter(|_| naive.vanishes(rest)));
            for &predicted in grammar.productions_of(*next) {
                state.entry((predicted, 0)).or_default().extend(&lookahead);
            }
        }
        if state == before {
            return state;
        }
    }
}

fn goto(grammar: &Grammar, state: &State, symbol: Symbol) -> State {
    let moving = state
        .iter()
        .filter(|((production, dot), _)| grammar.body(*production).get(*dot) == Some(&symbol));
    moving.map(|(&(production, dot), tokens)| ((production, dot + 1), tokens.clone())).collect()
}
