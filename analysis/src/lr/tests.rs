use itertools::Itertools;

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
