//! Yacc and Bison files. Of the code in the target language, only `$1` and its like are read.

mod carry;
mod check;
mod code;
mod directive;
mod lexer;
mod literal;
mod options;
mod parser;
mod reader;
mod references;
mod rename;
mod rule;
#[cfg(test)]
mod tests;
mod usage;
mod words;

use std::sync::Arc;

use itertools::Itertools;

use super::actions::Actions;
use super::foreign::decline_other_tools;
use super::format::{Format, Parsed, Pin, Reader, Unformatted};
use super::generator::{Generator, Objection};
use super::style::{Empty, NewDirective, Style};
use crate::edit::TextEdit;
use crate::grammar::{BuiltIn, Naming, SourceMap};
use crate::parser_class::ParserClass;
use crate::syntax::{Alternative, Placed, SyntaxTree, TokenKind, read_items};

pub static READER: Reader = Reader {
    id: "yacc",
    extensions: &["y", "yy", "ypp", "yxx", "y++"],
    languages: &["yacc"],
    recognizes: reader::has_separator,
    read,
};

const DIRECTIVES: &str = "%token %left %right %nonassoc %precedence %prec %start %empty %expect \
    %expect-rr %type %nterm %union %define %code %destructor %printer %initial-action %locations \
    %param %parse-param %lex-param %header %language %skeleton %require %glr-parser %dprec %merge \
    %no-default-prec %verbose";

struct Yacc;

fn read(text: Arc<str>, _notation: &[String], previous: Option<&Parsed>) -> Parsed {
    let previous = previous.filter(|old| old.format.downcast::<Yacc>().is_some());
    Parsed::new(decline_other_tools(parse(text, previous.map(|old| &*old.tree))), Yacc)
}

fn parse(text: Arc<str>, previous: Option<&SyntaxTree>) -> SyntaxTree {
    let items = read_items(&reader::Items::default(), &text, previous);
    SyntaxTree::new(text, items)
}

impl Format for Yacc {
    fn name(&self) -> &'static str {
        "Yacc"
    }

    fn naming(&self) -> &'static Naming {
        &Naming {
            needs_declarations: true,
            prec_declares: true,
            definition: |_| None,
            ignores_case: false,
            starts_at_first_rule: true,
            lower: None,
            built_in: &[
                ("YYEOF", BuiltIn::EndOfInput),
                ("error", BuiltIn::Error),
                ("YYerror", BuiltIn::Error),
                ("YYUNDEF", BuiltIn::Token),
            ],
        }
    }

    fn default_parsers(&self, tree: &SyntaxTree) -> Vec<ParserClass> {
        vec![options::generator(tree).class]
    }

    fn generator(&self, tree: &SyntaxTree) -> Option<Generator> {
        Some(options::generator(tree))
    }

    fn objections(&self, tree: &SyntaxTree, source: &SourceMap) -> Vec<Objection> {
        check::objections(tree, source)
    }

    fn has_scanner(&self) -> bool {
        true
    }

    fn directives(&self) -> Vec<&'static str> {
        DIRECTIVES.split_whitespace().collect()
    }

    fn words_after(&self, _: &str) -> Option<Vec<&'static str>> {
        None
    }

    fn style(&self) -> Style<'_> {
        Style { has_code: true, word_joiner: Some('_'), ..Style::PLAIN }
    }

    fn empty(&self, _: &SyntaxTree) -> Empty<'static> {
        Empty { usual: "/* empty */", word: "%empty" }
    }

    fn directive(&self, directive: NewDirective) -> Option<String> {
        let is_foreign = matches!(directive, NewDirective::Parser(_) | NewDirective::Notation(_));
        (!is_foreign).then(|| directive.to_string())
    }

    fn comment_marks(&self, model: Option<&str>) -> (&'static str, &'static str) {
        if model.is_none_or(|comment| comment.starts_with("/*")) {
            ("/*", " */")
        } else {
            ("//", "")
        }
    }

    fn actions<'a>(
        &self,
        tree: &'a SyntaxTree,
        source: &'a SourceMap,
    ) -> Option<Box<dyn Actions + 'a>> {
        Some(Box::new(carry::Carrier::new(tree, source)))
    }

    fn forbids_rewrite(
        &self,
        alternatives: &[(&Placed, &Alternative)],
        loses_precedence: bool,
    ) -> Option<&'static str> {
        if alternatives.iter().any(|(item, alternative)| is_annotated(item, alternative)) {
            return Some(
                "has `%dprec`, `%merge` or an `%expect` of its own, which would change meaning",
            );
        }
        loses_precedence.then_some("relies on precedence or `%prec`, which would change meaning")
    }

    fn pins(&self, _: &dyn Format) -> Vec<Pin> {
        Vec::new()
    }

    fn rename_in_code(
        &self,
        tree: &SyntaxTree,
        old: &str,
        new: &str,
    ) -> Result<Vec<TextEdit>, String> {
        rename::rename(tree, old, new)
    }

    fn forbids_formatting(&self) -> Option<Unformatted> {
        Some(Unformatted::Yacc)
    }
}

/// Whether it has a keyword with an argument that is no symbol, as `%dprec 1` is.
fn is_annotated(item: &Placed, alternative: &Alternative) -> bool {
    let span = alternative.span.0;
    let from = item.item.tokens.partition_point(|token| token.span.0.start() < span.start());
    let tokens =
        item.item.tokens[from..].iter().take_while(|token| token.span.0.end() <= span.end());
    let mut pairs = tokens.filter(|token| !token.kind.is_trivia()).tuple_windows();
    pairs.any(|(a, b)| (a.kind, b.kind) == (TokenKind::Keyword, TokenKind::Argument))
}
