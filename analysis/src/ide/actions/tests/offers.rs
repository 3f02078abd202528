//! What is offered where, and what the titles admit.

use expect_test::{Expect, expect};
use itertools::Itertools;

use super::{marked, take};
use crate::stop::Stop;
use crate::{Action, Analysis, Goal, Refusal, Settings};

fn listed(text: &str) -> String {
    let (analysis, range) = marked(text);
    let line = |action: &Action| {
        let star = if action.preferred { "*" } else { "" };
        let reason =
            action.disabled.as_ref().map(|reason| format!(" [{reason}]")).unwrap_or_default();
        format!("{}: {star}{}{reason}\n", action.kind.as_str(), action.title)
    };
    analysis.actions(range, &Stop::new()).unwrap().iter().map(line).collect()
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&listed(text));
}

fn fixed(text: &str, goal: Goal) -> Result<String, Refusal> {
    Ok(Analysis::new(text, &Settings::default())
        .fix(goal, &Stop::new())?
        .analysis
        .text()
        .to_owned())
}

#[test]
fn an_ambiguous_rule_is_told_what_remains() {
    check(
        "E -> E ‸+ E | E * E | i\n",
        expect![[r#"
            quickfix: *Split `E` into precedence levels, and eliminate left recursion
            quickfix: *Declare precedence and associativity
            quickfix: Split `E` into precedence levels (adds 1 LL(1) conflict)
            quickfix: Check for LALR(1) only (`%parser lalr`)
            quickfix: Check for LL(1) only (`%parser ll1`)
            quickfix: Accept this warning (`allow: left-recursion`)
            quickfix: Accept all 4 shift/reduce conflicts (`%expect 4`)
            quickfix: Accept this warning (`allow: shift-reduce`)
            quickfix: Eliminate left recursion in `E` (1 conflict remains)
            quickfix: Prefer the shift: go on with `+` or `*` after `E + E`, so that all operators bind alike
            quickfix: Prefer the reduction: end `E + E` as `E` before `+` or `*`, so that all operators bind alike
            refactor.rewrite: Left-factor `E` (1 conflict remains; adds 1 LR conflict)
            source.makeLl1: Make LL(1)
        "#]],
    );
    check(
        "stmt -> if e ‸then stmt | if e then stmt else stmt | other\n",
        expect![[r#"
            quickfix: *Bind `else` to the nearest `if` (adds 1 LL(1) conflict)
            quickfix: Prefer the shift: bind `else` to the nearest `if`
            quickfix: Check for LALR(1) only (`%parser lalr`)
            quickfix: Check for LL(1) only (`%parser ll1`)
            quickfix: Accept this warning (`allow: first-first`)
            quickfix: Accept the shift/reduce conflict (`%expect 1`)
            quickfix: Accept this warning (`allow: shift-reduce`)
            quickfix: Left-factor `stmt` (1 conflict remains)
            quickfix: Prefer the reduction: end `if e then stmt` as `stmt` before `else`, which loses `if e then if e then other else other`
            source.makeLl1: Make LL(1) (1 conflict remains)
        "#]],
    );
    check(
        "stmt -> if e then stmt | if e ‸then stmt else stmt | other\n",
        expect![[r#"
            refactor.rewrite: Left-factor `stmt` (1 conflict remains)
            refactor.rewrite: Bind `else` to the nearest `if` (adds 1 LL(1) conflict)
            source.makeLl1: Make LL(1) (1 conflict remains)
        "#]],
    );
}

#[test]
fn a_fix_that_removes_the_warning_is_preferred() {
    check(
        "%parser ll1\nS -> X b | Y ‸c\nX -> a\nY -> a\n",
        expect![[r#"
            refactor.rewrite: Left-factor `S`
            source.makeLl1: Make LL(1)
        "#]],
    );
    check(
        "%parser ll1\nS -> (\"a\"?)‸* \"b\"\n",
        expect![[r#"
        quickfix: *Take the empty round out of the repetition in `S`
        quickfix: Accept this warning (`allow: first-first`)
        refactor.rewrite: Convert `S` to BNF (adds 1 LL(1) conflict)
        source.makeLl1: Make LL(1)
    "#]],
    );
}

#[test]
fn lost_precedence_is_admitted() {
    check(
        "%left +\nE -> E ‸+ E | i\n",
        expect![[r#"
            quickfix: *Split `E` into precedence levels, and eliminate left recursion
            quickfix: Check for LALR(1) only (`%parser lalr`)
            quickfix: Check for LL(1) only (`%parser ll1`)
            quickfix: Accept this warning (`allow: left-recursion`)
            quickfix: Eliminate left recursion in `E` (1 conflict remains; adds 1 LR conflict; precedence declarations may no longer apply)
            refactor.rewrite: Split `E` into precedence levels
            source.makeLl1: Make LL(1)
        "#]],
    );
}

#[test]
fn a_rewrite_of_yacc_rules_says_what_becomes_of_actions_and_precedence() {
    check(
        "%token N\n%%\ne: e ‸'+' e { $$ = $1 + $3; } | N ;\n",
        expect![[r#"
            quickfix: *Declare precedence and associativity
            quickfix: Prefer the shift: read `'+'` as part of `e '+' e`
            quickfix: Prefer the reduction: end `e '+' e` as `e` before `'+'`
            quickfix: Split `e` into precedence levels (the actions need review)
            quickfix: Accept the shift/reduce conflict (`%expect 1`)
            quickfix: Accept this warning (`allow: shift-reduce`)
            refactor.rewrite: Eliminate left recursion in `e` (the actions need review)
            source.makeLl1: Make LL(1) [`e` has actions, which would change meaning]
        "#]],
    );
    check(
        "%token N\n%right U\n%%\n‸e: e '!' %prec U | N ;\n",
        expect![[r#"
        refactor.rewrite: Eliminate left recursion in `e` [`e` relies on precedence or `%prec`, which would change meaning]
        source.makeLl1: Make LL(1) [`e` relies on precedence or `%prec`, which would change meaning]
    "#]],
    );
    check(
        "%token N\n%%\ns: ‸o N ;\no: { $$ = 0; } | '-' ;\n",
        expect![[r#"
            refactor.inline: Inline `o` here (the actions need review)
        "#]],
    );
    check(
        "%token <n> N\n%type <n> l\n%%\n‸l: l N | N ;\n",
        expect![[r#"
            refactor.rewrite: Eliminate left recursion in `l`
            source.makeLl1: Make LL(1) [`l` has a typed value, which its default actions would no longer pass on]
        "#]],
    );
}

#[test]
fn levels_that_would_lose_sentences_are_disabled() {
    check(
        "%parser lalr\n%right not\n%left +\n‸E -> E + E | not E | i\n",
        expect![[r#"
        refactor.rewrite: Eliminate left recursion in `E` (adds 1 LR conflict; precedence declarations may no longer apply)
        source.makeLl1: Make LL(1) (adds 1 LR conflict; precedence declarations may no longer apply)
        refactor.rewrite: Split `E` into precedence levels [`not E` binds looser than other operators, so levels would lose the sentences with it as their operand]
    "#]],
    );
}

#[test]
fn nonassoc_levels_forbid_chains() {
    let text = "%nonassoc <\n%left +\n%right neg\n%right ^\n‸E -> E < E | E + E | - E %prec neg | E ^ E | i\n";
    expect![[r#"
        %nonassoc <
        %left +
        %right neg
        %right ^
        E -> T < T | T
        T -> T + F | F
        F -> - F %prec neg | P
        P -> X ^ F | X
        X -> i
    "#]]
    .assert_eq(&take("Split", text).1);
}

#[test]
fn a_rule_with_a_syntax_error_gets_nothing_and_others_go_on() {
    assert_eq!(listed("E -> ‸E + T | T 'x\nT -> i\n"), "");
    assert_eq!(take("Inline", "S -> ‸A B\nA -> a\nB -> A 'x\n").1, "S -> a B\nA -> a\nB -> A 'x\n");
}

#[test]
fn ready_made_fixes_are_offered() {
    check(
        "S -> statment‸ x\nstatement -> y\n",
        expect![[r#"
            quickfix: *Change to `statement`
            quickfix: Create the rule `statment`
            quickfix: Declare as a token (and the other terminals, which then need it)
            quickfix: Accept this warning (`allow: misspelled-symbol`)
        "#]],
    );
    check(
        "S -> ‸aSb | ab\n",
        expect![[r#"
        quickfix: *Left-factor `S`
        quickfix: Check for LALR(1) only (`%parser lalr`)
        quickfix: Check for LL(1) only (`%parser ll1`)
        quickfix: Accept this warning (`allow: first-first`)
        quickfix: Insert spaces between the symbols
        quickfix: Keep splitting words (`%notation juxtaposed`)
        quickfix: Read each word as one symbol (`%notation whole-words`)
        source.makeLl1: Make LL(1)
    "#]],
    );
}

#[test]
fn an_id_of_another_text_is_refused() {
    let (action, _) = take("Inline", "S -> x x x ‸A\nA -> a\n");
    for text in ["", "S -> a\n", "S -> é é é é é é\n"] {
        let other = Analysis::new(text, &Settings::default());
        assert!(matches!(other.resolve_action(&action.id, &Stop::new()), Err(Refusal::Unfit(_))));
    }
}

#[test]
fn a_dense_recursion_does_not_grow_exponentially() {
    let rule =
        |index| format!("A{index} -> A{next} a | A{next} b | c{index}\n", next = (index + 1) % 30);
    let text: String = (0..30).map(rule).collect();
    let words = |text: &str| text.split_whitespace().count();
    assert!(words(&fixed(&text, Goal::LeftRecursion).unwrap()) < 2 * words(&text));
}

#[test]
fn growth_past_the_limit_is_refused() {
    let text = format!("S -> {} S x | y\nN -> n | ε\n", ["N"; 2_000].join(" "));
    assert_eq!(fixed(&text, Goal::LeftRecursion), Err(Refusal::Limit));
    let inlining = listed(&format!("S -> {}\n‸N -> a | b\n", ["N"; 40].join(" ")));
    assert!(inlining.contains("everywhere [the grammar would grow past the limit"), "{inlining}");
}

#[test]
fn long_chains_need_no_deep_stack() {
    let count = 10_000;
    let ring =
        (0..count).map(|index| format!("a{index} -> a{} x | y\n", (index + 1) % count)).join("");
    let after = Analysis::new(fixed(&ring, Goal::LeftRecursion).unwrap(), &Settings::default());
    assert!(after.file.facts().unwrap().left_recursion().is_empty());
}

#[test]
fn removing_a_useless_rule_does_not_lose_its_code() {
    super::example(
        "%token A B\n%%\ns: A | t { /* keep */ work(); } ;\n‸t: B t;\n",
        "Remove the useless rule `t` (the actions need review)",
        "%token A B\n%%\n// Review the actions. Before the rewrite, they were:\n// s: t { /* keep */ work(); }\ns: A ;\n",
    );
}

#[test]
fn accepting_a_conflict_silences_it() {
    for (title, text) in [
        ("Accept this warning", "#line 1 \"e.y\"\n%%\ne: ‸e '+' e | 'i';\n"),
        ("Accept the shift", "%parser lalr, lr1\nE -> ‸E + E | ( E ) | id\n"),
    ] {
        let accepted = Analysis::new(take(title, text).1, &Settings::default());
        let found = accepted.diagnostics(crate::Stage::Conflicts, &Stop::new()).unwrap();
        assert_eq!(found, [], "{}", accepted.text());
    }
}
