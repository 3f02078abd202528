use std::fmt::Write;

use expect_test::{Expect, expect};
use itertools::Itertools;

use super::reader::has_separator;
use super::references::named_references;
use super::*;
use crate::syntax::ItemKind;
use crate::syntax::{Alternative, DirectiveKind, ElementKind, Form, Name, TokenDeclaration};

/// Reads a text, and checks that the tree is lossless.
fn read(text: &str) -> SyntaxTree {
    let tree = parse(text.into(), None);
    let tokens = tree.items.iter().flat_map(|item| item.tokens());
    assert_eq!(tokens.map(|(_, range)| &text[range]).collect::<String>(), text);
    tree
}

fn name(name: &Name) -> String {
    match name.form {
        Form::Character => format!("'{}'", name.text.escape_debug()),
        Form::String => format!("{:?}", name.text),
        _ => name.text.to_string(),
    }
}

fn alternative(alternative: &Alternative) -> String {
    let elements = alternative.elements.iter().map(|element| match &element.kind {
        ElementKind::Symbol(symbol) => name(symbol),
        _ => "@".into(),
    });
    elements
        .chain(alternative.prec.iter().map(|token| format!("%prec {}", name(token))))
        .chain(alternative.expectations.iter().map(|it| format!("{}={}", it.code, it.count)))
        .chain(alternative.action.map(|_| "{}".into()))
        .join(" ")
}

fn declarations(tokens: &[TokenDeclaration]) -> String {
    let show = |token: &TokenDeclaration| {
        let names = std::iter::once(&token.name).chain(&token.alias).map(name).join("=");
        names + if token.is_end { "=$" } else { "" }
    };
    tokens.iter().map(show).join(" ")
}

fn check(text: &str, expected: Expect) {
    let mut shown = String::new();
    for item in &read(text).items {
        let line = match &item.kind {
            ItemKind::Rule(rule) => {
                let body = rule.alternatives.iter().map(alternative).join(" | ");
                format!("{}: {body}", rule.head.text)
            }
            ItemKind::Directive(directive) => match &directive.kind {
                DirectiveKind::Tokens(tokens) => format!("tokens {}", declarations(tokens)),
                DirectiveKind::Precedence(kind, it) => format!("{kind:?} {}", declarations(it)),
                DirectiveKind::Start(names) => {
                    format!("start {}", names.iter().map(name).join(" "))
                }
                DirectiveKind::Other(names) => names.iter().map(name).join(" "),
                DirectiveKind::Expect(it) => format!("{}={}", it.code, it.count),
                other => format!("{other:?}"),
            },
            ItemKind::Block(_) | ItemKind::Separator | ItemKind::Other => String::new(),
        };
        if !line.is_empty() {
            writeln!(shown, "{}", line.trim_end()).unwrap();
        }
        for problem in &item.problems {
            let place = &text[item.range(problem.span)];
            writeln!(shown, "! {} at {place}: {}", problem.code, problem.message).unwrap();
        }
    }
    expected.assert_eq(&shown);
}

const DECLARATIONS: &str = r#"%{ char *s = "%}"; /* %} */ %}
%pure_parser
%name-prefix="x"
%define lr.type ielr
%define api.value.type {struct { int a; }}
%union value { int n; }
%code requires { // don't }
}
%token <std::pair<int,
   decltype(a->b)>> NUM 300 "number", END 0x0 _("end of file") <c> '+' "plus";
%term OLD
%left '\101' '\x41' '\n' MINUS "-"
%binary LT
%type <n> a b
%destructor { free($$); } <*> <> a
%expect_rr 2
%no-default-prec
%start a
%frobnicate a: b() { x }
%%
"#;

const RULES: &str = r#"%%
a[result] /* head */ : b[x] <int>{ $$ = '}'; }[mid] "plus" { puts("}\"{"); /* it's } */ } %prec LT
  | %empty { <% %> }
  | %?{ ok() } b %dprec 1 %merge <pick> %expect 1
  | { one(); } { two(); }
b: '{' | ;; | error
%token LATE;
c.d-e
  : b = { old(); }
%%
int main() { {
"#;

#[test]
fn declarations_in_every_spelling() {
    check(
        DECLARATIONS,
        expect![[r#"
            tokens NUM="number" END="end of file"=$ '+'="plus"
            tokens OLD
            Left 'A' 'A' '\n' MINUS "-"
            Nonassoc LT
            a b
            a
            reduce-reduce=2
            DefaultPrecedence(false)
            start a
            ! notation at %frobnicate: `%frobnicate` is not a directive of Bison 3.8, and is skipped
        "#]],
    );
}

#[test]
fn rules_with_all_that_they_can_hold() {
    check(
        RULES,
        expect![[r#"
        a: b @ "plus" %prec LT {} | {} | @ b shift-reduce=1 | @ {}
        b: '{' |  | error
        tokens LATE
        c.d-e: b {}
    "#]],
    );
}

#[test]
fn what_is_never_closed_gives_one_error() {
    check(
        "%%\na: b { if (x) {\n  default: y; }\n | c ;\nb: 'x' { };\n",
        expect![[r#"
        a: b {}
        ! syntax at {: this `{` has no closing `}`
        b: 'x' {}
    "#]],
    );
    check(
        "%%\na: b /* c ;\nb: 'x';\n",
        expect![[r#"
        a: b
        ! syntax at /*: this `/*` has no closing `*/`
        b: 'x'
    "#]],
    );
    check(
        "%%\na: b { /* c } ;\nb: 'x';\n",
        expect![[r#"
        a: b {}
        ! syntax at /*: this `/*` has no closing `*/`
        b: 'x'
    "#]],
    );
    check(
        "%{\nint x;\n%union {\n%token <a A\n%left B\n%%\na: \"b ;\nb: ;",
        expect![[r#"
        ! syntax at %{: this `%{` has no closing `%}`
        ! syntax at {: this `{` has no closing `}`
        tokens
        ! syntax at <: this `<` has no closing `>`
        Left B
        a:
        ! syntax at ": this `"` has no closing `"`
        b:
    "#]],
    );
}

#[test]
fn a_broken_rule_keeps_its_head() {
    check(
        "%%\na b c;\nb: x f(); g(); } | y;\nc: %prec;\nd: 'xy' | z;\ne: %empty z",
        expect![[r#"
        a: b c
        ! syntax at a: expected `:` after `a`
        b: x f | y
        ! syntax at (: expected a symbol, an action, `|` or `;`, found `(`
        c:
        ! syntax at %prec: expected a token after `%prec`
        d: 'xy' | z
        ! syntax at 'xy': single quotes hold exactly one character; use double quotes for more
        e: z
        ! syntax at %empty: `%empty` stands in an alternative that is not empty
    "#]],
    );
    check(
        "%token A\na: A;\nb: a;\n",
        expect![[r#"
        tokens A
        a: A
        ! syntax at a: a `%%` line must come before the first rule
        b: a
    "#]],
    );
}

#[test]
fn a_broken_declaration_spoils_no_other() {
    check(
        "%token\n%left A ? B\n%expect x\n%prec A\nstray\n%token C 1x\n%%",
        expect![[r#"
        tokens
        ! syntax at %token: expected a symbol after `%token`
        Left A B
        ! syntax at ?: expected a symbol or a `<type>`, found `?`
        ! syntax at %expect: expected a number after `%expect`
        ! syntax at %prec: `%prec` belongs in an alternative of a rule
        tokens C
        ! syntax at 1x: this is neither a number nor a name, which starts with a letter
    "#]],
    );
}

#[test]
fn an_item_owns_the_comments_above_it_and_its_last_line() {
    let text = "%%\r\n// one\r\na: b /* two */\r\n\r\n/* three */ b: ; c: ; // four";
    let items = read(text).items.iter().map(|item| &text[item.full_range()]).collect_vec();
    assert_eq!(
        items,
        ["%%\r\n", "// one\r\na: b /* two */\r\n", "\r\n/* three */ b: ;", " c: ; // four"]
    );
}

#[test]
fn a_separator_has_its_line_to_itself() {
    for text in ["%%", "a\r%%\rb", "a\r\n  %% \r\n", "\u{feff}%%\n", "%% /* rules */\n"] {
        assert!(has_separator(text), "{text:?}");
    }
    for text in ["", "a -> %%\n", "%% b", "%%%\n"] {
        assert!(!has_separator(text), "{text:?}");
    }
}

/// Each of these would take minutes if every opening were followed to the end of the file.
#[test]
fn many_unclosed_openings_are_read_in_one_pass() {
    for line in ["a: {\n", "a: /*\n", "%{\n", "a: <\"> {{\n", "a: { /*\n"] {
        let tree = read(&format!("%%\n{}", line.repeat(20_000)));
        assert_eq!(tree.items.iter().filter(|item| item.has_errors()).count(), 20_000);
    }
}

#[test]
fn edits_give_the_tree_of_a_fresh_parse() {
    let pieces =
        "{ } } /* */ // %% %{ %} ' \" \\ < > [ ] : ; | a _(\" %? %prec %token #line 0 , é 😀"
            .split(' ')
            .chain(["\n", "\r\n", "\r", " ", "", "\nb: c { d }\n"])
            .collect_vec();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let mut text = DECLARATIONS.to_owned() + &RULES[3..].replace("%%", &RULES[3..]);
        let mut tree = read(&text);
        for _ in 0..30 {
            let boundaries = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect_vec();
            let first = random.usize(..boundaries.len());
            let last = (first + random.usize(..4)).min(boundaries.len() - 1);
            text.replace_range(
                boundaries[first]..boundaries[last],
                random.choice(&pieces).unwrap(),
            );
            tree = parse(text.as_str().into(), Some(&tree));
            assert!(tree == read(&text), "{text:?}");
        }
    }
}

#[test]
fn an_edit_in_an_action_rereads_one_rule() {
    let text = "%token X\n%%\nfirst: second { one(); };\nsecond: X { two(); };\nthird: X;\n";
    let old = read(text);
    let new = parse(text.replace("two", "three").into(), Some(&old));
    let shared = old.items.iter().zip(&new.items).map(|(a, b)| Arc::ptr_eq(&a.item, &b.item));
    assert_eq!(shared.collect_vec(), [true, true, true, false, true]);
}

#[test]
fn actions_refer_to_symbols_by_name() {
    let action = r#"{ $$ = $a.x + $1 + $[b.c-d] + $<v<int>>e + @f; g("$h", @$); /* $i */ $ }"#;
    let names = named_references(action).into_iter().map(|range| &action[range]);
    assert_eq!(names.collect_vec(), ["a", "b.c-d", "e", "f"]);
}
