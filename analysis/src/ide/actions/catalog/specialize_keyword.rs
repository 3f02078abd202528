//! Turning a literal that a name also matches into a keyword of that name.

use itertools::Itertools;

use crate::grammar::{Role, Terminal, TerminalText};
use crate::ide::actions::marked::Marked;
use crate::ide::actions::offer::{Offer, Plan};
use crate::stop::{Stop, Stopped};

pub fn offer(
    marked: &Marked,
    tokens @ [a, b]: [Terminal; 2],
    stop: &Stop,
) -> Result<Option<Offer>, Stopped> {
    let shared = marked.facts.scanning(stop)?.and_then(|it| it.dfas[0].shared_text(tokens));
    Ok(shared.and_then(|_| keyword_of(marked, a, b).or_else(|| keyword_of(marked, b, a))))
}

fn keyword_of(marked: &Marked, keyword: Terminal, base: Terminal) -> Option<Offer> {
    let (rules, tree) = (&marked.facts.rules, &marked.file.tree);
    let [name, base] = [keyword, base].map(|token| rules.symbols.spelling(token));
    let edits = if let TerminalText::Literal(_) = rules.symbols.terminals[keyword].text {
        let uses = rules.elements().filter(|element| element.symbol() == Some(keyword.into()));
        let uses = uses.filter_map(|element| marked.range(element.origin)).unique().collect_vec();
        marked.syntax.specialize(tree, &uses, base)
    } else {
        let mut mentions = marked.file.source.occurrences_of(keyword.into());
        marked.syntax.specialize_rule(
            tree,
            mentions.find(|it| it.role == Role::Declaration)?.range,
            base,
        )?
    };
    let title = format!("Make `{name}` a keyword of `{base}`, with `@specialize`");
    Some(Offer::new(title, Plan::Edit(edits)))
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

#[test]
fn a_named_keyword_becomes_a_rule() {
    crate::ide::actions::tests::example(
        "@top T { (Name | ‸Let)* }\n@tokens {\n  Name { @asciiLetter+ }\n  Let[@name=let] { \"let\" } // binds\n}\n",
        "Make `Let` a keyword of `Name`, with `@specialize`",
        "@top T { (Name | Let)* }\n@tokens {\n  Name { @asciiLetter+ }\n}\n\nLet[@name=let] { @specialize<Name, \"let\"> } // binds\n",
    );
}
