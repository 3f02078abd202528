//! ABNF, by RFC 5234 and RFC 7405. Its terminals are single characters.

mod core_rules;
mod directive;
mod item;
mod lexer;
mod list;
mod recognize;
mod rule;
#[cfg(test)]
mod tests;
mod values;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::actions::Actions;
use super::foreign::{decline_other_text, decline_other_tools};
use super::format::{Format, Parsed, Pin, Reader, Unformatted};
use super::generator::{Generator, Objection};
use super::skipped::{self, Looks};
use super::style::{Empty, GroupStyle, NewDirective, Style};
use crate::code::Code;
use crate::edit::{Fix, TextEdit};
use crate::grammar::{Naming, SourceMap};
use crate::parser_class::ParserClass;
use crate::syntax::{Alternative, Note, Placed, SyntaxTree, TokenKind, read_items};

pub static READER: Reader = Reader {
    id: "abnf",
    extensions: &["abnf"],
    languages: &["abnf"],
    recognizes: recognize::is_abnf,
    read,
};

const LOOKS: Looks = Looks {
    find_operator: |line| line.find('='),
    comment: "; ",
    long_names: "join its words with `-`",
};

struct Abnf;

fn read(text: Arc<str>, _notation: &[String], previous: Option<&Parsed>) -> Parsed {
    let previous = previous.filter(|old| old.format.downcast::<Abnf>().is_some());
    let items = read_items(&item::Items, &text, previous.map(|old| &*old.tree));
    let mut tree = skipped::tree(text, items, &LOOKS);
    tree.notes.extend(second_definitions(&tree));
    tree.notes.extend(escape(&tree));
    Parsed::new(decline_other_text(decline_other_tools(tree)), Abnf)
}

fn second_definitions(tree: &SyntaxTree) -> Vec<Note> {
    let mut defined = FxHashSet::default();
    let rules = tree.rules().map(|(item, rule)| (&rule.head.text, item.range(rule.operator)));
    let again =
        rules.filter(|&(name, operator)| &tree.text[operator] == "=" && !defined.insert(name));
    let note = |(_, range)| Note {
        fixes: vec![Fix {
            title: "Write `=/`".into(),
            edits: vec![TextEdit::replace(range, "=/")],
        }],
        ..Note::new(Code::Notation, range, "this name has a rule already, so `=` is read as `=/`")
    };
    again.map(note).collect()
}

/// The first string such as `"\n"`, which is two characters.
fn escape(tree: &SyntaxTree) -> Option<Note> {
    memchr::memchr(b'\\', tree.text.as_bytes())?;
    tree.tokens().filter(|(kind, _)| *kind == TokenKind::Text).find_map(|(_, range)| {
        let code = match &tree.text[range] {
            r#""\n""# | r"'\n'" => "%x0A",
            r#""\r""# | r"'\r'" => "%x0D",
            r#""\t""# | r"'\t'" => "%x09",
            r#""\r\n""# | r"'\r\n'" => "%x0D.0A",
            r#"'\"'"# => "%x22",
            r#""\'""# => "%x27",
            _ => return None,
        };
        let fix =
            Fix { title: format!("Write `{code}`"), edits: vec![TextEdit::replace(range, code)] };
        let message = "ABNF has no escapes, so this backslash is read as a character";
        Some(Note { fixes: vec![fix], ..Note::new(Code::Notation, range, message) })
    })
}

impl Format for Abnf {
    fn name(&self) -> &'static str {
        "ABNF"
    }

    fn naming(&self) -> &'static Naming {
        &Naming {
            needs_declarations: true,

            definition: core_rules::definition,
            ignores_case: true,
            ..Naming::PLAIN
        }
    }

    fn default_parsers(&self, _: &SyntaxTree) -> Vec<ParserClass> {
        vec![ParserClass::Ll1, ParserClass::Lalr]
    }

    fn has_scanner(&self) -> bool {
        false
    }

    fn generator(&self, _: &SyntaxTree) -> Option<Generator> {
        None
    }

    fn objections(&self, _: &SyntaxTree, _: &SourceMap) -> Vec<Objection> {
        Vec::new()
    }

    fn directives(&self) -> Vec<&'static str> {
        directive::KEYWORDS.to_vec()
    }

    fn words_after(&self, directive: &str) -> Option<Vec<&'static str>> {
        (directive == "%parser").then(|| ParserClass::ALL.iter().map(|it| it.as_str()).collect())
    }

    fn style(&self) -> Style<'_> {
        Style {
            groups: Some(GroupStyle::Prefix),
            bar: "/",
            first_operator: Some("="),
            joins_strings: true,
            word_joiner: Some('-'),
            ..Style::PLAIN
        }
    }

    fn empty(&self, _: &SyntaxTree) -> Empty<'static> {
        Empty { usual: "\"\"", word: "\"\"" }
    }

    /// In a comment, so that the file stays ABNF for other tools.
    fn directive(&self, directive: NewDirective) -> Option<String> {
        matches!(directive, NewDirective::Parser(_) | NewDirective::Start(_))
            .then(|| format!("; {directive}"))
    }

    fn comment_marks(&self, _: Option<&str>) -> (&'static str, &'static str) {
        (";", "")
    }

    fn actions<'a>(&self, _: &'a SyntaxTree, _: &'a SourceMap) -> Option<Box<dyn Actions + 'a>> {
        None
    }

    fn forbids_rewrite(&self, _: &[(&Placed, &Alternative)], _: bool) -> Option<&'static str> {
        None
    }

    fn pins(&self, _: &dyn Format) -> Vec<Pin> {
        Vec::new()
    }

    fn rename_in_code(&self, _: &SyntaxTree, _: &str, _: &str) -> Result<Vec<TextEdit>, String> {
        Ok(Vec::new())
    }

    fn forbids_formatting(&self) -> Option<Unformatted> {
        None
    }
}
