//! Removing the rules and alternatives that no sentence uses.

use itertools::Itertools;

use crate::grammar::Nonterminal;
use crate::ide::actions::offer::{Offer, Rewrite, Rule};
use crate::ide::print::Manner;
use crate::ide::words::{self, quoted};
use crate::sets;
use crate::transform::{Draft, Refusal};

pub fn offer(rule: &Rule) -> Option<Offer> {
    let useless = rule.facts.useless_rules();
    let names = useless.iter().map(|&head| quoted(&rule.rules.symbols, head)).collect_vec();
    if names.is_empty() || rule.file.has_syntax_errors() {
        return None;
    }
    let noun = if names.len() == 1 { "rule" } else { "rules" };
    let title = format!("Remove the useless {noun} {}", words::list(names, "and", 3));
    Some(Offer::new(
        title,
        Rewrite {
            manner: Manner { only_deletes: true, ..Manner::default() },
            ..Rewrite::new([], move |draft| remove(draft, &useless))
        },
    ))
}

fn remove(draft: &mut Draft, useless: &[Nonterminal]) -> Result<(), Refusal> {
    let grammar = draft.grammar();
    let productive = sets::productive(&grammar, |_, _| false);
    if let Some(start) = draft.base.starts().find(|&start| !productive[start]) {
        let name = draft.name(start);
        let loss = if draft.base.other_starts.is_empty() {
            "no rule would be left"
        } else {
            "a start symbol would go"
        };
        return Err(Refusal::unfit(format!("{name} never ends, so {loss}")));
    }
    for head in draft.heads() {
        let mut bodies = draft.bodies(head).to_vec();
        let is_useless = useless.binary_search(&draft.owner(head)).is_ok();
        bodies.retain(|body| !is_useless && body.nonterminals().all(|used| productive[used]));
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
