//! Removing the rules and alternatives that no sentence uses.

use itertools::Itertools;

use crate::ide::actions::offer::{Offer, Rewrite, Rule};
use crate::ide::words::{self, quoted};
use crate::sets;
use crate::transform::{Draft, Refusal};

pub fn offer(rule: &Rule) -> Option<Offer> {
    let (symbols, useful) = (&rule.rules.symbols, sets::without_useless(rule.facts.ll_grammar()));
    let useless = symbols.written().filter(|&head| useful.productions_of(head).is_empty());
    let names = useless.map(|head| quoted(symbols, head)).collect_vec();
    if names.is_empty() || rule.file.has_syntax_errors() {
        return None;
    }
    let noun = if names.len() == 1 { "rule" } else { "rules" };
    let title = format!("Remove the useless {noun} {}", words::list(names, "and", 3));
    Some(Offer::new(title, Rewrite { only_deletes: true, ..Rewrite::new([], remove) }))
}

fn remove(draft: &mut Draft) -> Result<(), Refusal> {
    let grammar = draft.grammar();
    let useful = sets::without_useless(&grammar);
    let start = draft.base.start;
    if !sets::productive(&grammar, |_, _| false)[start] {
        let name = draft.name(start);
        return Err(Refusal::unfit(format!("{name} never ends, so no rule would be left")));
    }
    for head in draft.heads() {
        let is_useful = |rule| !useful.productions_of(rule).is_empty();
        let mut bodies = draft.bodies(head).to_vec();
        bodies.retain(|body| is_useful(head) && body.nonterminals().all(is_useful));
        draft.set(head, bodies);
    }
    Ok(())
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> a\n‸U -> b\n",
        "Remove the useless rule `U`",
        "S -> a\n",
    );
}
