use expect_test::{Expect, expect};
use fastrand::Rng;

use super::Unformatted;
use crate::formats::bnf::tests::random::{edited, random_file};
use crate::formats::bnf::tests::{notation, rules};
use crate::{Analysis, Settings, TextEdit};

fn read(text: &str) -> Analysis {
    Analysis::new(text, &Settings::default())
}

fn formatted(text: &str) -> Result<String, Unformatted> {
    read(text).format().map(|edits| TextEdit::apply(text, &edits))
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&formatted(text).unwrap());
}

#[test]
fn operators_align_within_a_paragraph_and_bars_under_them() {
    check(
        "\n\nsum->sum+n|n  \n|  - sum\n式  ::=  a |\n b\n\n\n\nx->( sum )",
        expect![[r#"
        sum -> sum+n | n
             | - sum
        式  ::= a |
                b

        x -> ( sum )
    "#]],
    );
}

#[test]
fn comments_directives_and_labels_stay() {
    check(
        "%token   N  /[0-9]+/\n# above\n9. a -> b   c     // one\n10 | d            // two\n; margin\n  # inside\n | f /* three */\n11. b -> N",
        expect![[r#"
            %token   N  /[0-9]+/
            # above
            9. a  -> b c      // one
            10     | d        // two
            ; margin
                     # inside
                   | f /* three */
            11. b -> N
        "#]],
    );
}

#[test]
fn each_layout_is_kept() {
    check(
        "lines\n:   /* none */\n| lines line\n;\nline: 'x' ; rest: 'y';",
        expect![[r#"
            lines
                : /* none */
                | lines line
                ;
            line : 'x' ;
            rest : 'y';
        "#]],
    );
    check(
        "path:\n\tname\n\tpath  /  name\nop: one of\n = +=",
        expect![[r#"
        path:
            name
            path / name
        op: one of
            = +=
    "#]],
    );
    check(
        "a = 'x', ( b\n| c\n), { d|f } ;",
        expect![[r#"
        a = 'x', ( b
                 | c
                 ), { d | f } ;
    "#]],
    );
}

#[test]
fn line_ends_and_the_byte_order_mark_are_kept() {
    assert_eq!(formatted("\u{feff}a->b\r\n|c").unwrap(), "\u{feff}a -> b\r\n   | c\r\n");
    assert_eq!(formatted("a->b\r|c").unwrap(), "a -> b\r   | c\r");
}

#[test]
fn some_files_are_refused() {
    assert_eq!(formatted("%%\na:b;"), Err(Unformatted::Yacc));
    assert_eq!(formatted("a->'b"), Err(Unformatted::SyntaxErrors));
}

#[test]
fn formatting_is_idempotent_and_keeps_comments_notation_and_meaning() {
    let without_space = |text: &str| text.split_whitespace().collect::<String>();
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let printed = random_file(rng);
        let is_edited = rng.bool();
        let text = if is_edited { edited(rng, &printed) } else { printed };
        let result = match formatted(&text) {
            Err(_) if is_edited => continue,
            result => result.unwrap_or_else(|reason| panic!("seed {seed}: {reason}\n{text}")),
        };
        let (before, after) = (read(&text), read(&result));
        let context = format!("seed {seed}:\n{text}\n{result}").replace('\r', "\n");
        assert_eq!(after.format(), Ok(Vec::new()), "{context}");
        assert_eq!(without_space(&result), without_space(&text), "{context}");
        assert_eq!(rules(&after.file.tree), rules(&before.file.tree), "{context}");
        assert_eq!(notation(&*after.file.format), notation(&*before.file.format), "{context}");
    }
}

#[test]
fn a_rule_in_backticks_still_touches_them() {
    let text = "- `E -> E + T | T`\n- `T -> id`\n";
    assert_eq!(formatted(text).unwrap(), text);
}
