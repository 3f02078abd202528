//! The LL(1) form of a file with the way back to its trees, or in words why there is none.

use itertools::Itertools;

use super::file::GrammarFile;
use super::words::{self, quoted};
use crate::grammar::{Nonterminal, RuleSet, Symbols, Terminal};
use crate::sets::TerminalSet;
use crate::stop::Stop;
use crate::transform::predictive::{Dangling, Form, Obstacle};
use crate::transform::{Refusal, levels, operators};

const NAMED_TOKENS: usize = 5;

/// `rules` are those of the file, with any start symbol. The notes say which trees were chosen.
pub fn form(
    file: &GrammarFile,
    rules: &RuleSet,
    stop: &Stop,
) -> Result<(Form, Vec<String>), Refusal> {
    if file.is_compiled() {
        let format = file.format.name();
        return Err(Refusal::Unfit(format!(
            "a {format} grammar cannot be rewritten, since its markers and tokens decide how it parses"
        )));
    }
    let is_used = crate::graph::reached(&rules.uses(), [rules.start]);
    if let Some(&rough) = file.source.approximate.iter().find(|&&head| is_used[head]) {
        return Err(Refusal::Unfit(format!(
            "{} has an exception or a count that is only approximated, so the language would differ",
            quoted(&rules.symbols, rough)
        )));
    }
    let form = Form::new(rules, stop).map_err(|obstacle| refusal(rules, obstacle))?;
    let guessed =
        rules.symbols.written().filter(|&it| is_used[it]).flat_map(|it| guesses(rules, it));
    let dangling = form.dangling.iter().map(|it| binding(&form, it));
    let notes = guessed.chain(dangling).unique().collect();
    Ok((form, notes))
}

/// What was decided about a dangling `else`.
pub fn binding(form: &Form, dangling: &Dangling) -> String {
    let symbols = &form.grammar.symbols;
    let (tokens, opening) = (list(symbols, &dangling.tokens), quoted(symbols, dangling.opening));
    format!("a dangling {tokens} binds to the nearest {opening}")
}

/// `E' → + T E' | ε`.
pub fn spell_rule(form: &Form, head: Nonterminal) -> String {
    let (grammar, symbols) = (&form.grammar, &form.grammar.symbols);
    let bodies = grammar.productions_of(head).iter().map(|&it| symbols.spell(grammar.body(it)));
    format!("{} → {}", symbols.spelling(head), bodies.format(" | "))
}

/// What the levels of a rule of operators decide that no declaration does.
fn guesses(rules: &RuleSet, head: Nonterminal) -> Vec<String> {
    let operators =
        levels::sure_plan(rules, head).into_iter().flatten().flat_map(|it| it.operators);
    let (undeclared, declared): (Vec<_>, Vec<_>) =
        operators.partition(|it| it.declared(rules).iter().all(Option::is_none));
    if declared.is_empty() && !undeclared.is_empty() {
        let head = quoted(&rules.symbols, head);
        return vec![format!(
            "{head} is ambiguous and declares no precedence, so its operators get the usual one"
        )];
    }
    let spelled =
        undeclared.iter().map(|it| rules.symbols.spell_alternative(&rules.rules[head][it.index]));
    spelled
        .map(|it| {
            format!(
                "`{it}` has no precedence, so it binds tighter than the operators that have one"
            )
        })
        .collect()
}

fn list(symbols: &Symbols, tokens: &TerminalSet) -> String {
    let tokens = words::as_written(symbols, tokens);
    let names = words::in_reading_order(&tokens).map(|it| quoted(symbols, it)).collect_vec();
    words::list(names, "or", NAMED_TOKENS)
}

fn refusal(rules: &RuleSet, obstacle: Obstacle) -> Refusal {
    let name = |head: Nonterminal| quoted(&rules.symbols, head);
    Refusal::Unfit(match obstacle {
        Obstacle::Refused(refusal) => return refusal,
        Obstacle::NoSentence => format!("{} derives no sentence", name(rules.start)),
        Obstacle::LeftRecursion(head) => format!(
            "{} can derive just itself, or begin with itself after something empty; \
             that left recursion cannot be removed with its trees kept",
            name(head)
        ),
        Obstacle::RepeatedEnd(head) => {
            format!("{} can read the end of the input any number of times", name(head))
        }
        Obstacle::Conflict(head, tokens) => {
            let why = match operators::find(rules, head).map(|_| levels::plan(rules, head)) {
                Some(Err(reason)) => reason.to_string(),
                Some(Ok(_)) if levels::sure_plan(rules, head).is_none() => {
                    "levels for its `%nonassoc` operators would lose sentences".to_owned()
                }
                _ => "no rewrite that keeps the trees removes it".to_owned(),
            };
            let within = tokens.difference(&TerminalSet::single(Terminal::END));
            let on = match within.is_empty() {
                true => String::new(),
                false => format!(" on {}", list(&rules.symbols, &within)),
            };
            format!("an LL(1) conflict{on} remains in {}: {why}", name(head))
        }
    })
}
