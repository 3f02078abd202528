//! The grammars of Lezer, CodeMirror's parser generator, as version 1.8 reads them.

mod declaration;
mod edits;
mod expr;
mod item;
mod lexer;
mod literal;
mod lower;
mod parser;
mod recognize;
mod rule;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::declaration::FILE_KEYWORDS;
use self::recognize::recognizes;
use super::actions::Actions;
use super::format::{Format, Parsed, Pin, Reader, Unformatted};
use super::generator::{Generator, Objection};
use super::style::{Empty, NewDirective, Style};
use crate::edit::TextEdit;
use crate::grammar::{Naming, SourceMap};
use crate::parser_class::ParserClass;
use crate::syntax::{Alternative, Placed, SyntaxTree, read_items};

pub static READER: Reader =
    Reader { id: "lezer", extensions: &["lezer"], languages: &["lezer"], recognizes, read };

const OTHER_KEYWORDS: [&str; 15] = [
    "@top",
    "@precedence",
    "@left",
    "@right",
    "@cut",
    "@conflict",
    "@else",
    "@specialize",
    "@extend",
    "@name",
    "@inline",
    "@export",
    "@isGroup",
    "@dialect",
    "@dynamicPrecedence",
];

struct Lezer;

fn read(text: Arc<str>, _notation: &[String], previous: Option<&Parsed>) -> Parsed {
    let previous = previous.filter(|old| old.format.downcast::<Lezer>().is_some());
    let items = read_items(&item::Items, &text, previous.map(|old| &*old.tree));
    Parsed::new(SyntaxTree::new(text, items), Lezer)
}

impl Format for Lezer {
    fn name(&self) -> &'static str {
        "Lezer"
    }

    fn naming(&self) -> &'static Naming {
        &Naming { lower: Some(lower::lower), ..Naming::PLAIN }
    }

    fn default_parsers(&self, _: &SyntaxTree) -> Vec<ParserClass> {
        vec![ParserClass::Lr1]
    }

    fn has_scanner(&self) -> bool {
        true
    }

    fn generator(&self, _: &SyntaxTree) -> Option<Generator> {
        let markers = Some(&edits::Syntax as _);
        Some(Generator { name: "Lezer", class: ParserClass::Lr1, is_general: true, markers })
    }

    /// They are found in lowering.
    fn objections(&self, _: &SyntaxTree, _: &SourceMap) -> Vec<Objection> {
        Vec::new()
    }

    fn directives(&self) -> Vec<&'static str> {
        FILE_KEYWORDS.into_iter().chain(OTHER_KEYWORDS).chain(rule::CLASSES).collect()
    }

    fn words_after(&self, _: &str) -> Option<Vec<&'static str>> {
        None
    }

    fn style(&self) -> Style<'_> {
        Style::PLAIN
    }

    fn empty(&self, _: &SyntaxTree) -> Empty<'static> {
        Empty { usual: "()", word: "()" }
    }

    fn directive(&self, _: NewDirective) -> Option<String> {
        None
    }

    fn comment_marks(&self, _: Option<&str>) -> (&'static str, &'static str) {
        ("//", "")
    }

    fn actions<'a>(&self, _: &'a SyntaxTree, _: &'a SourceMap) -> Option<Box<dyn Actions + 'a>> {
        None
    }

    fn forbids_rewrite(&self, _: &[(&Placed, &Alternative)], _: bool) -> Option<&'static str> {
        Some("is a rule of Lezer, and those are not rewritten")
    }

    fn pins(&self, _: &dyn Format) -> Vec<Pin> {
        Vec::new()
    }

    fn rename_in_code(&self, _: &SyntaxTree, _: &str, _: &str) -> Result<Vec<TextEdit>, String> {
        Ok(Vec::new())
    }

    fn forbids_formatting(&self) -> Option<Unformatted> {
        Some(Unformatted::Lezer)
    }
}
