//! What may stand where. The reader is more lenient than Bison, so that it can go on.

use text_size::{TextRange, TextSize};

use super::Check;
use crate::edit::TextEdit;
use crate::formats::yacc::directive::Keyword;
use crate::formats::yacc::words::{Word, words};
use crate::syntax::{ItemKind, Placed, TokenKind};

/// The old spelling `%output="x"` is the only place for `=`.
const TAKE_EQUALS: [&str; 3] = ["%name-prefix", "%file-prefix", "%output"];

pub fn check(check: &mut Check) {
    let tree = check.tree;
    let mut is_among_rules = false;
    for item in tree.items.iter().filter(|item| !item.has_errors()) {
        fillers(check, item);
        match item.kind {
            ItemKind::Separator if is_among_rules => break,
            ItemKind::Separator => is_among_rules = true,
            ItemKind::Directive(_) | ItemKind::Other if is_among_rules => among_rules(check, item),
            _ => {}
        }
    }
}

fn fillers(check: &mut Check, item: &Placed) {
    if item.item.tokens.iter().all(|it| !matches!(it.kind, TokenKind::Meta | TokenKind::Argument)) {
        return;
    }
    let (tree, mut previous) = (check.tree, "");
    for Word { range, text, .. } in words(tree, item) {
        let objection = match text {
            "," => Some(check.warn(range, "a comma means nothing here; quote it if it is a token")),
            "=" if !TAKE_EQUALS.contains(&&*previous.replace('_', "-")) => {
                Some(check.error(range, "`=` means nothing here; quote it if it is a token"))
            }
            _ => None,
        };
        if let Some(objection) = objection {
            let is_spaced = tree.text[range.end().into()..].starts_with(char::is_whitespace);
            objection.fix(
                format!("Remove the `{text}`"),
                TextEdit::replace(range, if is_spaced { "" } else { " " }),
            );
        }
        previous = text;
    }
}

fn among_rules(check: &mut Check, item: &Placed) {
    let mut words = words(check.tree, item);
    let Some(first) = words.next() else { return };
    let last = words.last().unwrap_or(first);
    let is_about_grammar = match Keyword::of(first.text) {
        Some(Keyword::Output) => matches!(first.text, "%code" | "%union"),
        Some(Keyword::Define | Keyword::Expect(_)) => false,
        Some(_) => true,
        None if first.kind == TokenKind::Keyword => return,
        None if first.kind == TokenKind::Terminator => {
            check.error(first.range, "this `;` ends no rule");
            return;
        }
        None => false,
    };
    if !is_about_grammar {
        let name = if first.kind == TokenKind::Code { "%{" } else { first.text };
        let range = TextRange::at(first.range.start(), TextSize::of(name));
        check.error(range, format!("`{name}` must come before the first `%%`"));
    } else if last.kind != TokenKind::Terminator {
        let objection = check.error(first.range, "among the rules, a declaration must end in `;`");
        objection.fix("Add `;`", TextEdit::insert(last.range.end(), ";"));
    }
}

pub fn require_rules(check: &mut Check) {
    let tree = check.tree;
    if tree.has_errors() || tree.items.iter().any(|item| item.rule().is_some()) {
        return;
    }
    let separator = tree.items.iter().find(|item| item.kind == ItemKind::Separator);
    match separator.and_then(|item| words(tree, item).next()) {
        Some(separator) => check.error(separator.range, "no rule follows this `%%`"),
        None => check.error(TextRange::empty(tree.top), "the file has no `%%` line, and no rules"),
    };
}
