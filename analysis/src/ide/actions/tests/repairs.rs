//! The fixes for conflicts are those that people make, and keep their promises.

use expect_test::expect;
use fastrand::Rng;
use itertools::Itertools;

use super::apply;
use crate::testing::{languages, random_bnf, rules};
use crate::{ActionKind, Analysis, Effort, Goal, ParserClass, Settings, Stage, Stop};

fn analyse(text: &str) -> Analysis {
    Analysis::new(text, &Settings::default())
}

fn conflicts(analysis: &Analysis) -> Vec<crate::Diagnostic> {
    let all = analysis.diagnostics(Stage::Conflicts, &Stop::new()).unwrap();
    all.iter().filter(|it| it.is_conflict()).cloned().collect()
}

/// The fix of the first conflict whose title starts so, and the text after it. It leaves no conflict.
fn fixed(text: &str, title: &str) -> String {
    let analysis = analyse(text);
    let actions = analysis.actions(conflicts(&analysis)[0].range, &Stop::new()).unwrap();
    let fix =
        actions.iter().find(|it| it.kind == ActionKind::QuickFix && it.title.starts_with(title));
    let fix =
        fix.unwrap_or_else(|| panic!("{:#?}", actions.iter().map(|it| &it.title).collect_vec()));
    let after = apply(&analysis, fix);
    assert_eq!(conflicts(&analyse(&after)), [], "{after}");
    format!("{}{}\n{after}\n\n", if fix.preferred { "* " } else { "" }, fix.title)
}

#[test]
fn typical_mistakes_get_the_fix_that_a_person_makes() {
    let cases = [
        ("%%\ndeck: %empty {a();} | 'c' {b();} | deck 'c' {c();} ;", "Delete"),
        ("%%\npage: %empty | page run ;\nrun: 'w' | run 'w' ;", ""),
        ("%%\nseq: seq seq | 'i' ;", ""),
        ("%%\nrow: cells | cells ',' ;\ncells: 'c' | 'c' ',' cells ;", ""),
        ("%%\ncmd: 'w' ':' '1' | tag ':' '2' ;\ntag: 'w' ;", ""),
        ("%%\ncmd: sign 'w' '1' | 'w' '2' ;\nsign: %empty | '-' ;", ""),
        ("%left '+'\n%left '*'\n%%\ncalc: calc oper calc | 'n' ;\noper: '+' | '*' ;", ""),
        ("%%\nrep: 'l' {mark($1);} 'b' | 'l' {mark($1);} 'b' 'u' ;", ""),
        ("%%\nval: 'k' {a();} | 'k' '[' val ']' {b();} | val '[' val ']' {c();} ;", ""),
        ("%%\nact: 'w' act tail {a();} | 'g' ;\ntail: {c();} | 'o' act {d();} ;", ""),
        ("%left JOIN\n%%\nchain: chain chain %prec JOIN {j();} | 'a' {k();} ;", ""),
        ("%%\ns: a 'x' 'y' | b 'x' 'z' ;\na: 'w' {f();} | a 'w' ;\nb: 'w' {f();} | b 'w' ;", ""),
        ("%%\ns: items 'x' ;\nitems: %empty | 'x' ',' items ;", ""),
        ("%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | e '%' e | 'n' ;", ""),
    ];
    expect![[r#"
        Delete `'c'` from `deck`, which derives it anyway (the actions need review)
        %%
        /* Review the actions. Before the rewrite, they were:
           deck: 'c' {b();} */
        deck: %empty {a();} | deck 'c' {c();} ;

        * Flatten `run` into `page`
        %%
        page: %empty | page 'w' ;


        * Let `seq` add one item at a time, grouping to the left
        %%
        seq: seq 'i' | 'i' ;

        * Make `cells` left-recursive
        %%
        row: cells | cells ',' ;
        cells: 'c' | cells ',' 'c' ;

        * Inline `tag`
        %%
        cmd: 'w' ':' '1' | 'w' ':' '2' ;


        * Inline `sign`
        %%
        cmd: 'w' '1' | '-' 'w' '1' | 'w' '2' ;


        * Inline `oper`, so that the precedence declarations apply
        %left '+'
        %left '*'
        %%
        calc: calc '+' calc | calc '*' calc | 'n' ;


        * Give the equal mid-rule actions one rule
        %%
        rep: 'l' rep_action 'b' | 'l' rep_action 'b' 'u' ;
        rep_action: /* empty */ {mark($0);} ;

        * Prefer the shift: read `'['` as part of `'k' '[' val ']'`
        %nonassoc PREFER_SHIFT
        %nonassoc '['
        %%
        val: 'k' %prec PREFER_SHIFT {a();} | 'k' '[' val ']' {b();} | val '[' val ']' {c();} ;

        * Prefer the shift: read `'o'` as part of `'o' act`
        %nonassoc NO_O
        %nonassoc 'o'
        %%
        act: 'w' act tail {a();} | 'g' ;
        tail: %prec NO_O {c();} | 'o' act {d();} ;

        * Prefer the reduction: end `chain chain` as `chain` before `'a'`
        %nonassoc 'a'
        %left JOIN
        %%
        chain: chain chain %prec JOIN {j();} | 'a' {k();} ;

        * Merge `b` into `a`, which is the same
        %%
        s: a 'x' 'y' | a 'x' 'z' ;
        a: 'w' {f();} | a 'w' ;


        * Make `items` left-recursive
        %%
        s: items 'x' ;
        items: %empty | items 'x' ',' ;

        * Declare precedence: `'%'` binds like `'*'`
        %left '+'
        %left '*' '%'
        %%
        e: e '+' e | e '*' e | e '%' e | 'n' ;

    "#]]
    .assert_eq(&cases.map(|(text, title)| fixed(text, title)).concat());
}

#[test]
fn fixes_toward_ll1_lead_all_the_way() {
    let cases = [
        "Q -> Q + Q | n",
        "args = ID { \",\" ID } [ \",\" ] ;",
        "A -> x M L\nM -> , x M | ε\nL -> , | ε",
    ];
    let results = cases.map(|text| {
        let text = format!("%parser ll1\n{text}");
        assert_eq!(conflicts(&analyse(&text).fix(Goal::Ll1, &Stop::new()).unwrap().analysis), []);
        fixed(&text, "")
    });
    expect![[r#"
        * Split `Q` into precedence levels, and eliminate left recursion
        %parser ll1
        Q -> T Q'
        T -> n
        Q' -> + T Q' | ε

        * Substitute what can be empty in `args`, and left-factor
        %parser ll1
        args = ID [ "," [ args ] ] ;

        * Substitute what can be empty in `M`, and left-factor
        %parser ll1
        A -> x A'
        A' -> , A'' | ε
        A'' -> A | ε


    "#]]
    .assert_eq(&results.concat());
}

#[test]
fn actions_are_carried_along_with_their_references() {
    let typed = "%union { int n; }\n%token <n> N\n%type <n> s t\n%%\n";
    let cases = [
        format!(
            "{typed}s: t ':' N[last] {{ $s = $t + $last + @3.first_line; }} | 'k' N ':' 'b' {{ $$ = 0; }} ;\nt: 'k' N {{ $$ = $2; }} ;"
        ),
        format!("{typed}s: t ':' 'a' | 'k' N ':' 'b' {{ $$ = 0; }} ;\nt: 'k' N {{ $$ = $2; }} ;"),
        format!(
            "{typed}s: t ':' 'a' {{ $$ = $1; }} | N ':' 'b' ;\nt: N {{ $$ = -$1; /* negate */ }} ;"
        ),
    ];
    expect![[r#"
        * Inline `t`
        %union { int n; }
        %token <n> N
        %type <n> s
        %%
        s: 'k' N ':' N[last] { $$ = $2 + $last + @4.first_line; } | 'k' N ':' 'b' { $$ = 0; } ;


        * Inline `t`
        %union { int n; }
        %token <n> N
        %type <n> s
        %%
        s: 'k' N ':' 'a' { $$ = $2; } | 'k' N ':' 'b' { $$ = 0; } ;


        Inline `t` (the actions need review)
        %union { int n; }
        %token <n> N
        %type <n> s
        %%
        // Review the actions. Before the rewrite, they were:
        // s: t ':' 'a' { $$ = $1; }
        // t: N { $$ = -$1; /* negate */ }
        s: N ':' 'a' | N ':' 'b' ;


    "#]]
    .assert_eq(&cases.map(|text| fixed(&text, "Inline")).concat());
}

#[test]
fn a_fix_is_exact_only_if_the_parser_does_what_it_did() {
    let title = |rules: &str| {
        let analysis = analyse(&format!("%%\ntop: s {{ f($1); }} ;\n{rules}"));
        let fixes = analysis.fixes_view(0, &Stop::new()).unwrap();
        fixes.into_iter().map(|it| it.title).find(|it| it.starts_with("Inline"))
    };
    let with = |action: &str, more: &str| {
        title(&format!(
            "s: t 'a' 'b' {action} | 'k' 'a' 'c' ;\nt: 'k' | '(' 'x' ')' {{ $$ = $2; }} {more};"
        ))
    };
    for action in ["{ $$ = $3; }", "{ g(); $$ = 0; $$ += $3; }", ""] {
        assert_eq!(with(action, "").unwrap(), "Inline `t`", "{action}");
    }
    for action in [
        "{ $$ += $3; }",
        "{ $$ = $$ + 1; }",
        "{ if ($3) $$ = 0; }",
        "{ if ($3) { g(); $$ = 0; } }",
        "{ $$.b = 1; }",
        "{ g($3); }",
        "{ $$ = 0; static int n; $$ = ++n; }",
    ] {
        assert_eq!(with(action, "").unwrap(), "Inline `t` (the actions need review)", "{action}");
    }
    assert_eq!(with("", "| '(' error ')'").unwrap(), "Inline `t` (error recovery may change)");
    // Nothing reads the value of `d`.
    let unread = "s: d { $$ = 0; } ;\nd: o 'i' 'x' { g($3); } | 'i' 'y' ;\no: %empty | 'c' ;";
    assert_eq!(title(unread).unwrap(), "Inline `o`");
    // A `$0` matters where its rule is used, or anywhere if it reaches past that alternative.
    let reaching = |uses: &str| {
        title(&format!("s: t 'a' 'b' {uses} | 'k' 'a' 'c' ;\nt: 'k' ;\nr: 'r' {{ g($0); }} ;"))
            .unwrap()
    };
    assert_eq!(reaching("| 'x' r"), "Inline `t`");
    assert_eq!(reaching("r"), "Inline `t` (the actions need review)");
    assert_eq!(reaching("| r"), "Inline `t` (the actions need review)");
    // Bison would warn that `$1` is not destroyed.
    let leaking = "%destructor { free($$); } 'k';\ns: t 'a' 'b' { $$ = 0; } | 'k' 'a' 'c' { $$ = $1; } ;\nt: 'k' { $$ = $1; } ;";
    assert_eq!(title(leaking), None);
}

#[test]
fn a_conflict_whose_rule_is_only_renamed_is_not_fixed() {
    let analysis = analyse("%%\ns: 'i' s | 'i' s 'e' s | 'a' | 'a' 'e' 'b' ;");
    let binds = |index| {
        let fixes = analysis.fixes_view(index, &Stop::new()).unwrap();
        fixes.iter().any(|it| it.title.starts_with("Bind"))
    };
    assert!(binds(0) && !binds(1));
}

#[test]
fn help_names_the_best_fix_or_says_that_there_is_none() {
    let help = |text: &str| {
        let all = analyse(text).explained(Effort::Normal, &Stop::new(), &|_, _| {}).unwrap();
        all[0].notes.iter().find(|note| note.starts_with("help: ")).unwrap().clone()
    };
    assert_eq!(help("%%\ns: t 'b' 'c' | 'a' 'b' 'd' ;\nt: 'a' ;"), "help: inline `t` (quick fix)");
    assert_eq!(
        help("%%\ns: 'a' s 'a' | 'b' s 'b' | %empty ;"),
        "help: no fix was found that removes it and loses nothing"
    );
    assert_eq!(
        help("%%\ns: a | b ;\na: 'x' a 'y' | 'z' ;\nb: 'x' b 'y' 'y' | 'z' ;"),
        "help: no fix was found"
    );
}

#[test]
fn a_choice_that_loses_sentences_says_so_and_comes_last() {
    let analysis = analyse("%%\ns: 'a' s 'a' | %empty ;");
    let actions = analysis.actions(conflicts(&analysis)[0].range, &Stop::new()).unwrap();
    let fixes = actions.iter().filter(|it| it.kind == ActionKind::QuickFix);
    expect![[r#"
        false Accept the shift/reduce conflict (`%expect 1`)
        false Accept this warning (`allow: shift-reduce`)
        false Prefer the shift: read `'a'` as part of `'a' s 'a'`, which loses `'a' 'a'`
        false Prefer the reduction: leave `s` empty before `'a'`, which loses `'a' 'a' 'a' 'a'`
    "#]]
    .assert_eq(&fixes.map(|it| format!("{} {}\n", it.preferred, it.title)).join(""));
}

/// Rules for `M` with a conflict, and without. `X` is any symbol, and `p`, `q` and `r` are new.
const MISTAKES: [(&str, &str); 10] = [
    ("M -> ε | X | M X", "M -> ε | M X"),
    ("M -> ε | M N\nN -> X | N X", "M -> ε | M X"),
    ("M -> N | M p N\nN -> X | X p N", "M -> X | M p X"),
    ("M -> M M | X | p", "M -> M X | M p | X | p"),
    ("M -> N | N p\nN -> X | X p N", "M -> N | N p\nN -> X | N p X"),
    ("M -> X p q | N p r\nN -> X | q", "M -> X p q | X p r | q p r"),
    ("M -> N X q | X r\nN -> ε | p", "M -> X q | p X q | X r"),
    ("M -> N p q | O p r\nN -> X | N X\nO -> X | O X", "M -> N p q | N p r\nN -> X | N X"),
    ("M -> N X\nN -> ε | X p N", "M -> X | M p X"),
    ("M -> ε | M N\nN -> O | q\nO -> ε | O X", "M -> ε | M X | M q"),
];

#[test]
fn mistakes_in_random_grammars_are_repaired_and_no_sentence_is_lost() {
    let (mut rng, stop) = (Rng::with_seed(13), Stop::new());
    let (mut made, mut repaired) = (0, 0);
    while made < 120 {
        let sound = random_bnf(&mut rng);
        let tokens = sound.match_indices(['a', 'b', 'c', 'd']).collect_vec();
        let Some(&(at, token)) = rng.choice(&tokens) else { continue };
        let item = rng
            .choice([token, "A", "B", "x y"])
            .filter(|it| !it.starts_with(['A', 'B']) || sound.contains(&format!("{it} ->")));
        let (wrong, right) = MISTAKES[made % MISTAKES.len()];
        let [wrong, right] = [wrong, right].map(|rules| {
            let rules = rules.replace('X', item.unwrap_or(token));
            analyse(&format!("%parser lalr\n{}M{}{rules}\n", &sound[..at], &sound[at + 1..]))
        });
        if !right.diagnostics(Stage::Conflicts, &stop).unwrap().is_empty()
            || conflicts(&wrong).is_empty()
        {
            continue;
        }
        made += 1;
        let whole = wrong.repair(ParserClass::Lalr, false, &stop).unwrap().analysis;
        repaired += usize::from(conflicts(&whole).is_empty());
        assert!(!whole.text().contains("%prec") && !whole.text().contains("%left"));
        let fixes = wrong.actions(conflicts(&wrong)[0].range, &stop).unwrap();
        let fixes =
            fixes.iter().filter(|it| it.kind == ActionKind::QuickFix && it.disabled.is_none());
        let before = languages(&rules(wrong.text()), 5);
        for after in fixes.map(|fix| apply(&wrong, fix)).chain([whole.text().to_owned()]) {
            for (name, language) in languages(&rules(&after), 5) {
                assert!(
                    before.get(&name).is_none_or(|it| *it == language) || may_be_new(&name),
                    "{}\nbecame\n{after}",
                    wrong.text()
                );
            }
        }
    }
    println!("{repaired} of {made} were repaired");
    assert!(5 * repaired >= 4 * made, "only {repaired} of {made} were repaired");
}

/// A later repair can give the name of a rule that has gone to a new one.
fn may_be_new(name: &str) -> bool {
    ["N", "O"].contains(&name)
}
