use expect_test::{Expect, expect};
use itertools::Itertools;
use text_size::TextSize;

use super::Diagnostic;
use crate::code::Code;
use crate::ide::diagnostics::Stage;
use crate::stop::{Stop, Stopped};
use crate::{Analysis, Effort, Settings};

const DANGLING_ELSE: &str = "stmt -> if e then stmt | if e then stmt else stmt | other";

fn analysis(parsers: &str, text: &str) -> Analysis {
    Analysis::new(text, &Settings::parse(parsers, "", "").unwrap())
}

fn explained(analysis: &Analysis) -> Vec<Diagnostic> {
    analysis.explained(Effort::Normal, &Stop::new(), &|_, _| {}).unwrap()
}

fn check(parsers: &str, text: &str, expected: Expect) {
    let shown = |it: Diagnostic| {
        let related =
            it.related.iter().map(|it| format!("@ {}: {}\n", &text[it.range], it.message));
        format!(
            "{} @ {}: {}\n{}\n{}",
            it.code,
            &text[it.range],
            it.label,
            it.message(),
            related.format("")
        )
    };
    expected.assert_eq(&explained(&analysis(parsers, text)).into_iter().map(shown).join("\n"));
}

/// The code and the marked text of each warning, without examples.
fn warnings(parsers: &str, text: &str) -> Vec<String> {
    let analysis = analysis(parsers, text);
    let found = analysis.diagnostics(Stage::Conflicts, &Stop::new()).unwrap();
    found.iter().map(|it| format!("{} @ {}", it.code, &text[it.range])).collect()
}

#[test]
fn a_dangling_else() {
    check(
        "lalr",
        DANGLING_ELSE,
        expect![[r#"
        shift-reduce @ if e then stmt: could end here
        after `if e then stmt`, `else` can continue this `stmt` or an outer one
        ambiguous: if e then if e then stmt • else stmt
            shift: if e then [if e then stmt else stmt]
           reduce: if e then [if e then stmt] else stmt
            input: if e then if e then other • else other
        help: bind `else` to the nearest `if` (quick fix)
        @ else: or `stmt` could go on here
    "#]],
    );
}

#[test]
fn operators_are_told_once() {
    check(
        "lalr",
        "%left +\n%left *\nE -> E + E | E * E | E ^ E | i",
        expect![[r#"
            shift-reduce @ E ^ E: could end here
            `^` has no precedence: after `E ^ E`, `^` can apply to the last `E` or to the whole
            this causes 5 conflicts in 3 states of the LALR(1) parser
            ambiguous: E ^ E • ^ E
                shift: E ^ [E ^ E]
               reduce: [E ^ E] ^ E
                input: i ^ i • ^ i
            help: declare precedence: `^` binds just tighter than `*` (quick fix)
            @ E + E: competes with this
            @ E * E: competes with this
        "#]],
    );
}

#[test]
fn the_way_into_follow_is_linked() {
    check(
        "ll1",
        "S -> B d\nB -> b X\nX -> d a | ε",
        expect![[r#"
            first-follow @ ε: can be empty
            `X` can be empty, and `d` can both start it and follow it
            from the next token alone, an LL(1) parser cannot tell whether to take the empty alternative
            for example, where the parser must choose at •:
              either: [S: b • [X: ε] d]
                  or: b • [X: d a] d
            2 tokens of lookahead settle it: LL(2) has no conflict here
            help: substitute what can be empty in `X`, and left-factor (quick fix)
            @ d a: this can start with `d`
            @ d: `d` can come after `B` here
            @ X: `X` can be the end of `B`, so `d` can follow it too
        "#]],
    );
}

#[test]
fn artefacts_name_the_class_that_does_better() {
    check(
        "slr",
        "S -> A a | b A c | d c | b d a\nA -> d",
        expect![[r#"
            shift-reduce @ d: could end here
            after `d`, the token `a` or `c` can follow a finished `A` or continue `S`
            this causes 2 conflicts in 2 states of the SLR(1) parser
            LALR(1) has no conflict here: SLR(1) ends `A` on every token in its FOLLOW set, also those that cannot come next here
            for example, where the parser must choose at •:
              shift: [S: d • c]
            no input has `c` after `A` at this point, though the SLR(1) table allows it
            help: inline `A` (quick fix)
            @ c: or `S` could go on here
            @ a: or `S` could go on here
        "#]],
    );
    check(
        "lalr",
        "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c",
        expect![[r#"
            reduce-reduce @ c: could end here
            `c` can be `A` or `B` when the next token is `d` or `e`
            this causes 2 conflicts in 1 state of the LALR(1) parser
            LR(1) has no conflict here: LALR(1) merges states that differ only in which token comes next
            for example, where what comes before • decides:
              either: [S: a [A: c] • d]
                  or: [S: b [B: c] • d]
            no fixed lookahead is enough for an LALR parser: two choices can both see `d` and then the end of the input
            help: merge `B` into `A`, which is the same (quick fix)
            @ c: `B` could also end here
            @ a A d: where the trees part, one of them takes this
            @ b B d: where the trees part, one of them takes this
        "#]],
    );
}

#[test]
fn groups_are_named_as_written() {
    check(
        "ll1",
        "S ::= 'a' (',' 'a')+ ','?",
        expect![[r#"
            first-follow @ (',' 'a')+: can end
            `','` can start another round of `(',' 'a')+` or follow it
            from the next token alone, an LL(1) parser cannot tell whether the loop goes on or ends
            LALR(1) has no conflict here
            for example, where the parser must choose at •:
              either: [S: 'a' ',' 'a' • [ε] ',']
                  or: [S: 'a' ',' 'a' • [',' 'a']]
            these inputs first differ at the second token after •; the grammar is not ambiguous
            2 tokens of lookahead settle it: LL(2) has no conflict here
            help: substitute what can be empty in `S`, and left-factor (quick fix)
            @ (',' 'a')+: this can start with `','`
            @ ','?: `','` can come after `(',' 'a')+` here
        "#]],
    );
    check(
        "ll1,lalr",
        "S ::= ('a'?)* 'b'",
        expect![[r#"
            first-first @ ('a'?)*: can go round without reading a token
            a round of `('a'?)*` can be empty
            a parser cannot tell how many empty rounds there are
            example: • 'b'
            both choices can read this input, and they give the same tree
            help: take the empty round out of the repetition in `S` (quick fix)
            @ 'a'?: where the trees part, one of them takes this

            shift-reduce @ 'a'?: could end here
            `('a'?)*` can be empty before `'a'` or `'b'`, but that token can also continue `S` or `('a'?)*`
            this causes 4 conflicts in 2 states of the LALR(1) parser
            example: • 'b'
            both choices can read this input, and they give the same tree
            help: no fix was found that removes it and loses nothing
            @ 'b': or `S` could go on here
            @ 'a': or `('a'?)*` could start here
        "#]],
    );
}

#[test]
fn long_examples_are_cut_but_show_where_they_part() {
    let (before, after) = ("p ".repeat(30), "x ".repeat(30));
    let text = format!("S -> {before}T\nT -> A {after}y | B {after}z\nA -> a\nB -> a");
    check(
        "lalr",
        &text,
        expect![[r#"
            reduce-reduce @ a: could end here
            `a` can be `A` or `B` when the next token is `x`
            for example, where the parser must choose at •:
              either: … p p p p [T: [A: a] • x x x x x …]
               input: … p p p p p p p p p p p a • x x x x x x x x x x x x … y
                  or: … p p p p [T: [B: a] • x x x x x …]
               input: … p p p p p p p p p p p a • x x x x x x x x x x x x … z
            these inputs first differ at token 31 after •; no ambiguity was found within the search budget
            an LALR parser needs more than 5 tokens of lookahead
            help: merge `B` into `A`, which is the same (quick fix)
            @ a: `B` could also end here
            @ A x x x x x x x x x x x x x x x x x x x x x x x x x x x x x x y: where the trees part, one of them takes this
            @ B x x x x x x x x x x x x x x x x x x x x x x x x x x x x x x z: where the trees part, one of them takes this
        "#]],
    );
}

#[test]
fn an_example_gets_past_precedence() {
    let text = "%left &\n%left *\nS -> P * A | P * B\nP -> & | & * x | p p\nA -> a\nB -> a";
    let mut examples = explained(&analysis("lalr", text)).into_iter().filter_map(|it| it.example);
    let sentences = examples.next().unwrap().sentences;
    assert_ne!(sentences[0].join(" "), "& * a");
}

#[test]
fn a_conflict_of_several_classes_is_told_once() {
    assert_eq!(warnings("lr0,slr,lalr,lr1", DANGLING_ELSE), ["shift-reduce @ if e then stmt"]);
}

#[test]
fn lalr_is_praised_only_where_it_has_no_conflict() {
    let is_praised = |text| {
        let found = explained(&analysis("ll1", text));
        let overlap = found.iter().find(|it| it.code == Code::FirstFirst).unwrap();
        overlap.message().contains("LALR(1) has no conflict")
    };
    assert!(is_praised("S -> a b | a c"));
    assert!(!is_praised("S -> A x y | B x z\nA -> a\nB -> a"));
    assert!(!is_praised("S -> s\nU -> A | a\nA -> a"));
}

#[test]
fn a_right_count_silences_and_a_wrong_one_is_told() {
    let yacc = |global: &str, own: &str| {
        warnings("", &format!("{global}\n%%\ns: 'i' s {own} | 'i' s 'e' s | 'o';"))
    };
    assert!(yacc("%expect 1", "").is_empty());
    assert!(yacc("%expect 1", "%expect 1").is_empty());
    assert_eq!(yacc("", "%expect 1"), ["shift-reduce @ 'i' s %expect 1"]);
    assert!(yacc("%define lr.type ielr\n%expect 1", "").is_empty());
    assert_eq!(yacc("%expect 2", ""), ["shift-reduce @ %expect 2", "shift-reduce @ 'i' s"]);
    assert_eq!(
        yacc("%expect-rr 1", ""),
        ["doubtful-declaration @ %expect-rr", "shift-reduce @ 'i' s"]
    );
    assert_eq!(yacc("", "%expect 3").len(), 2);
}

#[test]
fn a_count_means_what_it_does_to_bison() {
    let count = |text: &str| {
        warnings("", text).into_iter().filter(|it| it.contains("@ %expect")).collect_vec()
    };
    let both = "%%\n/* allow: reduce-reduce */\ne: e '+' e | a | b; a: 'x' | 'y'; b: 'x' | 'z';";
    assert_eq!(count(&format!("%expect 1\n{both}")), ["reduce-reduce @ %expect 1"]);
    assert!(warnings("", &format!("%glr-parser\n%expect 1\n%expect-rr 2\n{both}")).is_empty());

    let sum = |class, number| {
        format!("%define lr.type {class}\n%expect {number}\n%%\ne: e '+' e | '(' e ')' | 'n';")
    };
    let cases = [("ielr", 1), ("ielr", 2), ("canonical-lr", 1), ("canonical-lr", 2)];
    assert_eq!(cases.map(|(class, number)| count(&sum(class, number)).len()), [0, 1, 1, 0]);

    let action =
        |body| count(&format!("%expect 1\n%%\n// allow: shift-reduce\ns: 'a' 'b' | {body};")).len();
    let bodies = ["%expect 1 {} 'a'", "{} %expect 1 'a'", "{} 'a' %expect 1"];
    assert_eq!(bodies.map(action), [0, 0, 1]);
}

#[test]
fn a_rule_that_precedence_takes_away_is_shown_with_a_lost_sentence() {
    check(
        "lalr",
        "%precedence else\n%precedence if\nS -> if S | if S else T | x\nT -> y",
        expect![[r#"
            never-reduced @ if S else T: never reduced
            the parser never uses `S → if S else T`: precedence always ends another alternative before `else`
            the grammar has this sentence, but the parser rejects it: if x else y
            help: check the precedence declarations; a later line binds tighter
            @ if S: this ends instead
        "#]],
    );
}

#[test]
fn an_accepted_conflict_that_a_rule_always_loses_is_told_only_for_a_generator() {
    let rules = "s: 'a' 'b' | t 'b'; t: 'a' | 'c';";
    assert_eq!(warnings("", &format!("%expect 1\n%%\n{rules}")), ["never-reduced @ 'a'"]);
    assert!(warnings("", &format!("%glr-parser\n%expect 1\n%%\n{rules}")).is_empty());
    assert!(warnings("lalr", "%expect 1\nS -> a b | T b\nT -> a | c").is_empty());
}

#[test]
fn each_start_symbol_is_analysed() {
    let text = "%start one two\n%%\none: 'a';\ntwo: 'a' | two '+' two;";
    assert_eq!(warnings("", text), ["shift-reduce @ two '+' two"]);
    let example = explained(&analysis("", text)).remove(0).example.unwrap();
    assert!(example.ambiguous && example.symbol == "two");
    assert!(warnings("ll1,lr1", "%start A\n%start B\nA -> x\nB -> x").is_empty());
}

#[test]
fn full_lr_is_not_told_of_what_only_lalr_has() {
    let rules = "%%\ns: 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e';\nA: 'c';\nB: 'c';";
    assert_eq!(warnings("", rules), ["reduce-reduce @ 'c'"]);
    assert!(warnings("", &format!("%define lr.type ielr\n{rules}")).is_empty());
}

#[test]
fn past_the_lr1_limit_ielr_stands_in() {
    // Each of 510 contexts gets its own copy of 510 states.
    let tokens = (0..510).map(|it| format!("t{it}")).collect_vec();
    let contexts = tokens.iter().map(|token| format!("{token} long {token}")).join(" | ");
    let text = format!(
        "%define lr.type canonical-lr\n%token {}\n%%\ns: {contexts} | e;\nlong: {};\ne: e '+' e | 'i';",
        tokens.join(" "),
        "'x' ".repeat(510)
    );
    let codes =
        |parsers| explained(&analysis(parsers, &text)).iter().map(|it| it.code).collect_vec();
    assert_eq!(codes(""), [Code::Notation, Code::ShiftReduce]);
    assert_eq!(codes("lr1"), codes(""));
    let verdict =
        analysis("", &text).verdict(crate::ParserClass::Lr1, &Stop::new()).unwrap().unwrap();
    assert!(verdict.to_string().starts_with("no, as IELR(1) shows"), "{verdict}");
}

#[test]
fn no_conflict_rests_on_a_broken_rule() {
    let found = warnings("", "%%\ns: a | b;\na: 'x';\nb: 'x' ) ;");
    assert!(found.len() == 1 && found[0].starts_with("syntax"), "{found:?}");
}

#[test]
fn hover_shows_the_trees_once_they_are_found() {
    let analysis = analysis("lalr", "E -> E + E | i");
    let trees =
        || Some(analysis.hover(TextSize::new(6))?.markdown.split_once("\n\n---\n")?.0.to_owned());
    assert!(trees().is_none() && !analysis.is_explained());
    explained(&analysis);
    expect![[r#"
        **shift-reduce** – ambiguous\: one input has two parse trees

        ```text
        ambiguous: E + E • + E
            shift: E + [E + E]
           reduce: [E + E] + E
            input: i + i • + i
        ```

        help\: let `E` add one item at a time, grouping to the left (quick fix)

        ```text
        shift:     reduce:
        E          E
        ├─ E       ├─ E
        ├─ +       │  ├─ E
        └─ E       │  ├─ +
           ├─ E    │  └─ E
           ├─ +    ├─ +
           └─ E    └─ E
        ```"#]]
    .assert_eq(&trees().unwrap());
}

#[test]
fn examples_outlive_an_edit_in_a_comment_but_a_stopped_search_leaves_none() {
    let (analysis, stop) = (analysis("", DANGLING_ELSE), Stop::new());
    assert_eq!(analysis.explained(Effort::Normal, &stop, &|_, _| stop.raise()), Err(Stopped));
    assert!(!analysis.is_explained());
    explained(&analysis);
    assert!(analysis.edited(format!("# A comment.\n{DANGLING_ELSE}")).is_explained());
}
