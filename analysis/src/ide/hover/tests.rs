use expect_test::expect;
use itertools::Itertools;

use crate::{Analysis, Settings};

/// The hover at `‸`, after the text that it is about.
fn hover(marked: &str) -> String {
    let (offset, text) = (marked.find('‸').unwrap() as u32, marked.replace('‸', ""));
    let hover = Analysis::new(text.as_str(), &Settings::default()).hover(offset.into()).unwrap();
    format!(
        "{}\n{}\n",
        &text[hover.range],
        hover.markdown.replace("\n\n", "\n").replace('\u{a0}', " ")
    )
}

#[test]
fn a_nonterminal_shows_its_sets_and_where_they_clash() {
    expect![[r#"
        A
        `A`: nonterminal, nullable
        **FIRST** = { `b`, `a`, ε }
        **FOLLOW** = { `b` }
        **PREDICT**, with ⚠ where alternatives clash
        - `a` on { `a` }
        - `b c` on { ⚠ **`b`** }
        - `ε` on { ⚠ **`b`** }
    "#]]
    .assert_eq(&hover("S -> ‸A b\nA -> a | b c | ε"));
}

#[test]
fn a_terminal_shows_its_precedence_and_uses() {
    expect![[r#"
        +
        `+`: terminal
        Precedence 1 of 2 (higher binds tighter), left-associative
        2 uses, in `E` and `T`
    "#]]
    .assert_eq(&hover("%left +\n%right ^\nE -> E ‸+ E | E ^ E | T\nT -> + n | n"));
}

#[test]
fn a_loop_shows_its_own_decision() {
    expect![[r#"
        ("a" | "b")+
        `("a" | "b")+`: group, not nullable
        **FIRST** = { `"a"`, `"b"` }
        **FOLLOW** = { `"b"` }
        **PREDICT**
        - `"a"` on { `"a"` }
        - `"b"` on { `"b"` }
        **PREDICT**, with ⚠ where alternatives clash
        - `("a" | "b")` on { ⚠ **`"b"`**, `"a"` }
        - leave the loop on { ⚠ **`"b"`** }
    "#]]
    .assert_eq(&hover("S ::= (\"a\" | \"b\")‸+ \"b\""));
    expect![[r#"
        a?
        `a?`: group, nullable
        **FIRST** = { `a`, ε }
        **FOLLOW** = { `b` }
        **PREDICT**
        - `a` on { `a` }
        - skip it on { `b` }
    "#]]
    .assert_eq(&hover("S ::= \"+\" a‸? b"));
}

#[test]
fn long_lists_are_cut_with_a_count_and_clashes_come_first() {
    let shown =
        hover(&format!("‸S -> {} | k99 x", (0..100).map(|index| format!("k{index}")).join(" | ")));
    assert!(
        shown.contains("`k15`, … 84 more }") && shown.ends_with("- … and 89 more alternatives\n"),
        "{shown}"
    );
    assert!(shown.contains("clash\n- `k99` on { ⚠ **`k99`** }\n- `k99 x` on"), "{shown}");
}

#[test]
fn backticks_in_a_name_do_not_end_its_code_span() {
    assert!(hover("‸S -> '`<b>``'").contains("**FIRST** = { ```'`<b>``'``` }"));
}

#[test]
fn a_half_typed_rule_leaves_the_others_their_hover() {
    assert!(hover("S -> ‸A x\nB -> \"oops\nA -> a").contains("**FOLLOW** = { `x` }"));
}
