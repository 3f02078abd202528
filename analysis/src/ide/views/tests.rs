use itertools::Itertools;
use text_size::TextSize;

use super::*;
use crate::parser_class::ParserClass;
use crate::stop::Stop;
use crate::testing::{random_bnf, random_ebnf};
use crate::{Analysis, Settings, Verdict};

fn analyse(text: &str) -> Analysis {
    Analysis::new(text, &Settings::default())
}

fn summary(text: &str, classes: &[ParserClass]) -> String {
    analyse(text).verdicts_view(classes, &Stop::new()).unwrap().summary
}

/// Runs `check` on every table of many random grammars.
fn for_random_tables(check: impl Fn(&Analysis, &ParseTable)) {
    let mut random = fastrand::Rng::with_seed(7);
    // So many keywords make the automaton too large to be shown whole.
    let keywords = (0..60).map(|n| format!("word{n}")).join(" | ");
    let large = format!("expr -> expr + expr | name | ε\nname -> {keywords}");
    let generators = [random_bnf, random_ebnf].into_iter().cycle().take(200);
    for text in generators.map(|generate| generate(&mut random)).chain([large]) {
        let analysis = analyse(&text);
        for &class in ParserClass::ALL {
            check(&analysis, &analysis.table(class, &Stop::new()).unwrap());
        }
    }
}

#[test]
fn the_summary_leads_with_what_holds() {
    let both = [ParserClass::Ll1, ParserClass::Lalr];
    assert_eq!(summary("S -> a", &both), "LL(1) and LALR(1)");
    assert_eq!(summary("S -> S a | b", &both), "LALR(1), not LL(1)");
    assert_eq!(summary("S -> S S | b", &both), "not LL(1), not LALR(1)");
    assert_eq!(summary("%left a\nS -> S a S | b", &both[1..]), "LALR(1) by precedence");
    assert_eq!(summary("%%\ns: 'a' t ;\nt: ) ;", &both[1..]), "LALR(1) (syntax errors aside)");
    assert_eq!(summary("S -> a\nU -> b", &both[1..]), "LALR(1) (1 useless rule left out)");
}

#[test]
fn a_file_without_rules_says_so() {
    let reason = analyse("// nothing").railroad(0.into()).unwrap_err();
    assert_eq!(reason.to_string(), "the file has no rules");
}

#[test]
fn conflicting_cells_are_those_of_the_outline_and_the_verdict() {
    for_random_tables(|analysis, table| {
        let rows = table.rows(Window::ALL, Window::ALL).collect_vec();
        let first_conflicts = rows.iter().filter_map(|row| {
            let cell = row.cells.iter().find(|cell| cell.is_conflict())?;
            Some(CellAddress { row: row.index, column: cell.column })
        });
        assert_eq!(table.outline().conflicts, first_conflicts.collect_vec(), "{}", analysis.text());
        if let Some(Verdict::Lr(lr)) = analysis.verdict(table.class(), &Stop::new()).unwrap() {
            let surplus = rows.iter().flat_map(|row| &row.cells).map(|cell| cell.entries.len() - 1);
            assert_eq!(
                (rows.len(), surplus.sum()),
                (lr.states, lr.shift_reduce + lr.reduce_reduce)
            );
        }
    });
}

#[test]
fn a_window_is_a_part_of_the_whole_table() {
    for_random_tables(|_, table| {
        let mut expected = table.rows(Window::ALL, Window::ALL).skip(1).take(3).collect_vec();
        for row in &mut expected {
            row.cells.retain(|cell| (2..4).contains(&cell.column));
        }
        let part = table.rows(Window { start: 1, count: 3 }, Window { start: 2, count: 2 });
        assert_eq!(part.collect_vec(), expected);
    });
}

#[test]
fn a_part_of_an_automaton_accounts_for_what_it_leaves_out() {
    for_random_tables(|_, table| {
        let (Some(whole), Some(part)) = (table.automaton(), table.automaton_around(None)) else {
            return assert_eq!(table.class(), ParserClass::Ll1);
        };
        assert_eq!(part.center, whole.conflicts.first().copied().unwrap_or(0));
        assert!(part.transitions.iter().all(|transition| whole.transitions.contains(transition)));
        let leaving = |view: &AutomatonView, id| {
            view.transitions.iter().filter(|edge| edge.from == id).count()
        };
        for state in &part.states {
            let full = whole.states.iter().find(|full| full.id == state.id).unwrap();
            assert_eq!(state.items.len() + state.more_items, full.items.len());
            assert_eq!(
                leaving(&part, state.id) + state.more_transitions,
                leaving(&whole, state.id)
            );
            assert_eq!(state.items.iter().any(|item| item.conflict), state.conflict);
        }
    });
}

#[test]
fn canonical_items_have_their_lookaheads() {
    let analysis = analyse("S -> C C\nC -> c C | d");
    let automaton = analysis.table(ParserClass::Lr1, &Stop::new()).unwrap().automaton().unwrap();
    let items = automaton.states[0].items.iter().map(|item| {
        let lookaheads = item.lookaheads.iter().flat_map(|list| &list.names).join(" ");
        format!("{} [{lookaheads}]", item.text)
    });
    let expected = ["S' → • S $ []", "S → • C C [$]", "C → • c C [c d]", "C → • d [c d]"];
    assert_eq!(items.collect_vec(), expected);
}

#[test]
fn a_name_is_found_whole_before_it_is_found_in_part() {
    let analysis = analyse("items -> item items | end\nitem -> '+' | id");
    let table = analysis.table(ParserClass::Ll1, &Stop::new()).unwrap();
    let find =
        |text| table.find(text, CellAddress { row: 1, column: 3 }).map(|at| (at.row, at.column));
    assert_eq!(
        ["item", "ITE", "+", "z"].map(find),
        [Some((1, 1)), Some((0, 0)), Some((1, 1)), None]
    );
}

#[test]
fn sets_are_filtered_paged_and_cut() {
    let analysis = analyse("S -> Ab Ac\nAb -> x | y | z | ε\nAc -> w");
    let view = analysis.sets_view("a", Window { start: 0, count: 1 }, 2).unwrap();
    let [rule] = &view.rules[..] else { panic!("{view:?}") };
    assert_eq!((view.count, &*rule.name, rule.nullable), (2, "Ab", true));
    assert_eq!((rule.first.names.join(" "), rule.first.more), ("x y".to_owned(), 1));
}

#[test]
fn a_railroad_shows_the_rule_at_the_cursor_as_text() {
    let text = "S -> T\nT -> '<script>' S";
    let railroad = analyse(text).railroad(TextSize::of(text)).unwrap();
    assert_eq!(railroad.name, "T");
    assert!(railroad.svg.contains("&lt;script&gt;") && !railroad.svg.contains("<script"));
    assert_eq!(railroad.links.iter().map(|link| &text[link.range.0]).collect_vec(), ["S"]);
}

#[test]
fn views_of_huge_rules_stay_small() {
    let long = format!("start -> {}", "word ".repeat(20_000));
    let wide = format!("start -> {}", (0..5_000).map(|n| format!("word{n}")).join(" | "));
    let deep = format!("start ::= {}'x'{}", "('a' | 'b' ".repeat(90), ")?".repeat(90));
    for text in [long, wide, deep] {
        let analysis = analyse(&text);
        assert!(analysis.railroad(0.into()).unwrap().svg.len() < 300_000);
        let table = analysis.table(ParserClass::Lalr, &Stop::new()).unwrap();
        let states = table.automaton_around(Some(100)).unwrap().states;
        let items = states.iter().flat_map(|state| &state.items);
        assert!(items.map(|item| item.text.len()).sum::<usize>() < 5_000);
    }
}
