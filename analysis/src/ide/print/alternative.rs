//! Writing one alternative as the file would.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::comments::Comments;
use super::lines::{line_before, width};
use crate::formats::{Carried, Empty, GroupStyle, NewDirective, Style};
use crate::grammar::{
    Alternative, Element, ElementKind, Node, NodeInfo, Repeat, RuleSet, Symbol, Terminal,
    TerminalText,
};
use crate::ide::file::GrammarFile;
use crate::syntax::TokenKind;

/// Symbols can read differently beside new neighbours, so each way is safer than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spacing {
    /// With the author's spacing, as in `aSb` and `f(x)`.
    AsWritten,
    /// With a space between all symbols.
    Spaced,
    /// Also with quotes around punctuation, and a word for ε.
    Quoted,
}

/// The comments of the written alternatives that are now in groups.
pub type GroupComments<'a> = FxHashMap<Node, Comments<'a>>;

pub struct Printer<'a> {
    file: &'a GrammarFile,
    rules: &'a RuleSet,
    spacing: Spacing,
    style: Style<'a>,
    groups: GroupStyle,
    /// What is inside a bracket: a space or nothing.
    padding: &'static str,
    empty: Empty<'a>,
}

impl<'a> Printer<'a> {
    pub fn new(file: &'a GrammarFile, rules: &'a RuleSet, spacing: Spacing) -> Self {
        let (text, style) = (file.text(), file.format.style());
        let groups = style.groups.unwrap_or(GroupStyle::Postfix);
        let has_brackets = groups == GroupStyle::Brackets;
        let mut tokens = file.tree.tokens();
        let opening =
            tokens.find(|&(kind, range)| kind == TokenKind::Meta && "([{".contains(&text[range]));
        let is_padded = opening
            .map_or(has_brackets, |(_, range)| text[usize::from(range.end())..].starts_with(' '));
        let padding =
            if is_padded || (spacing > Spacing::AsWritten && has_brackets) { " " } else { "" };
        let mut empty = spellings_of_empty(file);
        if spacing == Spacing::Quoted {
            empty.usual = empty.word;
        }
        Self { file, rules, spacing, style, groups, padding, empty }
    }

    /// Whether an alternative that does not change keeps its text.
    pub fn keeps_text(&self) -> bool {
        self.spacing == Spacing::AsWritten || self.style.has_code
    }

    /// Whether the file has no word for an empty alternative.
    pub fn leaves_empty_blank(&self) -> bool {
        self.empty.usual != self.empty.word
    }

    /// A group whose alternatives have comments takes several lines, parted by `\n` and indented from 0.
    pub fn alternative(
        &self,
        alternative: &Alternative,
        has_end_marker: bool,
        group_comments: &mut GroupComments,
    ) -> String {
        let mut text = String::new();
        if alternative.elements.is_empty() {
            text.push_str(self.empty.usual);
        }
        self.sequence(&mut text, &alternative.elements, group_comments);
        if has_end_marker && !alternative.elements.is_empty() {
            text.push_str(if self.style.has_commas { ", $" } else { " $" });
        }
        self.prec(&mut text, alternative);
        text
    }

    pub fn with_code(&self, alternative: &Alternative, carried: &Carried) -> String {
        let mut text = if carried.parts.is_empty() {
            self.empty.usual.to_owned()
        } else {
            carried.parts.join(" ")
        };
        self.prec(&mut text, alternative);
        text.extend(carried.action.iter().flat_map(|action| [" ", action]));
        text
    }

    fn prec(&self, text: &mut String, alternative: &Alternative) {
        let token = alternative.prec.map(|token| self.rules.symbols.spelling(token));
        if let Some(prec) = token.and_then(|it| self.file.format.directive(NewDirective::Prec(it)))
        {
            text.extend([if text.is_empty() { "" } else { " " }, &prec]);
        }
    }

    fn sequence(
        &self,
        text: &mut String,
        elements: &[Element],
        group_comments: &mut GroupComments,
    ) {
        for (index, element) in elements.iter().enumerate() {
            if index > 0 {
                if let Some((_, rest)) =
                    self.letter_of_string(&elements[index - 1]).zip(self.letter_of_string(element))
                {
                    text.pop();
                    text.push_str(rest);
                    continue;
                }
                text.push_str(self.gap(&elements[index - 1], element));
            }
            match (self.written(element), &element.kind) {
                (written, ElementKind::Symbol(symbol)) => self.symbol(text, *symbol, written),
                (Some(range), _) => text.push_str(&self.file.text()[range]),
                (None, ElementKind::Group(repeat, group)) => {
                    self.group(text, *repeat, group, group_comments)
                }
            }
        }
    }

    /// What follows the opening quote of a character that was a part of a longer string.
    fn letter_of_string(&self, element: &Element) -> Option<&str> {
        let ElementKind::Symbol(symbol) = element.kind else { return None };
        let is_part = self.style.joins_strings && self.written(element).is_none();
        self.rules.symbols.spelling(symbol).strip_prefix('"').filter(|_| is_part)
    }

    /// Where an element is in the text, if it can be copied from there.
    fn written(&self, element: &Element) -> Option<TextRange> {
        let GrammarFile { source, tree, .. } = self.file;
        let NodeInfo { range, is_implied, .. } = source.nodes[element.origin.0?];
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
        (is_same && !is_implied).then_some(range)
    }

    fn gap(&self, left: &Element, right: &Element) -> &str {
        if self.spacing == Spacing::AsWritten {
            let is_gap = |c| c == ' ' || (c == ',' && self.style.has_commas);
            if let Some((left, right)) = self.written(left).zip(self.written(right))
                && let Some(gap) = self.file.text().get(left.end().into()..right.start().into())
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
        if self.style.has_commas { ", " } else { " " }
    }

    /// The one character of a symbol that can be juxtaposed, primes aside.
    fn letter(&self, element: &Element) -> Option<char> {
        let ElementKind::Symbol(symbol) = element.kind else { return None };
        let spelling = self.rules.symbols.spelling(symbol).trim_end_matches(['\'', '’', '′']);
        spelling.chars().exactly_one().ok().filter(|_| self.style.is_juxtaposed)
    }

    fn symbol(&self, text: &mut String, symbol: Symbol, written: Option<TextRange>) {
        let symbols = &self.rules.symbols;
        let spelling = written.map_or(symbols.spelling(symbol), |range| &self.file.text()[range]);
        let is_doubtful = |token: Terminal| match &symbols.terminals[token].text {
            TerminalText::Literal(literal) if literal == spelling => {
                !spelling.contains(['"', '\\'])
            }
            TerminalText::Name => self.style.doubtful_names.contains(&spelling),
            _ => false,
        };
        let needs_quotes =
            self.spacing == Spacing::Quoted && symbol.terminal().is_some_and(is_doubtful);
        let quote = if needs_quotes { "\"" } else { "" };
        text.extend([quote, spelling, quote]);
    }

    fn group(
        &self,
        text: &mut String,
        repeat: Repeat,
        group: &[Alternative],
        group_comments: &mut GroupComments,
    ) {
        let (open, close, operator) = self.groups.marks(repeat);
        let (prefix, postfix) =
            if self.groups == GroupStyle::Prefix { (operator, "") } else { ("", operator) };
        text.push_str(prefix);
        if let [Alternative { elements, prec: None, .. }] = group
            && let [Element { kind: ElementKind::Symbol(_), .. }] = elements[..]
            && !operator.is_empty()
        {
            self.sequence(text, elements, group_comments);
            return text.push_str(postfix);
        }
        let take = |one: &Alternative| {
            one.origin.0.and_then(|node| group_comments.remove(&node)).unwrap_or_default()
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
                text.extend([&between, self.style.bar, " "]);
            }
            text.push_str(if alternative.elements.is_empty() { self.empty.word } else { "" });
            self.sequence(text, &alternative.elements, group_comments);
            self.prec(text, alternative);
            own.trailing.iter().for_each(|comment| comment.write_beside(text));
        }
        text.extend([&end, close, postfix]);
    }
}

/// The file's own word for an empty alternative, or else its format's.
fn spellings_of_empty(file: &GrammarFile) -> Empty<'_> {
    let mut tokens = file.tree.tokens().map(|(kind, range)| (kind, &file.text()[range]));
    match tokens.find(|&(kind, text)| kind == TokenKind::Empty || text == "%empty") {
        Some((_, word)) => Empty { usual: word, word },
        None => file.format.empty(&file.tree),
    }
}
