//! What reading the file found: `syntax`, `notation`, `unsupported-format` and the limits on text.

use super::{Diagnostic, QuickFix};
use crate::code::Code;
use crate::ide::file::GrammarFile;
use crate::parser_class::ParserClass;
use crate::syntax::Note;

pub fn diagnostics(file: &GrammarFile) -> Vec<Diagnostic> {
    let from_note = |note: &Note| Diagnostic {
        fixes: note.fixes.iter().cloned().map(QuickFix::ChooseReading).collect(),
        faded: note.is_skipped,
        ..Diagnostic::new(note.code, note.range, &note.message)
    };
    let mut found: Vec<Diagnostic> =
        file.tree.notes.iter().chain(&file.source.notes).map(from_note).collect();
    for item in &file.tree.items {
        found.extend(item.problems.iter().map(|problem| {
            Diagnostic::new(problem.code, item.range(problem.span), &problem.message)
        }));
    }
    for (word, range) in file.parser_words() {
        found.extend(
            word.parse::<ParserClass>()
                .err()
                .map(|message| Diagnostic::new(Code::Syntax, range, message)),
        );
    }
    found
}
