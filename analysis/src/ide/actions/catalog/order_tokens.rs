//! Giving one of two tokens that overlap precedence over the other.

use crate::grammar::{Role, Terminal};
use crate::ide::actions::marked::Marked;
use crate::ide::actions::offer::{Offer, Plan, Rank};
use crate::stop::{Stop, Stopped};

/// Both orders. The likelier is that of `tokens`, unless the first is only the start of the second.
pub fn offers(
    marked: &Marked,
    tokens @ [a, b]: [Terminal; 2],
    stop: &Stop,
) -> Result<Vec<Offer>, Stopped> {
    let Some(scanning) = marked.facts.scanning(stop)? else { return Ok(Vec::new()) };
    let is_start = |dfa: &crate::scanning::Dfa| {
        dfa.shared_text(tokens).is_none() && dfa.longer_text(tokens).is_some()
    };
    let orders =
        if scanning.dfas.iter().any(is_start) { [[b, a], [a, b]] } else { [[a, b], [b, a]] };
    let defined =
        marked.file.source.occurrences_of(b.into()).find(|it| it.role == Role::Declaration);
    let offer = |order: [Terminal; 2]| {
        let names @ [first, second] = order.map(|token| marked.facts.rules.symbols.spelling(token));
        let edit = marked.syntax.order_tokens(
            &marked.file.tree,
            names,
            defined.map(|it| it.range).unwrap_or_default(),
        )?;
        let title = format!("Give `{first}` precedence over `{second}` (precedence beats length)");
        Some(Offer { rank: Rank::NeedsReview, ..Offer::new(title, Plan::Edit(vec![edit])) })
    };
    Ok(orders.into_iter().filter_map(offer).collect())
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "@top T { (‸\"/\" | Comment)* }\n@tokens {\n    Comment { \"//\" ![\\n]* }\n}\n",
        "Give `Comment` precedence over `\"/\"` (precedence beats length)",
        "@top T { (\"/\" | Comment)* }\n@tokens {\n    Comment { \"//\" ![\\n]* }\n    @precedence { Comment, \"/\" }\n}\n",
    );
}
