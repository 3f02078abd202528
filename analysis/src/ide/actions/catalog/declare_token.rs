//! Saying that a name without a rule is a terminal.

use crate::grammar::Terminal;
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::{declare, token_lines, undeclared};
use crate::syntax::Form;

pub fn offer(file: &GrammarFile, token: Terminal) -> Option<Offer> {
    let symbols = &file.facts()?.rules.symbols;
    let first = file.source.occurrences_of(token.into()).next()?;
    if first.form != Form::Bare || !file.format.directives().contains(&"%token") {
        return None;
    }
    // With the first `%token`, every bare terminal needs one.
    let others = undeclared(file).into_iter().filter(|&other| other != token);
    let mut lines = token_lines(symbols, [token]);
    lines.extend(token_lines(symbols, others));
    let also = if lines.len() > 1 { " (and the other terminals, which then need it)" } else { "" };
    let title = format!("Declare as a token{also}");
    Some(Offer::new(title, Plan::Edit(vec![declare(file, &lines)])))
}

#[test]
fn example() {
    use crate::ide::actions::tests::example;
    example("s -> 'a' ‸word\n", "Declare as a token", "%token word\ns -> 'a' word\n");
    example(
        "s -> ‸word NUM ID\n",
        "Declare as a token (and the other terminals, which then need it)",
        "%token word\n%token NUM ID\ns -> word NUM ID\n",
    );
    example("%token A\n%%\ns: A ‸B;", "Declare as a token", "%token A\n%token B\n%%\ns: A B;");
}
