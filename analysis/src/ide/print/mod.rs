//! Printing rules and directives back into text, as small edits in the file's own style.

mod alternative;
mod code;
mod comments;
pub mod directives;
mod layout;
mod lines;
mod names;
mod replacements;
mod review;
mod rule_text;
mod rules;
pub mod symbol_lists;
mod verify;

use itertools::Itertools;

use self::alternative::{Printer, Spacing};
pub use self::code::{Review, has_code};
pub use self::verify::{Edited, errors};
use super::file::GrammarFile;
use super::report::productions;
use crate::edit::TextEdit;
use crate::grammar::{Nonterminal, RuleSet};
use crate::stop::Stop;
use crate::transform::{Refusal, Rewritten};

const UNWRITABLE: &str = "the result cannot be written in this file's notation";

/// What a rewrite says of itself that matters for its text.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    pub removes_groups: bool,
    /// It only deletes what no sentence uses.
    pub only_deletes: bool,
    /// It chooses among the trees of a sentence, and not as a parser does by default.
    pub regroups: bool,
}

/// Names the new rules, and writes them and those that `changed`. The result is read back.
pub fn rules(
    file: &GrammarFile,
    before: &RuleSet,
    rewritten: &mut Rewritten,
    changed: &[Nonterminal],
    manner: Manner,
    stop: &Stop,
) -> Result<(Edited, Review), Refusal> {
    names::give(file, rewritten);
    let code = code::carry(file, before, rewritten, changed, manner.regroups, manner.only_deletes);
    let mentions = review::mentions(file, rewritten, changed)
        .ok_or_else(|| Refusal::unfit("a declaration with code names a rule that would go"))?;
    let others =
        review::old_code(file, &code, rewritten, changed).into_iter().chain(mentions).collect_vec();
    for spacing in [Spacing::AsWritten, Spacing::Spaced, Spacing::Quoted] {
        stop.check()?;
        let printer = Printer::new(file, &rewritten.rules, spacing);
        let edits =
            [others.clone(), rules::edits(file, before, rewritten, changed, &printer, &code)]
                .concat();
        if let Some(edited) = verify::checked(file, &rewritten.rules, edits, manner.removes_groups)?
        {
            return Ok((edited, code.review));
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
    let is_right =
        errors(&edited.file) <= errors(file) && productions(&edited.file) == productions(file);
    is_right.then_some(edited).ok_or_else(|| Refusal::unfit(UNWRITABLE))
}
