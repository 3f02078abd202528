//! Telling ABNF from other grammars with `=`, where the file's name does not.

use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::core_rules::definition;
use super::item::{Items, starts_rule};
use super::lexer::lexemes;
use crate::formats::skipped;
use crate::syntax::{Form, SyntaxTree, TokenKind, read_items};
use crate::text::is_space;

/// How many bytes at the start of a file are looked at.
const SAMPLE: usize = 32 << 10;

/// Whether most of the text is ABNF without errors, and some of it is nothing else.
pub fn is_abnf(text: &str) -> bool {
    let cut = text.as_bytes().get(..SAMPLE).map(|start| memchr::memrchr2(b'\n', b'\r', start));
    let text = &text[..cut.map_or(text.len(), Option::unwrap_or_default)];
    let lines = || text.split(['\n', '\r']);
    if !text.contains('=')
        || !lines().any(|line| starts_rule(lexemes(line, 0)))
        || lines().any(|line| line.trim_start_matches(is_space).starts_with("%notation"))
    {
        return false;
    }
    let tree = SyntaxTree::new(text.into(), read_items(&Items, text, None));
    let rules = tree.rules().count();
    let sound = || tree.rules().filter(|(item, _)| !item.has_errors());
    let tokens =
        || sound().flat_map(|(item, _)| item.tokens()).map(|(kind, range)| (kind, &text[range]));
    let has_bar = |bar| tokens().any(|token| token == (TokenKind::Bar, bar));
    let is_marked = |(kind, token): (TokenKind, &str)| {
        kind != TokenKind::Comment && (token == "=/" || token.starts_with('%'))
    };
    // `a*b` may be a product, and `a/b` a quotient.
    let repeats = sound().flat_map(|(item, _)| item.tokens()).any(|(kind, range)| {
        kind == TokenKind::Meta
            && text[range].starts_with(|c: char| c == '*' || c.is_ascii_digit())
            && text[..range.start().into()]
                .ends_with(|c: char| c.is_whitespace() || "([=/".contains(c))
    });
    let is_likely = (repeats || (has_bar("/") && has_core_rule(&tree)))
        && !has_bar("|")
        && has_few_new_names(&tree);
    let broken = rules - sound().count();
    let is_mostly_rules = skipped::count(&tree) <= 2 * rules;
    is_mostly_rules
        && ((tokens().any(is_marked) && 2 * broken <= rules) || (is_likely && 4 * broken <= rules))
}

/// Slashes alone do not show that strings are rows of characters without case.
fn has_core_rule(tree: &SyntaxTree) -> bool {
    let is_capitals = |range: TextRange| !tree.text[range].contains(char::is_lowercase);
    tree.names_in_bodies()
        .any(|(name, range)| definition(&name.text).is_some() && is_capitals(range))
}

/// In ABNF every name has a rule, so `E = id / num` alone is BNF. A quoted string makes up for that.
fn has_few_new_names(tree: &SyntaxTree) -> bool {
    let heads: FxHashSet<&str> = tree.rules().map(|(_, rule)| rule.head.text.as_str()).collect();
    let mut names = tree.names_in_bodies().filter(|(name, _)| name.form == Form::Bare);
    tree.tokens().any(|(_, range)| tree.text[range].starts_with('"'))
        || names.all(|(name, _)| heads.contains(&*name.text) || definition(&name.text).is_some())
}
