use std::collections::BTreeSet;

use super::super::marked::{analyse, check_ranges};
use crate::edit::TextEdit;
use crate::testing::{random_bnf, random_ebnf, rules, sentences};

fn renamed(marked: &str, name: &str) -> Result<String, String> {
    let (analysis, cursor) = analyse(marked);
    analysis.rename(cursor, name).map(|edits| TextEdit::apply(analysis.text(), &edits))
}

#[track_caller]
fn check(marked: &str, name: &str, expected: &str) {
    assert_eq!(renamed(marked, name).as_deref(), Ok(expected));
}

#[track_caller]
fn check_refused(marked: &str, name: &str, reason: &str) {
    let refusal = renamed(marked, name).expect_err(name);
    assert!(refusal.contains(reason), "{name}: {refusal}");
}

#[test]
fn quoted_terminals_and_comments_stay() {
    check("%start s\n¦s -> 's' s | a // s", "top", "%start top\ntop -> 's' top | a // s");
    check("¦s -> s a | b", "s", "s -> s a | b");
}

#[test]
fn angle_brackets_stay_and_allow_spaces() {
    check_ranges("<«a¦ b»> ::= x", |analysis, cursor| analysis.prepare_rename(cursor));
    check("<¦s> ::= x <s> | y s | z", "<t>", "<t> ::= x <t> | y t | z");
    check("⟨¦s⟩ ::= a ⟨s⟩ | b", "t", "⟨t⟩ ::= a ⟨t⟩ | b");
    check("< ¦s > ::= a < s > | b", "t", "< t > ::= a < t > | b");
    check("<¦s> ::= x <s> | y", "a list", "<a list> ::= x <a list> | y");
    check_refused("<¦s> ::= x <s> | y s | z", "a list", "another grammar");
}

#[test]
fn a_name_in_use_is_refused() {
    check_refused("¦s -> t a\nt -> b", "t", "already");
    check_refused("¦s -> t a\nt -> b", "a", "already");
    check_refused("s -> ¦a 'b'", "b", "another grammar");
    check_refused("¦s -> t'\nt' -> b", "t’", "another grammar");
}

#[test]
fn a_name_that_would_be_read_differently_is_refused() {
    for name in ["a b", "x|y", "//", "'q'", "+", "x -> y", "x\ny", "x // y", "%left"] {
        check_refused("s -> ¦t a | b\nt -> c", name, "another grammar");
    }
    check_refused("s -> ¦t\nt -> c", " ", "empty");
    check_refused("s -> ¦a | b", "empty", "another grammar");
    check_refused("s -> ¦a | b", "eps", "another grammar");
    check_refused("%%\n¦s: 'a' s | ;", "s'", "another grammar");
}

#[test]
fn text_of_the_language_is_not_renamed() {
    check_refused("s -> ¦'a'", "b", "not a name");
    check_refused("s -> a ¦+ a", "b", "not a name");
    check_refused("s -> ¦a 'a'", "b", "also written 'a'");
    check_refused("s -> a // ¦s", "b", "no symbol");
}

#[test]
fn juxtaposed_symbols_are_renamed_only_if_all_still_split() {
    check("¦S -> aSb | ab", "T", "T -> aTb | ab");
    check_refused("¦S -> aSb | ab", "Start", "another grammar");
    check("¦S -> aSb | c", "Start", "Start -> a Start b | c");
}

#[test]
fn a_mention_may_hide_in_a_syntax_error() {
    check_refused("¦sum -> a\nt -> b 'sum c\nu -> d", "total", "syntax error");
}

#[test]
fn a_token_keeps_its_alias() {
    let marked = "%token ¦ADD \"+\"\n%left ADD\n%%\ns: s \"+\" s | s ADD %prec ADD;";
    check(marked, "PLUS", "%token PLUS \"+\"\n%left PLUS\n%%\ns: s \"+\" s | s PLUS %prec PLUS;");
}

#[test]
fn the_names_of_yacc_are_taken() {
    check_refused("%%\ns: ¦error;", "oops", "built into");
    check_refused("%%\n¦s: 'a';", "error", "built into");
}

#[test]
fn named_references_follow() {
    check(
        "%%\ns: ¦t { f($t, @t, $<n>t, $[t], $t.x, $two, t, \"$t\"); /* $t */ };\nt: { $t = 1; };",
        "u",
        "%%\ns: u { f($u, @u, $<n>u, $[u], $u.x, $two, t, \"$t\"); /* $t */ };\nu: { $u = 1; };",
    );
    check("%%\n¦s: { $s = $[s]; };", "a.b", "%%\na.b: { $[a.b] = $[a.b]; };");
}

#[test]
fn references_to_labels_stay() {
    check(
        "%%\ns: 'a'[t] { $t; } | ¦t[t] { $t; };\nt: ;",
        "u",
        "%%\ns: 'a'[t] { $t; } | u[t] { $t; };\nu: ;",
    );
}

#[test]
fn a_reference_must_not_become_ambiguous() {
    check_refused("%%\ns: ¦t 'a'[u] { $u; };\nt: ;", "u", "two things");
    check_refused("%%\ns: ¦t 'a'[u] { $t; };\nt: ;", "u", "two things");
    check_refused("%%\ns: ¦t { $s.x; };\nt: ;", "s.x", "two things");
}

#[test]
fn a_renamed_nonterminal_leaves_the_language_as_it_was() {
    let language = |text: &str| {
        let rules = rules(text);
        // A terminal's name gains quotes beside a rule of the same name.
        let words = sentences(&rules, rules.start, 3).into_iter();
        words.map(|it| it.join(" ").replace('\'', "")).collect::<BTreeSet<_>>()
    };
    let names = ["Z", "name", "Z'", "é", "a", "A", "ab", "eps", "e", "x-y", "1", "$", "two words"];
    let mut rng = fastrand::Rng::with_seed(7);
    let mut accepted = 0;
    for round in 0..600 {
        let text = if round % 2 == 0 { random_bnf(&mut rng) } else { random_ebnf(&mut rng) };
        let (analysis, _) = analyse(&text);
        let mentions = analysis.file.source.occurrences.iter();
        let heads: Vec<_> = mentions.filter(|it| it.symbol.nonterminal().is_some()).collect();
        let cursor = heads[rng.usize(..heads.len())].range.start();
        if let Ok(edits) = analysis.rename(cursor, names[rng.usize(..names.len())]) {
            let renamed = TextEdit::apply(&text, &edits);
            assert_eq!(language(&renamed), language(&text), "{text}\nbecame\n{renamed}");
            accepted += 1;
        }
    }
    assert!(accepted > 200, "only {accepted} were renamed");
}
