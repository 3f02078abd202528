//! Turning a literal that a name also matches into a keyword of that name.

use itertools::Itertools;

use crate::grammar::{Terminal, TerminalText};
use crate::ide::actions::marked::Marked;
use crate::ide::actions::offer::{Offer, Plan};
use crate::stop::{Stop, Stopped};

pub fn offer(
    marked: &Marked,
    [literal, base]: [Terminal; 2],
    stop: &Stop,
) -> Result<Option<Offer>, Stopped> {
    let (rules, scanning) = (&marked.facts.rules, marked.facts.scanning(stop)?);
    let is_literal = matches!(rules.symbols.terminals[literal].text, TerminalText::Literal(_));
    if !is_literal || scanning.and_then(|it| it.dfas[0].shared_text([literal, base])).is_none() {
        return Ok(None);
    }
    let uses = rules.elements().filter(|element| element.symbol() == Some(literal.into()));
    let uses = uses.filter_map(|element| marked.range(element.origin)).unique().collect_vec();
    let [literal, base] = [literal, base].map(|token| rules.symbols.spelling(token));
    let edits = marked.syntax.specialize(&marked.file.tree, &uses, base);
    Ok(Some(Offer::new(
        format!("Make `{literal}` a keyword of `{base}`, with `@specialize`"),
        Plan::Edit(edits),
    )))
}

#[test]
fn a_declared_literal_stays_a_node() {
    crate::ide::actions::tests::example(
        "@top T { (‸\"if\" | Name | \".\" \"if\")* }\n@tokens { Name { @asciiLetter+ } \"if\" }",
        "Make `\"if\"` a keyword of `Name`, with `@specialize`",
        "@top T { (@specialize[@name=\"if\"]<Name, \"if\"> | Name | \".\" @specialize[@name=\"if\"]<Name, \"if\">)* }\n\
         @tokens { Name { @asciiLetter+ } \"if\" }",
    );
}
