//! What is out of keeping with the rest of a file gets a note.

use super::read;
use super::readings::{doubtful, plain};

#[test]
fn every_bare_mark_among_quoted_ones_is_named() {
    let tree = read("a ::= '(' b* ')'\nb ::= '+' c?\nc ::= '-' d+\nd ::= !a &b '*' @x");
    let [note] = &tree.notes[..] else { panic!("{:?}", tree.notes) };
    assert!(note.message.starts_with("`!`") && note.message.ends_with("likewise `&`, `@`"));
    let rules = "a → '+' b ‖ b → '-' c ‖ c → '*' d ‖ d → '!' a";
    doubtful("a -> '+' b\nb -> '-' c\nc -> '*' d\nd -> !a", rules, "!", rules);
}

#[test]
fn a_sentence_is_no_row_of_terminals() {
    let words = "letters then digits";
    let text = format!("s ::= 'let' id\nid ::= {words}");
    doubtful(
        &text,
        &format!("s → 'let' id ‖ id → {words}"),
        words,
        "s → 'let' id ‖ id → letters_then_digits",
    );
    plain("s -> if cond then stmt else stmt", "s → if cond then stmt else stmt");
    plain("s -> 'let' id type value | id type value", "s → 'let' id type value | id type value");
}

#[test]
fn an_unknown_sign_may_mean_nothing() {
    let text = "as -> a as | @\nbs -> b bs | @";
    doubtful(text, "as → a as | '@' ‖ bs → b bs | '@'", "@", "as → a as | ε ‖ bs → b bs | ε");
    plain("v -> null | w\nw -> x", "v → null | w ‖ w → x");
}

#[test]
fn a_blank_alternative_is_odd_in_ebnf() {
    let rules = "s → '(' ⟦id⟧* ‖ id → ε";
    doubtful("s ::= '(' id*\nid ::=", rules, "::=", rules);
    plain("s ::= '(' id* | // empty", "s → '(' ⟦id⟧* | ε");
}

#[test]
fn a_backslash_escapes_no_bar() {
    doubtful(r"s -> a \| b", r"s → a '\' | b", r"\", "s → a | b");
}

#[test]
fn a_needless_escape_may_be_two_characters() {
    doubtful(r#"s -> '\"' x"#, r#"s → '"' x"#, r#"'\"'"#, r#"s → '\"' x"#);
}

#[test]
fn a_word_may_be_meant_as_an_operator() {
    let rules = |word| format!("s → {word} '(' item ')' ‖ item → x");
    doubtful("s -> many_of(item)\nitem -> x", &rules("many_of"), "many_of", &rules("'many_of'"));
    doubtful("s ::= ( a | '+' ) OPT", "s → ⟦a | '+'⟧ OPT", "OPT", "s → ⟦a | '+'⟧ 'OPT'");
    plain("s -> print(item)\nitem -> x", &rules("print"));
}

#[test]
fn one_description_in_two_rules_is_one_terminal() {
    doubtful(
        "s = a, '+', b ;\na = ? below ? ;\nb = ? below ? ;",
        "s → a '+' b ‖ a → ?·below·? ‖ b → ?·below·?",
        "? below ?",
        "s → a '+' b ‖ a → ?·below·? ‖ b → ?·b:·below·?",
    );
}

#[test]
fn a_comment_may_be_meant_as_the_body() {
    doubtful("s -> x = c\nc -> //text", "s → x '=' c ‖ c → ε", "//", "s → x '=' c ‖ c → '//' text");
}

#[test]
fn a_tilde_may_be_a_terminal_where_marks_have_no_quotes() {
    let tree = read("%notation ebnf bare-punctuation\ns -> v = v*\nv -> ~[a-z]");
    let [note] = &tree.notes[..] else { panic!("{:?}", tree.notes) };
    assert_eq!(&tree.text[note.range], "~[a-z]");
}

#[test]
fn a_name_in_quotes_is_no_rule() {
    let rules = |body| format!("c → {body} ‖ l → a");
    doubtful("<c> ::= \"<l>\"\n<l> ::= a", &rules("'<l>'"), "\"<l>\"", &rules("'\"' l '\"'"));
    plain("<b> ::= '<b>' x '</b>'", "b → '<b>' x '</b>'");
}

#[test]
fn a_last_bar_is_odd_where_the_file_has_a_word_for_nothing() {
    let tree = read("%notation ebnf brackets bare-punctuation\ns -> a { , a } | b |\nb -> = | ε");
    let [note] = &tree.notes[..] else { panic!("{:?}", tree.notes) };
    assert_eq!(note.message, "an empty alternative is read after this `|`");
}

#[test]
fn a_bare_word_may_not_be_the_keyword_of_its_spelling() {
    let text = "d ::= 'var' t v\nt ::= 'int'\nv ::= 'nil' | int";
    let rules = |last| format!("d → 'var' t v ‖ t → 'int' ‖ v → 'nil' | {last}");
    let tree = read(text);
    let [note] = &tree.notes[..] else { panic!("{:?}", tree.notes) };
    assert_eq!(usize::from(note.range.end()), text.len());
    doubtful(text, &rules("int"), "int", &rules("int_literal"));
}
