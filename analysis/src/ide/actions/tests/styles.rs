//! Writing a grammar in a random notation and layout, with comments.

use fastrand::Rng;
use itertools::Itertools;

use crate::grammar::{Alternative, ElementKind, Repeat, RuleSet, Symbol};

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    OneLine,
    LeadingBars,
    TrailingBars,
    OperatorBelow,
    BarLess,
    RepeatedHeads,
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Plain,
    Angled,
    Juxtaposed,
    Yacc,
    Postfix,
    BarePostfix,
    Brackets,
    Iso,
}

struct Writer<'a> {
    rng: &'a mut Rng,
    rules: &'a RuleSet,
    format: Format,
    layout: Layout,
    tokens: [&'static str; 4],
    empty: &'static str,
    comments: usize,
    /// Of a place having a comment, in percent.
    chatter: u8,
}

/// The text may read as another grammar than `rules`, as real files do. What counts is how it reads.
pub fn restyled(rng: &mut Rng, rules: &RuleSet) -> String {
    use {Format::*, Layout::*};
    let formats: &[Format] = if rules.has_groups() {
        &[Postfix, BarePostfix, Brackets, Iso]
    } else {
        &[Plain, Plain, Angled, Juxtaposed, Yacc, Postfix]
    };
    let format = pick(rng, formats);
    let layouts = [OneLine, LeadingBars, TrailingBars, OperatorBelow, RepeatedHeads, BarLess];
    let layout = pick(rng, &layouts[..if matches!(format, Yacc | Iso) { 5 } else { 6 }]);
    let tokens = pick(
        rng,
        &[["a", "b", "c", "d"], ["a", "b", "c", "d"], ["+", "x", "(", ")"], ["e", "*", "id", ";"]],
    );
    let empty = match format {
        Yacc => pick(rng, &["%empty", "", "/* empty */"]),
        _ if layout == BarLess => "ε",
        _ => pick(rng, &["ε", "ε", "", "epsilon", "λ", "%empty"]),
    };
    let chatter = pick(rng, &[0, 15, 50]);
    let text = Writer { rng, rules, format, layout, tokens, empty, comments: 0, chatter }.file();
    let text = if rng.u8(..6) == 0 { text.trim_end() } else { &text };
    text.replace('\n', pick(rng, &["\n", "\n", "\r\n", "\r"]))
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

impl Writer<'_> {
    fn file(&mut self) -> String {
        let (operator, terminator) = match self.format {
            Format::Yacc => (":", " ;"),
            Format::Iso => ("=", " ;"),
            _ if self.layout == Layout::BarLess => (":", ""),
            _ => (pick(self.rng, &["->", "::=", "→"]), pick(self.rng, &["", "", "", " ;", " ."])),
        };
        let mut text = match self.format {
            Format::Yacc => "%token id\n%%\n",
            Format::Postfix => "%notation ebnf\n",
            _ => "",
        }
        .to_owned();
        let is_numbered = self.format != Format::Yacc && self.rng.u8(..8) == 0;
        let has_end_marker = self.format == Format::Plain && self.rng.u8(..8) == 0;
        let blank = pick(self.rng, &["", "\n"]);
        for (head, choice) in self.rules.rules.iter_enumerated() {
            let label = if is_numbered { format!("{}. ", head.index() + 1) } else { String::new() };
            let name = label + &self.symbol(head.into());
            let marker = if has_end_marker && head == self.rules.start { " $" } else { "" };
            text += &self.comment("", "\n");
            for (index, alternative) in choice.iter().enumerate() {
                let (above, beside) = (self.comment("\n  ", ""), self.comment("  ", ""));
                text += &match (self.layout, index) {
                    (Layout::OperatorBelow, 0) => format!("{name}\n  {operator} "),
                    (Layout::BarLess, 0) => format!("{name}{operator}{beside}{above}\n    "),
                    (_, 0) => format!("{name} {operator} "),
                    (Layout::OneLine, _) => " | ".to_owned(),
                    (Layout::LeadingBars | Layout::OperatorBelow, _) => {
                        format!("{beside}{above}\n  | ")
                    }
                    (Layout::TrailingBars, _) => format!(" |{beside}{above}\n    "),
                    (Layout::BarLess, _) => format!("{beside}{above}\n    "),
                    (Layout::RepeatedHeads, _) => {
                        format!("{terminator}{beside}{above}\n{name} {operator} ")
                    }
                };
                text += &(self.alternative(alternative) + marker);
            }
            let end = if self.layout == Layout::OperatorBelow && !terminator.is_empty() {
                "\n "
            } else {
                ""
            };
            text += &format!("{end}{terminator}{}\n{blank}", self.comment(" ", ""));
        }
        text
    }

    fn comment(&mut self, before: &str, after: &str) -> String {
        if self.rng.u8(..100) >= self.chatter {
            return String::new();
        }
        self.comments += 1;
        let (open, close) = match self.format {
            Format::Iso => ("(*", " *)"),
            Format::Yacc => pick(self.rng, &[("//", ""), ("/*", " */")]),
            _ => pick(self.rng, &[("//", ""), ("#", ""), ("/*", " */")]),
        };
        format!("{before}{open} note {}!{close}{after}", self.comments)
    }

    fn alternative(&mut self, alternative: &Alternative) -> String {
        let gap = match self.format {
            Format::Iso => ", ",
            Format::Juxtaposed => "",
            _ if self.rng.u8(..200) < self.chatter / 2 => " /* inside */ ",
            _ => " ",
        };
        let mut elements = alternative.elements.iter().map(|element| match &element.kind {
            ElementKind::Symbol(symbol) => self.symbol(*symbol),
            ElementKind::Group(repeat, group) => {
                let inner = group.iter().map(|one| self.alternative(one)).join(" | ");
                match (repeat, matches!(self.format, Format::Brackets | Format::Iso)) {
                    (Repeat::Optional, true) => format!("[ {inner} ]"),
                    (Repeat::ZeroOrMore, true) => format!("{{ {inner} }}"),
                    _ => format!("({inner}){}", ["", "?", "*", "+"][*repeat as usize]),
                }
            }
        });
        let text = elements.join(gap);
        if text.is_empty() { self.empty.to_owned() } else { text }
    }

    fn symbol(&self, symbol: Symbol) -> String {
        let name = self.rules.symbols.name(symbol);
        let Symbol::Terminal(_) = symbol else {
            return match self.format {
                Format::Angled => format!("<rule {name}>"),
                Format::Plain | Format::Juxtaposed => name.to_owned(),
                _ => format!("rule{name}"),
            };
        };
        let token = self.tokens[usize::from(name.as_bytes()[0] - b'a')];
        match self.format {
            Format::Yacc if token.len() == 1 => format!("'{token}'"),
            Format::Postfix | Format::Brackets | Format::Iso => format!("\"{token}\""),
            _ => token.to_owned(),
        }
    }
}
