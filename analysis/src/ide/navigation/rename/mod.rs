//! Renaming a symbol.
//!
//! Whether a name is safe depends on the whole file, since the notation is inferred. So no rule
//! about names is repeated here: the renamed text is read again, and must be the same grammar.

mod named_references;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::edit::TextEdit;
use crate::grammar::{Occurrence, Symbol};
use crate::ide::Analysis;
use crate::syntax::{Dialect, Form, TokenKind};

/// Bison declares these itself.
const YACC_NAMES: [&str; 4] = ["error", "YYEOF", "YYerror", "YYUNDEF"];

impl Analysis {
    /// The name at `offset` without its angle brackets, or why it cannot be renamed.
    pub fn prepare_rename(&self, offset: TextSize) -> Result<TextRange, String> {
        self.renamable(offset).map(|(_, name)| name)
    }

    /// The edits that rename the symbol at `offset`, or why that would change the grammar.
    pub fn rename(&self, offset: TextSize, new_name: &str) -> Result<Vec<TextEdit>, String> {
        let (symbol, old) = self.renamable(offset)?;
        let new = new_name.trim();
        let new = new.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(new);
        self.check_is_free(new, symbol)?;
        let in_actions = named_references::rename(&self.tree, &self.text()[old], new)?;
        // Where symbols are glued together, as in `TE'`, a longer name needs spaces around it.
        for spaced in [false, true] {
            let mut edits = self.respell(symbol, new, spaced);
            edits.extend_from_slice(&in_actions);
            let renamed = self.edited(TextEdit::apply(self.text(), &edits));
            if self.reads_like(&renamed) && renamed.has_name(new) {
                edits.sort_by_key(|edit| edit.range.start());
                return Ok(edits);
            }
        }
        Err(format!("With the name `{new}`, the file would be read as another grammar."))
    }

    fn renamable(&self, offset: TextSize) -> Result<(Symbol, TextRange), String> {
        let map = &self.source;
        let occurrence = map.occurrence_at(offset).ok_or("There is no symbol here.")?;
        let range = name_range(self.text(), occurrence)
            .ok_or("This terminal is text of the language, not a name.")?;
        let name = &self.text()[range];
        if self.is_reserved(name) {
            return Err(format!("`{name}` is built into Yacc."));
        }
        if let Some(quoted) =
            map.occurrences_of(occurrence.symbol).find(|it| it.form == Form::Literal)
        {
            let quoted = &self.text()[quoted.range];
            return Err(format!(
                "`{name}` is also written {quoted}, which is text of the language."
            ));
        }
        let mut tokens = self.tree.tokens();
        if tokens.any(|(kind, range)| kind == TokenKind::Error && self.text()[range].contains(name))
        {
            return Err(format!(
                "Text that cannot be read may mention `{name}`. Mend the syntax error first."
            ));
        }
        Ok((occurrence.symbol, range))
    }

    fn is_reserved(&self, name: &str) -> bool {
        self.tree.dialect == Dialect::Yacc && YACC_NAMES.contains(&name)
    }

    fn check_is_free(&self, name: &str, symbol: Symbol) -> Result<(), String> {
        if name.is_empty() {
            Err("The new name is empty.".to_owned())
        } else if self.is_reserved(name) {
            Err(format!("`{name}` is built into Yacc."))
        } else if self.named(name).any(|other| other != symbol) {
            Err(format!("There is already a symbol `{name}`."))
        } else {
            Ok(())
        }
    }

    fn named(&self, name: &str) -> impl Iterator<Item = Symbol> {
        let has_name = move |it: &&Occurrence| {
            name_range(self.text(), it).is_some_and(|range| &self.text()[range] == name)
        };
        self.source.occurrences.iter().filter(has_name).map(|it| it.symbol)
    }

    fn has_name(&self, name: &str) -> bool {
        self.named(name).next().is_some()
    }

    /// With `spaced`, a bare name is also set apart from the symbols that touch it.
    fn respell(&self, symbol: Symbol, name: &str, spaced: bool) -> Vec<TextEdit> {
        let all = &self.source.occurrences;
        let respell = |(index, occurrence): (usize, &Occurrence)| {
            let range =
                name_range(self.text(), occurrence).filter(|_| occurrence.symbol == symbol)?;
            let before = all[..index]
                .last()
                .is_some_and(|it| it.range.end() == range.start() && it.symbol != symbol);
            let after = all.get(index + 1).is_some_and(|it| it.range.start() == range.end());
            let [before, after] =
                [before, after].map(|touches| if spaced && touches { " " } else { "" });
            Some(TextEdit::replace(range, format!("{before}{name}{after}")))
        };
        all.iter().enumerate().filter_map(respell).collect()
    }

    /// Whether both texts have the same structure, and the same symbols in the same places.
    fn reads_like(&self, other: &Self) -> bool {
        self.token_kinds().eq(other.token_kinds())
            && self.symbol_pattern() == other.symbol_pattern()
    }

    fn token_kinds(&self) -> impl Iterator<Item = TokenKind> {
        self.tree.tokens().map(|(kind, _)| kind).filter(|&kind| kind != TokenKind::Space)
    }

    /// For each mention: how it is written, whether it has a rule, and its symbol's first mention.
    fn symbol_pattern(&self) -> Vec<(Form, bool, usize)> {
        let mut first = FxHashMap::default();
        let describe = |(index, it): (usize, &Occurrence)| {
            (it.form, it.symbol.nonterminal().is_some(), *first.entry(it.symbol).or_insert(index))
        };
        self.source.occurrences.iter().enumerate().map(describe).collect()
    }
}

/// `None` for a mention that is no name, such as a quoted terminal.
fn name_range(text: &str, occurrence: &Occurrence) -> Option<TextRange> {
    match occurrence.form {
        Form::Bare => Some(occurrence.range),
        Form::Angled => {
            // The brackets can be `⟨ ⟩`, and can have spaces inside.
            let mut inner = text[occurrence.range].chars();
            let (open, _) = (inner.next()?, inner.next_back()?);
            let padding = inner.as_str().strip_suffix(inner.as_str().trim_start())?;
            let start = occurrence.range.start() + TextSize::of(open) + TextSize::of(padding);
            Some(TextRange::at(start, TextSize::of(inner.as_str().trim())))
        }
        Form::Literal | Form::Class | Form::Character | Form::String => None,
    }
}
