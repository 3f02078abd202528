//! Comments such as `allow: first-first, shift-reduce`, which accept a known finding.

use rustc_hash::FxHashMap;

use super::Diagnostic;
use crate::code::Severity;
use crate::grammar::Nonterminal;
use crate::ide::file::GrammarFile;
use crate::syntax::{Placed, TokenKind};

pub struct Allowed<'a> {
    file: &'a GrammarFile,
    by_rule: FxHashMap<Nonterminal, Vec<&'a str>>,
}

impl<'a> Allowed<'a> {
    pub fn new(file: &'a GrammarFile) -> Self {
        Self { file, by_rule: FxHashMap::default() }
    }

    /// Whether a comment on or above a rule with the head that the diagnostic is in names its code.
    pub fn covers(&mut self, diagnostic: &Diagnostic) -> bool {
        let file = self.file;
        let Some(head) = file
            .rule_at(diagnostic.range)
            .filter(|_| !diagnostic.is_fatal && diagnostic.code.severity() != Severity::Error)
        else {
            return false;
        };
        let in_all_rules =
            || file.definitions(head).flat_map(|(item, _)| words(file.text(), item)).collect();
        self.by_rule.entry(head).or_insert_with(in_all_rules).contains(&diagnostic.code.as_str())
    }
}

/// The words of each list after `allow:`. A list ends at the first thing that is no code, such as a reason.
fn words<'a>(text: &'a str, item: &'a Placed) -> impl Iterator<Item = &'a str> {
    let comments = item
        .tokens()
        .filter(|&(kind, _)| kind == TokenKind::Comment)
        .map(|(_, range)| &text[range]);
    let lists =
        comments.flat_map(|comment| comment.split("allow:").skip(1).zip(comment.split("allow:")));
    lists.filter(|(_, before)| !before.ends_with(char::is_alphanumeric)).flat_map(|(list, _)| {
        let is_in_code = |c: char| c.is_ascii_lowercase() || c == '-';
        let list = list
            .split(|c: char| !is_in_code(c) && !matches!(c, ',' | ' ' | '\t'))
            .next()
            .unwrap_or_default();
        list.split([',', ' ', '\t']).filter(|word| !word.is_empty()).take_while(|word| {
            word.len() > 2 && word.contains('-') || ["cycle", "notation"].contains(word)
        })
    })
}
