//! Accepting the shift/reduce conflicts by their number.

use crate::code::Code;
use crate::edit::TextEdit;
use crate::formats::NewDirective;
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::diagnostics::{Diagnostic, Judge, expected_count};
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::declare;
use crate::syntax::DirectiveKind;

pub fn offer(file: &GrammarFile, warning: &Diagnostic) -> Option<Offer> {
    let class = file.built_parser().filter(|_| warning.code == Code::ShiftReduce)?;
    let Judge { table, counts_too_few: false, .. } = Judge::known(file, file.facts()?, class)??
    else {
        return None;
    };
    // To a generator, the line also says that there is no reduce/reduce conflict that has no line of its own.
    let others = expected_count(file, Code::ReduceReduce).unwrap_or(0);
    let count = table.shift_reduce_count();
    if file.generator().is_some() && table.reduce_reduce_count() != others
        || expected_count(file, Code::ShiftReduce).unwrap_or(0) == count
    {
        return None;
    }
    let line = file.format.directive(NewDirective::Expect(count))?;
    let title = match count {
        0 => format!("Expect no shift/reduce conflict (`{line}`)"),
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
fn it_is_not_offered_where_bison_would_then_fail() {
    let titles = crate::ide::actions::tests::titles("%%\ne: ‸e '+' e | a | b; a: 'x'; b: 'x';");
    assert!(
        !titles.is_empty() && titles.iter().all(|title| !title.contains("%expect")),
        "{titles:?}"
    );
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "E -> ‸E + E | n\n",
        "Accept the shift/reduce conflict (`%expect 1`)",
        "%expect 1\nE -> E + E | n\n",
    );
}
