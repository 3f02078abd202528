//! Examples on random grammars, held against an independent parser.

use fastrand::Rng;
use itertools::Itertools;

use super::oracle::trees;
use crate::explain::{Cause, Cells, Conclusion, Effort, Explainer, Explanation, Move, Request};
use crate::facts::Facts;
use crate::grammar::{Step, Terminal};
use crate::lr::State;
use crate::parser_class::ParserClass;
use crate::stop::Stop;
use crate::testing::{self, random_bnf, random_ebnf, sentences};
use crate::{Analysis, Diagnostic, Settings};

fn explained(text: &str, class: ParserClass) -> Vec<Diagnostic> {
    let settings = Settings { parsers: vec![class], ..Settings::default() };
    Analysis::new(text, &settings).explained(Effort::Normal, &Stop::new(), &|_, _| {}).unwrap()
}

/// Every sentence derives, every claim has two trees, and nearly all short ambiguities are proved.
fn check_examples(seed: u64, grammars: usize, random: fn(&mut Rng) -> String) {
    let mut rng = Rng::with_seed(seed);
    let (mut ambiguous, mut proved) = (0, [0; ParserClass::ALL.len()]);
    for _ in 0..grammars {
        let text = random(&mut rng);
        let rules = testing::rules(&text);
        let is_ambiguous =
            sentences(&rules, rules.start, 4).iter().any(|it| trees(&rules, "S", it) > 1);
        ambiguous += usize::from(is_ambiguous);
        for &class in ParserClass::ALL {
            let examples =
                explained(&text, class).into_iter().filter_map(|it| it.example).collect_vec();
            for example in &examples {
                assert!(!example.ambiguous || example.sentences.len() == 1);
                for sentence in &example.sentences {
                    let count = trees(&rules, &example.symbol, sentence);
                    assert!(count > usize::from(example.ambiguous), "{class} {example:?}\n{text}");
                }
            }
            let is_proved = examples.iter().any(|it| it.ambiguous);
            proved[class as usize] += usize::from(is_ambiguous && is_proved);
        }
    }
    println!("of {ambiguous} ambiguous grammars, proved by class: {proved:?}");
    assert!(ambiguous > grammars / 10);
    assert!(proved.iter().all(|proved| proved * 100 >= ambiguous * 95));
}

#[test]
fn examples_in_bnf_are_true() {
    check_examples(1, 120, random_bnf);
}

#[test]
fn examples_in_ebnf_are_true() {
    check_examples(2, 60, random_ebnf);
}

/// The explanations of one class, for which no two trees look alike.
fn explanations(
    explainer: &Explainer,
    class: ParserClass,
    threads: usize,
) -> Vec<(Cause, Explanation)> {
    let causes = match class {
        ParserClass::Ll1 => explainer.ll_causes(&Stop::new()).unwrap(),
        _ => explainer.lr_causes(class, &Stop::new()).unwrap().unwrap(),
    };
    let request = Request {
        causes,
        effort: Effort::Normal,
        threads,
        look_alike: |_, _, _| false,
        progress: &|_, _| {},
    };
    let found = explainer.explanations(&request, &Stop::new()).unwrap();
    causes.iter().map(|it| Cause::clone(it)).zip_eq(found.iter().cloned()).collect()
}

#[test]
fn each_choice_is_taken_at_the_conflict_with_its_token_next() {
    let mut rng = Rng::with_seed(3);
    let mut checked = 0;
    while checked < 600 {
        let text = random_bnf(&mut rng);
        let explainer = Explainer::new(testing::rules(&text));
        let facts = &explainer.facts;
        let is_tidy = facts.lr_grammar().productions().len()
            == facts.ll_grammar().productions().len()
            && crate::sets::Shortest::new(facts.ll_grammar())
                .length(facts.rules.start.into())
                .is_some();
        for &class in ParserClass::ALL.iter().filter(|_| is_tidy) {
            for (cause, found) in explanations(&explainer, class, 2) {
                check_readings(facts, &cause, &found, &format!("{class} {found:?}\n{text}"));
                checked += 1;
            }
        }
    }
}

fn check_readings(facts: &Facts, cause: &Cause, found: &Explanation, case: &str) {
    let grammar = cause.grammar(facts);
    let is_method = matches!(cause.class, ParserClass::Lr0 | ParserClass::Slr | ParserClass::Lalr);
    assert!(found.untaken.is_empty() && found.agree() || is_method, "{case}");
    assert!(found.conclusion != Conclusion::Artefact || !found.agree(), "{case}");
    for reading in &found.readings {
        let (input, form) = (reading.input.as_ref().unwrap(), &reading.form);
        let next = input.tokens.get(input.read).copied().unwrap_or(Terminal::END);
        assert_eq!(input.root, grammar.start.into(), "{case}");
        assert!(cause.tokens.contains(next), "{case}");
        assert!(form.tree.derives_from(grammar, form.root(grammar)), "{case}");
        if cause.class == ParserClass::Ll1
            || matches!(found.conclusion, Conclusion::Ambiguous { .. })
        {
            continue;
        }
        let automaton = facts.automaton(&Stop::new()).unwrap().unwrap();
        let mut stack = form.tree.frontier().take(form.read());
        let state = stack.try_fold(State::START, |state, symbol| automaton.goto(state, symbol));
        let is_here = |cells: &Cells| matches!(cells, Cells::Lr(it, core) if Some(*core) == state && it.tokens.contains(next));
        assert!(cause.cells.iter().any(is_here), "{case}");
        if reading.action == Move::Reduce {
            assert_eq!(form.tree.0[form.choice], Step::Expand(reading.production), "{case}");
            assert_eq!(form.tree.subtree_ends(grammar)[form.choice], form.point, "{case}");
        }
    }
}

#[test]
fn the_shortest_way_to_a_state_is_not_taken_if_the_token_cannot_follow() {
    let explainer = Explainer::new(testing::rules("S -> A p | q q q A x y\nA -> a | a x"));
    let facts = &explainer.facts;
    let [(_, found)] = &explanations(&explainer, ParserClass::Lalr, 2)[..] else { panic!() };
    let spell =
        |tokens: &[Terminal]| tokens.iter().map(|&it| facts.rules.symbols.name(it)).join(" ");
    let inputs = found.readings.iter().map(|it| spell(&it.input.as_ref().unwrap().tokens));
    assert_eq!(inputs.collect_vec(), ["q q q a x x y", "q q q a x y"]);
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let mut rng = Rng::with_seed(4);
    let mut shared = 0;
    for _ in 0..60 {
        let text = random_bnf(&mut rng);
        let with = |threads| {
            explanations(&Explainer::new(testing::rules(&text)), ParserClass::Slr, threads)
        };
        let alone = with(1);
        assert!(alone == with(2) && alone == with(7), "{text}");
        shared += usize::from(alone.len() > 1);
    }
    assert!(shared > 10, "only {shared} grammars had work for several threads");
}
