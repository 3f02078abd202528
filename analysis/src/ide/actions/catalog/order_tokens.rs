//! Giving one of two tokens that overlap precedence over the other.

use crate::grammar::{Role, Terminal};
use crate::ide::actions::marked::Marked;
use crate::ide::actions::offer::{Offer, Plan, Rank};
use crate::stop::{Stop, Stopped};

/// Both orders. The likelier is that of `tokens`, unless the first is only the start of the second, or
/// matches all that the second does.
pub fn offers(
    marked: &Marked,
    tokens @ [a, b]: [Terminal; 2],
    stop: &Stop,
) -> Result<Vec<Offer>, Stopped> {
    let Some(scanning) = marked.facts.scanning(stop)? else { return Ok(Vec::new()) };
    let is_start = |dfa: &crate::scanning::Dfa| {
        dfa.shared_text(tokens).is_none() && dfa.longer_text(tokens).is_some()
    };
    let covers = |wide, narrow| {
        let mut accepted = scanning.dfas.iter().flat_map(|dfa| &dfa.accepts);
        accepted.all(|it| it.contains(wide) || !it.contains(narrow))
    };
    let is_reversed = scanning.dfas.iter().any(is_start) || covers(a, b) && !covers(b, a);
    let orders = if is_reversed { [[b, a], [a, b]] } else { [[a, b], [b, a]] };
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

#[test]
fn a_token_that_would_never_match_is_put_first() {
    let text = "@top T { (Name | ‸Yes)* }\n@tokens { Name { $[a-z]+ } Yes { \"y\" | \"yes\" } }";
    let titles = crate::ide::actions::tests::titles(text);
    assert!(titles[0].starts_with("Give `Yes` precedence"), "{titles:?}");
}
