//! Guessing from its name what a terminal matches, where the grammar does not say.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::grammar::{Symbols, Terminal, TerminalInfo, TerminalText};

const IDENTIFIER: &str = "[A-Za-z_][A-Za-z0-9_]*";
const INTEGER: &str = "[0-9]+";
const FRACTION: &str = r"[0-9]+\.[0-9]+";
const NUMBER: &str = r"[0-9]+(\.[0-9]+)?";
const STRING: &str = r#""([^"\\]|\\.)*"|'([^'\\]|\\.)*'"#;
const CHARACTER: &str = r"'([^'\\]|\\.)'";

/// Each pattern with its names, the likeliest first. An earlier pattern wins over a later one.
const CLASSES: [(&str, &str); 6] = [
    (
        INTEGER,
        "iconst intconst intlit intliteral integerliteral integerconstant iconstant integer int",
    ),
    (FRACTION, "fconst floatconst floatlit floatliteral realliteral fconstant float real"),
    (NUMBER, "number num numeral numberliteral numericliteral constant"),
    (CHARACTER, "charlit charliteral charconst character char"),
    (STRING, "stringliteral stringlit strlit stringconst sconst string str"),
    (IDENTIFIER, "identifier ident id name varname variable var"),
];

/// These are keywords just as often.
const DOUBTFUL: &str =
    "integer int float real constant character char string str name variable var";

const SIGNS: [(&str, &str); 28] = [
    ("+", "plus add"),
    ("-", "minus sub"),
    ("*", "times star mul mult asterisk"),
    ("/", "divide div slash"),
    ("%", "percent mod"),
    ("^", "caret pow power"),
    ("(", "lparen lpar lp openparen leftparen"),
    (")", "rparen rpar rp closeparen rightparen"),
    ("[", "lbracket lbrack leftbracket"),
    ("]", "rbracket rbrack rightbracket"),
    ("{", "lbrace lcurly leftbrace"),
    ("}", "rbrace rcurly rightbrace"),
    (";", "semicolon semi"),
    (":", "colon"),
    (",", "comma"),
    (".", "dot period"),
    ("=", "assign equals equal eq"),
    ("==", "eqeq eqop eq equal equals"),
    ("!=", "neq ne neop notequal notequals"),
    ("<", "lt less"),
    (">", "gt greater"),
    ("<=", "le leq leop lessequals"),
    (">=", "ge geq geop greaterequals"),
    ("&&", "andand andop and"),
    ("||", "oror orop or"),
    ("!", "bang not"),
    ("->", "arrow"),
    ("?", "question"),
];

/// What projects put around the names of their tokens.
const PREFIXES: [&str; 7] = ["t_", "tk_", "tok_", "token_", "kw_", "k_", "key_"];
const SUFFIXES: [&str; 6] = ["_p", "_t", "_kw", "_sym", "_tok", "_token"];

/// What a terminal is taken to match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guess {
    /// This word, in either case.
    Keyword(String),
    Sign(&'static str),
    /// A regular expression.
    Class(&'static str),
}

impl Guess {
    /// As `%token` would have it between its slashes.
    pub fn pattern(&self) -> String {
        match self {
            Self::Keyword(word) => format!("(?i){}", regex::escape(word)),
            Self::Sign(sign) => regex::escape(sign).replace('/', r"\/"),
            Self::Class(pattern) => (*pattern).to_owned(),
        }
    }
}

/// One guess for each bare name that allows one, in the order in which they are to be tried.
///
/// A name such as `INT` is a keyword if `input` has that word, and otherwise a class.
pub fn guesses(symbols: &Symbols, input: &str) -> Vec<(Terminal, Guess)> {
    let words: FxHashSet<String> =
        input.split(|c: char| !c.is_alphanumeric()).map(str::to_lowercase).collect();
    let bare = symbols.terminals.iter_enumerated().filter(|(_, it)| it.text == TerminalText::Name);
    let mut open = bare.map(|(terminal, it)| (terminal, stem(&it.name))).collect_vec();
    let is_spelled = |sign: &str| {
        symbols
            .terminals
            .iter()
            .any(|it| matches!(&it.text, TerminalText::Literal(it) if it == sign))
    };
    let mut take = |names: &str, is_sign: bool| {
        let is_keyword = |name: &str| {
            words.contains(name) && (is_sign || DOUBTFUL.split(' ').any(|it| it == name))
        };
        let mut names = names.split(' ').filter(|name| !is_keyword(name));
        let at = names.find_map(|name| open.iter().position(|it| it.1.replace('_', "") == name))?;
        Some(open.remove(at).0)
    };
    let mut found = Vec::new();
    for (sign, names) in SIGNS.into_iter().filter(|(sign, _)| !is_spelled(sign)) {
        found.extend(take(names, true).map(|terminal| (terminal, Guess::Sign(sign))));
    }
    let has_number = |it: &TerminalInfo| ["num", "number"].contains(&&*stem(&it.name));
    let has_number = symbols.terminals.iter().any(has_number);
    for (pattern, names) in CLASSES {
        // Beside `NUM`, `INT` and `FLOAT` are the names of types.
        let is_type = |name: &&str| DOUBTFUL.split(' ').any(|it| it == *name);
        let is_taken = has_number && [INTEGER, FRACTION].contains(&pattern);
        let names = names.split(' ').filter(|name| !(is_taken && is_type(name))).join(" ");
        found.extend(take(&names, false).map(|terminal| (terminal, Guess::Class(pattern))));
    }
    let is_word = |stem: &str| stem.chars().count() > 1 && stem.starts_with(char::is_alphabetic);
    let keywords = open.into_iter().filter(|(_, stem)| is_word(stem));
    keywords.map(|(terminal, word)| (terminal, Guess::Keyword(word))).chain(found).collect()
}

/// `T_LET` is `let`.
fn stem(name: &str) -> String {
    let name = name.to_lowercase();
    let stem = PREFIXES.iter().find_map(|it| name.strip_prefix(it)).unwrap_or(&name);
    SUFFIXES.iter().find_map(|it| stem.strip_suffix(it)).unwrap_or(stem).to_owned()
}
