//! Accepting one warning with an `allow:` comment above its rule.

use crate::code::Severity;
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::diagnostics::Diagnostic;
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::{first_word, insert_lines};
use crate::syntax::TokenKind;

pub fn offer(file: &GrammarFile, warning: &Diagnostic) -> Option<Offer> {
    let code = Some(warning.code)
        .filter(|code| code.severity() == Severity::Warning && !warning.is_fatal)?;
    let item = file.tree.item_at(warning.range.start())?;
    let model = file.tree.tokens().find(|(kind, _)| *kind == TokenKind::Comment);
    let (open, close) = file.format.comment_marks(model.map(|(_, range)| &file.text()[range]));
    let edit = insert_lines(file, first_word(item), &[format!("{open} allow: {code}{close}")]);
    Some(Offer::new(format!("Accept this warning (`allow: {code}`)"), Plan::Edit(vec![edit])))
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "E -> ‸E + n | n\n",
        "Accept this warning (`allow: left-recursion`)",
        "// allow: left-recursion\nE -> E + n | n\n",
    );
}
