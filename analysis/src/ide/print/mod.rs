//! Printing rules and directives back into text, as small edits in the file's own style.

mod alternative;
mod comments;
pub mod directives;
mod layout;
mod lines;
mod names;
mod replacements;
mod rule_text;
mod rules;
pub mod symbol_lists;
mod verify;

use self::alternative::{Printer, Spacing};
pub use self::verify::Edited;
use super::file::GrammarFile;
use super::report::productions;
use crate::edit::TextEdit;
use crate::grammar::{Nonterminal, RuleSet};
use crate::stop::Stop;
use crate::transform::{Refusal, Rewritten};

const UNWRITABLE: &str = "the result cannot be written in this file's notation";

/// Names the new rules, and writes them and those that `changed`. The result is read back.
pub fn rules(
    file: &GrammarFile,
    before: &RuleSet,
    rewritten: &mut Rewritten,
    changed: &[Nonterminal],
    removes_groups: bool,
    stop: &Stop,
) -> Result<Edited, Refusal> {
    names::give(file, rewritten);
    for spacing in [Spacing::AsWritten, Spacing::Spaced, Spacing::Quoted] {
        stop.check()?;
        let printer = Printer::new(file, &rewritten.rules, spacing);
        let edits = rules::edits(file, before, rewritten, changed, &printer);
        if let Some(edited) = verify::checked(file, &rewritten.rules, edits, removes_groups)? {
            return Ok(edited);
        }
    }
    // How a word such as `ab` is split depends on the other words of the file.
    Err(Refusal::unfit(if file.format.style().is_juxtaposed {
        "other rules would be split into other symbols; insert spaces between the symbols first"
    } else {
        UNWRITABLE
    }))
}

/// Checks edits that add declarations and `%prec`, and must change no rule besides.
pub fn declarations(file: &GrammarFile, edits: Vec<TextEdit>) -> Result<Edited, Refusal> {
    let edited = Edited::new(file, edits);
    let is_right = verify::errors(&edited.file) <= verify::errors(file)
        && productions(&edited.file) == productions(file);
    is_right.then_some(edited).ok_or_else(|| Refusal::unfit(UNWRITABLE))
}
