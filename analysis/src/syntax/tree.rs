//! A whole file: its items in order.

use std::ops::{Deref, Range};
use std::sync::Arc;

use text_size::{TextRange, TextSize};

use super::{Directive, Element, ElementKind, Item, ItemKind, Name, Rule, Span, TokenKind};
use crate::code::Code;
use crate::edit::{Fix, TextEdit};
use crate::text;

/// A lossless tree: the items tile the text, and each item's tokens tile the item.
#[derive(Clone, Debug, PartialEq)]
pub struct SyntaxTree {
    pub text: Arc<str>,
    pub items: Vec<Placed>,
    /// Findings about the file as a whole, such as what was assumed in reading it.
    pub notes: Vec<Note>,
    /// The first place where a directive can stand.
    pub top: TextSize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    pub code: Code,
    pub range: TextRange,
    pub message: String,
    pub fixes: Vec<Fix>,
    /// The text takes no part in the grammar.
    pub is_skipped: bool,
}

impl Note {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        Self { code, range, message: message.into(), fixes: Vec::new(), is_skipped: false }
    }
}

/// Items between braces of their own.
pub struct Block {
    pub keyword: TextRange,
    pub range: TextRange,
    /// Their indices.
    pub members: Range<usize>,
}

/// An item at its place in one version of the text. Versions share the items that did not change.
#[derive(Clone, Debug, PartialEq)]
pub struct Placed {
    pub offset: TextSize,
    pub item: Arc<Item>,
}

impl Deref for Placed {
    type Target = Item;

    fn deref(&self) -> &Item {
        &self.item
    }
}

impl Placed {
    /// Where one of this item's spans is in the file.
    pub fn range(&self, span: Span) -> TextRange {
        span.0 + self.offset
    }

    /// The whole item, with the comments and white space that belong to it.
    pub fn full_range(&self) -> TextRange {
        TextRange::at(self.offset, self.len)
    }

    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = (TokenKind, TextRange)> + '_ {
        self.item.tokens.iter().map(|token| (token.kind, self.range(token.span)))
    }

    pub fn with_directive(&self) -> Option<(&Self, &Directive)> {
        match &self.kind {
            ItemKind::Directive(directive) => Some((self, directive)),
            _ => None,
        }
    }

    pub fn rule(&self) -> Option<&Rule> {
        match &self.kind {
            ItemKind::Rule(rule) => Some(rule),
            _ => None,
        }
    }
}

impl SyntaxTree {
    pub fn new(text: Arc<str>, items: Vec<Placed>) -> Self {
        Self { top: text::top(&text), text, items, notes: Vec::new() }
    }

    /// A tree for a text that gets one message and no analysis.
    pub fn unread(text: Arc<str>, code: Code, range: TextRange, message: String) -> Self {
        let notes = vec![Note::new(code, range, message)];
        Self { notes, ..Self::new(text, Vec::new()) }
    }

    /// Why the text was not read at all, if it was not.
    pub fn why_unread(&self) -> Option<&Note> {
        self.notes.first().filter(|note| matches!(note.code, Code::UnsupportedFormat | Code::Limit))
    }

    /// The item that holds `offset`, or the last one at the end of the text.
    pub fn item_at(&self, offset: TextSize) -> Option<&Placed> {
        self.items[..self.items.partition_point(|item| item.offset <= offset)].last()
    }

    /// The range without the action that it ends in. An alternative that is only an action keeps its brace.
    pub fn without_action(&self, range: TextRange) -> TextRange {
        let Some(item) = self.item_at(range.start()) else {
            return range;
        };
        let before =
            item.item.tokens.partition_point(|token| item.range(token.span).end() <= range.end());
        let inside = item.item.tokens[..before]
            .iter()
            .rev()
            .take_while(|token| item.range(token.span).start() >= range.start());
        let mut written = inside.filter(|token| !token.kind.is_trivia());
        match written.next() {
            Some(last) if last.kind == TokenKind::Code => {
                let end = written
                    .next()
                    .map_or(item.range(last.span).start() + TextSize::of('{'), |token| {
                        item.range(token.span).end()
                    });
                TextRange::new(range.start(), end)
            }
            _ => range,
        }
    }

    pub fn tokens(&self) -> impl Iterator<Item = (TokenKind, TextRange)> + '_ {
        self.items.iter().flat_map(Placed::tokens)
    }

    pub fn token_at(&self, offset: TextSize) -> Option<(TokenKind, TextRange)> {
        let item = self.item_at(offset)?;
        let tokens = &item.item.tokens;
        let token = tokens.get(tokens.partition_point(|it| item.range(it.span).end() <= offset))?;
        Some((token.kind, item.range(token.span)))
    }

    pub fn rules(&self) -> impl Iterator<Item = (&Placed, &Rule)> {
        self.items.iter().filter_map(|item| Some((item, item.rule()?)))
    }

    /// All elements in the order of the text, those within groups too.
    pub fn elements(&self) -> impl Iterator<Item = (&Element, TextRange)> {
        let mut rules = self.rules();
        let mut stack: Vec<(&Placed, &Element)> = Vec::new();
        std::iter::from_fn(move || {
            while stack.is_empty() {
                let (item, rule) = rules.next()?;
                let elements = rule.alternatives.iter().flat_map(|it| &it.elements);
                stack.extend(elements.rev().map(|it| (item, it)));
            }
            let (item, element) = stack.pop()?;
            stack.extend(element.children().rev().map(|it| (item, it)));
            Some((element, item.range(element.span)))
        })
    }

    pub fn names_in_bodies(&self) -> impl Iterator<Item = (&Name, TextRange)> {
        self.elements().filter_map(|(element, range)| match &element.kind {
            ElementKind::Symbol(name) => Some((name, range)),
            _ => None,
        })
    }

    pub fn directives(&self) -> impl Iterator<Item = (&Placed, &Directive)> {
        self.items.iter().filter_map(Placed::with_directive)
    }

    /// In order. One that is not closed ends where the next begins, or with the text.
    pub fn blocks(&self) -> impl Iterator<Item = Block> + '_ {
        self.items.iter().enumerate().filter_map(|(index, item)| {
            let ItemKind::Block(keyword) = item.kind else { return None };
            let (keyword, rest) = (item.range(keyword), &self.items[index + 1..]);
            let count = rest
                .iter()
                .take_while(|it| !matches!(it.kind, ItemKind::Block(_) | ItemKind::Separator))
                .count();
            let closer = rest.get(count).filter(|it| it.kind == ItemKind::Separator);
            let words = rest[..count]
                .iter()
                .chain(closer)
                .flat_map(Placed::tokens)
                .rfind(|(kind, _)| !kind.is_trivia());
            let range = words.map_or(keyword, |(_, last)| keyword.cover(last));
            Some(Block { keyword, range, members: index + 1..index + 1 + count })
        })
    }

    /// Whether some of the text could not be read, so that the grammar may be incomplete.
    pub fn has_errors(&self) -> bool {
        self.why_unread().is_some() || self.error_count() > 0
    }

    /// How many items could not be read.
    pub fn error_count(&self) -> usize {
        self.items.iter().filter(|item| item.has_errors()).count()
            + self.notes.iter().filter(|note| note.code == Code::Syntax).count()
    }

    /// Puts a directive before all others, indented like the line that it goes above.
    pub fn insert_at_top(&self, directive: &str) -> TextEdit {
        let rest = &self.text[self.top.into()..];
        let indent = &rest[..rest.len() - rest.trim_start_matches([' ', '\t']).len()];
        TextEdit::insert(self.top, [indent, directive, self.line_end()].concat())
    }

    /// The line end that new lines should have: the file's first.
    pub fn line_end(&self) -> &'static str {
        match memchr::memchr2(b'\r', b'\n', self.text.as_bytes()).map(|at| &self.text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }
}
