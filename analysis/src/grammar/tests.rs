use itertools::Itertools;

use super::*;
use crate::testing::{random_ebnf, rules, sentences};

fn as_rule_set(grammar: &Grammar) -> RuleSet {
    let element = |&symbol| Element { kind: ElementKind::Symbol(symbol), origin: Origin(None) };
    let alternative = |&production| Alternative {
        elements: grammar.body(production).iter().map(element).collect(),
        ..Alternative::default()
    };
    let rules = grammar
        .nonterminals()
        .map(|head| grammar.productions_of(head).iter().map(alternative).collect())
        .collect();
    RuleSet {
        in_exceptions: Vec::new(),
        compiled: None,
        symbols: grammar.symbols.clone(),
        rules,
        start: grammar.start,
        other_starts: Vec::new(),
        keeps_unreachable_states: false,
        default_precedence: true,
    }
}

fn spelled(grammar: &Grammar) -> Vec<String> {
    grammar.productions().skip(1).map(|production| grammar.spell(production)).collect()
}

#[test]
fn both_expansions_keep_the_language() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..500 {
        let text = random_ebnf(&mut rng);
        let rules = rules(&text);
        let expected = sentences(&rules, rules.start, 4);
        for grammar in [rules.expand_top_down(), rules.expand_bottom_up()] {
            assert_eq!(sentences(&as_rule_set(&grammar), grammar.start, 4), expected, "{text}");
            assert!(
                grammar.symbols.all().map(|symbol| grammar.symbols.name(symbol)).all_unique(),
                "{text}"
            );
        }
    }
}

#[test]
fn equal_repetitions_share_a_list() {
    let grammar = rules("%notation ebnf\nS -> x* a | x+ b?").expand_bottom_up();
    assert_eq!(
        spelled(&grammar),
        ["S → x+ a", "S → a", "S → x+ b", "S → x+", "x+ → x", "x+ → x+ x"]
    );
}

#[test]
fn past_the_cap_options_become_helpers() {
    let options = (0..12).map(|index| format!("t{index}?")).join(" ");
    let grammar = rules(&format!("%notation ebnf\nS -> {options}")).expand_bottom_up();
    assert_eq!(grammar.productions_of(grammar.start).len(), crate::limits::MULTIPLIED_OUT);
    assert_eq!(grammar.productions().len(), 1 + crate::limits::MULTIPLIED_OUT + 4 * 2);
}

#[test]
fn layout_and_comments_do_not_change_the_rule_set() {
    assert_eq!(rules("S -> a S | b"), rules("// A list.\nS\t->  a S /* more */\n  | b\n"));
    assert_ne!(rules("S -> a S | b"), rules("%left a\nS -> a S | b"));
}
