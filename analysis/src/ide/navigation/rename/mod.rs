//! Renaming a symbol.
//!
//! Whether a name is safe depends on the whole file, since the notation is inferred. So no rule
//! about names is repeated here: the renamed text is read again, and must be the same grammar.

#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::code::Code;
use crate::edit::TextEdit;
use crate::grammar::{Mention, Named};
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::keep_start;
use crate::syntax::{Form, TokenKind};

pub fn prepare_rename(file: &GrammarFile, offset: TextSize) -> Result<TextRange, String> {
    renamable(file, offset).map(|(_, name)| name)
}

pub fn rename(
    file: &GrammarFile,
    offset: TextSize,
    new_name: &str,
) -> Result<Vec<TextEdit>, String> {
    let (symbol, old) = renamable(file, offset)?;
    let new = new_name.trim();
    let new = new.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(new);
    check_is_free(file, new, symbol)?;
    let in_actions = file.format.rename_in_code(&file.tree, &file.text()[old], new)?;
    // Where symbols are glued together, as in `TE'`, a longer name needs spaces around it.
    for spaced in [false, true] {
        let mut edits = respell(file, symbol, new, spaced);
        edits.extend_from_slice(&in_actions);
        let renamed = file.edited(TextEdit::apply(file.text(), &edits));
        if reads_like(file, &renamed) && has_name(&renamed, new) {
            // The start may have been chosen for its name.
            let start = file.facts().zip(renamed.facts()).and_then(|(old, new)| {
                keep_start(file, &renamed, new.rules.symbols.spelling(old.rules.start))
            });
            edits.splice(..0, start);
            edits.sort_by_key(|edit| edit.range.start());
            return Ok(edits);
        }
    }
    Err(format!("With the name `{new}`, the file would be read as another grammar."))
}

fn renamable(file: &GrammarFile, offset: TextSize) -> Result<(Named, TextRange), String> {
    let map = &file.source;
    let mention = map.mention_at(offset).ok_or("There is no symbol here.")?;
    let range = name_range(file.text(), mention)
        .ok_or("This terminal is text of the language, not a name.")?;
    let name = &file.text()[range];
    check_is_not_built_in(file, name)?;
    if let Some(quoted) =
        map.mentions().find(|it| it.named == mention.named && it.form == Form::Literal)
    {
        let quoted = &file.text()[quoted.range];
        return Err(format!("`{name}` is also written {quoted}, which is text of the language."));
    }
    let tokens = file.tree.tokens().filter(|(kind, _)| *kind == TokenKind::Error).map(|it| it.1);
    let lines = file.tree.notes.iter().filter(|note| note.code == Code::Syntax);
    let lines = lines.filter_map(|note| Some(file.tree.item_at(note.range.start())?.full_range()));
    if tokens.chain(lines).any(|range| file.text()[range].contains(name)) {
        return Err(format!(
            "Text that cannot be read may mention `{name}`. Mend the syntax error first."
        ));
    }
    Ok((mention.named, range))
}

fn check_is_not_built_in(file: &GrammarFile, name: &str) -> Result<(), String> {
    match file.format.naming().built_in(name) {
        Some(_) => Err(format!("`{name}` is built into {}.", file.format.name())),
        None => Ok(()),
    }
}

fn check_is_free(file: &GrammarFile, name: &str, symbol: Named) -> Result<(), String> {
    check_is_not_built_in(file, name)?;
    if name.is_empty() {
        Err("The new name is empty.".to_owned())
    } else if named(file, name).any(|other| other != symbol && symbol.shares_scope(other)) {
        Err(format!("There is already a symbol `{name}`."))
    } else {
        Ok(())
    }
}

fn named(file: &GrammarFile, name: &str) -> impl Iterator<Item = Named> {
    let has_name = move |&it: &Mention| {
        name_range(file.text(), it).is_some_and(|range| &file.text()[range] == name)
    };
    file.source.mentions().filter(has_name).map(|it| it.named)
}

fn has_name(file: &GrammarFile, name: &str) -> bool {
    named(file, name).next().is_some()
}

/// With `spaced`, a bare name is also set apart from the symbols that touch it.
fn respell(file: &GrammarFile, symbol: Named, name: &str, spaced: bool) -> Vec<TextEdit> {
    let all: Vec<Mention> = file.source.mentions().collect();
    let respell = |(index, mention): (usize, Mention)| {
        let range = name_range(file.text(), mention).filter(|_| mention.named == symbol)?;
        let before = all[..index]
            .last()
            .is_some_and(|it| it.range.end() == range.start() && it.named != symbol);
        let after = all.get(index + 1).is_some_and(|it| it.range.start() == range.end());
        let [before, after] =
            [before, after].map(|touches| if spaced && touches { " " } else { "" });
        Some(TextEdit::replace(range, format!("{before}{name}{after}")))
    };
    all.iter().copied().enumerate().filter_map(respell).collect()
}

/// Whether both texts have the same structure, and the same symbols in the same places.
fn reads_like(file: &GrammarFile, other: &GrammarFile) -> bool {
    token_kinds(file).eq(token_kinds(other)) && symbol_pattern(file) == symbol_pattern(other)
}

fn token_kinds(file: &GrammarFile) -> impl Iterator<Item = TokenKind> {
    file.tree.tokens().map(|(kind, _)| kind).filter(|&kind| kind != TokenKind::Space)
}

/// For each mention: how it is written, whether it has a rule, and its symbol's first mention.
fn symbol_pattern(file: &GrammarFile) -> Vec<(Form, bool, usize)> {
    let mut first = FxHashMap::default();
    let describe = |(index, it): (usize, Mention)| {
        (
            it.form,
            matches!(it.named, Named::Nonterminal(_)),
            *first.entry(it.named).or_insert(index),
        )
    };
    file.source.mentions().enumerate().map(describe).collect()
}

/// `None` for a mention that is no name, such as a quoted terminal.
fn name_range(text: &str, mention: Mention) -> Option<TextRange> {
    match mention.form {
        Form::Bare => Some(mention.range),
        Form::Angled | Form::Described => {
            // The brackets can be `⟨ ⟩`, and can have spaces inside.
            let mut inner = text[mention.range].chars();
            let (open, _) = (inner.next()?, inner.next_back()?);
            let padding = inner.as_str().strip_suffix(inner.as_str().trim_start())?;
            let start = mention.range.start() + TextSize::of(open) + TextSize::of(padding);
            Some(TextRange::at(start, TextSize::of(inner.as_str().trim())))
        }
        Form::Literal | Form::Class | Form::Pattern | Form::Character | Form::String => None,
    }
}
