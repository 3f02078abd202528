//! Removing precedence that settles nothing. The token stays declared.

use crate::grammar::{Role, Terminal};
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::append_lines;
use crate::ide::print::symbol_lists::{self, Removal};
use crate::syntax::{DirectiveKind, Form, TokenKind};

pub fn offer(file: &GrammarFile, token: Terminal) -> Option<Offer> {
    let declarations =
        file.source.occurrences_of(token.into()).filter(|it| it.role == Role::Declaration);
    let places = declarations
        .filter_map(|it| Some((it, file.tree.item_at(it.range.start())?.with_directive()?)));
    let (levels, others): (Vec<_>, Vec<_>) = places
        .partition(|(_, (_, directive))| matches!(directive.kind, DirectiveKind::Precedence(..)));
    let &[(occurrence, (item, _))] = &levels[..] else { return None };
    let Removal { mut edits, words } = symbol_lists::remove(file, item, token.into())?;
    let needs_declarations = file.format.naming().needs_declarations
        || file.tree.directives().any(|(_, it)| matches!(it.kind, DirectiveKind::Tokens(_)));
    let says_more = words.len() > 1;
    if says_more || others.is_empty() && needs_declarations && occurrence.form == Form::Bare {
        // A second `%token` for it would be a mistake.
        let keyword =
            file.format.directives().into_iter().find(|&it| it == "%token" && others.is_empty())?;
        let end = item.tokens().find(|&(kind, _)| kind == TokenKind::Terminator);
        let line =
            format!("{keyword} {}{}", words.join(" "), end.map_or("", |(_, it)| &file.text()[it]));
        edits.push(append_lines(file, item.full_range(), &[line]));
    }
    let title = format!("Remove the precedence of `{}`", &file.text()[occurrence.range]);
    Some(Offer { is_sure: true, ..Offer::new(title, Plan::Declare(edits)) })
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "%left '+' ‸N\n%%\ne: e '+' e | N;\n",
        "Remove the precedence of `N`",
        "%left '+'\n%token N\n%%\ne: e '+' e | N;\n",
    );
}
