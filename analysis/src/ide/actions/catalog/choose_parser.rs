//! Writing down which parser is used, so that the warnings for the other kind go.

use crate::formats::NewDirective;
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::diagnostics::Diagnostic;
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::declare;
use crate::parser_class::ParserClass;

/// While both kinds of parser are judged by default. The one that the warning is not about comes first.
pub fn offers(file: &GrammarFile, warning: &Diagnostic) -> Vec<Offer> {
    let mut classes = file.parsers();
    if warning.code.family().is_none() || classes.len() < 2 || file.chosen_parsers().is_some() {
        return Vec::new();
    }
    classes.sort_by_key(|class| Some(class.family()) == warning.code.family());
    let offer = |class: ParserClass| {
        let line = file.format.directive(NewDirective::Parser(class))?;
        let title = format!("Check for {class} only (`{line}`)");
        Some(Offer::new(title, Plan::Edit(vec![declare(file, &[line])])))
    };
    classes.into_iter().filter_map(offer).collect()
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "E -> ‸E + n | n\n",
        "Check for LALR(1) only (`%parser lalr`)",
        "%parser lalr\nE -> E + n | n\n",
    );
}
