use expect_test::expect;
use fastrand::Rng;

use crate::formats::bnf::tests::{describe, random};
use crate::formats::{self, Hints};
use crate::syntax::SyntaxTree;
use crate::{Analysis, Goal, Settings, Stop, TextEdit};

fn read(text: &str) -> SyntaxTree {
    let hints = Hints { format: Some("markdown"), ..Hints::default() };
    SyntaxTree::clone(&formats::read(text.into(), &hints, None).tree)
}

const README: &str = "\
# Café

Usage: run it, and source -> tokens | tree.

```sh
x=1 | y
```

```
program = { statement } ;
```

A statement is:

~~~ebnf
statement = \"say\", name | \"stop\" ;
~~~

```
x = 1;
y = x + 2;
```

- And a name:

      name = \"a\" | \"b\" ;
";

#[test]
fn the_blocks_that_hang_together_are_read() {
    expect![[r#"
        program → ⟦statement⟧*
        statement → 'say' name | 'stop'
        name → 'a' | 'b'
        notation at «x = 1;
        y = x + 2;
        »: this block is no part of the grammar, so it is skipped
    "#]]
    .assert_eq(&describe(&read(README)));
    for line_end in ["\r\n", "\r"] {
        let other = read(&format!("\u{feff}{}", README.replace('\n', line_end)));
        assert_eq!(describe(&other).replace(line_end, "\n"), describe(&read(README)));
    }
}

#[test]
fn an_earlier_form_of_the_grammar_is_skipped() {
    let text = "```\nE -> E + T | T\nT -> x\n```\nbecomes\n```\nE -> T + E | T\nT -> x\n```\n";
    expect![[r#"
        E → T '+' E | T
        T → x
        notation at «E -> E + T | T
        T -> x
        »: another block has rules for the same names, so this one is skipped
    "#]]
    .assert_eq(&describe(&read(text)));
}

#[test]
fn rules_outside_blocks_are_read_too() {
    let text = "Rules, in short\n\n- `S -> a T`\n- `T -> b`\n\n```\nhi = you\n```\nThat's all.";
    assert_eq!(formats::bnf::tests::rules(&read(text)), ["S → a T", "T → b"]);
}

#[test]
fn other_text_is_declined() {
    let texts = [
        ("ANTLR", "```antlr\ngrammar A;\na : b ;\n```\n```\nb : 'x' | a ;\n```"),
        ("ANTLR", "```antlr\na : a '+' a | N ;\n```"),
        ("Yacc", "```\n%%\na : 'x' ;\n```"),
        ("no block", "# Title\nNote: none\n```python\nname = 'x'\nprint(name)\n```"),
    ];
    for (reason, text) in texts {
        assert!(
            read(text).why_unread().is_some_and(|note| note.message.contains(reason)),
            "{text}"
        );
    }
}

#[test]
fn edits_stay_within_the_blocks() {
    let settings = Settings::default().for_file("README.md");
    let text = "Some   text\n\n\n\nand more\n```abnf\ns = s \"a\" / \"b\"\n```\nEnd  ";
    let fixed = Analysis::new(text, &settings).fix(Goal::Ll1, &Stop::new()).unwrap();
    let loose = "Some   text\n\n\n\nand more\n```\nS->a|Tt\nTt  ->  b\n```\n\n\n\nEnd  \n";
    let formatted = TextEdit::apply(loose, &Analysis::new(loose, &settings).format().unwrap());
    let doubtful = read("Text\n\n    S -> a S | e\n");
    let pinned = TextEdit::apply(&doubtful.text, &doubtful.notes[0].fixes[0].edits);
    expect![[r#"
        [
            "Some   text\n\n\n\nand more\n```abnf\ns = \"b\" *\"a\"\n```\nEnd  ",
            "Some   text\n\n\n\nand more\n```\nS  -> a | Tt\nTt -> b\n```\n\n\n\nEnd  \n",
            "Text\n\n    %notation empty=e\n    S -> a S | e\n",
        ]
    "#]]
    .assert_debug_eq(&[fixed.analysis.text().to_owned(), formatted, pinned]);
}

#[test]
fn any_text_gives_a_lossless_tree() {
    for seed in 0..100 {
        let (rng, mut text) = (&mut Rng::with_seed(seed), README.to_owned());
        for _ in 0..20 {
            text = random::edited(rng, &text);
            let tree = read(&text);
            let whole: String = tree.tokens().map(|(_, range)| &text[range]).collect();
            assert!(whole == text || tree.why_unread().is_some(), "{text:?}");
        }
    }
}

#[test]
fn an_example_or_a_smaller_form_does_not_join_the_grammar() {
    let rules = |text| formats::bnf::tests::rules(&read(text)).join(" ‖ ");
    let example = "```\nprog = { stmt } ;\nstmt = name '=' ;\n```\n```js\nname = \"Bob\";\n```";
    assert_eq!(rules(example), "prog → ⟦stmt⟧* ‖ stmt → name '='");
    let forms = "```\nS -> S a | b\n```\n```\nS -> b R\nR -> a R | ε\n```";
    assert_eq!(rules(forms), "S → b R ‖ R → a R | ε");
}

#[test]
fn markup_on_the_lines_of_rules_is_passed_over() {
    let texts = [
        "> ```\n> s -> a t\n>   | b\n>\n> t -> c\n> ```\n",
        "```\ns -> a t | b\nt -> c```",
        "1. &lt;s&gt; ::= a &lt;t&gt; **| b**\n2. **&lt;t&gt; ::= c**\n",
        "> ```abnf\n> s = a t\n>   / b\n>\n> t = c\n> ```\n",
    ];
    for text in texts {
        assert_eq!(describe(&read(text)), "s → a t | b\nt → c\n", "{text}");
        let analysis = Analysis::new(text, &Settings::default().for_file("README.md"));
        let formatted = TextEdit::apply(text, &analysis.format().unwrap_or_default());
        assert_eq!(formatted.replace([' ', '\n'], ""), text.replace([' ', '\n'], ""));
    }
}

#[test]
fn a_missing_rule_is_taken_from_a_block_with_a_mistyped_operator() {
    let text = "```\n<n> ::= <sign> <d>\n<d> ::= 1\n```\n```\n<sign> := p | m\n```";
    assert_eq!(formats::bnf::tests::rules(&read(text))[2], "sign → p | m");
}

#[test]
fn a_block_that_uses_the_same_names_belongs_to_the_grammar() {
    let text = "```\nloop = 'do' expr body ;\nbody = 'x' ;\n```\n```\ncall = expr '!' ;\n```";
    assert_eq!(formats::bnf::tests::rules(&read(text))[2], "call → expr '!'");
}

#[test]
fn settings_that_name_each_other_now_and_then_are_no_grammar() {
    let text = "```conf\na: 'x' b\nb: 'x' c\nc: 'x' d\nd: 1\ne: 2\nf: 3\ng: 4\nh: 5\n```";
    assert!(read(text).why_unread().is_some());
}
