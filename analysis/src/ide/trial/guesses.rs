//! Saying which tokens were guessed, and writing the guesses down as `%token` lines.

use itertools::Itertools;

use super::{Attempt, Trial};
use crate::grammar::{Terminal, TerminalText};
use crate::ide::file::GrammarFile;
use crate::ide::print::{self, directives};
use crate::ide::words::{self, quoted};
use crate::interpret::Guess;

/// How many guesses the note names.
const MOST_NAMED: usize = 8;

impl Attempt<'_> {
    /// The tokens that only a guess has matched, each with its text.
    pub(super) fn guessed(&self, guesses: &[(Terminal, Guess)]) -> Vec<(Terminal, &str)> {
        let found = self.tokens.iter().filter_map(|token| {
            let (terminal, _) = guesses.iter().find(|(it, _)| token.terminals.contains(*it))?;
            let text = &self.input[token.range.clone()];
            (text != self.symbols().name(*terminal)).then_some((*terminal, text))
        });
        found.unique_by(|(terminal, _)| *terminal).collect()
    }

    pub(super) fn tell(
        &self,
        file: &GrammarFile,
        guesses: &[(Terminal, Guess)],
        trial: &mut Trial,
    ) {
        let used = self.guessed(guesses);
        let each =
            used.iter().map(|&(it, text)| format!("`{text}` as {}", quoted(self.symbols(), it)));
        let list = words::list(each, "and", MOST_NAMED);
        trial.notes.insert(0, format!("guessed from the names of the terminals: {list}"));
        declare(file, guesses, trial);
    }
}

/// Leaves the trial as it is where the format has no patterns.
fn declare(file: &GrammarFile, guesses: &[(Terminal, Guess)], trial: &mut Trial) -> Option<()> {
    let symbols = &file.facts().filter(|_| file.generator().is_none())?.rules.symbols;
    // A bare name already matches itself.
    let needed = guesses.iter().filter(|(terminal, guess)| {
        !matches!(guess, Guess::Keyword(word) if word == symbols.name(*terminal))
    });
    let needed = needed.collect_vec();
    let line = |(it, guess): &&(Terminal, Guess)| {
        format!("%token {} /{}/", symbols.spelling(*it), guess.pattern())
    };
    let mut lines = needed.iter().map(line).collect_vec();
    let others = directives::undeclared(file).into_iter();
    let others = others.filter(|&other| needed.iter().all(|(it, _)| *it != other));
    lines.extend(directives::token_lines(symbols, others));
    // At the top, since a keyword must come before a pattern that the file has for names.
    let edits = lines.iter().map(|line| file.tree.insert_at_top(line)).collect();
    let edited = print::declarations(file, edits).ok()?;
    let patterns = |file: &GrammarFile| {
        let terminals = file.facts()?.rules.symbols.terminals.iter();
        Some(terminals.filter(|it| matches!(it.text, TerminalText::Pattern(_))).count())
    };
    (patterns(&edited.file)? == patterns(file)? + needed.len()).then(|| {
        (trial.declarations, trial.declaring) = (lines, edited.edits);
    })
}
