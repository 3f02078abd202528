//! Random grammars, printed in random notations by code that shares nothing with the reader.

use fastrand::Rng;
use itertools::Itertools;

const LONG_HEADS: [&str; 9] =
    ["unit", "stmt", "expr", "term", "arg-list", "größe", "rest'", "a1", "tail"];
const SHORT_HEADS: [&str; 9] = ["S", "E", "T", "E'", "A", "B", "F", "T'", "L"];
const WORDS: [&str; 6] = ["id", "NUM", "if", "a", "b", "x"];
const PUNCTUATION: [&str; 14] =
    ["+", "*", "-", "/", "=", ",", ";", "<", ">", ":=", "||", "%", ".", "?"];
const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    BareBnf,
    QuotedBnf,
    Postfix,
    Brackets,
    Iso,
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    OneLine,
    LeadingBars,
    TrailingBars,
    Yacc,
    BarLess,
}

enum Part {
    Head(&'static str),
    Word(&'static str),
    Punctuation(&'static str),
    /// With its postfix operator, if any.
    Group(&'static str, Vec<Vec<Part>>),
}

pub struct Printer {
    kind: Kind,
    layout: Layout,
    heads: &'static [&'static str],
    operator: &'static str,
    terminator: &'static str,
    empty: &'static str,
    quote: &'static str,
    pub line_end: &'static str,
    is_angled: bool,
    is_numbered: bool,
    is_juxtaposed: bool,
}

/// A rule as printed, and as [`super::rules`] should show it.
pub struct Printed {
    pub text: String,
    pub meaning: String,
}

impl Printer {
    pub fn new(rng: &mut Rng) -> Self {
        use Kind::*;
        use Layout::*;
        let kind = pick(rng, &[BareBnf, BareBnf, QuotedBnf, Postfix, Brackets, Iso]);
        let layout = pick(rng, &[OneLine, OneLine, LeadingBars, TrailingBars, Yacc, BarLess]);
        let layout = if kind == Iso && layout == BarLess { OneLine } else { layout };
        let is_short = rng.bool();
        let is_juxtaposed = is_short && kind == BareBnf && rng.bool();
        let operator = pick(rng, &["->", "::=", "→", "-->", "=", ":", ":=", "=>"]);
        Self {
            kind,
            layout,
            heads: if is_short { &SHORT_HEADS } else { &LONG_HEADS },
            operator: if kind == Iso {
                "="
            } else if layout == BarLess {
                ":"
            } else {
                operator
            },
            terminator: match (kind, layout) {
                (Iso, _) => ";",
                (_, BarLess) => "",
                _ => pick(rng, &["", "", ";", "."]),
            },
            empty: pick(rng, &["ε", "λ", "epsilon", "%empty", "\"\"", "empty"]),
            quote: pick(rng, &["'", "\""]),
            line_end: pick(rng, &["\n", "\n", "\r\n", "\r"]),
            is_angled: !is_short && kind != Iso && rng.bool(),
            is_numbered: layout != BarLess && rng.u8(..6) == 0,
            is_juxtaposed,
        }
    }

    /// One rule for each of the first `count` heads, which are all that they mention.
    pub fn rules(&self, rng: &mut Rng, count: usize) -> Vec<Printed> {
        (0..count).map(|index| self.rule(rng, index, count)).collect()
    }

    pub fn rule(&self, rng: &mut Rng, index: usize, heads: usize) -> Printed {
        let alternatives: Vec<_> =
            (0..rng.usize(1..4)).map(|_| self.alternative(rng, heads, 2)).collect();
        let Self { operator, terminator, .. } = self;
        let label = if self.is_numbered { format!("{}. ", index + 1) } else { String::new() };
        let head = label + &self.name(self.heads[index]);
        let mut printed = alternatives.iter().map(|parts| self.sequence(parts));
        let gap = pick(rng, &[" ", "  ", "\t"]);
        let text = match self.layout {
            Layout::OneLine => {
                format!("{head}{gap}{operator} {} {terminator}", printed.join(" | "))
            }
            Layout::LeadingBars => {
                format!("{head} {operator}{gap}{} {terminator}", printed.join("\n  | "))
            }
            Layout::TrailingBars => {
                format!("{head} {operator} {} {terminator}", printed.join(" |\n   "))
            }
            Layout::Yacc => {
                format!("{head}\n  {operator} {}\n  {terminator}", printed.join("\n  | "))
            }
            Layout::BarLess => format!("{head}{operator}\n  {}", printed.join("\n  ")),
        };
        let above = pick(rng, &["", "", "", "\n", "# a remark\n", "/* two 🙂\n   lines */\n"]);
        let beside = pick(rng, &["", "", "", "  // some remark", " /* it's | one */"]);
        Printed {
            text: format!("{above}{text}{beside}\n").replace('\n', self.line_end),
            meaning: format!("{} → {}", self.heads[index], meaning(&alternatives)),
        }
    }

    fn alternative(&self, rng: &mut Rng, heads: usize, depth: usize) -> Vec<Part> {
        let is_ebnf = !matches!(self.kind, Kind::BareBnf | Kind::QuotedBnf);
        let mut parts = Vec::new();
        for _ in 0..rng.usize(usize::from(depth < 2)..4) {
            let head = Part::Head(pick(rng, &self.heads[..heads]));
            match rng.u8(..10) {
                0..3 => parts.push(head),
                3..5 => parts
                    .push(Part::Word(pick(rng, &WORDS[if self.is_juxtaposed { 3 } else { 0 }..]))),
                5..7 => parts.extend([Part::Punctuation(pick(rng, &PUNCTUATION)), head]),
                7 | 8 if is_ebnf && depth > 0 => {
                    let inner: Vec<_> = (0..rng.usize(1..3))
                        .map(|_| self.alternative(rng, heads, depth - 1))
                        .collect();
                    let operators = if self.kind == Kind::Postfix {
                        &["", "?", "*", "+"][..]
                    } else {
                        &["", "?", "*"]
                    };
                    parts.push(Part::Group(
                        pick(rng, &operators[usize::from(inner.len() == 1)..]),
                        inner,
                    ));
                }
                _ => {
                    let [open, close] = pick(rng, &BRACKETS).map(Part::Punctuation);
                    parts.extend([open, head, close]);
                }
            }
        }
        parts
    }

    fn name(&self, name: &str) -> String {
        if self.is_angled { format!("<{name}>") } else { name.to_owned() }
    }

    fn sequence(&self, parts: &[Part]) -> String {
        let mut text = String::new();
        for (index, part) in parts.iter().enumerate() {
            // Punctuation would run together, and only a head shows where a word is to be split.
            let is_glued = self.is_juxtaposed && index > 0 && matches!(part, Part::Head(_));
            if index > 0 && !is_glued {
                text += if self.kind == Kind::Iso { ", " } else { " " };
            }
            text += &self.part(part);
        }
        if parts.is_empty() { self.empty.to_owned() } else { text }
    }

    fn part(&self, part: &Part) -> String {
        match part {
            Part::Head(name) => self.name(name),
            Part::Word(word) => (*word).to_owned(),
            Part::Punctuation(text) if self.kind == Kind::BareBnf => (*text).to_owned(),
            Part::Punctuation(text) => format!("{0}{text}{0}", self.quote),
            Part::Group(operator, alternatives) => {
                let inner = alternatives.iter().map(|parts| self.sequence(parts)).join(" | ");
                let is_one_symbol = matches!(&alternatives[..], [only] if matches!(only[..], [Part::Head(_) | Part::Word(_)]));
                match (self.kind, *operator) {
                    (Kind::Postfix, _) if is_one_symbol => format!("{inner}{operator}"),
                    (Kind::Postfix, _) | (_, "") => format!("({inner}){operator}"),
                    (_, "?") => format!("[ {inner} ]"),
                    _ => format!("{{ {inner} }}"),
                }
            }
        }
    }
}

fn meaning(alternatives: &[Vec<Part>]) -> String {
    let part = |part: &Part| match part {
        Part::Head(name) | Part::Word(name) => (*name).to_owned(),
        Part::Punctuation(text) => format!("'{text}'"),
        Part::Group(operator, inner) => format!("⟦{}⟧{operator}", meaning(inner)),
    };
    let sequence = |parts: &Vec<Part>| {
        if parts.is_empty() { "ε".into() } else { parts.iter().map(part).join(" ") }
    };
    alternatives.iter().map(sequence).join(" | ")
}

pub fn text_of(rules: &[Printed]) -> String {
    rules.iter().map(|rule| rule.text.as_str()).collect()
}

pub fn random_file(rng: &mut Rng) -> String {
    let count = rng.usize(1..9);
    text_of(&Printer::new(rng).rules(rng, count))
}

/// `text` with a short stretch replaced by something that tends to matter to the reader.
pub fn edited(rng: &mut Rng, text: &str) -> String {
    const PIECES: [&str; 36] = [
        "", "", " ", "\n", "\r\n", "\r", "\t", "🙂", "é", "x", "S", "|", "->", "=", ":", ";", ".",
        "'", "\"", "(", ")", "[", "]", "<", ">", "*", "/*", "*/", "(*", "*)", "//", "# ", "```",
        "%left +", "\nq -> r", "ε",
    ];
    let boundaries: Vec<usize> =
        text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    let start = rng.usize(..boundaries.len());
    let end = (start + pick(rng, &[0, 0, 1, 2, 9])).min(boundaries.len() - 1);
    [&text[..boundaries[start]], pick(rng, &PIECES), &text[boundaries[end]..]].concat()
}
