//! Correcting a name that is nearly that of a rule.

use text_size::TextRange;

use crate::edit::TextEdit;
use crate::grammar::Nonterminal;
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::file::GrammarFile;
use crate::ide::words::quoted;

pub fn offer(file: &GrammarFile, uses: &[TextRange], meant: Nonterminal) -> Option<Offer> {
    let symbols = &file.facts()?.rules.symbols;
    let edits = uses.iter().map(|&range| TextEdit::replace(range, symbols.spelling(meant)));
    let offer =
        Offer::new(format!("Change to {}", quoted(symbols, meant)), Plan::Edit(edits.collect()));
    // Where names must be declared, it may as well be a token that lacks its declaration.
    let is_undefined = file.source.undefined.iter().any(|it| uses.first() == Some(&it.range));
    Some(Offer { is_sure: !is_undefined, ..offer })
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "s -> ‸exrp ; expr\nexpr -> n\n",
        "Change to `expr`",
        "s -> expr ; expr\nexpr -> n\n",
    );
}
