//! BNF and EBNF as people write them: `.grammar`, `.bnf` and `.ebnf` files.
//!
//! These have no standard, so a file is read twice. A survey that assumes no notation collects
//! signs, from which `infer` chooses a [`Notation`]. The parser then follows that value alone.

mod brackets;
mod builder;
mod class;
mod cursor;
mod directive;
mod frame;
mod framer;
mod infer;
mod item;
mod juxtaposition;
mod latex;
mod lexer;
mod marks;
mod notation;
mod output;
mod patterns;
mod pins;
mod prose;
mod ranges;
mod roles;
mod rule;
mod spelling;
mod symbols;
#[cfg(test)]
pub mod tests;

use std::sync::Arc;

use self::infer::{Previous, Source, Survey, best_reading};
use self::marks::Angles;
use self::notation::{Lexical, Notation};
pub use self::pins::check_notation_word;
use super::actions::Actions;
use super::foreign::{decline_other_text, decline_other_tools};
use super::format::{Format, Parsed, Pin, Reader, Unformatted};
use super::generator::{Generator, Objection};
use super::style::{Empty, GroupStyle, NewDirective, Style};
use crate::edit::TextEdit;
use crate::grammar::{Naming, SourceMap};
use crate::parser_class::ParserClass;
use crate::syntax::{Alternative, Placed, SyntaxTree, TokenKind};

/// It has no extension of its own, since files with any name are found to hold other formats.
pub static READER: Reader =
    Reader { id: "bnf", extensions: &[], languages: &[], recognizes: |_| true, read };

const DIRECTIVES: &str = "%token %left %right %nonassoc %precedence %prec %start %empty %expect \
    %expect-rr %parser %notation";

#[derive(Default)]
pub struct Bnf {
    notation: Notation,
    /// Kept for the next version of the text.
    surveys: Vec<Survey>,
}

fn read(text: Arc<str>, pinned: &[String], previous: Option<&Parsed>) -> Parsed {
    let previous = previous.and_then(|old| {
        let Bnf { notation, surveys } = old.format.downcast()?;
        Some(Previous { tree: &old.tree, notation, surveys })
    });
    let mut source = Source { text, previous, surveys: Vec::new() };
    let reading = best_reading(&mut source, pinned);
    let mut tree = reading.tree;
    let notes: Vec<_> = reading.doubts.into_iter().map(|doubt| doubt.into_note(&tree)).collect();
    tree.notes.extend(notes);
    let tree = decline_other_text(decline_other_tools(tree));
    Parsed::new(tree, Bnf { notation: reading.notation, surveys: source.surveys })
}

impl Format for Bnf {
    fn name(&self) -> &'static str {
        "BNF"
    }

    fn naming(&self) -> &'static Naming {
        &Naming::PLAIN
    }

    fn default_parsers(&self, _: &SyntaxTree) -> Vec<ParserClass> {
        vec![ParserClass::Ll1, ParserClass::Lalr]
    }

    fn has_scanner(&self) -> bool {
        true
    }

    fn generator(&self, _: &SyntaxTree) -> Option<Generator> {
        None
    }

    fn objections(&self, _: &SyntaxTree, _: &SourceMap) -> Vec<Objection> {
        Vec::new()
    }

    fn directives(&self) -> Vec<&'static str> {
        DIRECTIVES.split_whitespace().collect()
    }

    fn words_after(&self, directive: &str) -> Option<Vec<&'static str>> {
        match directive {
            "%parser" => Some(ParserClass::ALL.iter().map(|class| class.as_str()).collect()),
            "%notation" => Some(pins::notation_words()),
            _ => None,
        }
    }

    fn style(&self) -> Style<'_> {
        let notation = &self.notation;
        Style {
            // Braces with a meaning of their own cannot write a repetition.
            groups: notation
                .braces
                .and(notation.ebnf)
                .and(Some(GroupStyle::Postfix))
                .or(notation.ebnf),
            has_commas: notation.commas,
            is_juxtaposed: notation.juxtaposition.is_some(),
            is_bar_less: notation.bar_less,
            end_marker: notation.end_marker.as_deref(),
            bar: match notation.lexical {
                Lexical { latex: true, .. } => r"\mid",
                Lexical { slash_bars: true, .. } => "/",
                _ => "|",
            },
            // A file that is laid out like Yacc is likely to feed a tool that knows no primes.
            word_joiner: ((notation.weak_operator, notation.terminator) == (Some(":"), Some(";")))
                .then_some('_'),
            pads_names: notation.angles == Angles::Padded,
            doubtful_names: &["λ", "empty", "Epsilon", "EPSILON"],
            ..Style::PLAIN
        }
    }

    fn empty(&self, tree: &SyntaxTree) -> Empty<'static> {
        let (text, notation) = (&*tree.text, &self.notation);
        // Such a file may be stored in Windows-1252, which has no ε.
        let is_western = |c| matches!(c, '\0'..='\u{2dc}' | '\u{2013}'..='\u{2122}');
        let may_lack_greek = !text.is_ascii() && text.chars().all(is_western);
        let word = match notation.is_empty_word("ε", true) && !may_lack_greek {
            _ if notation.lexical.latex => r"\epsilon",
            true => "ε",
            false => "%empty",
        };
        let mut alternatives =
            tree.items.iter().filter_map(|item| item.rule()).flat_map(|rule| &rule.alternatives);
        let is_blank = !notation.bar_less
            && !notation.leading_bars
            && alternatives.any(|one| one.span.0.is_empty());
        Empty { usual: if is_blank { "" } else { word }, word }
    }

    fn directive(&self, directive: NewDirective) -> Option<String> {
        Some(directive.to_string())
    }

    fn comment_marks(&self, model: Option<&str>) -> (&'static str, &'static str) {
        match model.unwrap_or_default().as_bytes() {
            [b'#', ..] => ("#", ""),
            [b'(', ..] => ("(*", " *)"),
            [b'/', b'*', ..] => ("/*", " */"),
            _ => ("//", ""),
        }
    }

    fn actions<'a>(&self, _: &'a SyntaxTree, _: &'a SourceMap) -> Option<Box<dyn Actions + 'a>> {
        None
    }

    fn forbids_rewrite(
        &self,
        alternatives: &[(&Placed, &Alternative)],
        _: bool,
    ) -> Option<&'static str> {
        let mut tokens = alternatives.iter().flat_map(|(item, _)| item.tokens());
        (self.notation.lexical.latex && tokens.any(|(kind, _)| kind == TokenKind::Skipped))
            .then_some("is laid out with LaTeX's marks, which a rewrite would lose")
    }

    fn pins(&self, edited: &dyn Format) -> Vec<Pin> {
        let edited = edited.downcast::<Self>();
        edited.map_or_else(Vec::new, |edited| self.notation.pins_against(&edited.notation))
    }

    fn rename_in_code(&self, _: &SyntaxTree, _: &str, _: &str) -> Result<Vec<TextEdit>, String> {
        Ok(Vec::new())
    }

    fn forbids_formatting(&self) -> Option<Unformatted> {
        None
    }
}
