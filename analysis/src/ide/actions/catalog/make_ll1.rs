//! All the steps toward LL(1), for the whole file.

use crate::ide::actions::action::ActionKind;
use crate::ide::actions::offer::{Offer, Rewrite};
use crate::ide::file::GrammarFile;
use crate::parser_class::Family;
use crate::transform::search::{self, Moves};
use crate::transform::{Draft, Refusal, View, left_factor, left_recursion, levels};

pub fn offer(file: &GrammarFile) -> Option<Offer> {
    let rules = &file.facts().filter(|_| !file.has_syntax_errors() && !file.is_compiled())?.rules;
    let rewrite = Rewrite {
        is_slow: true,
        refuses_code: true,
        ..Rewrite::new(rules.symbols.written(), steps)
    };
    let offer = Offer::new("Make LL(1)", rewrite);
    Some(Offer { kind: ActionKind::Source, removes: Some(Family::Ll), ..offer })
}

pub fn steps(draft: &mut Draft) -> Result<(), Refusal> {
    levels::split_where_sure(draft, None);
    left_recursion::eliminate(draft, None)?;
    // Common prefixes need no search, so a large grammar does not spend its budget on them.
    let mut factored = draft.clone();
    left_factor::factor_written(&mut factored, None);
    if View::of(&factored)?.conflicts.len() <= View::of(draft)?.conflicts.len() {
        *draft = factored;
    }
    search::remove_conflicts(draft, None, Moves::All)
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "‸L -> L a | b | b c\n",
        "Make LL(1)",
        "L -> b L''\nL' -> a L' | ε\nL'' -> L' | c L'\n",
    );
}
