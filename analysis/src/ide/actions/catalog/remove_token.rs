//! Removing a token that no rule uses from every declaration.

use itertools::Itertools;

use crate::grammar::Terminal;
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::file::GrammarFile;
use crate::ide::print::symbol_lists;
use crate::syntax::{Form, TokenKind};

pub fn offer(file: &GrammarFile, token: Terminal) -> Option<Offer> {
    let occurrences = file.source.occurrences_of(token.into()).collect_vec();
    let first = occurrences.first()?;
    let name = &file.text()[first.range];
    // A scanner in the same file may return it, perhaps with a prefix such as `TOK_`.
    let mut code = file.tree.tokens().filter(|&(kind, _)| kind == TokenKind::Code);
    if first.form == Form::Bare && code.any(|(_, range)| ends_a_word(&file.text()[range], name)) {
        return None;
    }
    let items = occurrences.iter().filter_map(|it| file.tree.item_at(it.range.start()));
    let mut edits = Vec::new();
    for item in items.dedup_by(|a, b| a.offset == b.offset) {
        edits.extend(symbol_lists::remove(file, item, token.into())?.edits);
    }
    let proviso = if file.generator().is_some() { " (the scanner must not return it)" } else { "" };
    Some(Offer::new(format!("Remove the token `{name}`{proviso}"), Plan::Declare(edits)))
}

fn ends_a_word(code: &str, name: &str) -> bool {
    code.match_indices(name).any(|(at, _)| {
        !code[..at].ends_with(char::is_alphanumeric)
            && !code[at + name.len()..].starts_with(|c: char| c.is_alphanumeric() || c == '_')
    })
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "%token <i> A <s> ‸B 300 \"b\" // Two.\n%left B\n%%\ns: A;\n",
        "Remove the token `B` (the scanner must not return it)",
        "%token <i> A // Two.\n%%\ns: A;\n",
    );
}
