//! The tables from which a generated lexer splits its input as trying an input does.

use itertools::Itertools;

use super::dialect::{Dialect, filled, line};
use crate::grammar::{Symbols, Terminal, TerminalText};
use crate::interpret::Lexer;

const PAIR: &str = "(&str, &str)";

/// Also gives the terminals whose patterns the language cannot match.
pub fn write(dialect: &Dialect, symbols: &Symbols, lexer: &Lexer) -> (String, Vec<Terminal>) {
    let string = dialect.string;
    let kind = |terminal: Terminal| string(symbols.name(terminal));
    let mut text = String::new();
    let mut table = |comment: &str, name: &str, row_type: &str, rows: Vec<String>| {
        text += &dialect.comment(0, comment);
        text += &filled(dialect.table[0], &[name, row_type]);
        if !rows.is_empty() {
            text.push('\n');
        }
        text.extend(rows.iter().map(|row| line(1, &format!("({row}),"))));
        text.extend([dialect.table[1], "\n\n"]);
    };
    let [literals, names] = lexer.words().map(|words| {
        words.into_iter().map(|(word, it)| format!("{}, {}", string(word), kind(it))).collect()
    });
    table("Keywords and signs: the text, and its kind of token.", "LITERALS", PAIR, literals);
    table("Words that stand for a token, as in `NUM + NUM`.", "NAMES", PAIR, names);

    let (mut patterns, mut unmatched) = (Vec::new(), Vec::new());
    for (terminal, info) in symbols.terminals.iter_enumerated() {
        if let TerminalText::Pattern(pattern) = &info.text {
            match (dialect.pattern)(pattern) {
                Some(compiled) => patterns.push(format!("{compiled}, {}", kind(terminal))),
                None => unmatched.push((terminal, pattern)),
            }
        }
    }
    if (dialect.pattern)("").is_some() {
        table("Of two matches of one length, the earlier wins.", "PATTERNS", PAIR, patterns);
    }
    let ranges = lexer.characters().iter();
    let ranges = ranges.map(|&((first, last), it)| format!("{first:#x}, {last:#x}, {}", kind(it)));
    let comment = "Tokens of one character: the first and last code, and the kind.";
    table(comment, "CHARACTERS", "(u32, u32, &str)", ranges.collect());
    let respelled = symbols.terminals.iter().filter(|it| it.name != it.spelling);
    let labels = respelled.map(|it| format!("{}, {}", string(&it.name), string(&it.spelling)));
    table("The kinds that the grammar spells in another way.", "LABELS", PAIR, labels.collect());

    let skips = dialect.booleans[usize::from(lexer.skips_spaces())];
    text += &dialect.comment(0, "Whether white space may stand between tokens.");
    text += &line(0, &filled(dialect.constant, &["SKIPS_SPACES", skips]));
    if !unmatched.is_empty() {
        text.push('\n');
        text += &dialect.comment(0, "These kinds are left to `match_by_hand`:");
    }
    for &(terminal, pattern) in &unmatched {
        text += &dialect.comment(0, &format!("  {}  /{pattern}/", kind(terminal)));
    }
    (text, unmatched.into_iter().map(|(terminal, _)| terminal).collect_vec())
}
