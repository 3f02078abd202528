//! Which diagnostics a grammar gets, and where.

use super::{check, marked};

const LALR: &[&str] = &["--parser", "lalr"];
const NOTHING: [&str; 0] = [];

fn message(text: &str) -> String {
    check(text, &[]).json()[0]["message"].as_str().unwrap().to_owned()
}

#[test]
fn left_recursion_is_told_once_with_its_path() {
    assert_eq!(marked("E -> T | E + T | E - T\nT -> i", &[]), ["left-recursion: E + T"]);
    assert!(
        message("G -> H + | g\nH -> G - | h").starts_with("`G` is left-recursive: G → H → G\n")
    );
    assert!(
        message("S -> N S x | y\nN -> n | ε")
            .starts_with("`S` is left-recursive, because `N` can be empty\n")
    );
    assert_eq!(marked("S ::= (S \"a\")? \"b\"", &["--parser", "ll1"]), ["left-recursion: S \"a\""]);
    assert_eq!(marked("E -> E + T | T\nT -> i", LALR), NOTHING);
}

#[test]
fn the_directive_wins_over_the_flag() {
    assert_eq!(marked("%parser lalr\nE -> E + i | i", &["--parser", "ll1"]), NOTHING);
    assert_eq!(marked("%parser lalr, glr\nE -> E + i | i", &[]), ["syntax: glr"]);
}

#[test]
fn only_the_cause_is_unproductive() {
    assert_eq!(
        marked("S -> s | t A\nA -> a B\nB -> b C\nC -> c B", LALR),
        ["unproductive-rule: B"]
    );
    assert_eq!(
        marked("S -> s | t A\nA -> a A B\nB -> b B", LALR),
        ["unproductive-rule: A", "unproductive-rule: B"]
    );
}

#[test]
fn unreachable_duplicate_and_cyclic_rules_are_marked() {
    assert_eq!(marked("S -> s\nA -> a B\nB -> b", &[]), ["unreachable-rule: A"]);
    assert!(
        marked("S -> a 'x' | b\nS -> a x", &[]).contains(&"duplicate-alternative: a x".to_owned())
    );
    assert!(marked("S -> A | s\nA -> N S N\nN -> n | ε", LALR).contains(&"cycle: A".to_owned()));
}

#[test]
fn names_without_a_rule() {
    assert_eq!(marked("<s> ::= <t> x <t>", &[]), ["undefined-symbol: <t>"]);
    assert_eq!(marked("%token a\nS -> a b 'c' +", &[]), ["undefined-symbol: b"]);
    assert_eq!(marked("stmt -> x exrp | y expr\nexpr -> n", &[]), ["misspelled-symbol: exrp"]);
    assert_eq!(marked("stmt -> if\nif -> IF Number\nNumber -> number", &[]), NOTHING);
    assert_eq!(marked("%start T\nS -> s", &[]), ["undefined-symbol: T"]);
}

#[test]
fn yacc_names_mean_what_they_do_in_bison() {
    assert_eq!(
        marked(
            "%token A \"a\"\n%token A \"b\"\n%%\ns: \"a\" | \"b\" | error | 'x' %prec NEG;",
            &[]
        ),
        ["A", "\"b\"", "NEG"].map(|place| format!("doubtful-declaration: {place}"))
    );
    assert!(
        marked("%%\ns: error | YYerror;", &[])
            .contains(&"duplicate-alternative: YYerror".to_owned())
    );
}

#[test]
fn an_action_is_not_underlined() {
    assert_eq!(
        marked("%%\ne: e '+' e /* sum */ {\n add();\n} | 'i';", &[]),
        ["shift-reduce: e '+' e"]
    );
    assert_eq!(marked("%%\ns: a 'x' | 'x' 'y';\na: { nothing(); };", &[]), ["shift-reduce: {"]);
}

#[test]
fn a_comment_accepts_only_what_it_names_on_its_own_rule() {
    let rules = "E -> E + T | T\nT -> T * i | i";
    assert_eq!(
        marked(&format!("// allow: cycle, left-recursion as yacc likes it\n{rules}"), &[]),
        ["left-recursion: T * i"]
    );
    assert_eq!(marked(&format!("{rules} # allow: left-recursion"), &[]), ["left-recursion: E + T"]);
    assert_eq!(
        marked(&format!("// allow: first-first\n// disallow: left-recursion\n{rules}"), &[]).len(),
        2
    );
    assert_eq!(marked("<s> ::= <t> // allow: undefined-symbol", &[]), ["undefined-symbol: <t>"]);
}

#[test]
fn a_half_typed_rule_leaves_the_others_their_diagnostics() {
    let found = check("S -> E | A\nA -> A \"x B\nB -> b\nE -> E + i | i\n", &["--parser", "ll1"]);
    assert_eq!(found.codes(), ["syntax", "left-recursion"]);
}

#[test]
fn a_lower_case_name_among_marked_terminals_may_lack_its_rule() {
    assert_eq!(marked("stmt -> 'do' block | ID", &[]), ["missing-rule: block"]);
    assert_eq!(super::check("stmt -> 'do' block | ID", &[]).status, 0);
    for text in
        ["stmt -> if COND then stmt | skip", "S -> 'do' block", "sum -> id '+' num | x ';' '.'"]
    {
        assert_eq!(marked(text, &[]), [""; 0], "{text}");
    }
}
