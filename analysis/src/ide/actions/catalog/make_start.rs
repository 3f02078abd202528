//! Writing down which rule is the start symbol.

use crate::edit::TextEdit;
use crate::formats::NewDirective;
use crate::grammar::Nonterminal;
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::declare;
use crate::ide::words::quoted;
use crate::syntax::DirectiveKind;

/// `here` is the rule that the diagnostic is in.
pub fn offer(file: &GrammarFile, start: Nonterminal, here: Option<Nonterminal>) -> Option<Offer> {
    let rules = &file.facts()?.rules;
    let line = file.format.directive(NewDirective::Start(rules.symbols.spelling(start)))?;
    if !rules.other_starts.is_empty() {
        let title = format!("Make this a start too (`{line}`)");
        return Some(Offer::new(title, Plan::Edit(vec![declare(file, &[line])])));
    }
    let title = match (start == rules.start, here == Some(start)) {
        (true, _) => format!("Keep this as the start (`{line}`)"),
        (false, true) => format!("Make this the start (`{line}`)"),
        (false, false) => format!("Start at {} instead (`{line}`)", quoted(&rules.symbols, start)),
    };
    let mut written =
        file.tree.directives().filter(|(_, it)| matches!(it.kind, DirectiveKind::Start(_)));
    let edit = match written.next() {
        Some((item, old)) => TextEdit::replace(item.range(old.span), line),
        None => declare(file, &[line]),
    };
    Some(Offer::new(title, Plan::Edit(vec![edit])))
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> a\n‸U -> S b\n",
        "Make this the start (`%start U`)",
        "%start U\nS -> a\nU -> S b\n",
    );
}
