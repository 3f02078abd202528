use std::sync::Arc;

use expect_test::expect;
use fastrand::Rng;

use crate::formats::bnf::tests::{describe, random, read};
use crate::formats::{self, Hints, Parsed};
use crate::{Analysis, ParserClass, Settings, Stop, TextEdit};

fn parsed(text: &str, previous: Option<&Parsed>) -> Parsed {
    formats::read(Arc::from(text), &Hints { format: Some("abnf"), ..Hints::default() }, previous)
}

fn analyse(text: &str) -> Analysis {
    Analysis::new(text, &Settings::default().for_file("a.abnf"))
}

const SAMPLE: &str = "\
; %start Route
   Route = stop *(\",\" Stop) [ 2*3%d48-57 ] ; a remark
           / 4DIGIT 0<stop>

   ; on stops
   stop  = 1*ALPHA / %s\"Ab\" / \"\"
   STOP  =/ %x0D.0A / <some words> / *1%b1
";

#[test]
fn every_form_is_read() {
    expect![[r#"
        route → stop ⟦"," stop⟧* ⟦%d48-57{2,3}⟧? | digit{4,4} stop{0,0}
        stop → ⟦alpha⟧+ | ⟦%s"A" %s"b"⟧ | ε
        stop → ⟦%x0D %x0A⟧ | some·words | ⟦%b1⟧?
    "#]]
    .assert_eq(&describe(&parsed(SAMPLE, None).tree));
}

#[test]
fn errors_are_located() {
    let text = "a = b /\nb = (c]\nc = * d\nd = %x39-30\ne = \"x\nf = 3*2a ?\nf = a )\ng h = a\n";
    expect![[r#"
        a → b | ε
        b → ⟦c⟧
        c → d
        d → ε
        e → ε
        f → a
        f → a
        syntax at «/»: something must follow this; write `""` for nothing
        syntax at «(»: this `(` is never closed
        syntax at «*»: a repetition goes right before what it repeats, as in `1*DIGIT`
        syntax at «%x39-30»: `%x39-30` is no character, such as `%x41`, `%d48-57` or `%x0D.0A`
        syntax at «"x»: this is not closed on its line
        syntax at «3*2»: this count ends before it starts
        syntax at «)»: this `)` closes nothing
        syntax at «g h = a»: a context-free rule has one name before its operator; join its words with `-`
        notation at «=»: this name has a rule already, so `=` is read as `=/`
    "#]].assert_eq(&describe(&parsed(text, None).tree));
    let deep = parsed(&format!("a = {}b", "*(".repeat(100_000)), None);
    assert!(describe(&deep.tree).contains("limit at «(»"));
}

#[test]
fn it_is_recognized_by_what_only_it_has() {
    let format = |text: &str| formats::read(text.into(), &Hints::default(), None).format.name();
    for text in [
        "route = stop *(\",\" stop)",
        "y = 4DIGIT",
        "s = a / b\na = SP\nb = a",
        "d = %x30-39",
        "a = b\na =/ c",
    ] {
        assert_eq!(format(text), "ABNF", "{text}");
    }
    for text in [
        "E = E / T | T",
        "q = id / num",
        "e = a*b",
        "a = \"x\" b ;",
        "a = 3 * \"x\" ;",
        "%notation bnf\nd = %x30",
    ] {
        assert_eq!(format(text), "BNF", "{text}");
    }
    assert!(read("a = b *c\nb = \"x\"\nc = b").notes.is_empty());
}

#[test]
fn names_and_strings_have_no_case() {
    let is_ll1 = |text| {
        analyse(text).verdict(ParserClass::Ll1, &Stop::new()).unwrap().unwrap().holds().unwrap()
    };
    assert!(!is_ll1("s = \"a\" / %x41 SP"));
    assert!(is_ll1("s = %s\"a\" / %x41 SP"));
    assert!(!is_ll1("s = HEXDIG / Word\nword = \"fox\""));
    assert!(is_ll1("s = DIGIT / Word\nword = \"fox\""));
    assert!(is_ll1("s = digit / \"1\"\nDIGIT = \"0\""));
}

fn fixed(text: &str, title: &str) -> String {
    let analysis = analyse(text);
    let all = text_size::TextRange::up_to(text_size::TextSize::of(text));
    let actions = analysis.actions(all, &Stop::new()).unwrap();
    let action = actions
        .iter()
        .find(|it| it.title.starts_with(title))
        .unwrap_or_else(|| panic!("{actions:#?}"));
    TextEdit::apply(text, &analysis.resolve_action(&action.id, &Stop::new()).unwrap())
}

#[test]
fn rewrites_are_written_in_abnf() {
    let results = [
        fixed("list = list \",\" item ; more\nlist =/ item\nitem = 1*DIGIT\n", "Eliminate"),
        fixed("word = \"true\" SP / \"try\" CRLF / 2DIGIT\n", "Left-factor"),
        fixed("a = \"x\"\nb = a a\nc = \"y\"\n", "Make this the start"),
    ];
    expect![[r#"
        list = item *("," item) ; more
        item = 1*DIGIT
        word = "tr" ("ue" SP / "y" CRLF) / 2DIGIT
        ; %start c
        a = "x"
        b = a a
        c = "y"
    "#]]
    .assert_eq(&results.concat());
}

#[test]
fn any_run_of_edits_gives_the_lossless_tree_of_a_fresh_parse() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let mut file = parsed(SAMPLE, None);
        for _ in 0..20 {
            let text = random::edited(rng, &file.tree.text);
            file = parsed(&text, Some(&file));
            assert!(file.tree == parsed(&text, None).tree, "{text:?}");
            let whole: String = file.tree.tokens().map(|(_, range)| &text[range]).collect();
            assert!(whole == text || file.tree.why_unread().is_some(), "{text:?}");
        }
    }
}

#[test]
fn a_backslash_that_looks_like_an_escape_gets_a_note() {
    let tree = super::read("line = 1*ALPHA \"\\n\" / \"\\\"".into(), &[], None).tree;
    let [note] = &tree.notes[..] else { panic!("{:?}", tree.notes) };
    let fixed = crate::TextEdit::apply(&tree.text, &note.fixes[0].edits);
    assert_eq!(fixed, "line = 1*ALPHA %x0A / \"\\\"");
}

#[test]
fn prose_that_says_empty_is_empty() {
    let tree = super::read("sign = minus / <empty>".into(), &[], None).tree;
    assert_eq!(crate::formats::bnf::tests::rules(&tree), ["sign → minus | ε"]);
}

#[test]
fn a_list_is_its_items_with_commas_between_them() {
    let tree = super::read("a = 1#b\nb = #c\nc = 2#3d\nd = #(a #b)".into(), &[], None).tree;
    expect![[r#"
        a → ⟦b ⟦⟦WSP⟧* "," ⟦WSP⟧* b⟧*⟧
        b → ⟦c ⟦⟦WSP⟧* "," ⟦WSP⟧* c⟧*⟧?
        c → ⟦d ⟦⟦WSP⟧* "," ⟦WSP⟧* d⟧{1,2}⟧
        d → ⟦⟦a b⟧ ⟦⟦WSP⟧* "," ⟦WSP⟧* ⟦a b⟧⟧*⟧?
        limit at «#»: a list within a list needs a rule of its own
    "#]]
    .assert_eq(&describe(&tree));
}
