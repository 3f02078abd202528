//! Where new directives and comments go.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use super::lines::indent_at;
use crate::edit::TextEdit;
use crate::formats::NewDirective;
use crate::grammar::{Symbols, Terminal};
use crate::ide::file::GrammarFile;
use crate::syntax::{Form, ItemKind, Placed, TokenKind};
use crate::text::top;

const TOKENS_PER_LINE: usize = 8;

/// Where an item starts, after the comments above it.
pub fn first_word(item: &Placed) -> TextSize {
    let mut words = item.tokens().filter(|(kind, _)| !kind.is_trivia());
    words.next().map_or(item.offset, |(_, range)| range.start())
}

/// Puts whole lines before what starts at `offset`, indented like it.
pub fn insert_lines(file: &GrammarFile, offset: TextSize, lines: &[String]) -> TextEdit {
    let line_end = file.tree.line_end();
    let indent = indent_at(file.text(), offset);
    let lines = lines.iter().flat_map(|line| [line, line_end, indent.unwrap_or_default()]);
    let line_break = if indent.is_none() { line_end } else { "" };
    TextEdit::insert(offset, [line_break].into_iter().chain(lines).collect::<String>())
}

/// Puts whole lines after an item.
pub fn append_lines(file: &GrammarFile, item: TextRange, lines: &[String]) -> TextEdit {
    let line_end = file.tree.line_end();
    let line_break = if file.text()[item].ends_with(['\n', '\r']) { "" } else { line_end };
    TextEdit::insert(item.end(), [line_break, &lines.join(line_end), line_end].concat())
}

/// Adds directives after those that come before the rules, or else right before the rules.
pub fn declare(file: &GrammarFile, lines: &[String]) -> TextEdit {
    let (text, items) = (file.text(), &file.tree.items);
    let ends_declarations =
        |item: &Placed| matches!(item.kind, ItemKind::Rule(_) | ItemKind::Separator);
    let end = items.iter().position(ends_declarations).unwrap_or(0);
    if let Some(last) =
        items[..end].iter().rfind(|item| matches!(item.kind, ItemKind::Directive(_)))
    {
        return append_lines(file, last.full_range(), lines);
    }
    // The comments above the first rule stay with it.
    let start = items.get(end).map(|item| item.offset).unwrap_or_default().max(top(text));
    let blank = &text[usize::from(start)..];
    let blank = &blank[..blank.len() - blank.trim_start().len()];
    insert_lines(file, start + TextSize::of(blank), lines)
}

/// The bare terminals that go without a declaration only because the file has no `%token` yet.
pub fn undeclared(file: &GrammarFile) -> Vec<Terminal> {
    let Some(facts) = file.facts() else { return Vec::new() };
    let undefined: FxHashSet<_> = file.source.undefined.iter().map(|it| it.symbol).collect();
    let bare = file.source.occurrences.iter().filter(|it| it.form == Form::Bare);
    let bare = bare.filter(|it| !undefined.contains(&it.symbol));
    let terminals = bare.filter_map(|it| it.symbol.terminal()).unique();
    terminals.filter(|&it| !facts.rules.symbols.terminals[it].declared).collect()
}

/// `%token` lines for these terminals, several to a line.
pub fn token_lines(symbols: &Symbols, tokens: impl IntoIterator<Item = Terminal>) -> Vec<String> {
    let names = tokens.into_iter().map(|it| symbols.spelling(it)).collect_vec();
    names.chunks(TOKENS_PER_LINE).map(|names| format!("%token {}", names.join(" "))).collect()
}

/// Puts `%prec` after the last symbol of the alternative at `range`, and so before an action.
pub fn add_prec(file: &GrammarFile, range: TextRange, token: &str) -> Option<TextEdit> {
    let prec = file.format.directive(NewDirective::Prec(token))?;
    let item = file.tree.item_at(range.start().checked_sub(1.into())?)?;
    let written =
        item.tokens().filter(|(kind, token)| !kind.is_trivia() && range.contains_range(*token));
    let mut written = written.collect_vec();
    let action = written.pop_if(|(kind, _)| *kind == TokenKind::Code);
    Some(match (written.last(), action) {
        (None, Some((_, action))) => TextEdit::insert(action.start(), format!("{prec} ")),
        (last, _) => TextEdit::insert(last.map_or(range, |it| it.1).end(), format!(" {prec}")),
    })
}

/// A `%start` line, if an edit has made another rule look like the start. `spelling` is the one after the edit.
pub fn keep_start(before: &GrammarFile, after: &GrammarFile, spelling: &str) -> Option<TextEdit> {
    let rules = &after.facts()?.rules;
    let line = before.format.directive(NewDirective::Start(spelling))?;
    (rules.symbols.spelling(rules.start) != spelling).then(|| before.tree.insert_at_top(&line))
}
