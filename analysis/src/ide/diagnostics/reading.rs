//! What reading the file found: `syntax`, `notation`, `unsupported-format` and the limits on text.

use super::Diagnostic;
use crate::code::Code;
use crate::ide::Analysis;
use crate::parser_class::ParserClass;
use crate::syntax::Note;

pub fn diagnostics(analysis: &Analysis) -> Vec<Diagnostic> {
    let from_note = |note: &Note| Diagnostic {
        fixes: note.fixes.clone(),
        ..Diagnostic::new(note.code, note.range, &note.message)
    };
    let mut found: Vec<Diagnostic> =
        analysis.tree.notes.iter().chain(&analysis.source.notes).map(from_note).collect();
    for item in &analysis.tree.items {
        found.extend(item.problems.iter().map(|problem| {
            Diagnostic::new(problem.code, item.range(problem.span), &problem.message)
        }));
    }
    for (word, range) in analysis.parser_words() {
        found.extend(
            word.parse::<ParserClass>()
                .err()
                .map(|message| Diagnostic::new(Code::Syntax, range, message)),
        );
    }
    found
}
