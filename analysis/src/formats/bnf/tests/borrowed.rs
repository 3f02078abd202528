//! Forms that people borrow from other notations.

use super::readings::{doubtful, plain};
use super::{read, rules};

#[test]
fn a_pattern_may_be_wrapped() {
    for pattern in [r#"RE("[0-9]+")"#, r#"regex('[0-9]+')"#, r##"#"[0-9]+""##, "r'[0-9]+'"] {
        plain(&format!("n ::= {pattern} | \"x\""), "n → /[0-9]+/ | 'x'");
    }
    assert_eq!(rules(&read("n -> r' [ r' ]\nr' -> x"))[0], "n → r' '[' r' ']'");
}

#[test]
fn a_pattern_or_a_range_may_be_in_plain_quotes() {
    doubtful(r#"id = "[a-z]+" ;"#, "id → /[a-z]+/", r#""[a-z]+""#, "id → '[a-z]+'");
    let ranges = read("d = '0..9' | 'a-f' ;");
    let sets =
        ranges.names_in_bodies().map(|(name, _)| name.characters.as_ref().unwrap().to_string());
    assert_eq!(sets.collect::<Vec<_>>(), ["[0-9]", "[a-f]"]);
    plain(
        r#"t = "[]" | ".*" | "a-b" | "[x]" | "..." ;"#,
        "t → '[]' | '.*' | 'a-b' | '[x]' | '...'",
    );
}

#[test]
fn a_complement_is_a_set() {
    for (set, expected) in [
        (r#"~'"'"#, r#"[^"]"#),
        (r#"^\""#, r#"[^"]"#),
        ("~('a' | [b-d])", "[^a-d]"),
        (r#"~["a", "b", "c"]"#, "[^a-c]"),
    ] {
        let tree = read(&format!("s ::= '<' ( {set} )* '>'"));
        let found = tree.names_in_bodies().find_map(|(name, _)| name.characters.clone());
        assert_eq!((found.unwrap().to_string(), tree.notes.len()), (expected.to_owned(), 0));
    }
    plain("s ::= '(' c*\nc ::= '--' .* '!'", "s → '(' ⟦c⟧* ‖ c → '--' ⟦.⟧* '!'");
    plain("E -> ~'a' | E ^ E | E + E", "E → '~' 'a' | E '^' E | E '+' E");
}

#[test]
fn a_class_needs_no_range_where_it_can_be_no_option() {
    doubtful("n ::= '.' [01]", "n → '.' [01]", "[01]", "n → '.' ⟦01⟧?");
    assert_eq!(rules(&read("n ::= [sign] '.' [01]+\nsign ::= '-'"))[0], "n → ⟦sign⟧? '.' ⟦⟦01⟧?⟧+");
    plain("n = [sign] '.' {digit}", "n → ⟦sign⟧? '.' ⟦digit⟧*");
}

#[test]
fn braces_mean_what_the_file_says() {
    let keys = [
        ("# { x } is optional", "?"),
        ("# optional: {x}", "?"),
        ("(* [a] zero or one, {a} one or more *)", "+"),
        ("// { } groups", ""),
    ];
    for (key, operator) in keys {
        let expected = format!("s → '(' ⟦a⟧{operator}");
        doubtful(&format!("{key}\ns ::= '(' {{ a }}"), &expected, "{ a }", "s → '(' ⟦a⟧*");
    }
    for key in
        ["# [x] optional, {x} zero or more", "# {x} may be repeated", "# a block is { } alone"]
    {
        plain(&format!("{key}\ns ::= '(' {{ a }}"), "s → '(' ⟦a⟧*");
    }
    let place = "{a | b}";
    doubtful("s ::= {',' c}* {a | b}", "s → ⟦',' c⟧* ⟦a | b⟧", place, "s → ⟦',' c⟧* ⟦a | b⟧*");
}

#[test]
fn commas_of_iso_may_be_in_a_few_rules_only() {
    let text = "a = b ',' c ;\nb = '(' c* ')' ;\nc = 'x', 'y' ;";
    let others = "a → b ',' c ‖ b → '(' ⟦c⟧* ')'";
    doubtful(text, &format!("{others} ‖ c → 'x' 'y'"), ",", &format!("{others} ‖ c → 'x' ',' 'y'"));
}

#[test]
fn one_rule_of_ebnf_may_open_with_a_bar() {
    doubtful("a ::=\n | '(' x*\n | y", "a → '(' ⟦x⟧* | y", "|", "a → ε | '(' ⟦x⟧* | y");
}

#[test]
fn more_descriptions_and_comments() {
    plain("s = '<' ? any mark ? '>' ;", "s → '<' ?·any·mark·? '>'");
    plain("s = '<', ? [0-9]+ ? ;", "s → '<' ?·[0-9]+·?");
    plain("s = ? any mark but '?' or | ? ;", "s → ?·any·mark·but·'?'·or·|·?");
    plain("s -> '!' <any mark but <quote>>", "s → '!' any·mark·but·<quote>");
    plain("s ::= 'a' s | {- nothing -}", "s → 'a' s | ε");
    doubtful("id = (* see above *) ;", "id → (*·see·above·*)", "(* see above *)", "id → ε");
}

#[test]
fn latex_has_cases_and_bracketed_names() {
    let text = r"
        [\text{all}] &\to [\text{one}] ^* \\
        [\text{one}] &\to
        \begin{cases}
        \text{say} \space \text{long\_name} \\
        \text{stop}
        \end{cases} \\
        [\text{more}] &\to [\text{all}]^{+}";
    assert_eq!(rules(&read(text)), ["all → ⟦one⟧*", "one → say long_name | stop", "more → ⟦all⟧+"]);
}

#[test]
fn escapes_and_bare_ranges() {
    plain(r#"c ::= "\x41" | '\u0042' | "\frac""#, r"c → 'A' | 'B' | '\frac'");
    plain(r"<c> ::= <c> \>= <c> | <c> \< <c>", "c → c '>=' c | c '<' c");
    let tree = read("id ::= (A-Za-z_)+ '!'");
    let set = tree.names_in_bodies().find_map(|(name, _)| name.characters.clone());
    assert_eq!(set.unwrap().to_string(), "[A-Z_a-z]");
    plain("s ::= [a-z]? '.' [0-9]+", "s → ⟦[a-z]⟧? '.' ⟦[0-9]⟧+");
    doubtful("t ::= 'u8|u16'", "t → /u8|u16/", "'u8|u16'", "t → 'u8|u16'");
}

#[test]
fn a_group_does_not_show_that_bars_part_the_lines() {
    assert_eq!(rules(&read("s:\n  a\n  b\na:\n  (x | y)\n"))[0], "s → a | b");
}

#[test]
fn chinese_labels_and_wide_marks() {
    plain("语句 Stmt → a ｜ b", "Stmt → a | b");
    plain("＜语句＞ ::= ＜名＞ x\n＜名＞ ::= y", "语句 → 名 x ‖ 名 → y");
}

#[test]
fn braces_are_options_where_stars_repeat_and_nothing_else_is_optional() {
    let rest = "b → '+' ⟦c⟧* ⟦d⟧* ⟦e⟧*";
    let text = "a ::= '(' { b }\nb ::= '+' c* d* e*";
    doubtful(text, &format!("a → '(' ⟦b⟧? ‖ {rest}"), "{ b }", &format!("a → '(' ⟦b⟧* ‖ {rest}"));
}

#[test]
fn the_complement_of_a_rule_is_an_exception() {
    let text = "a ::= '(' b*\nb ::= '+' { ~c }\nc ::= '-'?";
    assert_eq!(rules(&read(text))[1], "b → '+' ⟦⟦~ − c⟧⟧*");
    assert_eq!(rules(&read(&text.replace('~', "any \\ ")))[1], "b → '+' ⟦⟦any − c⟧⟧*");
}

#[test]
fn an_escaped_quote_is_a_terminal() {
    plain(r#"<s> ::= \" x \""#, r#"s → '"' x '"'"#);
}

#[test]
fn a_line_end_needs_no_quotes_in_ebnf() {
    plain("s ::= '(' b*\nb ::= '+' c?\nc ::= \\r\\n", r"s → '(' ⟦b⟧* ‖ b → '+' ⟦c⟧? ‖ c → \r \n");
}

#[test]
fn first_bars_only_open_the_list_if_that_mends_a_cycle() {
    let text =
        "s =\n | a\n | s a\na =\n | b\n | x\nb =\n | c\n | y\nc =\n | d\nd =\n | f\nf =\n | z";
    assert_eq!(rules(&read(text))[0], "s → a | s a");
}

#[test]
fn code_points_and_classes_of_posix() {
    let tree = read("tab = U+0009 ;");
    let set = tree.names_in_bodies().find_map(|(name, _)| name.characters.clone());
    assert_eq!((set.unwrap().to_string(), tree.notes.len()), (r"[\t]".to_owned(), 0));
    doubtful("b ::= '[[:blank:]]'", "b → /[[:blank:]]/", "'[[:blank:]]'", "b → '[[:blank:]]'");
}

#[test]
fn a_rule_that_lacks_its_period_goes_on_with_a_bracket() {
    plain("a = b\n['+' b].\nb = '(' {c} ')'.", "a → b ⟦'+' b⟧? ‖ b → '(' ⟦c⟧* ')'");
}

#[test]
fn two_bars_may_part_quoted_alternatives() {
    let text = "sum = n { ( '+' || '-' ) n } | '(' sum ')'";
    assert_eq!(rules(&read(text)), ["sum → n ⟦⟦'+' | '-'⟧ n⟧* | '(' sum ')'"]);
    assert!(rules(&read(&format!("%notation no-double-bars\n{text}")))[0].contains("'||'"));
    plain("e -> 'a' || 'b' | e + e | e * e", "e → 'a' '||' 'b' | e '+' e | e '*' e");
}

#[test]
fn an_arrow_may_start_an_action() {
    let tree = read("e : e '+' t -> add | t ;\nt : '(' e ')' -> Inner { it = 1 } ;\nt : '-' t ;");
    assert_eq!(rules(&tree), ["e → e '+' t | t", "t → '(' e ')'", "t → '-' t"]);
    let [note] = &tree.notes[..] else { panic!("{:?}", tree.notes) };
    assert_eq!(&tree.text[note.range], "->");
    assert_eq!(
        rules(&read("t ::= a -> t | a => t\na ::= '(' t ')'"))[0],
        "t → a '->' t | a '=>' t"
    );
}

#[test]
fn a_token_may_have_its_text_in_parentheses() {
    doubtful(
        "s ::= WORD(say) { NAME ',' } WORD(end)",
        "s → WORD(say) ⟦NAME ','⟧* WORD(end)",
        "WORD",
        "s → WORD ⟦say⟧ ⟦NAME ','⟧* WORD ⟦end⟧",
    );
    let signs = read("s ::= { NAME ',' op }\nop ::= OP(+) | OP(*)\nend ::= '.' [ ';' ]");
    assert_eq!(rules(&signs)[1], "op → OP(+) | OP(*)");
    plain("E -> SIN(x) | COS(y)", "E → SIN '(' x ')' | COS '(' y ')'");
}

#[test]
fn brackets_with_operators_after_them_may_only_group() {
    doubtful(
        "s ::= [ a | b ] [ ',' a ]* [ ';' ]?",
        "s → ⟦a | b⟧ ⟦',' a⟧* ⟦';'⟧?",
        "]",
        "s → ⟦a | b⟧? ⟦⟦',' a⟧?⟧* ⟦⟦';'⟧?⟧?",
    );
    assert!(rules(&read("s ::= [ '-' ] [ ',' a ]* [ ';' b ]*"))[0].starts_with("s → ⟦'-'⟧?"));
}

#[test]
fn where_terminals_have_quotes_marks_are_spelled_as_in_patterns() {
    plain(
        "c = '#' { /./ } /$/ ;\ns = '(' [ c ] ')' ;\nt = '+' ;",
        "c → '#' ⟦/./⟧* /$/ ‖ s → '(' ⟦c⟧? ')' ‖ t → '+'",
    );
    let escapes = read("s ::= '+' n*\nt ::= '-' n+\nn ::= [0-9]+\\.[0-9]+ | \\( n \\)");
    assert_eq!(rules(&escapes)[2], "n → ⟦[0-9]⟧+ '.' ⟦[0-9]⟧+ | '(' n ')'");
}

#[test]
fn a_rule_may_end_with_two_semicolons() {
    plain("s = '(' { s } ')' ;;\nt = '+' [ s ];;", "s → '(' ⟦s⟧* ')' ‖ t → '+' ⟦s⟧?");
}

#[test]
fn the_braces_around_all_rules_belong_to_none() {
    let tree = read("Sums {\n  sum = n ('+' n)*\n  n = '0' | '1'\n}\n");
    assert_eq!(rules(&tree), ["sum → n ⟦'+' n⟧*", "n → '0' | '1'"]);
    assert!(!tree.has_errors());
}

#[test]
fn a_line_comment_may_describe_a_blank_rule() {
    let tree = read("s ::= '<' c* '>'\nc ::= # any printable character\nd ::= // to do\n");
    assert_eq!(rules(&tree)[1..], ["c → #·any·printable·character", "d → ε"]);
}

#[test]
fn a_range_may_have_spaces_or_a_wide_ellipsis() {
    let tree = read("c -> a - z | A - Z | 0 - 9");
    assert_eq!(rules(&tree), [r#"c → "a".."z" | "A".."Z" | "0".."9""#]);
    assert_eq!(tree.notes[0].message, "`a - z` is read as a range, not as three symbols");
    assert_eq!(rules(&read("S -> A - Z\nA -> x\nZ -> y"))[0], "S → A '-' Z");
    plain("c -> _ | a | ．．． | z", r#"c → _ | "a".."z""#);
    plain("e -> a - b | A - F | x a - z", "e → a '-' b | A '-' F | x a '-' z");
    plain("<表> ::= x <表> | <空>", "表 → x 表 | ε");
}

#[test]
fn an_operator_may_touch_both_neighbours_as_in_a_pattern() {
    assert_eq!(rules(&read("n -> [0-9]*x\ne -> n = n")), ["n → ⟦[0-9]⟧* x", "e → n '=' n"]);
    let signed = read("s ::= '(' n* ')'\nt ::= '+' n+\nn ::= -?[0-9]+");
    assert_eq!(rules(&signed)[2], "n → ⟦'-'⟧? ⟦[0-9]⟧+");
}

#[test]
fn names_may_have_spaces_where_no_two_rules_stand_side_by_side() {
    let heads = "left mark = '(' ;\nright mark = ')' ;\n";
    let tree = read(&format!("s = left mark {{ s }} right mark ;\n{heads}"));
    assert_eq!(
        rules(&tree),
        ["s → left·mark ⟦s⟧* right·mark", "left mark → '('", "right mark → ')'"]
    );
    assert_eq!(rules(&read(&format!("s = '+' {{ s s }} ;\n{heads}"))), ["s → '+' ⟦s s⟧*"]);
}

#[test]
fn the_lines_under_a_title_of_sets_are_no_broken_rules() {
    let grammar = "S -> A b\nA -> a | ε\n";
    let tree = read(&format!("{grammar}\n=== First sets ===\nS [a, b]\nA [a, '|']\n"));
    assert_eq!((rules(&tree).len(), tree.has_errors()), (2, false));
    assert!(read(&format!("{grammar}\nS [a, b]\n")).has_errors());
}

#[test]
fn a_head_may_be_the_initials_of_the_words_before_it() {
    plain("Noun Phrase (NP) -> det N | NP and NP\nN -> cat", "NP → det N | NP and NP ‖ N → cat");
    assert_eq!(rules(&read("N -> cat\nThe Set (N) -> cat")), ["N → cat"]);
}

#[test]
fn one_range_may_have_both_cases() {
    for text in ["l ::= 'a' | ... | 'Z'", "l ::= 'a-z|A-Z' | 'if'"] {
        let set = read(text).names_in_bodies().find_map(|(name, _)| name.characters.clone());
        assert_eq!(set.unwrap().to_string(), "[A-Za-z]");
    }
}
