//! A `%token` pattern for Python's `re`, which reads some things otherwise than Rust's `regex`.
//!
//! The parser of `regex_syntax` limits nesting, so these functions may recurse.

use itertools::Itertools;
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem, GroupKind, LiteralKind};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::dialect::{is_visible, python_string};

/// The pattern as its author wrote it if both read it alike, and otherwise spelled out.
pub fn compiled(pattern: &str) -> Option<String> {
    let plain = ast::parse::Parser::new().parse(pattern.strip_prefix("(?i)").unwrap_or(pattern));
    // Python may come to read these as operators, and allows no space in a count.
    let is_doubtful = ["--", "&&", "~~", "||"].iter().any(|it| pattern.contains(it))
        || (pattern.contains('{') && pattern.contains(char::is_whitespace));
    let text = match plain.is_ok_and(|ast| is_common(&ast)) && !is_doubtful {
        true => pattern.to_owned(),
        false => spelled_out(&regex_syntax::parse(pattern).ok()?)?,
    };
    let quote = ['"', '\''].into_iter().find(|&quote| !text.contains(quote));
    Some(match quote.filter(|_| text.chars().all(is_visible)) {
        Some(quote) => format!("re.compile(r{quote}{text}{quote})"),
        None => format!("re.compile({})", python_string(&text)),
    })
}

fn is_common(ast: &Ast) -> bool {
    match ast {
        Ast::Empty(_) | Ast::Dot(_) | Ast::ClassPerl(_) => true,
        Ast::Literal(literal) => is_common_literal(literal),
        Ast::ClassBracketed(class) => {
            matches!(&class.kind, ClassSet::Item(it) if is_common_item(it))
        }
        Ast::Repetition(it) => !matches!(*it.ast, Ast::Repetition(_)) && is_common(&it.ast),
        Ast::Group(group) => {
            let is_named = matches!(group.kind, GroupKind::CaptureName { .. });
            !is_named && group.flags().is_none_or(|it| it.items.is_empty()) && is_common(&group.ast)
        }
        Ast::Alternation(all) => all.asts.iter().all(is_common),
        Ast::Concat(all) => all.asts.iter().all(is_common),
        Ast::Flags(_) | Ast::Assertion(_) | Ast::ClassUnicode(_) => false,
    }
}

fn is_common_item(item: &ClassSetItem) -> bool {
    match item {
        ClassSetItem::Literal(literal) => is_common_literal(literal),
        ClassSetItem::Range(it) => is_common_literal(&it.start) && is_common_literal(&it.end),
        ClassSetItem::Perl(_) => true,
        ClassSetItem::Union(union) => union.items.iter().all(is_common_item),
        _ => false,
    }
}

fn is_common_literal(literal: &ast::Literal) -> bool {
    !matches!(literal.kind, LiteralKind::HexBrace(_) | LiteralKind::Octal)
}

fn spelled_out(hir: &Hir) -> Option<String> {
    let each = |all: &[Hir]| all.iter().map(spelled_out).collect::<Option<Vec<_>>>();
    Some(match hir.kind() {
        HirKind::Empty => String::new(),
        HirKind::Literal(bytes) => str::from_utf8(&bytes.0).ok()?.chars().map(escaped).collect(),
        HirKind::Class(class) => {
            let class = match class {
                Class::Unicode(class) => class.clone(),
                Class::Bytes(class) => class.to_unicode_class()?,
            };
            let ranges = class.iter().map(|it| [it.start(), it.end()].map(escaped));
            match ranges.map(|ends| ends.iter().dedup().join("-")).join("") {
                members if members.is_empty() => "(?!)".to_owned(),
                members => format!("[{members}]"),
            }
        }
        HirKind::Look(Look::End) => r"\Z".to_owned(),
        HirKind::Look(Look::EndLF) => "(?m:$)".to_owned(),
        HirKind::Look(Look::WordUnicode) => r"\b".to_owned(),
        HirKind::Look(_) => return None,
        HirKind::Repetition(it) => {
            let (most, lazy) = (it.max.iter().join(""), if it.greedy { "" } else { "?" });
            let count = match (it.min, it.max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                (least, _) => format!("{{{least},{most}}}"),
            };
            match it.sub.kind() {
                HirKind::Class(_) => format!("{}{count}{lazy}", spelled_out(&it.sub)?),
                _ => format!("(?:{}){count}{lazy}", spelled_out(&it.sub)?),
            }
        }
        HirKind::Capture(group) => spelled_out(&group.sub)?,
        HirKind::Concat(all) => each(all)?.concat(),
        HirKind::Alternation(all) => format!("(?:{})", each(all)?.join("|")),
    })
}

fn escaped(c: char) -> String {
    match c {
        _ if c.is_ascii_alphanumeric() || c == '_' => c.to_string(),
        _ if c.is_ascii_punctuation() => format!("\\{c}"),
        '\0'..='\u{ffff}' => format!("\\u{:04x}", u32::from(c)),
        _ => format!("\\U{:08x}", u32::from(c)),
    }
}
