//! Grammars at and past the limits.

use itertools::Itertools;

use super::check;
use crate::command::run_with_input;

/// Ukkonen's family: the automaton must remember which of `n` tokens it has seen.
fn exponential(n: usize) -> String {
    let rule = |i: usize| {
        let others = (0..n).filter(|&j| j != i).map(|j| format!("a{j} A{i} | ")).join("");
        format!(
            "A{i} -> {others}a{i} B{i} | b{i}\nB{i} -> {}b{i}\n",
            (0..n).map(|j| format!("a{j} B{i} | ")).join("")
        )
    };
    format!("S -> {}\n{}", (0..n).map(|i| format!("A{i}")).join(" | "), (0..n).map(rule).join(""))
}

#[test]
fn a_file_past_the_size_limit_is_not_read() {
    let outcome = check(&format!("S -> s\n{}", " ".repeat(16 << 20)), &[]);
    assert_eq!((outcome.status, outcome.codes()), (1, vec!["limit".to_owned()]));
}

#[test]
fn past_the_nesting_limit_the_other_rules_are_still_analysed() {
    let nested = |depth: usize| {
        format!(
            "%notation ebnf\nS -> x {}s{} | E\nE -> E '+' i | i",
            "(".repeat(depth),
            ")".repeat(depth)
        )
    };
    assert_eq!(check(&nested(99), &[]).codes(), ["left-recursion"]);
    assert_eq!(check(&nested(50_000), &[]).codes(), ["limit", "left-recursion"]);
}

#[test]
fn past_the_state_limit_ll1_is_still_analysed() {
    let codes = check(&exponential(20), &["--no-examples"]).codes();
    assert_eq!(codes.iter().sorted().dedup().collect_vec(), ["first-first", "limit"]);
}

#[test]
fn a_class_past_its_limit_is_null_in_a_report() {
    // Each level may or may not add its own token to the lookahead.
    let levels = (0..20)
        .map(|i| format!("L{i} -> a L{0} | b L{0} T{i}\nT{i} -> t{i} | ε\n", i + 1))
        .join("");
    let report =
        run_with_input(&["report", "-", "--format", "json"], format!("{levels}L20 -> z")).json();
    assert_eq!((report["lalr"]["shift_reduce"].as_u64(), report["lr1"].is_null()), (Some(0), true));
}

#[test]
fn a_long_run_of_nullable_symbols_counts_toward_the_limit() {
    let text = format!("S -> {}\nA -> a | ε", "A ".repeat(50_000));
    let report = run_with_input(&["report", "-", "--format", "json"], text).json();
    assert_eq!((report["lalr"]["states"].as_u64(), report["lr1"].is_null()), (Some(50_003), true));
}

#[test]
fn long_chains_and_long_alternatives_need_no_stack() {
    let chain = (0..30_000).map(|i| format!("N{i} -> N{} t\n", i + 1)).join("");
    assert_eq!(check(&format!("{chain}N30000 -> z"), &[]).codes(), [""; 0]);
    assert_eq!(check(&format!("{chain}N30000 -> z | N0 y"), &[]).codes(), ["left-recursion"]);
    assert_eq!(check(&format!("S -> {}", "t ".repeat(100_000)), &[]).codes(), [""; 0]);
}
