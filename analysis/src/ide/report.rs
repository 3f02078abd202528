//! The sets of each rule, and the verdict for each parser class.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use super::words;
use crate::explain::Explainer;
use crate::facts::Facts;
use crate::grammar::{Nonterminal, Symbols};
use crate::ide::file::GrammarFile;
use crate::limits;
use crate::ll::ConflictKind;
use crate::lr::Scope;
use crate::parser_class::ParserClass;
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};

/// What is known about one nonterminal. Lists of names are sorted by code point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleSets<'a> {
    /// Its name, without angle brackets.
    pub name: &'a str,
    /// Whether it is a start symbol. A grammar can have several.
    pub start: bool,
    /// Whether it derives ε.
    pub nullable: bool,
    /// Whether it can begin with itself.
    pub left_recursive: bool,
    /// FIRST, without ε.
    pub first: Vec<&'a str>,
    /// FOLLOW.
    pub follow: Vec<&'a str>,
}

/// How a grammar fares with one class of parser. It displays as a phrase, such as `no: 1 shift/reduce conflict`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// For LL(1).
    Ll(LlVerdict),
    /// For one of the LR classes.
    Lr(LrVerdict),
    /// The automaton is past a limit, which the text names.
    PastLimit(String),
    /// Canonical LR(1) is past its limit. IELR(1) has a conflict just if it would, and so answers for it.
    ByIelr(LrVerdict),
}

/// The rules that are not LL(1), by name and sorted by code point. A conflict in a group counts for its rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LlVerdict {
    /// Those that can begin with themselves.
    pub left_recursive: Vec<String>,
    /// Those with a FIRST/FIRST conflict, whatever causes it.
    pub first_first: Vec<String>,
    /// Those with a FIRST/FOLLOW conflict, whatever causes it.
    pub first_follow: Vec<String>,
    /// The smallest k for which the grammar is LL(k), if one up to 5 is proved.
    pub lookahead: Option<usize>,
}

/// The size of an LR table and its conflicts, after precedence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrVerdict {
    /// No state follows the end of input, so this is one less than Bison's count.
    pub states: usize,
    /// One for each state and token.
    pub shift_reduce: usize,
    /// For each state and token, the reductions less one.
    pub reduce_reduce: usize,
    /// Whether precedence settled any conflict.
    pub uses_precedence: bool,
    /// How many rules the table leaves out, because no sentence uses them.
    pub useless_rules: usize,
    /// Only for LALR(1): the smallest k for which the grammar is LALR(k), if one up to 5 is proved.
    pub lookahead: Option<usize>,
    /// Whether markers let the parser try several actions somewhere, so that it is not deterministic.
    pub forks: bool,
}

impl LrVerdict {
    fn yes(&self) -> &'static str {
        match (self.uses_precedence, self.forks) {
            (false, false) => "yes",
            (true, false) => "yes, by precedence",
            (false, true) => "yes, with forks",
            (true, true) => "yes, by precedence and with forks",
        }
    }
}

impl Verdict {
    /// Such as `LL(2)`, where one token is not enough and a few more are.
    pub(crate) fn with_more_lookahead(&self) -> Option<String> {
        match self {
            Self::Ll(LlVerdict { lookahead: Some(k @ 2..), .. }) => Some(format!("LL({k})")),
            Self::Lr(LrVerdict { lookahead: Some(k @ 2..), uses_precedence, .. }) => {
                Some(format!("LALR({k}){}", if *uses_precedence { " by precedence" } else { "" }))
            }
            _ => None,
        }
    }

    /// Whether the class can parse the grammar, or `None` if that is not known.
    pub(crate) fn holds(&self) -> Option<bool> {
        match self {
            Self::Ll(ll) => Some(
                ll.left_recursive.is_empty()
                    && ll.first_first.is_empty()
                    && ll.first_follow.is_empty(),
            ),
            Self::Lr(lr) | Self::ByIelr(lr) => Some(lr.shift_reduce == 0 && lr.reduce_reduce == 0),
            Self::PastLimit(_) => None,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let no = self.with_more_lookahead().map_or("no".to_owned(), |it| format!("no, but {it}"));
        match self {
            Self::PastLimit(limit) => write!(f, "not known: {limit}"),
            Self::ByIelr(lr) => {
                let answer = if self.holds() == Some(true) { lr.yes() } else { "no" };
                write!(f, "{answer}, as IELR(1) shows; {}", past_limit(ParserClass::Lr1))
            }
            Self::Ll(_) if self.holds() == Some(true) => f.write_str("yes"),
            Self::Ll(ll) => {
                let faults = [
                    ("left recursion", &ll.left_recursive),
                    ("FIRST/FIRST", &ll.first_first),
                    ("FIRST/FOLLOW", &ll.first_follow),
                ];
                let faults = faults.into_iter().filter(|(_, rules)| !rules.is_empty());
                let phrase = |(fault, rules): (&str, &Vec<String>)| {
                    format!("{fault} in {}", words::list(rules.iter().cloned(), "and", 5))
                };
                write!(f, "{no}: {}", faults.map(phrase).join("; "))
            }
            Self::Lr(lr) => {
                let counts = [
                    (lr.shift_reduce, "shift/reduce conflict"),
                    (lr.reduce_reduce, "reduce/reduce conflict"),
                ];
                let conflicts = counts
                    .into_iter()
                    .filter(|&(count, _)| count > 0)
                    .map(|(count, kind)| words::count(count, kind))
                    .join(", ");
                let answer = match conflicts.is_empty() {
                    true => lr.yes().to_owned(),
                    false => format!("{no}: {conflicts}"),
                };
                let counts = [words::count(lr.states, "state")]
                    .into_iter()
                    .chain(left_out(lr.useless_rules));
                write!(f, "{answer} ({})", counts.format("; "))
            }
        }
    }
}

pub fn start_symbol(file: &GrammarFile) -> Option<&str> {
    file.facts().map(|facts| facts.rules.symbols.name(facts.rules.start))
}

pub fn rule_sets(file: &GrammarFile) -> impl Iterator<Item = RuleSets<'_>> {
    file.facts().into_iter().flat_map(|facts| {
        let (symbols, sets) = (&facts.rules.symbols, facts.ll_sets());
        let mut is_left_recursive = facts.ll_grammar().for_each_nonterminal(false);
        left_recursive(facts).for_each(|member| is_left_recursive[member] = true);
        let names = move |set: &TerminalSet| {
            words::as_written(symbols, set)
                .iter()
                .map(|token| symbols.name(token))
                .sorted_unstable()
                .collect()
        };
        symbols.written().map(move |head| RuleSets {
            name: symbols.name(head),
            start: facts.rules.is_start(head),
            nullable: sets.nullable[head],
            left_recursive: is_left_recursive[head],
            first: names(&sets.first[head]),
            follow: names(&sets.follow[head]),
        })
    })
}

pub fn productions(file: &GrammarFile) -> Vec<(String, Vec<String>)> {
    let Some(facts) = file.facts() else { return Vec::new() };
    let compiled = facts.rules.compiled.as_ref().map(|it| Arc::clone(&it.grammar));
    let grammar = compiled.unwrap_or_else(|| Arc::new(facts.rules.expand_bottom_up()));
    let name = |symbol| grammar.symbols.name(symbol).to_owned();
    let written = grammar.productions().filter(|&production| !grammar.is_goal(production));
    written
        .map(|production| {
            (
                name(grammar.head(production).into()),
                grammar.body(production).iter().copied().map(name).collect(),
            )
        })
        .collect()
}

pub fn verdict(
    file: &GrammarFile,
    class: ParserClass,
    stop: &Stop,
) -> Result<Option<Verdict>, Stopped> {
    let Some(explainer @ Explainer { facts, .. }) = file.explainer() else { return Ok(None) };
    let lookahead = match class {
        ParserClass::Ll1 | ParserClass::Lalr => explainer.smallest_k(class.family(), stop)?,
        _ => None,
    };
    if class == ParserClass::Ll1 {
        return Ok(Some(Verdict::Ll(ll_verdict(facts, lookahead, stop)?)));
    }
    let judge = |class| {
        Ok(facts.table(class, Scope::Conflicts, stop)?.map(|table| LrVerdict {
            states: table.states.len(),
            shift_reduce: table.shift_reduce_count(),
            reduce_reduce: table.reduce_reduce_count(),
            uses_precedence: table.uses_precedence,
            useless_rules: facts.useless_rules().len(),
            lookahead,
            forks: table.states.iter().any(|&state| !table.forked(state).is_empty()),
        }))
    };
    let verdict = match judge(class)? {
        None if class == ParserClass::Lr1 => judge(ParserClass::Ielr)?.map(Verdict::ByIelr),
        own => own.map(Verdict::Lr),
    };
    Ok(Some(verdict.unwrap_or_else(|| Verdict::PastLimit(past_limit(class)))))
}

/// `3 useless rules left out`, unless there are none.
pub fn left_out(useless_rules: usize) -> Option<String> {
    (useless_rules > 0).then(|| format!("{} left out", words::count(useless_rules, "useless rule")))
}

/// Why there is no table for an LR class.
pub fn past_limit(class: ParserClass) -> String {
    let states = words::grouped(if class == ParserClass::Lr1 {
        limits::LR1_STATES
    } else {
        limits::LR0_STATES
    });
    format!(
        "the {class} automaton is past the limit of {states} states or {} items",
        words::grouped(limits::LR_SIZE)
    )
}

/// Helpers are among them.
fn left_recursive(facts: &Facts) -> impl Iterator<Item = Nonterminal> {
    facts.left_recursion().iter().flat_map(|recursion| recursion.members.iter().copied())
}

fn ll_verdict(facts: &Facts, lookahead: Option<usize>, stop: &Stop) -> Result<LlVerdict, Stopped> {
    let conflicts = facts.try_ll_conflicts(stop)?;
    let symbols = &facts.ll_grammar().symbols;
    let with_conflict = |is_first_follow: bool| {
        let conflicts = conflicts
            .iter()
            .filter(|conflict| (conflict.kind == ConflictKind::FirstFollow) == is_first_follow);
        sorted_names(symbols, conflicts.map(|conflict| symbols.owner(conflict.head)))
    };
    Ok(LlVerdict {
        left_recursive: sorted_names(
            symbols,
            left_recursive(facts).filter(|&member| symbols.is_written(member)),
        ),
        first_first: with_conflict(false),
        first_follow: with_conflict(true),
        lookahead,
    })
}

fn sorted_names(symbols: &Symbols, rules: impl Iterator<Item = Nonterminal>) -> Vec<String> {
    rules.map(|rule| symbols.name(rule)).sorted_unstable().dedup().map(str::to_owned).collect()
}
