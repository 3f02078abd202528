//! What people write besides plain rules.

use expect_test::expect;

use super::readings::{doubtful, plain};
use super::{describe, read, rules};

#[test]
fn text_that_is_no_rule_gets_one_note_a_stretch() {
    let text = "\
S -> A b | ID
A -> a
FIRST(S) = { a, ID }
FOLLOW(A) -> b

--h2 Lists
L -> a L | ε
ID 1
b 2
M -> m
@terminals
a b ID
N -> n
S => A b => a b
T = { a, b }
Note: it's short
";
    expect![[r#"
        S → A b | ID
        A → a
        L → a L | ε
        M → m
        N → n
        notation at «FIRST(S) = { a, ID }
        FOLLOW(A) -> b

        --h2 Lists»: these 3 lines are no rules, so they are skipped
        notation at «ID 1
        b 2»: these 2 lines are no rules, so they are skipped
        notation at «@terminals
        a b ID»: these 2 lines are no rules, so they are skipped
        notation at «S => A b => a b
        T = { a, b }
        Note: it's short»: these 3 lines are no rules, so they are skipped
    "#]]
    .assert_eq(&describe(&read(text)));
    doubtful("```\nS -> a\n```\nTry:\n```\nhi you\n```", "S → a", "hi you", "S → a");
}

#[test]
fn a_line_that_looks_like_a_broken_rule_is_an_error() {
    for line in ["A - a", "A b", "\nB", "B b | c", "::= a", "<C>", "C D -> a", "b A"] {
        let tree = read(&format!("S -> A B | b\nB -> b\nA -> a\n{line}"));
        assert!(tree.has_errors(), "{line}: {}", describe(&tree));
    }
}

#[test]
fn prose_is_one_terminal() {
    plain(r#"note -> "!" <any mark but "!">* "!" ;"#, r#"note → '!' ⟦any·mark·but·"!"⟧* '!'"#);
    plain(r#"s -> '"' <not_a '"'>* '"'"#, r#"s → '"' ⟦not_a·'"'⟧* '"'"#);
    let words = r#"any mark except "q""#;
    doubtful(
        &format!("<glyph> ::= {words}"),
        r#"glyph → any·mark·except·"q""#,
        words,
        "glyph → any mark except 'q'",
    );
    doubtful(
        "nl = /* the line feed character */ .",
        "nl → /*·the·line·feed·character·*/",
        "/* the line feed character */",
        "nl → ε",
    );
    doubtful(
        "c = 'x' | (* any mark *) ;",
        "c → 'x' | (*·any·mark·*)",
        "(* any mark *)",
        "c → 'x' | ε",
    );
    plain("f -> all x in f | any f", "f → all x in f | any f");
    plain("o = /* nothing at all here */ .", "o → ε");
}

#[test]
fn an_ellipsis_makes_a_range() {
    for dots in ["...", "…", "\"...\""] {
        plain(
            &format!(r#"low = "a" | "b" | {dots} | "y" | "z" | "_" ;"#),
            r#"low → "a".."z" | '_'"#,
        );
    }
    plain("d -> 0 | 1 | ... | 9 | x", r#"d → "0".."9" | x"#);
    plain("d -> 0..9 | a-z | 'A'-'F'", r#"d → "0".."9" | a-z | 'A'-'F'"#);
    plain("r -> a .. b | f ( a , ... )", "r → a '..' b | f '(' a ',' '...' ')'");
    doubtful("d -> 0 | 2 | ... | 8", "d → 0 | 2 | '...' | 8", "...", "d → 0 | 2 | '...' | 8");
}

#[test]
fn patterns_and_numbers_are_single_terminals() {
    plain("<n> ::= /[1-9][0-9]*/ | /0x[0-9a-f]+/", "n → /[1-9][0-9]*/ | /0x[0-9a-f]+/");
    plain(r#"<n> ::= r"[0-9]+" | r"x""#, "n → /[0-9]+/ | r 'x'");
    plain("T -> T/a[i]/b | a", "T → T '/' a '[' i ']' '/' b | a");
    plain("<rate> ::= 0.5 | -0.75 | 1.x", "rate → 0.5 | -0.75 | 1 '.' x");
}

#[test]
fn the_reading_with_fewer_faults_wins() {
    doubtful(
        "E -> E+T/T\nT -> (E)/id",
        "E → E '+' T | T ‖ T → '(' E ')' | id",
        "/",
        "E → E '+' T '/' T ‖ T → '(' E ')' '/' id",
    );
    doubtful(
        "<s> ::= <word>\n<word> ::= word",
        "s → word ‖ word → 'word'",
        "word",
        "s → word ‖ word → word",
    );
    let tree = read("S -> A b\nA -> a\nA := c");
    assert_eq!(rules(&tree), ["S → A b", "A → a", "A → c"]);
    assert!(!tree.has_errors() && tree.notes.len() == 1);
    plain("<flag> ::= \"on\" ; the default, isn't it\n | \"off\"", "flag → 'on' | 'off'");
    plain("s ::= \"a\" B -- TODO: more, or not?", "s → 'a' B");
    assert_eq!(rules(&read("s -> t ; s | \"x\"\nt -> \"y\""))[0], "s → t ';' s | 'x'");
}

#[test]
fn doubts_about_empty_alternatives_and_ends() {
    doubtful("<t> ::= \"x\" <t> | E", "t → 'x' t | ε", "E", "t → 'x' t | E");
    doubtful("<t> ::= x <t> | #Eps#", "t → x t | ε", "#Eps#", "t → x t | #Eps#");
    plain("<c> ::= B | C | E | G | H", "c → B | C | E | G | H");
    doubtful("t = 'x', t | 'λ' ;", "t → 'x' t | 'λ'", "'λ'", "t → 'x' t | ε");
    plain("<hex> ::= D | E | F", "hex → D | E | F");
    doubtful(r#"op -> "+" | | "-""#, "op → '+' | ε | '-'", "|", "op → '+' | '-'");
    plain("op -> a | /* none */ | b", "op → a | ε | b");
    let rest = "B → b ‖ B → c ‖ B → d";
    doubtful(
        "S -> A B ;\nA -> a ;\nB -> b\nB -> c\nB -> d",
        &format!("S → A B ';' ‖ A → a ';' ‖ {rest}"),
        ";",
        &format!("S → A B ‖ A → a ‖ {rest}"),
    );
}

#[test]
fn other_arrows_and_latex() {
    plain("E ➝ E + T", "E → E '+' T");
    plain(r"S \rightarrow a S b \mid \epsilon", "S → a S b | ε");
    plain(
        r"\begin{align*}
        S &\to \texttt{if} \; S \mid \langle long name \rangle \\
          &\mid S \times S \\ A &\to a
        \end{align*}",
        r"S → if S | long·name | S \times S ‖ A → a",
    );
    plain(r"\text{a} \to \text{b \textcolor{red}{C}} \{", r"a → b C \{");
    plain(r"$S \to a$", "S → a");
    plain(r#"s -> "\mid" s | x"#, r"s → '\mid' s | x");
    plain(r"\<a> ::= \<b c\> <!-- so -->", "a → b·c");
}

#[test]
fn words_that_are_glued_to_a_head() {
    let tree = read("P → intQ\nQ → +Pstop | ε");
    let fix = tree.notes[0].fixes.iter().find(|fix| fix.title.contains("`int Q`")).unwrap();
    let fixed = read(&crate::edit::TextEdit::apply(&tree.text, &fix.edits));
    assert_eq!(describe(&fixed), "P → int Q\nQ → '+' P stop | ε\n");
    doubtful(
        "Start -> S\nS -> Sab | c",
        "Start → S ‖ S → S a b | c",
        "Sab",
        "Start → S ‖ S → Sab | c",
    );
}

#[test]
fn a_file_without_rules_says_why() {
    assert_eq!(
        describe(&read("# S -> a\n# T -> b")),
        "notation at «# S -> a»: nothing was checked: every line is a comment\n"
    );
    assert_eq!(describe(&read(" \n")), "");
}

#[test]
fn a_name_of_iso_may_stand_above_its_operator() {
    plain(
        "all items\n= one item, 'x'\n;\none item = 'y', 'z' ;",
        "all items → one·item 'x' ‖ one item → 'y' 'z'",
    );
}

#[test]
fn what_only_looks_like_a_loose_form_keeps_its_meaning() {
    assert_eq!(rules(&read("S = 2*S | 1")), ["S → 2 '*' S | 1"]);
    plain(r#"r ::= "0" ".." "9" | "a" | ".." | "z""#, "r → '0' '..' '9' | 'a' | '..' | 'z'");
    plain("<dir> ::= N | S | E | W", "dir → N | S | E | W");
    plain("ip -> 127.0.0.1 | /a+/", "ip → 127.0.0.1 | /a+/");
    assert_eq!(rules(&read("s = \"if\" e / \"in\" e\ne = \"x\""))[0], "s → 'if' e | 'in' e");
    assert_eq!(rules(&read("s -> a | var ;\n;\nvar -> x\n;"))[0], "s → a | var ';'");
}

#[test]
fn either_side_of_an_exception_is_recognized() {
    plain("s ::= [a-z] - [aeiou]", "s → ⟦[a-z] − [aeiou]⟧");
    plain("s ::= [a-z]+ - \"if\"", "s → ⟦⟦[a-z]⟧+ − 'if'⟧");
}

#[test]
fn a_sample_of_the_language_is_no_broken_rule() {
    let text = "<s> ::= \"DROP\" \"TABLE\" <id>\n<id> ::= x\n\nDROP TABLE users";
    assert!(!read(text).has_errors());
    assert!(read(&text.replace("DROP TABLE users", "\"DROP\" \"TABLE\" x")).has_errors());
}
