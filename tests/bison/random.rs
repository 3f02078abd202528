//! Small Yacc files that are dense in what decides a conflict.

use fastrand::Rng;

/// The spellings of each token.
const TOKENS: [&[&str]; 5] =
    [&["A"], &["B", "\"b\""], &["'+'", "'\\53'", "'\\x2b'"], &["\"+\""], &["error"]];

const NONTERMINALS: [&str; 4] = ["s", "t", "u", "v"];

const LEVELS: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];

pub fn grammar(random: &mut Rng) -> String {
    // A wrong `%expect` stops Bison after its report, before the slow work of writing a parser.
    let mut text = String::from("%expect 9999\n%token A B \"b\"");
    let mut tokens = TOKENS;
    random.shuffle(&mut tokens);
    for (index, spellings) in tokens[..random.usize(..=TOKENS.len())].iter().enumerate() {
        if index == 0 || random.bool() {
            text += &format!("\n{}", pick(random, &LEVELS));
        }
        text += &format!(" {}", pick(random, spellings));
    }
    if random.u8(..8) == 0 {
        text += "\n%no-default-prec";
    }
    if random.u8(..8) == 0 {
        text += "\n%define lr.keep-unreachable-state";
    }
    // Bison refuses a start symbol that derives nothing. The others may well be useless.
    text += &format!("\n%%\ns: {}\n", token(random));
    let nonterminals = &NONTERMINALS[..random.usize(1..=NONTERMINALS.len())];
    let mut heads = [nonterminals, nonterminals].concat();
    random.shuffle(&mut heads);
    for head in heads {
        let body: Vec<_> =
            (0..random.u8(1..3)).map(|_| alternative(random, nonterminals)).collect();
        text += &format!("{head}: {}{}\n", body.join(" | "), pick(random, &["", " ;"]));
    }
    text
}

fn alternative(random: &mut Rng, nonterminals: &[&'static str]) -> String {
    let mut words: Vec<_> = (0..random.u8(..5))
        .map(|_| match random.u8(..10) {
            0 => "{ act(); }",
            1..5 => pick(random, nonterminals),
            _ => token(random),
        })
        .collect();
    if random.u8(..4) == 0 {
        words.extend(["%prec", token(random)]);
    }
    words.join(" ")
}

fn token(random: &mut Rng) -> &'static str {
    let spellings = pick(random, &TOKENS);
    pick(random, spellings)
}

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Rules that look alike and stand in different contexts, which is where LALR(1) merges too much. None is useless.
pub fn with_contexts(random: &mut Rng) -> String {
    let mut tokens = ["A", "B", "C", "D"];
    let mut text = String::from("%expect 9999\n%token A B C D\n");
    random.shuffle(&mut tokens);
    for token in &tokens[..random.usize(..=tokens.len())] {
        text += &format!("{} {token}\n", pick(random, &LEVELS));
    }
    let inner = &NONTERMINALS[1..];
    let contexts = [inner, inner].concat().into_iter().map(|inner| {
        format!("{} {inner} {}", pick(random, &tokens), pick(random, &["A", "B", "C", "D", ""]))
    });
    text += &format!("%%\ns: {};\n", contexts.collect::<Vec<_>>().join(" | "));
    for head in inner {
        text += &format!("{head}: {}", pick(random, &["A", "A", "A B", ""]));
        for _ in 0..random.u8(..3) {
            let words =
                (0..random.u8(1..4)).map(|_| pick(random, &["A", "A", "B", "C", "t", "u", "v"]));
            text += &format!(" | {}", words.collect::<Vec<_>>().join(" "));
        }
        text += ";\n";
    }
    text
}

/// A grammar with types and actions, which Bison mostly takes without a word.
pub fn with_actions(random: &mut Rng) -> String {
    let mut text = String::new();
    for line in [
        "%union { int i; char *s; }",
        "%glr-parser",
        "%define lr.type ielr",
        "%destructor { free($$); } <s>",
        "%printer { print($$); } <*>",
        "%token SPARE 400",
    ] {
        if random.u8(..3) == 0 {
            text += &format!("{line}\n");
        }
    }
    text += "%token <i> NUM 300 \"number\"\n%token <s> NAME\n%token IF ELSE\n%type <i> exp stmt\n";
    text +=
        pick(random, &["%precedence IF\n%precedence ELSE\n", "%right IF ELSE\n", "%expect 1\n"]);
    text += "%left '+' '-'\n%left '*'\n%right UMINUS\n%%\n";
    let rules: [(&str, &[&str]); 3] = [
        ("list", &["%empty", "list stmt ';' { use($2); }", "list error ';'"]),
        (
            "stmt",
            &[
                "exp",
                "IF '(' exp ')' stmt { $$ = $3 + $5; }\n  | IF '(' exp ')' stmt[a] ELSE stmt[b] { $$ = $a + $[b]; }",
                "NAME '=' { $<i>$ = 1; } exp { $$ = set($NAME, $<i>3, $exp); }",
                "'{' <i>{ $$ = open(@1); }[scope] list '}' { $$ = $scope; }",
            ],
        ),
        (
            "exp",
            &[
                "\"number\"",
                "exp '+' exp { $$ = $1 + $3; }",
                "exp[l] '*' exp[r] { $$ = $l * $r; }",
                "'-' exp %prec UMINUS { $$ = -$2; }",
                "NAME { $$ = get($1); /* $9 */ }",
                "'(' exp ')' { $$ = $2; }",
            ],
        ),
    ];
    for (head, alternatives) in rules {
        let kept = alternatives.iter().enumerate().filter(|&(at, _)| at < 2 || random.u8(..4) > 0);
        text += &format!(
            "{head}\n  : {}\n  ;\n",
            kept.map(|(_, &it)| it).collect::<Vec<_>>().join("\n  | ")
        );
    }
    text
}
