use expect_test::{Expect, expect};
use fastrand::Rng;
use itertools::Itertools;
use text_size::{TextRange, TextSize};

use crate::ide::file::GrammarFile;
use crate::{Analysis, Code, Effort, ParserClass, Settings, Stage, Stop, TextEdit};

const SCRIPT: &str = include_str!("../../../../examples/script.grammar");

fn analyse(text: &str) -> Analysis {
    Analysis::new(text, &Settings::default())
}

fn at(text: &str, word: &str) -> TextSize {
    TextSize::new(text.find(word).unwrap() as u32)
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    let all = analyse(text).explained(Effort::Normal, &Stop::new(), &|_, _| {}).unwrap();
    let shown =
        all.iter().map(|it| format!("{} at {}: {}\n", it.code, &text[it.range], it.message()));
    expected.assert_eq(&shown.collect::<String>());
}

fn codes(text: &str) -> Vec<Code> {
    analyse(text)
        .diagnostics(Stage::Conflicts, &Stop::new())
        .unwrap()
        .iter()
        .map(|it| it.code)
        .collect()
}

#[test]
fn the_example_is_clean_and_forks() {
    assert_eq!(codes(SCRIPT), []);
    let verdicts = analyse(SCRIPT)
        .verdicts_view(&[ParserClass::Ielr, ParserClass::Lr1], &Stop::new())
        .unwrap();
    assert_eq!(verdicts.summary, "IELR(1) with forks and LR(1) with forks");
}

#[test]
fn a_conflict_in_a_template_names_its_arguments() {
    check(
        "@top T { list<A> \",\" \";\" }\nlist<x> { x (\",\" x)* }\nA { \"a\" }",
        expect![[r#"
            shift-reduce at x ("," x)*: after `A`, `","` can follow a finished `list<A>` or start `("," x)*`
            this causes 2 conflicts in 2 states of the LR(1) parser
            for example, where the parser must choose at •:
               shift: [list<A>: A [• "," A]] "," ";"
               input: "a" • "," "a" "," ";"
              reduce: [T: [list<A>: A] • "," ";"]
               input: "a" • "," ";"
            these inputs first differ at the second token after •; no ambiguity was found within the search budget
            help: let the parser try each choice, with the marker `~list` (quick fix)
        "#]],
    );
}

#[test]
fn an_ambiguity_has_its_two_readings() {
    check(
        "@top T { e }\ne { \"n\" | Sum { e \"+\" e } }",
        expect![[r#"
        shift-reduce at e "+" e: no precedence marker decides: after `e "+" e`, `"+"` can apply to the last `e` or to the whole
        ambiguous: e "+" e • "+" e
            shift: e "+" [e "+" e]
           reduce: [e "+" e] "+" e
            input: "n" "+" "n" • "+" "n"
        help: add the left-associative precedence marker `!plus` (quick fix)
    "#]],
    );
}

#[test]
fn an_overlap_has_a_text_and_an_input() {
    check(
        "@top T { \"(\" \".\" (\"if\" | Name) }\n@tokens { Name { $[a-z]+ } }",
        expect![[r#"
        overlapping-tokens at "if": `"if"` and `Name` overlap: both match "if"
        both are expected after this input: "(" "."
        help: make `"if"` a keyword of `Name`, with `@specialize` (quick fix)
    "#]],
    );
    check(
        "@top T { \"/\" | Comment }\n@tokens { Comment { \"//\" ![\\n]* } }",
        expect![[r#"
        overlapping-tokens at "/": `"/"` and `Comment` overlap: `Comment` matches "//", and `"/"` its start, "/"
        both are expected at the start of the input
        help: give `Comment` precedence over `"/"` (precedence beats length) (quick fix)
    "#]],
    );
}

#[test]
fn an_inconsistent_skip_is_where_the_rule_may_end() {
    check(
        "@top T { \"(\" A \")\" }\n@skip { \" \" }\n@skip {} { A { \"a\" \"b\"? } }",
        expect![[r#"
            inconsistent-skip at "b": the parser cannot tell what to skip here: `@skip {}` if `A` goes on, but `@skip { " " }` if `A` ends
            it happens after this input: "(" "a"
            help: end the rule with a token that must be there, or move it to the scope that uses it
        "#]],
    );
}

#[test]
fn inlining_that_empties_a_rule_is_told() {
    check(
        "@top T { a | \"z\" }\na[@inline] { b \"x\" \"y\" }\nb { \"b\" }",
        expect![[r#"
        emptied-rule at b: Lezer leaves `b` without productions where `a` uses it, so it matches nothing there: it inlines both at once. Keep one of them a rule, with `@export` or without `@inline`
    "#]],
    );
}

#[test]
fn slips_in_names_get_a_guess() {
    check(
        "@precedence { plus }\n@top T[@nmae=U] { Itme !pluss }\nItem { \"a\" }",
        expect![[r#"
        invalid-declaration at @nmae: there is no prop `@nmae`; did you mean `@name`?
        undefined-symbol at Itme: `Itme` is not defined; did you mean `Item`?
        undefined-symbol at pluss: `@precedence` does not declare `pluss`; did you mean `plus`?
        unreachable-rule at Item: `Item` is never used: no `@top` rule leads to it
    "#]],
    );
}

#[test]
fn what_grows_without_end_gets_a_limit() {
    let optional = "\"a\"? ".repeat(40);
    let (nested, doubled) =
        ("(".repeat(5_000), format!("{}\"a\"{}", "(".repeat(40), ")+".repeat(40)));
    for text in [
        "@top T { t<\"a\"> } t<x> { x | t<x x> }",
        "@top T { t<\"a\"> } t<x> { x | t<(x \"b\")> | t<(x \"c\")> }",
        "@top T { t<\"a\"> } @tokens { t<x> { x | \"b\" t<x?> } }",
        &format!("@top T {{ {optional} }}"),
        &format!("@top T {{ {nested} }}"),
        &format!("@top T {{ t }} @tokens {{ t {{ {doubled} }} }}"),
        &format!("@top T {{ t }} @tokens {{ t {{ $[ab]* \"a\" {} }} }}", "$[ab] ".repeat(40)),
    ] {
        assert!(codes(text).contains(&Code::Limit), "{text}");
    }
}

#[test]
fn a_long_chain_of_rules_needs_no_stack() {
    let rules = (0..20_000).map(|n| format!("r{n} {{ r{} }}\n", n + 1)).join("");
    assert_eq!(codes(&format!("@top T {{ r0 }}\n{rules}r20000 {{ \"x\" }}")), []);
}

#[test]
fn a_broken_rule_costs_one_error_and_no_other_rule() {
    for broken in
        ["b { \"x }", "b { (\"x\" }", "b { \"x\"", "b { \"x\" | }", "b", "b[", "b { $[a }"]
    {
        let text = format!(
            "@top T {{ A b c }}\nA {{ \"a\" }}\n{broken}\nc {{ \"c\" | D }}\n@tokens {{\n  D {{ \"d\" }}\n}}\n"
        );
        assert_eq!(codes(&text), [Code::Syntax], "{text}");
        assert_eq!(analyse(&text).outline().len(), 5, "{text}");
    }
}

#[test]
fn a_file_in_another_format_may_mention_the_keywords() {
    for text in ["s -> '@top' a | b", "// @top T { x }\ns -> a", "s -> @top | @tokens"] {
        assert_eq!(GrammarFile::new(text, &Settings::default()).format.name(), "BNF", "{text}");
    }
}

#[test]
fn an_edited_text_is_read_whole_and_as_a_fresh_one_is() {
    let pieces = [
        "{",
        "}",
        "\"",
        "\n",
        "|",
        "/*",
        "*/",
        "$[",
        "]",
        "<",
        "@tokens {",
        "x",
        " ",
        "é",
        "\\",
        "\r\n",
        "@skip",
    ];
    let (mut rng, stop) = (Rng::with_seed(5), Stop::new());
    for _ in 0..100 {
        let mut analysis = analyse(SCRIPT);
        for _ in 0..6 {
            let mut text = analysis.text().to_owned();
            let bounds = text.char_indices().map(|(at, _)| at).collect_vec();
            let start = rng.usize(..bounds.len() - 3);
            text.replace_range(
                bounds[start]..bounds[start + rng.usize(..3)],
                pieces[rng.usize(..pieces.len())],
            );
            let fresh;
            (analysis, fresh) = (analysis.edited(&*text), analyse(&text));
            assert_eq!(analysis.file.tree, fresh.file.tree, "{text}");
            assert_eq!(analysis.file.tree.tokens().map(|(_, range)| &text[range]).join(""), text);
            assert_eq!(
                analysis.diagnostics(Stage::Syntax, &stop),
                fresh.diagnostics(Stage::Syntax, &stop),
                "{text}"
            );
        }
    }
}

#[test]
fn an_edit_reparses_one_item_and_a_comment_keeps_the_tables() {
    let old = analyse(SCRIPT).file;
    let new = old.edited(SCRIPT.replace("  Number |", "  Number /* n */ |"));
    let kept = old
        .tree
        .items
        .iter()
        .zip(&new.tree.items)
        .filter(|(a, b)| std::sync::Arc::ptr_eq(&a.item, &b.item));
    assert_eq!(kept.count(), old.tree.items.len() - 1);
    assert!(std::ptr::eq(old.facts().unwrap(), new.facts().unwrap()));
}

#[test]
fn each_kind_of_name_is_renamed_within_its_scope() {
    let text = "@precedence { a @left }\n@dialects { a }\n@top T { a<b> | u }\na<b> { b !a N[@name={b}] { b } ~a }\n\
                u { a<\"b\"> }\n@tokens { b[@dialect=a] { \"b\" } @precedence { b } }";
    let renamed = |word| {
        let edits = analyse(text).rename(at(text, word), "z").unwrap();
        let new = TextEdit::apply(text, &edits);
        new.match_indices('z').map(|(at, _)| &new[at - 1..at + 2]).join("|")
    };
    assert_eq!(renamed("a @left"), " z |!z ");
    assert_eq!(renamed("a }"), " z |=z]");
    assert_eq!(renamed("a<b> |"), " z<|\nz<| z<");
    assert_eq!(renamed("b> |"), "<z>| z[| z ");
    assert_eq!(renamed("b> {"), "<z>| z |{z}| z ");
    assert!(analyse(text).rename(at(text, "u }"), "b").is_err());
}

#[test]
fn hover_shows_the_sets_of_the_instance() {
    let hover = analyse(SCRIPT).hover(at(SCRIPT, "commaSep<expression>")).unwrap();
    expect![[r#"
        `commaSep<expression>`: nonterminal, nullable

        **FIRST** = { `Name`, `Number`, `"\""`, `"("`, ε }

        **FOLLOW** = { `")"` }"#]]
    .assert_eq(&hover.markdown);
}

#[test]
fn blocks_are_outlined_and_folded() {
    let analysis = analyse(SCRIPT);
    let line = |range: TextRange| SCRIPT[range].lines().next().unwrap();
    let entries = analysis.outline().into_iter().map(|it| {
        format!("{}({})", &SCRIPT[it.name], it.children.iter().map(|it| &SCRIPT[it.name]).join(" "))
    });
    expect!["Program() statement() expression() kw() commaSep() @skip(String BlockComment NestedComment) Interpolation() @local(stringEnd interpolationStart Escape) @local(commentStart commentEnd) @tokens(space Name Number LineComment)"].assert_eq(&entries.collect_vec().join(" "));
    expect!["statement { expression { @skip {} { @local tokens { @local tokens { @tokens {"]
        .assert_eq(&analysis.folds().iter().map(|it| line(it.range)).join(" "));
}

#[test]
fn completion_offers_what_fits_the_sign() {
    let choices = |before: &str| {
        let text = format!(
            "@precedence {{ plus }}\n@top T {{ t<\"a\"> ~both }}\nt<x> {{ {before} }}\nu<y> {{ y }}"
        );
        let offset = at(&text, " }\nu<");
        analyse(&text).completions(offset).unwrap().choices.iter().map(|it| &it.text).join(" ")
    };
    assert_eq!([choices("!p"), choices("x ~"), choices("z")], ["plus", "both", "T t \"a\" x u"]);
    assert!(choices("@sp").contains("@specialize"));
}

#[test]
fn completion_offers_dialects() {
    let text = "@dialects { ts }\n@top T { A }\n@tokens { A[@dialect=t] { \"a\" } }";
    let completions = analyse(text).completions(at(text, "] {")).unwrap();
    assert!(completions.choices.iter().any(|it| it.text == "ts"));
}

#[test]
fn a_rule_that_derives_just_itself_is_told() {
    let text = "@precedence { p }\n@top T { t }\nt { \"a\" | Pointer { t \"*\"* !p } }";
    assert!(codes(text).contains(&Code::Cycle), "{:?}", codes(text));
}

#[test]
fn a_token_for_the_end_of_the_text_lets_a_list_end() {
    let analysis = analyse(r#"@top T { L* } L { "a" end } @tokens { end { "\n" | @eof } }"#);
    for input in ["", "a", "a\n", "a\na"] {
        let trial = analysis.try_input(input, None, None, &Stop::new()).unwrap();
        assert_eq!(trial.outcome, crate::TrialOutcome::Accepted, "{input:?}");
    }
}

#[test]
fn real_text_gets_a_tree_of_nodes_or_a_reason() {
    let tried = |text, input| {
        let trial = analyse(text).try_input(input, None, None, &Stop::new()).unwrap();
        let trees = trial.parses.iter().map(|it| it.tree.to_string());
        let errors = trial.errors.iter().map(|it| it.message.clone());
        format!("{:?}\n{}", trial.outcome, trees.chain(errors).chain(trial.notes).join("\n"))
    };
    expect![[r#"
        Accepted
        Program
        ├─ Let
        │  ├─ let
        │  ├─ Name
        │  └─ Sum
        │     ├─ Number
        │     └─ Variable
        │        └─ Name
        └─ LineComment
    "#]]
    .assert_eq(&tried(SCRIPT, "let x = 1 + y; // done"));
    expect![[r#"
        Rejected
        unexpected `if`; expected `Name`"#]]
    .assert_eq(&tried(SCRIPT, "let if"));
    let external = "@top T { \"a\" (B | \"c\") } @external tokens lex from \"./lex\" { B } @context c from \"./c\"";
    expect![[r#"
        Undecided
        T

        the external tokenizer `lex`, which may use the `@context`, is asked at character 2, and its code cannot be run here; this is the tree if external code never finds a token"#]].assert_eq(&tried(external, "ac"));
}
