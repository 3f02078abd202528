//! What Bison objects to in a file that can be read, besides conflicts and useless rules.

mod actions;
mod annotations;
mod arguments;
pub mod body;
mod dialect;
mod layout;
mod options;
#[cfg(test)]
mod tests;
mod tokens;
mod types;

use text_size::TextRange;

use self::body::{Body, bodies};
use super::words::{Word, words};
use crate::code::Code;
use crate::formats::Objection;
use crate::grammar::{Occurrence, SourceMap, Symbol};
use crate::syntax::{Placed, SyntaxTree, TokenKind};

/// Each suggestion looks at every name, so only the first few faults of a kind get one.
const MOST_SUGGESTIONS: usize = 20;

pub fn objections(tree: &SyntaxTree, source: &SourceMap) -> Vec<Objection> {
    let mut check = Check::new(tree, source);
    layout::check(&mut check);
    arguments::check(&mut check);
    options::check(&mut check);
    tokens::check(&mut check);
    annotations::check(&mut check);
    let types = types::read(&mut check);
    actions::check(&mut check, &types);
    dialect::unknown_directives(&mut check);
    // Telling the dialect takes a search through all the code, which a clean file is spared.
    if !check.found.is_empty() && dialect::is_foreign(tree) {
        check.found.clear();
    }
    layout::require_rules(&mut check);
    check.found
}

/// The type of each symbol that has one, with its angle brackets.
pub fn types<'a>(
    tree: &'a SyntaxTree,
    source: &'a SourceMap,
) -> impl Fn(Symbol) -> Option<&'a str> {
    let types = types::read(&mut Check::new(tree, source));
    move |symbol| types.of(Meaning::Symbol(symbol))
}

struct Check<'a> {
    tree: &'a SyntaxTree,
    source: &'a SourceMap,
    found: Vec<Objection>,
}

/// What a word in the place of a symbol means. The alias of a token means the token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning<'a> {
    Symbol(Symbol),
    /// It is in no rule and in no declaration of tokens.
    Unknown(&'a str),
}

impl<'a> Meaning<'a> {
    /// `occurrences` are in order.
    fn among(occurrences: &[Occurrence], word: Word<'a>) -> Self {
        let at = occurrences.binary_search_by_key(&word.range.start(), |it| it.range.start());
        at.map_or(Self::Unknown(word.text), |at| Self::Symbol(occurrences[at].symbol))
    }
}

impl<'a> Check<'a> {
    fn new(tree: &'a SyntaxTree, source: &'a SourceMap) -> Self {
        Self { tree, source, found: Vec::new() }
    }

    fn object(
        &mut self,
        code: Code,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Objection {
        let index = self.found.len();
        self.found.push(Objection::new(code, range, message));
        &mut self.found[index]
    }

    fn error(&mut self, range: TextRange, message: impl Into<String>) -> &mut Objection {
        self.object(Code::Syntax, range, message)
    }

    fn warn(&mut self, range: TextRange, message: impl Into<String>) -> &mut Objection {
        self.object(Code::DoubtfulDeclaration, range, message)
    }

    /// The keyword and the other words of each directive that could be read.
    fn directives(&self) -> impl Iterator<Item = (Word<'a>, Vec<Word<'a>>)> + use<'a> {
        let tree = self.tree;
        let split = move |item: &'a Placed| {
            let mut words = words(tree, item);
            Some((words.next()?, words.collect()))
        };
        tree.directives().map(|(item, _)| item).filter(|item| !item.has_errors()).filter_map(split)
    }

    /// Those that could be read.
    fn rules(&self) -> impl Iterator<Item = &'a Placed> + Clone + use<'a> {
        self.tree.items.iter().filter(|item| item.rule().is_some() && !item.has_errors())
    }

    /// The alternatives of the rules that have a token of this kind.
    fn bodies_with(&self, kind: TokenKind) -> impl Iterator<Item = Body<'a>> + use<'a> {
        let tree = self.tree;
        let rules =
            self.rules().filter(move |item| item.item.tokens.iter().any(|it| it.kind == kind));
        rules.flat_map(move |item| bodies(words(tree, item)))
    }

    fn meaning(&self, word: Word<'a>) -> Meaning<'a> {
        Meaning::among(&self.source.occurrences, word)
    }
}
