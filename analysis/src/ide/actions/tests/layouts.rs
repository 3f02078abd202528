//! Results look as the author of the file would have written them.

use expect_test::{Expect, expect};

use super::take;

fn check(title: &str, text: &str, expected: Expect) {
    expected.assert_eq(&take(title, text).1);
}

#[test]
fn comments_stay_with_their_alternatives() {
    let text = "\
// sums
expr   ::= ‸expr '+' term   // add
         // the odd one
         | expr /* minus */ '-' term
         | term            // base

factor ::= NUM
term   ::= factor
";
    check(
        "Eliminate",
        text,
        expect![[r#"
        // sums
        expr   ::= term expr'      // base

        expr'  ::= '+' term expr'  // add
                 // the odd one
                 | '-' term expr' /* minus */
                 | ε

        factor ::= NUM
        term   ::= factor
    "#]],
    );
}

#[test]
fn a_comment_after_one_line_stays_with_the_rule() {
    check(
        "Left-factor",
        "S -> ‸a b | a c | d # all of them\n",
        expect![[r#"
        S -> a S' | d # all of them
        S' -> b | c
    "#]],
    );
}

#[test]
fn new_operators_line_up_where_the_old_ones_do() {
    check(
        "Eliminate",
        "E    -> ‸E + Term\n      | Term\nTerm -> i\n",
        expect![[r#"
        E    -> Term E'
        E'   -> + Term E'
              | ε
        Term -> i
    "#]],
    );
}

#[test]
fn repeated_heads_stay_one_a_line() {
    check(
        "Eliminate",
        "# sum\nE -> ‸E + T\nE -> T\n# atom\nT -> i\nT -> ( E )\n",
        expect![[r#"
        # sum
        E -> T E'
        E' -> + T E'
        E' -> ε
        # atom
        T -> i
        T -> ( E )
    "#]],
    );
}

#[test]
fn angle_brackets_and_terminators_are_followed() {
    let text = "<item list> ::= ‸<item list> ',' <item> | <item> ;\n<item> ::= \"x\" ;\n";
    check(
        "Eliminate",
        text,
        expect![[r#"
        <item list> ::= <item> <item list'> ;
        <item list'> ::= ',' <item> <item list'> | ε ;
        <item> ::= "x" ;
    "#]],
    );
}

#[test]
fn juxtaposed_symbols_and_curly_primes_are_followed() {
    check(
        "Eliminate",
        "S → ‸SaT | T’\nT → b\nT’ → cT | λ\n",
        expect![[r#"
        S → T’S’
        S’ → aTS’ | λ
        T → b
        T’ → cT | λ
    "#]],
    );
}

#[test]
fn the_end_marker_stays_at_the_end_of_the_start_rule() {
    check(
        "Left-factor",
        "S -> ‸a b $ | a c $\n",
        expect![[r#"
        S -> a S' $
        S' -> b | c
    "#]],
    );
}

#[test]
fn each_style_of_ebnf_gets_its_own_groups() {
    check(
        "Eliminate",
        "E ::= ‸E \"+\" T | E \"-\" T | T | \"-\" T\nT ::= \"x\"+\n",
        expect![[r#"
        E ::= (T | "-" T) ("+" T | "-" T)*
        T ::= "x"+
    "#]],
    );
    check(
        "Eliminate",
        "sum = ‸sum, \"+\", term | term ;\nterm = [ \"-\" ], N ;\n",
        expect![[r#"
        sum = term, { "+", term } ;
        term = [ "-" ], N ;
    "#]],
    );
    check(
        "Left-factor",
        "A = ‸\"a\" { B } \"b\" | \"a\" { B } .\nB = \"x\" .\n",
        expect![[r#"
        A = "a" { B } [ "b" ] .
        B = "x" .
    "#]],
    );
    check(
        "Eliminate",
        "A ::= ‸(A \",\")? B\nB ::= \"b\"\n",
        expect![[r#"
        A ::= B ("," B)*
        B ::= "b"
    "#]],
    );
    check(
        "Eliminate",
        "list ::= ‸list item | item\nitem ::= \"a\"?  \"b\"\n",
        expect![[r#"
        list ::= item+
        item ::= "a"?  "b"
    "#]],
    );
}

#[test]
fn comments_follow_their_alternatives_into_groups() {
    let text = "E ::= ‸E \"+\" T // add\n    | E \"-\" T // subtract\n    | T\nT ::= \"x\"+\n";
    check(
        "Eliminate",
        text,
        expect![[r#"
            E ::= T ( "+" T // add
                    | "-" T // subtract
                    )*
            T ::= "x"+
        "#]],
    );
}

#[test]
fn yacc_gets_plain_names_and_keeps_other_actions() {
    let text = "\
%token A B C
%%
item:
\t  ‸A B
\t| A C
\t| B { count(); }
\t;

other: item ;
%%
int main() {}
";
    check(
        "Left-factor",
        text,
        expect![[r#"
        %token A B C
        %%
        item:
        	  A item_rest
        	| B { count(); }
        	;

        item_rest:
        	  B
        	| C
        	;

        other: item ;
        %%
        int main() {}
    "#]],
    );
}

#[test]
fn the_comments_of_a_removed_rule_move_or_stay() {
    let text = "S -> x D y\n   | z\n\n// digits\n‸D -> 0 // zero\n   | 1 // one\n\nU -> u\n";
    check(
        "Inline",
        text,
        expect![[r#"
        // digits
        S -> x 0 y // zero
           | x 1 y // one
           | z

        U -> u
    "#]],
    );
    check(
        "Remove the useless",
        "S -> a\n// draft\n‸U -> u // later\n// last\nV -> v S\n",
        expect![[r#"
            S -> a
            // draft
            // later

            // last
        "#]],
    );
}

#[test]
fn a_reading_that_would_flip_is_pinned() {
    check(
        "Remove the useless",
        "S -> A B\nA -> a\nB -> b\n‸U -> (a | b)*\n",
        expect![[r#"
        %notation ebnf
        S -> A B
        A -> a
        B -> b
    "#]],
    );
    check(
        "Extract",
        "S -> «e» x | y\n",
        expect![[r#"
        %notation symbol=e
        S -> X x | y
        X -> e
    "#]],
    );
}

#[test]
fn line_ends_and_a_missing_last_one_are_kept() {
    assert_eq!(
        take("Eliminate", "\u{feff}E -> ‸E a\r\n   | b").1,
        "\u{feff}E -> b E'\r\nE' -> a E'\r\n    | ε"
    );
}

#[test]
fn a_file_that_may_be_windows_1252_gets_no_greek() {
    check(
        "Eliminate",
        "é -> ‸é a | b\n",
        expect![[r#"
        é -> b é'
        é' -> a é' | %empty
    "#]],
    );
}

#[test]
fn declarations_join_those_that_are_there() {
    let text = "%token N\n%left '+'\n%right '^'\n%%\ne: e '+' e | ‸e '-' e | e '*' e | e '^' e | '-' e { neg(); } | N ;\n";
    check(
        "Declare",
        text,
        expect![[r#"
            %token N
            %left '+' '-'
            %left '*'
            %right '^'
            %right UMINUS
            %%
            e: e '+' e | e '-' e | e '*' e | e '^' e | '-' e %prec UMINUS { neg(); } | N ;
        "#]],
    );
    let text = "%token IF ELSE X\n%%\ns: ‸IF s { a(); } | IF s ELSE s { b(); } | X ;\n";
    check(
        "Prefer the shift",
        text,
        expect![[r#"
        %token IF ELSE X
        %nonassoc NO_ELSE
        %nonassoc ELSE
        %%
        s: IF s %prec NO_ELSE { a(); } | IF s ELSE s { b(); } | X ;
    "#]],
    );
    check(
        "Check for LALR",
        "# Title\n\n// sums\nE -> ‸E + i | i\n",
        expect![[r#"
        # Title

        %parser lalr
        // sums
        E -> E + i | i
    "#]],
    );
    check(
        "Accept this",
        "# sums\n  E -> ‸E + i | i\n",
        expect![[r#"
        # sums
          # allow: left-recursion
          E -> E + i | i
    "#]],
    );
}
