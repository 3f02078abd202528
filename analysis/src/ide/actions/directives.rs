//! Decisions that the author writes down: which parser is used, and which warnings are accepted.

use text_size::{TextRange, TextSize};

use super::edits::layout::indent_at;
use super::edits::{notation, top};
use super::honesty::Family;
use crate::code::{Code, Severity};
use crate::edit::{Fix, TextEdit};
use crate::ide::{Analysis, Diagnostic};
use crate::lr::Scope;
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};
use crate::syntax::{DirectiveKind, ItemKind, Placed, TokenKind};

pub fn decisions(
    analysis: &Analysis,
    diagnostic: &Diagnostic,
    stop: &Stop,
) -> Result<Vec<Fix>, Stopped> {
    let code = diagnostic.code;
    let mut fixes = Family::of(code).map(|family| parsers(analysis, family)).unwrap_or_default();
    if code == Code::ShiftReduce {
        fixes.extend(expect(analysis, stop)?);
    }
    if code.severity() == Severity::Warning {
        fixes.extend(allow(analysis, diagnostic));
    }
    Ok(fixes)
}

/// While both kinds of parser are judged by default. The one that this warning is not about comes first.
fn parsers(analysis: &Analysis, warned: Family) -> Vec<Fix> {
    let mut classes = analysis.parsers();
    if classes.len() < 2 || analysis.chosen_parsers().is_some() {
        return Vec::new();
    }
    classes.rotate_left(usize::from(warned == Family::Ll));
    let fix = |class: ParserClass| Fix {
        title: format!("Check for {class} only (`%parser {}`)", class.as_str()),
        edits: vec![declare(analysis, &[format!("%parser {}", class.as_str())])],
    };
    classes.into_iter().map(fix).collect()
}

fn expect(analysis: &Analysis, stop: &Stop) -> Result<Option<Fix>, Stopped> {
    let class = analysis.class_for_expect();
    let Some((facts, class)) = analysis.facts().zip(class) else { return Ok(None) };
    let Some(table) = facts.table(class, Scope::Conflicts, stop)? else { return Ok(None) };
    let count: usize = table.conflicts.iter().map(|conflict| conflict.shift_reduce_count()).sum();
    let line = format!("%expect {count}");
    let old = analysis.tree.directives().filter_map(|(item, directive)| match directive.kind {
        DirectiveKind::Expect(old) if old.code == Code::ShiftReduce => Some(item.range(old.span)),
        _ => None,
    });
    let title = match count {
        0 => return Ok(None),
        1 => format!("Accept the shift/reduce conflict (`{line}`)"),
        _ => format!("Accept all {count} shift/reduce conflicts (`{line}`)"),
    };
    let edit = match old.last() {
        Some(range) => TextEdit::replace(range, line),
        None => declare(analysis, &[line]),
    };
    Ok(Some(Fix { title, edits: vec![edit] }))
}

fn allow(analysis: &Analysis, diagnostic: &Diagnostic) -> Option<Fix> {
    let (text, item) = (analysis.text(), analysis.tree.item_at(diagnostic.range.start())?);
    let mut tokens = analysis.tree.tokens();
    let model = tokens.find(|(kind, _)| *kind == TokenKind::Comment).map(|(_, range)| &text[range]);
    let (open, close) = match model.and_then(|comment| comment.chars().next()) {
        // In Yacc that is a `#line`.
        Some('#') if notation(analysis).is_some() => ("#", ""),
        Some('(') => ("(*", " *)"),
        _ if model.map_or(notation(analysis).is_none(), |comment| comment.starts_with("/*")) => {
            ("/*", " */")
        }
        _ => ("//", ""),
    };
    let comment = format!("{open} allow: {}{close}", diagnostic.code);
    Some(Fix {
        title: format!("Accept this warning (`allow: {}`)", diagnostic.code),
        edits: vec![insert_lines(analysis, first_word(item), &[comment])],
    })
}

/// Where an item starts, after the comments above it.
pub fn first_word(item: &Placed) -> TextSize {
    let mut words = item.tokens().filter(|(kind, _)| !kind.is_trivia());
    words.next().map_or(item.offset, |(_, range)| range.start())
}

/// Puts whole lines before what starts at `offset`, indented like it.
pub fn insert_lines(analysis: &Analysis, offset: TextSize, lines: &[String]) -> TextEdit {
    let line_end = analysis.tree.line_end();
    let indent = indent_at(analysis.text(), offset);
    let lines = lines.iter().flat_map(|line| [line, line_end, indent.unwrap_or_default()]);
    let line_break = if indent.is_none() { line_end } else { "" };
    TextEdit::insert(offset, [line_break].into_iter().chain(lines).collect::<String>())
}

/// Puts whole lines after an item.
pub fn append_lines(analysis: &Analysis, item: TextRange, lines: &[String]) -> TextEdit {
    let line_end = analysis.tree.line_end();
    let line_break = if analysis.text()[item].ends_with(['\n', '\r']) { "" } else { line_end };
    TextEdit::insert(item.end(), [line_break, &lines.join(line_end), line_end].concat())
}

/// Adds directives after those that come before the rules, or else right before the rules.
pub fn declare(analysis: &Analysis, lines: &[String]) -> TextEdit {
    let (text, items) = (analysis.text(), &analysis.tree.items);
    let is_separator = |item: &Placed| {
        item.tokens().any(|(kind, range)| kind == TokenKind::Keyword && &text[range] == "%%")
    };
    let end =
        items.iter().position(|item| item.rule().is_some() || is_separator(item)).unwrap_or(0);
    if let Some(last) =
        items[..end].iter().rfind(|item| matches!(item.kind, ItemKind::Directive(_)))
    {
        return append_lines(analysis, last.full_range(), lines);
    }
    // The comments above the first rule stay with it.
    let start = items.get(end).map(|item| item.offset).unwrap_or_default().max(top(text));
    let blank = &text[usize::from(start)..];
    let blank = &blank[..blank.len() - blank.trim_start().len()];
    insert_lines(analysis, start + TextSize::of(blank), lines)
}
