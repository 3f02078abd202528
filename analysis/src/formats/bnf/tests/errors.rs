//! Texts that are broken, foreign or extreme.

use expect_test::expect;

use super::{describe, read, rules};
use crate::code::Code;
use crate::limits::NESTING;
use crate::syntax::TokenKind;

#[test]
fn a_broken_rule_keeps_its_symbols_and_gets_one_error() {
    let text = "\
a ::= b ( c [ d ')' ;
b ::= c ) d ) ;
c ::= * d '+' ;
d ::= x 'y z ;
g ::= x{3,2} '-' ;
h ::= x %prec ;
i - x '+'
  | y ;
j k ::= x ;
l ::= x \u{1} ;
m ::= x /* never
   closed
n ::= '.' ;
";
    expect![[r#"
        a → b c d ')'
        b → c d
        c → d '+'
        d → x
        g → x '-'
        h → x
        l → x
        m → x
        n → '.'
        syntax at «[»: this `[` is never closed; quote it if it is a terminal
        syntax at «)»: this `)` closes nothing; quote it if it is a terminal
        syntax at «*»: `*` follows no symbol; quote it if it is a terminal
        syntax at «'»: this quote is not closed on its line
        syntax at «{»: this count ends before it starts
        syntax at «%prec»: `%prec` needs a terminal after it
        syntax at «»: the character U+0001 cannot be read
        syntax at «/*»: this comment is never closed
        syntax at «i - x '+'»: expected a rule, such as `name ::= symbols`; indent the line if it continues the rule above
        syntax at «j k ::= x ;»: a context-free rule has one name before its operator; write a name of several words as `<two words>`
    "#]].assert_eq(&describe(&read(text)));
}

#[test]
fn an_exception_is_read_even_where_it_is_the_only_sign_of_ebnf() {
    for text in ["a = letter - 'x' ;", "a ::= '(' b ')'\nb ::= c - d", "a ::= [a-z] - b"] {
        assert!(describe(&read(text)).contains('−'), "{text}");
    }
}

#[test]
fn broken_directives() {
    let text =
        "%notation ebfn\n%start\n%left\n%expect many\n%token A /a\n%token /a/\n%lift +\ns -> a";
    expect![[r#"
        s → a
        syntax at «ebfn»: unknown notation `ebfn`: did you mean `ebnf`?
        syntax at «%start»: `%start` needs the name of one rule
        syntax at «%left»: `%left` needs at least one terminal
        syntax at «%expect many»: `%expect` needs a number of conflicts
        syntax at «/»: this pattern has no closing `/` on its line
        syntax at «/a/»: a pattern needs a name before it: `%token NAME /pattern/`
        syntax at «%lift»: unknown directive `%lift`: the directives are %parser, %notation, %start, %token, %left, %right, %nonassoc, %precedence and %expect
    "#]].assert_eq(&describe(&read(text)));
}

#[test]
fn other_formats_get_one_message_that_names_the_tool() {
    let files = [
        ("SableCC", "Package a.b;\nTokens\n  n = 'x';\nProductions\n  e = {one} n;"),
        ("SableCC", "Helpers\n  n = 'x';\nProductions\n  e = {one} n;"),
        ("Grammatica", "%header%\nGRAMMARTYPE = \"LL\"\n%productions%\nE = N ;"),
        ("Beaver", "%terminals A, B;\n%goal s;\ns = A B;"),
        ("ANTLR", "grammar Expr;\nprog : expr EOF ;"),
        ("PEG", "Sum <- Num '+' Sum / Num"),
        ("Lark", "start: sum\n?sum: a | sum \"+\" a -> add"),
        ("LALRPOP", "grammar;\npub Term: i32 = { <n:Num> => n };"),
        ("Menhir", "%token A\n%%\n%public list:\n  | x = A { [x] }"),
        ("Lemon", "expr(A) ::= expr(B) PLUS expr(C). { A = B + C; }"),
        ("gocc", "!space : ' ' ;\nSum : Sum \"+\" n << $0, nil >> ;"),
        ("GOLD", "\"Start Symbol\" = <S>\n<S> ::= a"),
        ("Grako", "start = '(' @:expr ')' $ ;"),
        ("PLCC", "skip WS '\\s+'\n%\n<prog> ::= <exp>"),
        ("Grammar-Kit", "private a ::= b c {pin=1}"),
        ("Grammar-Kit", "{\n tokens = [\n id = 'regexp:[a-z]+'\n ]\n}\na ::= id"),
        ("no line", "Dear reader,\nthere is no grammar here."),
        ("most lines", &format!("{}Note: one rule", "Words and more words.\n".repeat(9))),
    ];
    for (tool, text) in files {
        let tree = read(text);
        let [note] = &tree.notes[..] else { panic!("{}", describe(&tree)) };
        assert_eq!((tree.items.len(), note.code), (0, Code::UnsupportedFormat));
        assert!(note.message.contains(tool), "{}", note.message);
    }
    assert_eq!(rules(&read("Productions\na -> b")), ["a → b"]);
    assert_eq!(rules(&read(&format!("{}a -> b", "An introduction.\n".repeat(9)))), ["a → b"]);
}

#[test]
fn nesting_is_limited() {
    let codes = |body: String| {
        let tree = read(&format!("a ::= '+' {body}"));
        assert!(rules(&tree)[0].contains('x'));
        tree.items[0].problems.iter().map(|problem| problem.code).collect::<Vec<_>>()
    };
    let groups = |depth| format!("{}x{}", "(".repeat(depth), ")*".repeat(depth));
    assert_eq!(codes(groups(NESTING)), []);
    assert_eq!(codes(groups(NESTING + 1)), [Code::Limit]);
    assert_eq!(codes(groups(100_000)), [Code::Limit]);
    assert_eq!(codes(format!("x{}", "?*".repeat(100_000))), [Code::Limit]);
}

#[test]
fn a_rule_owns_the_comments_above_it_and_the_rest_of_its_line() {
    let tree = read("# heading\n\n# above\na -> b # beside\n# next\nb -> c");
    let items: Vec<&str> = tree.items.iter().map(|item| &tree.text[item.full_range()]).collect();
    assert_eq!(items, ["# heading\n\n", "# above\na -> b # beside\n", "# next\nb -> c"]);
}

#[test]
fn titles_fences_and_labels_are_shown_as_skipped() {
    let tree = read("<<Sums>>\n```\n1. a -> b\n```");
    let skipped = tree
        .items
        .iter()
        .flat_map(|item| item.tokens())
        .filter(|token| token.0 == TokenKind::Skipped);
    let texts: Vec<&str> = skipped.map(|(_, range)| &tree.text[range]).collect();
    assert_eq!(texts, ["<<Sums>>", "```", "1.", "```"]);
}
