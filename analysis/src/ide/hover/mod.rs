//! What is shown for the symbol, group or conflict under the pointer.

mod evidence;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::markdown::code;
use super::stages::Stages;
use super::words;
use crate::facts::Facts;
use crate::grammar::{
    Associativity, Nonterminal, NonterminalKind, Production, Repeat, Role, Symbol, Terminal,
    TerminalText,
};
use crate::ide::file::GrammarFile;
use crate::sets::TerminalSet;

const MOST_TOKENS: usize = 16;
const MOST_ALTERNATIVES: usize = 12;
const MOST_NAMES: usize = 10;
const MOST_SYMBOLS: usize = 12;

/// Text about a place in the file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// What it is about.
    pub range: TextRange,
    /// CommonMark, in which the user's text is escaped.
    pub markdown: String,
}

/// The evidence for a diagnostic comes first, since an editor's message has no room for it.
pub fn hover(file: &GrammarFile, stages: &Stages, offset: TextSize) -> Option<Hover> {
    let join = |a: Hover, b: Hover| Hover {
        markdown: format!("{}\n\n---\n\n{}", a.markdown, b.markdown),
        ..b
    };
    let evidence = evidence::hovers(file, stages, offset);
    evidence.into_iter().chain(hover_on_symbol(file, offset)).reduce(join)
}

fn hover_on_symbol(file: &GrammarFile, offset: TextSize) -> Option<Hover> {
    let facts = file.facts()?;
    let occurrence = file.source.occurrence_at(offset);
    // Just after the `x` of `x*`, the pointer is on the star.
    if occurrence.is_none_or(|occurrence| occurrence.range.end() == offset)
        && let Some(hover) = hover_on_group(file, facts, offset)
    {
        return Some(hover);
    }
    let markdown = match occurrence?.symbol {
        Symbol::Nonterminal(head) => describe_nonterminal(facts, head, &[head]),
        Symbol::Terminal(terminal) => describe_terminal(file, facts, terminal),
    };
    Some(Hover { range: occurrence?.range, markdown })
}

fn hover_on_group(file: &GrammarFile, facts: &Facts, offset: TextSize) -> Option<Hover> {
    let helpers =
        facts.ll_grammar().symbols.nonterminals.iter_enumerated().filter_map(|(helper, info)| {
            match info.kind {
                NonterminalKind::Helper { origin, .. } => {
                    Some((helper, file.source.range(origin)?))
                }
                _ => None,
            }
        });
    let innermost = helpers
        .filter(|(_, range)| range.contains(offset))
        .min_set_by_key(|(_, range)| range.len());
    let &(whole, range) = innermost.first()?;
    let decisions = innermost.iter().map(|&(helper, _)| helper).collect_vec();
    Some(Hover { range, markdown: describe_nonterminal(facts, whole, &decisions) })
}

fn describe_terminal(file: &GrammarFile, facts: &Facts, terminal: Terminal) -> String {
    let symbols = &facts.rules.symbols;
    let info = &symbols.terminals[terminal];
    let mut paragraphs = vec![match &info.text {
        _ if terminal == Terminal::END => format!("{}: the end of input", code(&info.spelling)),
        TerminalText::Pattern(pattern) => {
            format!("{}: terminal, matching {}", code(&info.spelling), code(pattern))
        }
        TerminalText::Characters(set)
            if set.sample().is_some() && set.to_string() != info.spelling =>
        {
            format!("{}: terminal, matching {}", code(&info.spelling), code(&set.to_string()))
        }
        _ => format!("{}: terminal", code(&info.spelling)),
    }];
    let precedence = info.precedence.map_or("No precedence".to_owned(), |precedence| {
        let levels = symbols
            .terminals
            .iter()
            .filter_map(|other| Some(other.precedence?.level))
            .max()
            .unwrap_or(0);
        let associativity = match precedence.associativity {
            Associativity::Left => "left-associative",
            Associativity::Right => "right-associative",
            Associativity::Nonassoc => "non-associative",
            Associativity::Unspecified => "no associativity",
        };
        format!(
            "Precedence {} of {levels} (higher binds tighter), {associativity}",
            precedence.level
        )
    });
    // With markers, precedence belongs to places and not to tokens.
    paragraphs.extend((!file.is_compiled()).then_some(precedence));
    let uses = file
        .source
        .occurrences_of(terminal.into())
        .filter(|occurrence| occurrence.role == Role::Body)
        .collect_vec();
    let users =
        uses.iter().filter_map(|occurrence| file.rule_at(occurrence.range)).unique().collect_vec();
    let users =
        words::list(users.into_iter().map(|user| code(symbols.spelling(user))), "and", MOST_NAMES);
    paragraphs.push(match uses.len() {
        0 => "Not used in any rule".to_owned(),
        count => format!("{}, in {users}", words::count(count, "use")),
    });
    paragraphs.join("\n\n")
}

/// `decisions` are the nonterminals whose alternatives are listed: for `x+` there is one for `x` and one for the loop.
fn describe_nonterminal(facts: &Facts, head: Nonterminal, decisions: &[Nonterminal]) -> String {
    let (grammar, sets) = (facts.ll_grammar(), facts.ll_sets());
    let kind = match grammar.symbols.is_written(head) {
        true if grammar.is_start(head.into()) => "start symbol",
        true => "nonterminal",
        false => "group",
    };
    let nullable = if sets.nullable[head] { "nullable" } else { "not nullable" };
    let none = TerminalSet::default();
    let mut paragraphs = vec![
        format!("{}: {kind}, {nullable}", code(grammar.symbols.spelling(head))),
        format!("**FIRST** = {}", set(facts, &sets.first[head], &none, sets.nullable[head])),
        format!("**FOLLOW** = {}", set(facts, &sets.follow[head], &none, false)),
    ];
    // What an LL(1) parser would predict means nothing to a generator that expands rules in its own way.
    let deciding = decisions
        .iter()
        .filter(|_| facts.rules.compiled.is_none())
        .filter(|&&decision| decisions.len() == 1 || grammar.productions_of(decision).len() > 1);
    paragraphs.extend(deciding.map(|&decision| predictions(facts, decision)));
    paragraphs.join("\n\n")
}

/// PREDICT of each alternative. Where there are many, those that clash are shown before the others.
fn predictions(facts: &Facts, head: Nonterminal) -> String {
    let (grammar, sets) = (facts.ll_grammar(), facts.ll_sets());
    let mut rows = grammar
        .productions_of(head)
        .iter()
        .map(|&production| (production, sets.predict(grammar, production)))
        .collect_vec();
    let clashing = TerminalSet::in_several(rows.iter().map(|(_, predict)| predict));
    if rows.len() > MOST_ALTERNATIVES {
        rows.sort_by_key(|(_, predict)| !predict.intersects(&clashing));
    }
    let mut lines = vec![
        if clashing.is_empty() {
            "**PREDICT**\n"
        } else {
            "**PREDICT**, with ⚠ where alternatives clash\n"
        }
        .to_owned(),
    ];
    for (production, predict) in rows.iter().take(MOST_ALTERNATIVES) {
        lines.push(format!(
            "- {} on {}",
            alternative(facts, *production),
            set(facts, predict, &clashing, false)
        ));
    }
    if rows.len() > MOST_ALTERNATIVES {
        lines.push(format!(
            "- … and {}",
            words::count(rows.len() - MOST_ALTERNATIVES, "more alternative")
        ));
    }
    lines.join("\n")
}

fn alternative(facts: &Facts, production: Production) -> String {
    let grammar = facts.ll_grammar();
    let (head, mut body) = (grammar.head(production), grammar.body(production));
    if let NonterminalKind::Helper { repeat, origin, .. } = grammar.symbols.nonterminals[head].kind
    {
        let is_way_out = body.is_empty() && grammar.origin(production).0 == origin.0;
        match repeat {
            Repeat::ZeroOrMore if is_way_out => return "leave the loop".to_owned(),
            Repeat::Optional if is_way_out => return "skip it".to_owned(),
            Repeat::ZeroOrMore => body = body.split_last().map_or(body, |(_, round)| round),
            _ => {}
        }
    }
    let rest = if body.len() > MOST_SYMBOLS { " …" } else { "" };
    code(&format!("{}{rest}", grammar.symbols.spell(&body[..body.len().min(MOST_SYMBOLS)])))
}

/// `{ a, b }`, with the `marked` tokens first, and cut with a count if it is long.
fn set(facts: &Facts, tokens: &TerminalSet, marked: &TerminalSet, with_empty: bool) -> String {
    let spelled = |token: Terminal| code(facts.rules.symbols.spelling(token));
    let [clashing, others] = [tokens.intersection(marked), tokens.difference(marked)]
        .map(|it| words::as_written(&facts.rules.symbols, &it));
    let size = clashing.len() + others.len();
    let clashing =
        words::in_reading_order(&clashing).map(|token| format!("⚠\u{a0}**{}**", spelled(token)));
    let members = clashing.chain(words::in_reading_order(&others).map(spelled));
    words::set(members.take(MOST_TOKENS), size, with_empty)
}
