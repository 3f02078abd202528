use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::*;
use crate::grammar::Terminal;
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};
use crate::testing::{facts, naive_lr, random_facts};

fn rows(table: &Table, tokens: &[Terminal]) -> Vec<naive_lr::Row> {
    let items = &table.automaton.items;
    let row = |&state: &State| {
        let kernel = table
            .automaton
            .kernel(state)
            .iter()
            .map(|&item| (items.production(item), items.dot(item)));
        let shifts = tokens.iter().copied().filter(|&token| {
            table.actions(state, token).any(|action| !matches!(action, Action::Reduce(_)))
        });
        let reductions = table
            .reductions(state)
            .map(|(production, lookahead)| (production, lookahead.iter().collect()));
        (kernel.collect(), shifts.collect(), reductions.collect())
    };
    table.states.iter().map(row).sorted().collect()
}

#[test]
fn tables_equal_the_textbook_construction() {
    let stop = Stop::new();
    for (text, facts) in
        random_facts(6, 800).filter(|(_, facts)| facts.lr_grammar().productions().len() < 25)
    {
        let grammar = facts.lr_grammar();
        // With no sentence at all, unproductive rules stay in, and merged LR(1) states are not LALR(1)'s definition.
        let has_sentences = crate::sets::productive(grammar, |_, _| false)[grammar.start];
        let tokens = grammar.symbols.terminals.indices().collect_vec();
        for &class in ParserClass::ALL[1..]
            .iter()
            .filter(|&&class| class != ParserClass::Ielr)
            .filter(|&&class| has_sentences || class != ParserClass::Lalr)
        {
            let expected = naive_lr::rows(grammar, class);
            assert_eq!(
                rows(facts.table(class, Scope::Everything, &stop).unwrap().unwrap(), &tokens),
                expected,
                "{class}\n{text}"
            );

            let cells = expected.iter().cartesian_product(&tokens).map(
                |((_, shifts, reductions), token)| {
                    (
                        shifts.contains(token),
                        reductions
                            .iter()
                            .filter(|(_, lookahead)| lookahead.contains(token))
                            .count(),
                    )
                },
            );
            let counts = cells.fold((0, 0), |(sr, rr), (shifts, reductions)| {
                (sr + usize::from(shifts && reductions > 0), rr + reductions.saturating_sub(1))
            });
            let table = facts.table(class, Scope::Conflicts, &stop).unwrap().unwrap();
            assert_eq!(
                (table.shift_reduce_count(), table.reduce_reduce_count()),
                counts,
                "{class}\n{text}"
            );
        }
    }
}

#[test]
fn states_are_numbered_as_in_the_dragon_book() {
    let facts = facts("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id");
    let automaton = facts.automaton(&Stop::new()).unwrap().unwrap();
    let (grammar, items) = (facts.lr_grammar(), &automaton.items);
    let last_read =
        automaton.states().skip(1).map(|state| items.next(automaton.kernel(state)[0] - 1).unwrap());
    assert_eq!(grammar.symbols.spell(&last_read.collect_vec()), "E T F ( id + * E T F )");
}

#[test]
fn precedence_decides_each_cell() {
    let facts = facts(
        "%nonassoc <\n%left +\n%right ^\n%precedence !\nE -> E < E | E + E | E ^ E | E ! E | i",
    );
    let table = facts.table(ParserClass::Lalr, Scope::Everything, &Stop::new()).unwrap().unwrap();
    let letter = |action| if matches!(action, Action::Reduce(_)) { "r" } else { "s" };
    let after_operands = table.states.iter().filter(|&&state| table.automaton.is_inadequate(state));
    let cells = after_operands.map(|&state| {
        (1..=4)
            .map(|token| table.actions(state, Terminal::new(token)).map(letter).join(""))
            .join(",")
    });
    assert_eq!(cells.collect_vec(), [",s,s,s", "r,r,s,s", "r,r,s,s", "r,r,r,sr"]);
}

#[test]
fn stopped_work_can_be_done_again() {
    let (facts, stop) = (facts("S -> a S | b"), Stop::new());
    stop.raise();
    assert_eq!(facts.table(ParserClass::Lalr, Scope::Conflicts, &stop).err(), Some(Stopped));
    assert_eq!(
        facts
            .table(ParserClass::Lalr, Scope::Conflicts, &Stop::new())
            .unwrap()
            .unwrap()
            .states
            .len(),
        5
    );
}

/// Rules that look alike in different contexts, with precedence, overlapping sets and a second start symbol.
fn with_contexts(rng: &mut Rng) -> String {
    let mut tokens = ["'a'", "'b'", "'c'", "'d'"];
    rng.shuffle(&mut tokens);
    let mut text =
        format!("%notation ebnf\n%start S\n{}", if rng.bool() { "%start T\n" } else { "" });
    for token in &tokens[..rng.usize(..=tokens.len())] {
        text += &format!("{} {token}\n", ["%left", "%right", "%nonassoc"][rng.usize(..3)]);
    }
    let mut word = |rules: bool| {
        let words = ["'a'", "'a'", "'b'", "'c'", "'d'", "[a-c]", "T", "U"];
        words[rng.usize(..words.len() - if rules { 0 } else { 2 })]
    };
    for rule in ["T", "U", "T", "U"] {
        text += &format!("S -> {} {rule} {}\n", word(false), word(false));
    }
    for rule in ["T", "U"] {
        text += &format!("{rule} -> 'a' | {} {}\n", word(true), word(true));
    }
    text
}

/// The definition: wherever canonical LR(1) has an action, IELR(1) takes the same one after the same input.
#[test]
fn ielr_acts_as_canonical_lr1() {
    let (stop, mut rng, mut split) = (Stop::new(), Rng::with_seed(12), 0);
    let contexts =
        (0..1_500).map(|_| with_contexts(&mut rng)).map(|text| (text.clone(), facts(&text)));
    for (text, facts) in contexts.chain(random_facts(12, 400)) {
        let [lalr, ielr, lr1] = [ParserClass::Lalr, ParserClass::Ielr, ParserClass::Lr1]
            .map(|class| facts.table(class, Scope::Everything, &stop).unwrap().unwrap());
        let chosen = |table: &Table, state, token| match table.actions(state, token).next() {
            Some(Action::Shift(target)) => Some(Action::Shift(table.core(target))),
            other => other,
        };
        let mut pending = lr1.automaton.starts().zip(ielr.automaton.starts()).collect_vec();
        let mut seen = FxHashSet::default();
        while let Some((exact, merged)) = pending.pop() {
            if !seen.insert((exact, merged)) {
                continue;
            }
            for token in facts.lr_grammar().symbols.terminals.indices() {
                let expected = chosen(lr1, exact, token);
                if expected.is_some() || lr1.overruled(exact).contains(token) {
                    assert_eq!(chosen(ielr, merged, token), expected, "{text}");
                }
            }
            let next =
                |it: Transition| (it.target, ielr.automaton.goto(merged, it.symbol).unwrap());
            pending.extend(lr1.transitions(exact).map(next));
        }
        assert_eq!(ielr.conflicts.is_empty(), lr1.conflicts.is_empty(), "{text}");
        let is_split = ielr.automaton.states().len() > lalr.automaton.states().len();
        assert!(!is_split || lalr.uses_precedence || !lalr.conflicts.is_empty(), "{text}");
        split += usize::from(is_split);
    }
    assert!(split > 300, "only {split} grammars had split states");
}
