//! Taking a symbol out of the list that a directive has.

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::lines::indent_at;
use crate::edit::TextEdit;
use crate::grammar::Symbol;
use crate::ide::file::GrammarFile;
use crate::syntax::{Placed, TokenKind};

pub struct Removal<'a> {
    pub edits: Vec<TextEdit>,
    /// What the list said about the symbol, in order: its `<type>`, its name and its number.
    pub words: Vec<&'a str>,
}

/// A type or a directive that is left without symbols goes too, but comments stay.
///
/// `None` if code would go with it.
pub fn remove<'a>(file: &'a GrammarFile, item: &Placed, symbol: Symbol) -> Option<Removal<'a>> {
    let text = file.text();
    let written = item.tokens().filter(|(kind, _)| !kind.is_trivia()).collect_vec();
    // After code, as in `%destructor`, a type is an entry like any other.
    let has_code = written.iter().any(|&(kind, _)| kind == TokenKind::Code);
    let (mut removed, mut words) = (Vec::new(), Vec::new());
    let (mut tag, mut idle_tag, mut is_removing, mut keeps_any) = (None, None, false, false);
    for &(kind, range) in &written {
        let is_tag = kind == TokenKind::Argument && text[range].starts_with('<');
        match kind {
            _ if is_tag && !has_code => {
                removed.extend(idle_tag.replace(range));
                (tag, is_removing) = (Some(range), false);
            }
            _ if is_tag || kind == TokenKind::Symbol => {
                let occurrence =
                    file.source.occurrence_at(range.start()).filter(|it| it.range == range);
                is_removing = occurrence.is_some_and(|it| it.symbol == symbol);
                if is_removing {
                    words.extend(tag.take().map(|tag| &text[tag]));
                } else {
                    (idle_tag, keeps_any) = (None, true);
                }
            }
            TokenKind::Argument | TokenKind::Meta => {}
            _ => is_removing = false,
        }
        if is_removing {
            removed.push(range);
            words.extend((kind != TokenKind::Meta).then(|| &text[range]));
        }
    }
    removed.extend(idle_tag);
    if !keeps_any {
        removed = (!has_code).then(|| written.iter().map(|&(_, range)| range).collect())?;
    }
    removed.sort_by_key(|range| range.start());
    let runs = removed.into_iter().coalesce(|a, b| {
        let between = &text[TextRange::new(a.end(), b.start())];
        if between.trim_matches([' ', '\t']).is_empty() { Ok(a.cover(b)) } else { Err((a, b)) }
    });
    Some(Removal {
        edits: runs.map(|run| TextEdit::replace(with_blanks(text, run), "")).collect(),
        words,
    })
}

/// With the blanks on one side, or the whole line if nothing else is on it.
fn with_blanks(text: &str, range: TextRange) -> TextRange {
    let (before, after) = (&text[..range.start().into()], &text[range.end().into()..]);
    let rest = after.trim_start_matches([' ', '\t']);
    let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| rest.starts_with(end));
    let end = range.end() + TextSize::of(after) - TextSize::of(rest);
    match (indent_at(text, range.start()), line_end) {
        (Some(indent), Some(line_end)) => {
            TextRange::new(range.start() - TextSize::of(indent), end + TextSize::of(line_end))
        }
        (Some(_), None) => TextRange::new(range.start(), end),
        // In `A 'b'C`, the blank must stay.
        (None, None) if rest == after && !rest.starts_with(';') => range,
        (None, _) => {
            TextRange::new(TextSize::of(before.trim_end_matches([' ', '\t'])), range.end())
        }
    }
}
