//! How texts are read, above all those that invite another reading.

use super::{describe, read, rules};
use crate::code::Code;
use crate::edit::TextEdit;
use crate::formats::{self, Hints};

/// The text gives these rules, parted by `‖`, and no message.
#[track_caller]
pub(super) fn plain(text: &str, expected: &str) {
    assert_eq!(describe(&read(text)).trim_end().replace('\n', " ‖ "), expected);
}

/// The text gives these rules and one note, on `place`. Each of its fixes settles the doubt, and
/// the last gives the `other` rules.
#[track_caller]
pub(super) fn doubtful(text: &str, expected: &str, place: &str, other: &str) {
    let tree = read(text);
    assert_eq!(rules(&tree).join(" ‖ "), expected);
    assert!(!tree.has_errors(), "{}", describe(&tree));
    let [note] = &tree.notes[..] else { panic!("not one note:\n{}", describe(&tree)) };
    assert_eq!((note.code, &text[note.range]), (Code::Notation, place));
    let fixed: Vec<_> =
        note.fixes.iter().map(|fix| read(&TextEdit::apply(text, &fix.edits))).collect();
    for tree in &fixed {
        assert!(tree.notes.is_empty() && !tree.has_errors(), "{}{}", tree.text, describe(tree));
    }
    assert_eq!(rules(fixed.last().unwrap_or(&tree)).join(" ‖ "), other);
}

#[test]
fn textbook_punctuation_is_terminals() {
    plain("E -> E + T | T", "E → E '+' T | T");
    plain("F -> ( E ) | id", "F → '(' E ')' | id");
    plain("F -> (E) | id", "F → '(' E ')' | id");
    plain("S -> S S + | S S * | a", "S → S S '+' | S S '*' | a");
    plain("R -> R * | R R | ( R )", "R → R '*' | R R | '(' R ')'");
    plain("S -> ( L ) | a\nL -> L , S | S", "S → '(' L ')' | a ‖ L → L ',' S | S");
    plain("S -> L = R | R\nL -> * R | id", "S → L '=' R | R ‖ L → '*' R | id");
    plain("E -> T - E | ( E )", "E → T '-' E | '(' E ')'");
    plain("S -> a < b > c", "S → a '<' b '>' c");
    plain("E -> E<T | E>T | E<=T", "E → E '<' T | E '>' T | E '<=' T");
    plain("E -> E || T | E && T | T", "E → E '||' T | E '&&' T | T");
    plain("op -> += | |= | -", "op → '+=' | '|=' | '-'");
    plain("op->+|-|*", "op → '+' | '-' | '*'");
    plain("E -> E % T | E%T", "E → E '%' T | E '%' T");
    plain("op -> / | // | # | %", "op → '/' | '//' | '#' | '%'");
    plain("S -> ( S ) | [ S ] | { S } | ε", "S → '(' S ')' | '[' S ']' | '{' S '}' | ε");
    plain("b -> ( | ) | [ | ]", "b → '(' | ')' | '[' | ']'");
    plain("E -> E ? E : E | id++", "E → E '?' E ':' E | id '++'");
    plain("T -> T -> T | int", "T → T '->' T | int");
    plain("E -> λ x . E | x", "E → λ x '.' E | x");
    plain("E->(E)*F|F", "E → '(' E ')' '*' F | F");
}

#[test]
fn primes_and_quotes() {
    plain("E' -> 'x' E' | E'' \"y\"", "E' → 'x' E' | E'' 'y'");
    plain("e -> term'+'term", "e → term '+' term");
    plain(
        r#"c -> '\'' | '\' | ''' | "\\" | "\n" | `x` | ‘y’"#,
        "c → ''' | '\\' | ''' | '\\' | ' ‖ ' | 'x' | 'y'",
    );
    plain("<a  b> ::= ⟨a b⟩ <c>", "a b → a·b c");
    plain(r#"<s> ::= <100% sure> <no '>"#, r#"s → 100%·sure no·'"#);
    plain("< a > ::= < a > x | < b >", "a → a x | b");
    plain("नियम -> क्रम", "नियम → क्रम");
}

#[test]
fn spellings_of_empty() {
    plain(
        "a -> | ε | ϵ | λ | epsilon | eps | %empty | \"\" | <empty> | empty",
        &format!("a → ε{}", " | ε".repeat(9)),
    );
    plain("a -> empty | empty x", "a → empty | empty x");
    plain("<a> ::= <empty>\n<empty> ::=", "a → empty ‖ empty → ε");
    plain("letter -> d | e | f", "letter → d | e | f");
    plain("op -> * | ^", "op → '*' | '^'");
    plain("a -> e | ε", "a → e | ε");
    doubtful("a -> x a | e", "a → x a | ε", "e", "a → x a | e");
    doubtful("a -> x a | #", "a → x a | ε", "#", "a → x a | '#'");
}

#[test]
fn ends_of_rules() {
    plain("s -> a = e ; | print e ;\ne -> n", "s → a '=' e ';' | print e ';' ‖ e → n");
    plain("s -> a = e ; | print e ;", "s → a '=' e ';' | print e ';'");
    plain("a : b ; b : c ;", "a → b ‖ b → c");
    plain("a -> b ';' ;\nb -> c\nc -> d", "a → b ';' ‖ b → c ‖ c → d");
    plain("s -> e $\ne -> n", "s → e ⊣ ‖ e → n");
    plain("s -> $ e $", "s → '$' e '$'");
    plain("%start s\ne -> n\ns -> e $", "e → n ‖ s → e ⊣");
    doubtful(
        "p -> d s\nd -> int x ;\ns -> x = n ;",
        "p → d s ‖ d → int x ‖ s → x '=' n",
        ";",
        "p → d s ‖ d → int x ';' ‖ s → x '=' n ';'",
    );
}

#[test]
fn layouts() {
    plain("a -> b\n  -> c\nb -> d", "a → b | c ‖ b → d");
    plain("  a -> b\n  b -> c\n     d", "a → b ‖ b → c d");
    plain(
        "0 a -> b\n1    | c\n[2] b -> d\nR3: c -> f\n- d -> g",
        "a → b | c ‖ b → d ‖ c → f ‖ d → g",
    );
    plain("a -> b\n// note\n\n   | c |", "a → b | c | ε");
    plain("a -> b\n; note\n-- note\n% note\n  | c", "a → b | c");
    plain("(* a\n (* b *) c\n *)\nd = f, g ; (* (* h *)", "d → f g");
    plain("(* two\nlines -> here *)\n\na -> b", "a → b");
    plain("s -> x\n   id = e", "s → x id '=' e");
    plain("Some words.\n```bnf\na -> b\n```\nMore words.", "a → b");
    plain("a -> b\n\n**Part two**\n-----\nb -> c", "a → b ‖ b → c");
    plain(
        "s:\n  id : s\n  e -> id\n  x ;\nx:\n  y\nop: one of\n  = | (\n  *=",
        "s → id ':' s | e '->' id | x ';' ‖ x → y ‖ op → '=' | '|' | '(' | '*='",
    );
    doubtful("Grammar:\n  a -> b\n  b -> c", "a → b ‖ b → c", "Grammar:", "a → b ‖ b → c");
    doubtful("a:\n  x\n  y\nb: p | q", "a → x y ‖ b → p | q", "y", "a → x | y ‖ b → p | q");
    doubtful("a:\n  x\n  a | x", "a → x | a '|' x", "|", "a → x a | x");
    doubtful("a ->\n | x\n | y", "a → ε | x | y", "|", "a → x | y");
    doubtful(
        "a ->\n | x\n | b\nb ->\n | y\n | z",
        "a → x | b ‖ b → y | z",
        "|",
        "a → ε | x | b ‖ b → ε | y | z",
    );
    plain("a ->\n | x a", "a → ε | x a");
    doubtful("a -> x\n  y\n  z", "a → x y z", "y", "a → x | y z");
}

#[test]
fn ebnf() {
    plain("a -> b* c+ (d | f)? g", "a → ⟦b⟧* ⟦c⟧+ ⟦d | f⟧? g");
    plain("a ::= ( b ',' ) * [ c ] { d }+ e?*", "a → ⟦b ','⟧* ⟦c⟧? ⟦d⟧+ ⟦⟦e⟧?⟧*");
    plain(
        "a ::= [a-z_] [^\"] 'a'..'z' #x20 [else-part] '-'",
        "a → [a-z_] [^\"] 'a'..'z' #x20 ⟦else-part⟧? '-'",
    );
    plain("a = ? any \"?\" sign ?, {b}- ; (* c *)", "a → ?·any·\"?\"·sign·? ⟦b⟧+");
    plain("big number = digit, { big  number } ;", "big number → digit ⟦big·number⟧*");
    plain("e -> t { op t }", "e → t ⟦op t⟧*");
    plain("a -> '-' e %prec NEG | ( ε | b )", "a → '-' e %prec NEG | ⟦ε | b⟧");
}

#[test]
fn ebnf_or_terminals() {
    doubtful("R -> R* | a", "R → R '*' | a", "*", "R → ⟦R⟧* | a");
    doubtful("s -> a [ b ]", "s → a '[' b ']'", "[", "s → a ⟦b⟧?");
    doubtful(
        "e -> e '+' f\nf -> ( e )",
        "e → e '+' f ‖ f → ⟦e⟧",
        "(",
        "e → e '+' f ‖ f → '(' e ')'",
    );
    doubtful(
        "e -> t { + t }\nt -> f {(* | /) f}\nf -> ( e )",
        "e → t ⟦'+' t⟧* ‖ t → f ⟦⟦'*' | '/'⟧ f⟧* ‖ f → '(' e ')'",
        "{",
        "e → t '{' '+' t '}' ‖ t → f '{' '(' '*' | '/' ')' f '}' ‖ f → '(' e ')'",
    );
    doubtful(
        "s -> x = [sign] ( n )",
        "s → x '=' '[' sign ']' '(' n ')'",
        "[",
        "s → x '=' ⟦sign⟧? '(' n ')'",
    );
}

#[test]
fn juxtaposition() {
    doubtful(
        "E->E-T|T\nT->0T1|01|id",
        "E → E '-' T | T ‖ T → 0 T 1 | 0 1 | id",
        "E-T",
        "E → E-T | T ‖ T → 0T1 | 01 | id",
    );
    plain("%notation juxtaposed\nS -> SS+ | SS* | a", "S → S S '+' | S S '*' | a");
    plain("%token IF\nI -> IF F\nF -> num", "I → IF F ‖ F → num");
}

#[test]
fn a_letter_in_a_split_word_counts_as_it_does_with_spaces() {
    assert_eq!(rules(&read("S -> aSe | e")), ["S → a S e | e"]);
    assert_eq!(rules(&read("%notation juxtaposed\nS -> aSe | e")), ["S → a S e | e"]);
    assert_eq!(rules(&read("S -> aSb | e")), ["S → a S b | ε"]);
    assert_eq!(rules(&read("S -> iEtSS' | a\nS' -> eS | e\nE -> b"))[1], "S' → e S | e");
}

#[test]
fn heads_with_an_index_and_words_kept_whole() {
    doubtful("S0 -> S\nS -> SaS | b", "S0 → S ‖ S → S a S | b", "SaS", "S0 → S ‖ S → SaS | b");
    doubtful(
        "S -> A1 A₂\nA1 -> aA1 | b\nA₂ -> cA₂1",
        "S → A1 A₂ ‖ A1 → a A1 | b ‖ A₂ → c A₂ 1",
        "aA1",
        "S → A1 A₂ ‖ A1 → aA1 | b ‖ A₂ → cA₂1",
    );
    doubtful("Start -> S b\nS -> SaS", "Start → S b ‖ S → SaS", "SaS", "Start → S b ‖ S → S a S");
    plain(
        "top -> IF E | toEnds\nlast -> Eq\nE -> Expr | NUM | E Eq E",
        "top → IF E | toEnds ‖ last → Eq ‖ E → Expr | NUM | E Eq E",
    );
}

#[test]
fn a_fix_also_splits_the_words_kept_whole() {
    let tree = read("S -> cAd\nA -> ab | a");
    let fixed = TextEdit::apply(&tree.text, &tree.notes[0].fixes[1].edits);
    assert_eq!(fixed, "S -> c A d\nA -> a b | a");
}

#[test]
fn borrowed_spellings_of_empty() {
    plain(r"S -> a S | \epsilon | \varepsilon|\lambda | $\epsilon$", "S → a S | ε | ε | ε | ε");
    plain(r"E -> \lambda x | \ x | null | nil", r"E → \lambda x | '\' x | null | nil");
    plain("%token EMPTY\ns -> EMPTY", "s → EMPTY");
    for word in ["є", "Є", "Ɛ", "Ԑ", "ℇ", "lambda", "EMPTY"] {
        doubtful(&format!("S -> X | {word}"), "S → X | ε", word, &format!("S → X | {word}"));
    }
    doubtful("S -> ϶ | ε", "S → ε | ε", "϶", "S → '϶' | ε");
    doubtful("S -> a | (empty)", "S → a | '(' empty ')'", "(", "S → a | ε");
}

#[test]
fn a_count_is_read_in_any_ebnf() {
    plain("s ::= \"a\"{1,3} \"b\"", "s → 'a'{1,3} 'b'");
    plain("s ::= d{2,} | d{2}", "s → d{2,} | d{2,2}");
    plain("s ::= (a | b){,3}", "s → ⟦a | b⟧{0,3}");
    plain("pin = 4 * digit, '#' ;", "pin → digit{4,4} '#'");
    plain("%notation bnf\ns -> d{2,4}", "s → d '{' 2 ',' 4 '}'");
}

#[test]
fn names_that_may_be_meant_otherwise() {
    doubtful("<if> ::= if b <if>", "if → if b if", "if", "if → 'if' b if");
    plain("<s> ::= t\nt ::= x", "s → t ‖ t → x");
    doubtful("a -> a-b | b\nb -> x", "a → a-b | b ‖ b → x", "a-b", "a → a '-' b | b ‖ b → x");
    plain("a -> a-b | b-x\nb -> x\na-b -> x", "a → a-b | b-x ‖ b → x ‖ a-b → x");
}

#[test]
fn what_surrounds_pasted_rules_gets_a_note() {
    doubtful(
        "S -> A B,\nA -> a,\nB -> b",
        "S → A B ',' ‖ A → a ',' ‖ B → b",
        ",",
        "S → A B ‖ A → a ‖ B → b",
    );
    doubtful(
        "S -> a S   (1)\nS -> c (2)",
        "S → a S '(' 1 ')' ‖ S → c '(' 2 ')'",
        "(1)",
        "S → a S ‖ S → c",
    );
    plain("S -> f (1) | g(2)", "S → f '(' 1 ')' | g '(' 2 ')'");
    doubtful("s ::= \"a\" s ; comment", "s → 'a' s", ";", "s → 'a' s ';' comment");
    plain("s -> a ; s | b", "s → a ';' s | b");
    assert!(describe(&read("P = { S -> aSb, S -> ε }")).contains("notation at «->»"));
    doubtful("s ::= \"1\" [01]+", "s → '1' ⟦[01]⟧+", "[01]", "s → '1' ⟦⟦01⟧?⟧+");
}

#[test]
fn rules_in_backticks() {
    plain(
        "- `E -> E + T`\n- `E -> T`,\n1. `T ->`\n`T -> 'x'`",
        "E → E '+' T ‖ E → T ‖ T → ε ‖ T → 'x'",
    );
    plain("a -> b\n  `x->` `y`", "a → b 'x->' 'y'");
}

#[test]
fn other_plausible_meanings_get_a_note() {
    doubtful("T -> T // F | F", "T → T", "//", "T → T '//' F | F");
    doubtful("S -> a # b", "S → a", "#", "S → a '#' b");
    plain("S -> a # the usual case\n | b // or else", "S → a | b");
    doubtful("a -> b -- some words", "a → b '--' some words", "--", "a → b");
    doubtful("S -> a \\times b", "S → a '\\' times b", "\\", "S → a '\\' times b");
    doubtful("A -> a / b", "A → a '/' b", "/", "A → a | b");
    doubtful("s -> a b  b -> c", "s → a b b '->' c", "->", "s → a b b '->' c");
    doubtful("s -> a b->c", "s → a b '->' c", "->", "s → a b '->' c");
    doubtful("type -> id<type>", "type → id type", "<type>", "type → id '<' type '>'");
    doubtful("s -> \" chars \"", "s → ' chars '", "\" chars \"", "s → '\"' chars '\"'");
    doubtful(
        "sum -> sum+n | sum-n",
        "sum → sum '+' n | sum-n",
        "sum-n",
        "sum → sum '+' n | sum '-' n",
    );
    doubtful(
        "a -> !b c* ';'\nb -> '+'",
        "a → '!' b ⟦c⟧* ';' ‖ b → '+'",
        "!",
        "a → '!' b ⟦c⟧* ';' ‖ b → '+'",
    );
    doubtful(
        "a -> [0-9]+ '.' [xyz]*",
        "a → ⟦[0-9]⟧+ '.' ⟦[xyz]⟧*",
        "[xyz]",
        "a → ⟦[0-9]⟧+ '.' ⟦⟦xyz⟧?⟧*",
    );
}

#[test]
fn the_file_wins_over_the_setting_and_the_setting_over_inference() {
    let hints = Hints { notation: vec!["ebnf".into()], ..Hints::default() };
    let with_setting = |text: &str| rules(&formats::read(text.into(), &hints, None).tree);
    assert_eq!(with_setting("E -> E + ( T )"), ["E → ⟦E⟧+ ⟦T⟧"]);
    assert_eq!(with_setting("E -> E + ( T )\n%notation bnf"), ["E → E '+' '(' T ')'"]);
}
