//! Making the short statement bind looser than the `else`, so that the parser shifts it.

use super::bind_else;
use crate::formats::NewDirective;
use crate::grammar::Associativity;
use crate::ide::actions::offer::{Offer, Plan, Rule};
use crate::ide::print::directives::{add_prec, declare};
use crate::parser_class::Family;

pub fn offer(rule: &Rule) -> Option<Offer> {
    let (file, symbols) = (rule.file, &rule.rules.symbols);
    let found = bind_else::find(rule.rules, rule.head)?;
    let short = found.short.filter(|short| short.prec.is_none())?;
    if symbols.terminals[found.continuing].precedence.is_some() {
        return None;
    }
    let word: String =
        symbols.name(found.continuing).chars().filter(char::is_ascii_alphanumeric).collect();
    let name = symbols.fresh_name(format!("NO_{}", word.to_uppercase()).trim_end_matches('_'));
    let level = |token: &str| {
        file.format
            .directive(NewDirective::Precedence(Associativity::Nonassoc, &[token.to_owned()]))
    };
    let lines = [level(&name)?, level(symbols.spelling(found.continuing))?];
    let plan = Plan::Declare(vec![declare(file, &lines), add_prec(file, short, &name)?]);
    let title = format!("{} with `%prec`", found.title(rule.rules));
    Some(Offer { removes: Some(Family::Lr), ..rule.offer(title, plan) })
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> ‸if S | if S else S | x\n",
        "Bind `else` to the nearest `if` with `%prec`",
        "%nonassoc NO_ELSE\n%nonassoc else\nS -> if S %prec NO_ELSE | if S else S | x\n",
    );
}
