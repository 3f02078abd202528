//! Writing one alternative as the file would.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::comments::Comments;
use super::layout::{line_before, width};
use super::notation;
use crate::grammar::{
    Alternative, Element, ElementKind, Lexeme, Node, Repeat, RuleSet, Symbol, Terminal,
};
use crate::ide::Analysis;
use crate::syntax::TokenKind;
use crate::syntax::bnf::Style;

/// Symbols can read differently beside new neighbours, so each way is safer than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Care {
    /// With the author's spacing, as in `aSb` and `f(x)`.
    Faithful,
    /// With a space between all symbols.
    Spaced,
    /// Also with quotes around punctuation, and a word for ε.
    Quoted,
}

/// The comments of the written alternatives that are now in groups.
pub type Notes<'a> = FxHashMap<Node, Comments<'a>>;

pub struct Printer<'a> {
    analysis: &'a Analysis,
    rules: &'a RuleSet,
    care: Care,
    style: Style,
    has_commas: bool,
    /// Single letters stand side by side.
    is_juxtaposed: bool,
    /// What is inside a bracket: a space or nothing.
    padding: &'static str,
    /// How the file writes an empty alternative, which can be with nothing or a comment.
    empty: &'a str,
    /// A word for ε.
    empty_word: &'a str,
}

impl<'a> Printer<'a> {
    pub fn new(analysis: &'a Analysis, rules: &'a RuleSet, care: Care) -> Self {
        let (text, notation) = (analysis.text(), notation(analysis));
        let style = notation.and_then(|notation| notation.ebnf).unwrap_or(Style::Postfix);
        let opening = analysis
            .tree
            .tokens()
            .find(|&(kind, range)| kind == TokenKind::Meta && "([{".contains(&text[range]));
        let is_padded = opening.map_or(style == Style::Brackets, |(_, range)| {
            text[usize::from(range.end())..].starts_with(' ')
        });
        let (empty, empty_word) = spellings_of_empty(analysis);
        Self {
            analysis,
            rules,
            care,
            style,
            has_commas: notation.is_some_and(|notation| notation.commas),
            is_juxtaposed: notation.is_some_and(|notation| notation.juxtaposition.is_some()),
            padding: if is_padded || (care > Care::Faithful && style == Style::Brackets) {
                " "
            } else {
                ""
            },
            empty: if care == Care::Quoted { empty_word } else { empty },
            empty_word,
        }
    }

    /// Whether an alternative that does not change keeps its text. In Yacc that holds its action.
    pub fn keeps_text(&self) -> bool {
        self.care == Care::Faithful || notation(self.analysis).is_none()
    }

    /// Whether the file has no word for an empty alternative.
    pub fn leaves_empty_blank(&self) -> bool {
        self.empty != self.empty_word
    }

    /// A group whose alternatives have comments takes several lines, parted by `\n` and indented from 0.
    pub fn alternative(
        &self,
        alternative: &Alternative,
        has_end_marker: bool,
        notes: &mut Notes,
    ) -> String {
        let mut text = String::new();
        if alternative.elements.is_empty() {
            text.push_str(self.empty);
        }
        self.sequence(&mut text, &alternative.elements, notes);
        if has_end_marker && !alternative.elements.is_empty() {
            text.push_str(if self.has_commas { ", $" } else { " $" });
        }
        self.prec(&mut text, alternative);
        text
    }

    fn prec(&self, text: &mut String, alternative: &Alternative) {
        if let Some(token) = alternative.prec {
            text.push_str(if text.is_empty() { "%prec " } else { " %prec " });
            text.push_str(self.rules.symbols.spelling(token));
        }
    }

    fn sequence(&self, text: &mut String, elements: &[Element], notes: &mut Notes) {
        for (index, element) in elements.iter().enumerate() {
            if index > 0 {
                text.push_str(self.gap(&elements[index - 1], element));
            }
            match (self.written(element), &element.kind) {
                (written, ElementKind::Symbol(symbol)) => self.symbol(text, *symbol, written),
                (Some(range), _) => text.push_str(&self.analysis.text()[range]),
                (None, ElementKind::Group(repeat, group)) => {
                    self.group(text, *repeat, group, notes)
                }
            }
        }
    }

    /// Where an element is in the text, if it can be copied from there.
    fn written(&self, element: &Element) -> Option<TextRange> {
        let Analysis { source, tree, .. } = self.analysis;
        let range = source.range(element.origin)?;
        let is_same = match element.kind {
            ElementKind::Symbol(symbol) => source
                .occurrence_at(range.start())
                .is_some_and(|written| (written.symbol, written.range) == (symbol, range)),
            ElementKind::Group(..) => {
                let item = tree.item_at(range.start())?;
                let from = item
                    .item
                    .tokens
                    .partition_point(|token| item.range(token.span).start() < range.start());
                let mut inside = item.item.tokens[from..]
                    .iter()
                    .take_while(|token| item.range(token.span).end() <= range.end());
                !tree.text[range].contains(['\n', '\r'])
                    && inside.all(|token| token.kind != TokenKind::Comment)
            }
        };
        is_same.then_some(range)
    }

    fn gap(&self, left: &Element, right: &Element) -> &str {
        if self.care == Care::Faithful {
            let is_gap = |c| c == ' ' || (c == ',' && self.has_commas);
            if let Some((left, right)) = self.written(left).zip(self.written(right))
                && let Some(gap) = self.analysis.text().get(left.end().into()..right.start().into())
                && gap.chars().all(is_gap)
            {
                return gap;
            }
            if let Some((left, right)) = self.letter(left).zip(self.letter(right))
                && (left.is_alphanumeric() || right.is_alphanumeric())
            {
                return "";
            }
        }
        if self.has_commas { ", " } else { " " }
    }

    /// The one character of a symbol that can be juxtaposed, primes aside.
    fn letter(&self, element: &Element) -> Option<char> {
        let ElementKind::Symbol(symbol) = element.kind else { return None };
        let spelling = self.rules.symbols.spelling(symbol).trim_end_matches(['\'', '’', '′']);
        spelling.chars().exactly_one().ok().filter(|_| self.is_juxtaposed)
    }

    fn symbol(&self, text: &mut String, symbol: Symbol, written: Option<TextRange>) {
        let symbols = &self.rules.symbols;
        let spelling =
            written.map_or(symbols.spelling(symbol), |range| &self.analysis.text()[range]);
        let is_doubtful = |token: Terminal| match &symbols.terminals[token].lexeme {
            Lexeme::Literal(literal) if literal == spelling => !spelling.contains(['"', '\\']),
            Lexeme::Name => ["λ", "empty", "Epsilon", "EPSILON"].contains(&spelling),
            _ => false,
        };
        let needs_quotes = self.care == Care::Quoted && symbol.terminal().is_some_and(is_doubtful);
        let quote = if needs_quotes { "\"" } else { "" };
        text.extend([quote, spelling, quote]);
    }

    fn group(&self, text: &mut String, repeat: Repeat, group: &[Alternative], notes: &mut Notes) {
        let (open, close, postfix) = match (repeat, self.style) {
            (Repeat::Once, _) => ("(", ")", ""),
            (Repeat::Optional, Style::Brackets) => ("[", "]", ""),
            (Repeat::ZeroOrMore, Style::Brackets) => ("{", "}", ""),
            (Repeat::Optional, Style::Postfix) => ("(", ")", "?"),
            (Repeat::ZeroOrMore, Style::Postfix) => ("(", ")", "*"),
            (Repeat::OneOrMore, _) => ("(", ")", "+"),
        };
        if let [Alternative { elements, prec: None, .. }] = group
            && let [Element { kind: ElementKind::Symbol(_), .. }] = elements[..]
            && !postfix.is_empty()
        {
            self.sequence(text, elements, notes);
            return text.push_str(postfix);
        }
        let take = |one: &Alternative| {
            one.origin.0.and_then(|node| notes.remove(&node)).unwrap_or_default()
        };
        let comments = group.iter().map(take).collect_vec();
        let is_stacked = comments.iter().any(|own| !own.is_empty());
        let new_line = || format!("\n{}", " ".repeat(width(line_before(text))));
        let (start, between, end) = match is_stacked.then(new_line) {
            Some(new_line) => (" ", new_line.clone(), new_line),
            None => (self.padding, " ".to_owned(), self.padding.to_owned()),
        };
        text.extend([open, start]);
        for (index, (alternative, own)) in group.iter().zip(comments).enumerate() {
            own.leading.iter().for_each(|comment| {
                text.extend([
                    if index > 0 { &between } else { "" },
                    comment.text,
                    if index > 0 { "" } else { &between },
                ])
            });
            if index > 0 {
                text.extend([&between, "| "]);
            }
            text.push_str(if alternative.elements.is_empty() { self.empty_word } else { "" });
            self.sequence(text, &alternative.elements, notes);
            self.prec(text, alternative);
            own.trailing.iter().for_each(|comment| comment.write_beside(text));
        }
        text.extend([&end, close, postfix]);
    }
}

/// How the file writes an empty alternative, and a word for one.
fn spellings_of_empty(analysis: &Analysis) -> (&str, &str) {
    let (text, items) = (analysis.text(), &analysis.tree.items);
    let mut tokens = analysis.tree.tokens();
    if let Some((_, range)) =
        tokens.find(|&(kind, range)| kind == TokenKind::Empty || &text[range] == "%empty")
    {
        return (&text[range], &text[range]);
    }
    let Some(notation) = notation(analysis) else { return ("/* empty */", "%empty") };
    // Such a file may be stored in Windows-1252, which has no ε.
    let is_western = |c| matches!(c, '\0'..='\u{2dc}' | '\u{2013}'..='\u{2122}');
    let may_lack_greek = !text.is_ascii() && text.chars().all(is_western);
    let word = if notation.is_empty_word("ε", true) && !may_lack_greek { "ε" } else { "%empty" };
    let mut alternatives =
        items.iter().filter_map(|item| item.rule()).flat_map(|rule| &rule.alternatives);
    let is_blank = !notation.bar_less
        && !notation.leading_bars
        && alternatives.any(|one| one.span.0.is_empty());
    (if is_blank { "" } else { word }, word)
}
