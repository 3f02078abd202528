//! Grouping, as data.

use fastrand::Rng;
use itertools::Itertools;

use crate::explain::{Cause, Cells, Explainer, Kind, Stronger};
use crate::lr::Scope;
use crate::parser_class::ParserClass::{self, Lalr, Ll1, Lr1};
use crate::stop::Stop;
use crate::testing::{self, random_bnf, random_ebnf};

/// Each cause as its kind, its count, and the production at fault.
fn causes(text: &str, class: ParserClass) -> Vec<String> {
    let explainer = Explainer::new(testing::rules(text));
    let facts = &explainer.facts;
    let causes = match class {
        Ll1 => explainer.ll_causes(&Stop::new()).unwrap(),
        _ => explainer.lr_causes(class, &Stop::new()).unwrap().unwrap(),
    };
    let line = |it: &Cause| {
        format!(
            "{:?} {}: {}",
            it.kind,
            it.count(),
            it.grammar(facts).spell(it.culprit().production)
        )
    };
    causes.iter().map(|cause| line(cause)).sorted().collect()
}

#[test]
fn overlaps_are_grouped_by_the_alternatives_that_they_share() {
    assert_eq!(
        causes("S -> a b | a c | d e | d f", Ll1),
        ["FirstFirst 1: S → a b", "FirstFirst 1: S → d e"]
    );
    assert_eq!(causes("S -> A | a x | b y\nA -> a | b", Ll1), ["FirstFirst 2: S → A"]);
}

#[test]
fn left_recursion_takes_only_its_own_overlaps() {
    assert_eq!(causes("L -> L x | ε", Ll1), ["LeftRecursion 1: L → L x"]);
    assert_eq!(
        causes("E -> E + i | i x | i y", Ll1),
        ["FirstFirst 1: E → i x", "LeftRecursion 1: E → E + i"]
    );
}

#[test]
fn a_new_operator_is_blamed_for_its_conflicts_with_the_old_ones() {
    let text = "%left +\n%left *\nE -> E + E | E * E | E ^ E | i";
    assert_eq!(causes(text, Lalr), ["Operators 5: E → E ^ E"]);
    assert_eq!(causes("%left +\nE -> E + E | E ! | i", Lalr), ["Operators 1: E → E !"]);
}

#[test]
fn two_lists_of_the_same_tokens_are_one_cause() {
    assert_eq!(
        causes("S -> A | B\nA -> a | b | c\nB -> a | b | c", Lalr),
        ["ReduceReduce 3: A → a"]
    );
}

#[test]
fn every_lr_conflict_is_counted_once_and_artefacts_are_those_that_a_stronger_table_lacks() {
    let (mut rng, stop) = (Rng::with_seed(5), Stop::new());
    let mut solved_by_lr1 = 0;
    let merging = "S -> a A d | b B d | a B e | b A e\n";
    for round in 0..1_500 {
        let text = match round % 3 {
            0 => random_bnf(&mut rng),
            1 => random_ebnf(&mut rng),
            _ => {
                format!("{merging}A -> c\nB -> c\n{}", random_bnf(&mut rng).lines().last().unwrap())
            }
        };
        let explainer = Explainer::new(testing::rules(&text));
        let facts = &explainer.facts;
        let table = |class| facts.table(class, Scope::Conflicts, &stop).unwrap().unwrap();
        for &class in &ParserClass::ALL[1..] {
            let causes = explainer.lr_causes(class, &stop).unwrap().unwrap();
            let count = |is_rr| {
                causes
                    .iter()
                    .filter(|it| (it.kind == Kind::ReduceReduce) == is_rr)
                    .map(|it| it.count())
                    .sum()
            };
            let counts = (table(class).shift_reduce_count(), table(class).reduce_reduce_count());
            assert_eq!((count(false), count(true)), counts, "{text}");
            for cause in causes {
                let is_in = |class| {
                    table(class).conflicts.iter().cartesian_product(&cause.cells).any(|(other, cells)| {
                        matches!(cells, Cells::Lr(own, core) if *core == table(class).core(other.state)
                            && own.tokens.intersects(&other.tokens)
                            && own.reductions.iter().any(|it| other.reductions.contains(it)))
                    })
                };
                match cause.stronger {
                    Stronger::Solves(stronger) => {
                        assert!(stronger > class && !is_in(stronger), "{class}\n{text}")
                    }
                    Stronger::Fails => assert!(is_in(Lr1), "{class}\n{text}"),
                    Stronger::Unknown => {}
                }
                solved_by_lr1 += usize::from(cause.solved_by() == Some(Lr1));
            }
        }
    }
    assert!(solved_by_lr1 > 100);
}
