//! What the code looks like. `tests/generate/` runs it.

use expect_test::expect;

use super::*;
use crate::{Analysis, Settings};

fn generated(text: &str, language: Language) -> Result<Generated, Refusal> {
    Analysis::new(text, &Settings::default()).generate(language, &Stop::new())
}

/// The functions for the rules.
fn functions(text: &str, language: Language) -> String {
    let code = generated(text, language).unwrap().code;
    let parts =
        code.split("\n\n").filter(|it| it.contains("def parse_") || it.contains("fn parse_"));
    format!("\n{}\n", itertools::join(parts, "\n\n")).replace("\n    ", "\n")[1..].to_owned()
}

#[test]
fn operators_and_lists_are_loops() {
    let text = "list -> sum , list | sum\nsum -> sum + n | sum - n | n\n";
    expect![[r#"
        # list → sum , list
        #      | sum
        @rule(follow=["$"])
        def parse_list(self) -> None:
            starts = []
            while True:
                starts.append(self.mark())
                self.parse_sum()
                if self.at(","):
                    self.expect(",")
                    continue
                break
            for start in reversed(starts):
                self.node("list", start)

        # sum → sum + n
        #     | sum - n
        #     | n
        @rule(follow=[",", "$"])
        def parse_sum(self) -> None:
            start = self.mark()
            self.expect("n")
            self.node("sum", start)
            while self.at("+", "-"):
                self.take()
                self.expect("n")
                self.node("sum", start)
    "#]]
    .assert_eq(&functions(text, Language::Python));
}

#[test]
fn a_dangling_else_has_its_comment() {
    let text = "stmt -> if e then stmt | if e then stmt else stmt | other\n";
    expect![[r#"
        // stmt → if e then stmt
        //      | if e then stmt else stmt
        //      | other
        // Here a dangling `else` binds to the nearest `if`.
        fn parse_stmt(&mut self) -> Step {
            let follow = ["else", "$"];
            self.rule(&follow, |p| {
                let mut starts = Vec::new();
                loop {
                    starts.push(p.mark());
                    if p.at(&["if"]) {
                        p.expect("if")?;
                        p.expect("e")?;
                        p.expect("then")?;
                        p.parse_stmt()?;
                        if p.at(&["else"]) {
                            p.expect("else")?;
                            continue;
                        }
                    } else if p.at(&["other"]) {
                        p.expect("other")?;
                    } else {
                        return Err(p.mismatch());
                    }
                    break;
                }
                for start in starts.into_iter().rev() {
                    p.node("stmt", start);
                }
                Ok(())
            })
        }
    "#]]
    .assert_eq(&functions(text, Language::Rust));
}

#[test]
fn every_guessed_precedence_is_told() {
    let texts = [
        "e -> e \"-\" e | \"n\" \"-\"?",
        "%left \"+\"\ne -> e \"+\" e | e \"!\" | \"n\"",
        "%left +\ne -> e + e | n",
    ];
    let notes = texts.iter().flat_map(|text| generated(text, Language::Python).unwrap().notes);
    expect![[r#"
        `e` is ambiguous and declares no precedence, so its operators get the usual one
        `e "!"` has no precedence, so it binds tighter than the operators that have one"#]]
    .assert_eq(&itertools::join(notes, "\n"));
}

#[test]
fn a_refusal_has_its_reason() {
    let reasons = [
        "S -> a S a | b S b | ε",
        "S -> N S x | y\nN -> n | ε",
        "S -> S a",
        "%nonassoc <\nE -> E < E | i",
        "S ::= A - B\nA ::= \"a\" A?\nB ::= \"a\" \"a\"",
        "@top S { \"a\" }",
        "S -> \"a",
    ];
    let reason = |text| format!("{}\n", generated(text, Language::Python).unwrap_err());
    expect![[r#"
        an LL(1) conflict on `b` remains in `S`: no rewrite that keeps the trees removes it
        `S` can derive just itself, or begin with itself after something empty; that left recursion cannot be removed with its trees kept
        `S` derives no sentence
        an LL(1) conflict on `<` remains in `E`: levels for its `%nonassoc` operators would lose sentences
        `S` has an exception or a count that is only approximated, so the language would differ
        a Lezer grammar cannot be rewritten, since its markers and tokens decide how it parses
        the grammar has syntax errors; mend them first
    "#]].assert_eq(&reasons.map(reason).concat());
}

#[test]
fn a_pattern_is_spelled_out_only_where_python_reads_it_otherwise() {
    let patterns =
        [r"[0-9]+(\.\d+)?", r#""[^"]*""#, "(?i)let", "[[:digit:]]+", r"[a-f&&d-z]\x{e9}$"];
    let line = |pattern| python_regex::compiled(pattern).unwrap() + "\n";
    expect![[r#"
        re.compile(r"[0-9]+(\.\d+)?")
        re.compile(r'"[^"]*"')
        re.compile(r"(?i)let")
        re.compile(r"[0-9]+")
        re.compile(r"[d-f]\u00e9\Z")
    "#]]
    .assert_eq(&patterns.map(line).concat());
    assert_eq!(python_regex::compiled(r"a\B"), None);
}
