//! BNF and EBNF as people write them: `.grammar`, `.bnf` and `.ebnf` files.
//!
//! These have no standard, so a file is read twice. A survey that assumes no notation collects
//! signs, from which `infer` chooses a [`Notation`]. The parser then follows that value alone.

mod builder;
mod class;
mod cursor;
mod directive;
mod frame;
mod framer;
mod infer;
mod item;
mod juxtaposition;
mod lexer;
mod marks;
mod notation;
mod output;
mod pins;
mod roles;
mod rule;
mod spelling;
mod symbols;
#[cfg(test)]
pub mod tests;

use std::sync::Arc;

use self::framer::Framer;
use self::infer::{Declined, Survey, doubt_title, infer, review};
use self::marks::Angles;
use self::notation::Notation;
use self::pins::Pins;
pub use self::pins::check_notation_word;
use super::format::{Format, Parsed, Pin, Reader, Unformatted};
use super::style::{Empty, NewDirective, Style};
use crate::code::Code;
use crate::edit::TextEdit;
use crate::grammar::Naming;
use crate::parser_class::ParserClass;
use crate::syntax::{Alternative, Placed, SyntaxTree, read_items};

/// It has no extension of its own, since files with any name are found to hold other formats.
pub static READER: Reader =
    Reader { id: "bnf", extensions: &[], languages: &[], recognizes: |_| true, read };

const DIRECTIVES: &str = "%token %left %right %nonassoc %precedence %prec %start %empty %expect \
    %expect-rr %parser %notation";

#[derive(Default)]
pub struct Bnf {
    notation: Notation,
    /// Kept for the next version of the text.
    survey: Survey,
}

fn read(text: Arc<str>, pinned: &[String], previous: Option<&Parsed>) -> Parsed {
    let previous = previous.and_then(|old| Some((&*old.tree, old.format.downcast::<Bnf>()?)));
    let survey = Survey::new(&text, previous.map(|(tree, old)| (&*tree.text, &old.survey)));
    let observations = survey.observations();
    let in_file = observations.words.iter().map(|word| word.as_str());
    let pins = Pins::new(pinned.iter().map(String::as_str).chain(in_file));
    let (notation, mut doubts) = match infer(&text, &observations, &pins) {
        Ok(inferred) => inferred,
        Err(Declined { range, message }) => {
            let tree = SyntaxTree::unread(text, Code::UnsupportedFormat, range, message);
            return Parsed::new(tree, Bnf { survey, ..Bnf::default() });
        }
    };
    let previous = previous.filter(|(_, old)| old.notation == notation);
    let framer = Framer::new(notation);
    let items = read_items(&framer, &text, previous.map(|(tree, _)| tree));
    let mut tree = SyntaxTree::new(text, items);
    review(&tree, &framer.notation, &observations, &pins, &mut doubts);
    tree.notes =
        doubts.into_iter().chain(doubt_title(&tree)).map(|doubt| doubt.into_note(&tree)).collect();
    Parsed::new(tree, Bnf { notation: framer.notation, survey })
}

impl Format for Bnf {
    fn name(&self) -> &'static str {
        "BNF"
    }

    fn naming(&self) -> &'static Naming {
        &Naming {
            needs_declarations: false,
            prec_declares: false,
            built_in: &[],
            definition: |_| None,
            ignores_case: false,
            starts_at_first_rule: false,
        }
    }

    fn default_parsers(&self, _: &SyntaxTree) -> Vec<ParserClass> {
        vec![ParserClass::Ll1, ParserClass::Lalr]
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
            groups: notation.ebnf,
            has_commas: notation.commas,
            is_juxtaposed: notation.juxtaposition.is_some(),
            is_bar_less: notation.bar_less,
            end_marker: notation.end_marker.as_deref(),
            has_code: false,
            // A file that is laid out like Yacc is likely to feed a tool that knows no primes.
            has_plain_names: (notation.weak_operator, notation.terminator)
                == (Some(":"), Some(";")),
            pads_names: notation.angles == Angles::Padded,
            doubtful_names: &["λ", "empty", "Epsilon", "EPSILON"],
        }
    }

    fn empty(&self, tree: &SyntaxTree) -> Empty<'static> {
        let (text, notation) = (&*tree.text, &self.notation);
        // Such a file may be stored in Windows-1252, which has no ε.
        let is_western = |c| matches!(c, '\0'..='\u{2dc}' | '\u{2013}'..='\u{2122}');
        let may_lack_greek = !text.is_ascii() && text.chars().all(is_western);
        let word =
            if notation.is_empty_word("ε", true) && !may_lack_greek { "ε" } else { "%empty" };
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

    fn forbids_rewrite(&self, _: &[(&Placed, &Alternative)], _: bool) -> Option<&'static str> {
        None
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
