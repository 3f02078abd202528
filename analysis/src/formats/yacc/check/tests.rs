//! The place and the words of each objection. `tests/bison/` compares the verdicts with Bison's.

use expect_test::expect;
use itertools::Itertools;

use crate::{Analysis, Settings, Severity, Stage, Stop};

/// What is found in each text, with `⏎` for its line ends.
fn found(texts: &[&str]) -> String {
    let show = |text: &&str| {
        let text = text.replace('⏎', "\n");
        let analysis = Analysis::new(&*text, &Settings::default().for_file("a.y"));
        let all = analysis.diagnostics(Stage::Syntax, &Stop::new()).unwrap().iter();
        let shown = all.filter(|it| it.code.severity() != Severity::Hint);
        shown.map(|it| format!("{} at {}: {}\n", it.code, &text[it.range], it.headline)).join("")
    };
    texts.iter().map(show).join("")
}

#[test]
fn declarations() {
    expect![[r#"
        syntax at %lefft: `%lefft` is not a directive of Bison 3.8; did you mean `%left`?
        doubtful-declaration at exrp: `exrp` has no rule and is not a token; did you mean `expr`?
        syntax at 300: 300 is already the number of `A`
        syntax at A: `A` has the number of `'a'`, 97
        doubtful-declaration at "a": `"a"` is already the alias of `A`, and stays so
        doubtful-declaration at ,: a comma means nothing here; quote it if it is a token
        doubtful-declaration at A: `A` is declared twice
        syntax at A: `A` already has the type `<i>`
        doubtful-declaration at <i>: this `%destructor` for `<i>` applies to no symbol
        doubtful-declaration at UMINSU: `UMINSU` is not declared, so `%prec` gives no precedence; did you mean `UMINUS`?
        syntax at ilr: `lr.type` must be one of `lalr`, `ielr`, `canonical-lr`; did you mean `ielr`?
        syntax at %verbose: `%verbose` takes no argument
        doubtful-declaration at %dprec: `%dprec` is ignored without `%glr-parser`
        doubtful-declaration at :: this alternative is empty, but has no `%empty` as others do
        syntax at %left: among the rules, a declaration must end in `;`
        syntax at %expect: `%expect` must come before the first `%%`
        syntax at %%: no rule follows this `%%`
        syntax at : the file has no `%%` line, and no rules
    "#]].assert_eq(&found(&[
        "%lefft 'a' %% s: 'a';",
        "%type <i> exrp %% expr: 'a';",
        "%token A 300 B 300 %% s: A B;",
        "%token A 97 %% s: A 'a';",
        r#"%token A "a" B "a" %% s: A B;"#,
        "%token A, A %% s: A;",
        "%token <i> A %type <i> A %% s: A;",
        "%destructor {} <i> %% s: 'a';",
        "%right UMINUS %% s: '-' s %prec UMINSU | 'a';",
        "%define lr.type ilr %% s: 'a';",
        "%verbose yes %% s: 'a';",
        "%% s: 'a' %dprec 1 | %empty | 'b' t; t: ;",
        "%% s: 'a'; %left 'a'⏎ %expect 0;",
        "%token A %%",
        "%token A",
    ]));
}

#[test]
fn references() {
    expect![[r#"
        invalid-reference at $3: there is no `$3`: 2 symbols come before this action
        invalid-reference at @2: there is no `@2`: 1 symbol comes before this action
        invalid-reference at $nmae: this alternative has no symbol `nmae`; did you mean `name`?
        invalid-reference at $s: `$s` can be `$$` or `$1`
        invalid-reference at $A: `A` has the name `a` here
        invalid-reference at $A: `A` is not known yet when this mid-rule action runs
        doubtful-action at $A: `$A` is `$1`, but looks like `$2` too
        invalid-reference at $A: `A.x` needs brackets: `$[A.x]`
        doubtful-action at $: this `$` refers to nothing
    "#]]
    .assert_eq(&found(&[
        "%% s: 'a' 'b' { $3; };",
        "%% s: 'a' { @2; } 'b';",
        "%% s: 'a'[name] { $nmae; };",
        "%% s: s 'a' { $s; } | 'b';",
        "%token A %% s: A[a] { $A; } | { $A; } A;",
        "%token A A.x %% s: A A.x { $A.x; } | A.x { $A.x; };",
        "%% s: 'a' { a$ b; };",
    ]));
}

#[test]
fn types_and_destructors() {
    expect![[r#"
        invalid-reference at $$: `$$` has no type, because `s` has none
        invalid-reference at $<i>1: `$<i>1` has a type, but earlier references have none
        doubtful-action at 'a': `s` has the type `<i>`, but `$1` has none, and no action sets `$$`
        doubtful-action at |: `s` has the type `<i>`, but this alternative is empty, and no action sets `$$`
        doubtful-action at A A: the action does not set `$$`, which has a destructor
        doubtful-action at A: no action uses `$2`, so its destructor never runs
    "#]].assert_eq(&found(&[
        "%union { int i; } %% s: 'a' { $$ = $<i>1; };",
        "%% s: 'a' { $1; } | 'b' { $<i>1; };",
        "%type <i> s %% s: 'a' | %empty;",
        "%token <i> A %type <i> s %destructor {} <i> %% s: A A { f($1); };",
    ]));
}

#[test]
fn what_is_right_or_in_another_language_passes() {
    let texts = [
        r#"%token <i> A "a" %left A %type <i> s %% s[sum]: A | s[l] "a" { $sum = $l->x + $[l] + $<i>0; "$9"; };"#,
        "%token <i> A %% s: <i>{ $$ = 1; }[m] A { f($m, $A.x, @$, @2); /* $9 */ };",
        "%{⏎package main⏎%} %union { i int } %% s: 'a' { $$ = `$9` };",
        "%% s: 'a' { $$ = $this->node($name); };",
    ];
    assert_eq!(found(&texts), "");
    assert!(found(&["%lex %% s: 'a' { $x; };"]).lines().all(|it| it.starts_with("notation")));
}

#[test]
fn prec_makes_a_token_for_the_whole_file() {
    expect![[r#"
        doubtful-declaration at A: `A` is not declared, so `%prec` gives no precedence
        undefined-symbol at B: `B` has no rule and is not declared
    "#]]
    .assert_eq(&found(&["%% s: 'b' A | 'a' %prec A | A B;"]));
}
