//! What reading the file found: `syntax`, `notation`, `unsupported-format` the limits on text,
//! and what the format's own tool objects to.

use rustc_hash::FxHashSet;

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
    // An objection takes the place of a note that the same text was skipped.
    let objections = file.format.objections(&file.tree, &file.source);
    let objected: FxHashSet<_> = objections.iter().map(|it| it.range).collect();
    found.retain(|it| it.code != Code::Notation || !objected.contains(&it.range));
    found.extend(objections.into_iter().map(|it| {
        Diagnostic::new(it.code, it.range, it.message)
            .with_related(it.related)
            .with_help(it.help)
            .with_fixes(it.fix.map(QuickFix::ChooseReading))
    }));
    for (word, range) in file.parser_words() {
        found.extend(
            word.parse::<ParserClass>()
                .err()
                .map(|message| Diagnostic::new(Code::Syntax, range, message)),
        );
    }
    found
}
