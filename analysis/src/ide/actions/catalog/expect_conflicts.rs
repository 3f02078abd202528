//! Accepting the shift/reduce conflicts by their number.

use crate::code::Code;
use crate::edit::TextEdit;
use crate::formats::NewDirective;
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::diagnostics::Diagnostic;
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::declare;
use crate::syntax::DirectiveKind;

pub fn offer(file: &GrammarFile, warning: &Diagnostic) -> Option<Offer> {
    let class = file.class_for_expect().filter(|_| warning.code == Code::ShiftReduce)?;
    let count = file.facts()?.known_table(class)??.shift_reduce_count();
    let line = file.format.directive(NewDirective::Expect(count))?;
    let title = match count {
        0 => return None,
        1 => format!("Accept the shift/reduce conflict (`{line}`)"),
        _ => format!("Accept all {count} shift/reduce conflicts (`{line}`)"),
    };
    let old = file.tree.directives().filter_map(|(item, directive)| match directive.kind {
        DirectiveKind::Expect(old) if old.code == Code::ShiftReduce => Some(item.range(old.span)),
        _ => None,
    });
    let edit = match old.last() {
        Some(range) => TextEdit::replace(range, line),
        None => declare(file, &[line]),
    };
    Some(Offer::new(title, Plan::Edit(vec![edit])))
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "E -> ‸E + E | n\n",
        "Accept the shift/reduce conflict (`%expect 1`)",
        "%expect 1\nE -> E + E | n\n",
    );
}
