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

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}
