//! Small mistakes, as an author might make them in a Yacc file.

use std::ops::Range;

use fastrand::Rng;
use grammar_analysis::{Analysis, Settings, TextRange, TextSize};
use itertools::Itertools;

use super::random::pick;

/// Each `NAME` becomes some symbol of the file.
const DECLARATIONS: &[&str] = &[
    "%expect 0",
    "%expect 1",
    "%expect 2",
    "%expect-rr 0",
    "%expect-rr 1",
    "%glr-parser\n%expect-rr 1",
    "%define lr.type ielr",
    "%define lr.type canonical-lr",
    "%define lr.type ilr",
    "%define lr.keep-unreachable-state",
    "%no-default-prec",
    "%start NAME",
    "%start NAME NAME",
    "%token NAME",
    "%token NEW 300 NEWER 300",
    "%token NEW 43",
    "%token NEW \"number\"",
    "%token NEW, NEWER",
    "%token <i> NEW",
    "%nterm NAME",
    "%type <i> NAME",
    "%type <i> nothing",
    "%left NAME",
    "%right NAME NAME",
    "%nonassoc NAME",
    "%precedence NAME",
    "%destructor { drop($$); } NAME",
    "%destructor { drop($$); } <*>",
    "%destructor { drop($1); } <>",
    "%printer { show($$); } <nothing>",
    "%union { int i; }",
];

const INSERTIONS: &[&str] = &[
    "NAME",
    "NAME",
    "| NAME",
    "|",
    ";",
    ",",
    "=",
    "{ }",
    "{ $$ = $1; }",
    "{ f($2, @3); }",
    "[name]",
    "<i>",
    "%prec NAME",
    "%prec NOTHING",
    "%empty",
    "%expect 0",
    "%expect 1",
    "%expect-rr 1",
    "%dprec 1",
    "300",
];

const REFERENCES: &[&str] = &[
    "$$", "$0", "$1", "$2", "$3", "$7", "@2", "@7", "$<i>1", "$NAME", "$[NAME]", "$nmae", "$", "0",
];

const KEYWORDS: &[&str] = &["%token", "%type", "%left", "%right", "%nonassoc", "%precedence"];

/// The places of one file where a mistake can be made.
pub struct Places<'a> {
    text: &'a str,
    /// Symbols and directives.
    words: Vec<Range<usize>>,
    names: Vec<&'a str>,
    /// `$$`, `$1` and their like, in the rules.
    references: Vec<Range<usize>>,
    separator: usize,
}

impl<'a> Places<'a> {
    pub fn new(text: &'a str) -> Self {
        let analysis = Analysis::new(text, &Settings::default().for_file("grammar.y"));
        let is_word = |word: &str| {
            word.len() > 1
                && word.trim_start_matches('%').chars().all(|c| c.is_ascii_alphabetic() || c == '_')
                || word.len() == 1 && word.chars().all(|c| c.is_ascii_alphabetic())
                || word.len() == 3 && word.starts_with('\'')
        };
        let highlights = analysis.highlights(TextRange::up_to(TextSize::of(text)));
        let ranges = highlights.into_iter().map(|it| Range::<usize>::from(it.range));
        let words = ranges.filter(|range| is_word(&text[range.clone()])).collect_vec();
        let names =
            words.iter().map(|range| &text[range.clone()]).filter(|it| !it.starts_with('%'));
        let separator = text.find("\n%%").unwrap() + 1;
        let dollars = text.match_indices('$').map(|(at, _)| at).filter(|&at| at > separator);
        let references = dollars.filter_map(|at| {
            let rest = &text[at + 1..];
            let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '$')?;
            (length > 0).then_some(at..at + 1 + length)
        });
        Self { text, names: names.collect(), references: references.collect(), words, separator }
    }

    /// The text with one mistake, and what that is.
    pub fn mistake(&self, random: &mut Rng) -> (String, String) {
        let text = self.text;
        let word = self.words[random.usize(..self.words.len())].clone();
        let line_start = text[..word.start].rfind('\n').map_or(0, |at| at + 1);
        let line =
            line_start..text[word.end..].find('\n').map_or(text.len(), |at| word.end + at + 1);
        let (range, new) = match random.u8(..12) {
            0 => (word.clone(), typo(&text[word], random)),
            1 => (word, String::new()),
            2 if text[word.clone()].starts_with('%') => (word, pick(random, KEYWORDS).to_owned()),
            2 => (word, self.named("NAME", random)),
            3 => (line, String::new()),
            4 => (line.clone(), text[line].repeat(2)),
            5..8 => {
                (word.end..word.end, format!(" {} ", self.named(pick(random, INSERTIONS), random)))
            }
            8 | 9 if !self.references.is_empty() => {
                let reference = self.references[random.usize(..self.references.len())].clone();
                (reference, self.named(pick(random, REFERENCES), random))
            }
            _ => (
                self.separator..self.separator,
                self.named(pick(random, DECLARATIONS), random) + "\n",
            ),
        };
        let line = text[..range.start].matches('\n').count() + 1;
        let what = format!("line {line}: {:?} became {new:?}", &text[range.clone()]);
        ([&text[..range.start], &new, &text[range.end..]].concat(), what)
    }

    fn named(&self, pattern: &str, random: &mut Rng) -> String {
        let pieces = pattern.split("NAME").map(str::to_owned);
        pieces.reduce(|text, piece| text + pick(random, &self.names) + &piece).unwrap()
    }
}

fn typo(word: &str, random: &mut Rng) -> String {
    let at = random.usize(..word.len());
    [&word[..=at], &word[at..]].concat()
}
