//! How many tokens of lookahead settle a conflict: LL(k) and LALR(k), without a table for k.
//!
//! `search` lengthens the words that two choices share, one token at a time, so k is one more than
//! the longest. `word` knows which stretches of one word each symbol derives, and `context` what
//! can come after a choice. LL(k) asks for one context that gives both choices the word, where
//! strong LL(k) and LALR(k) let each choice have its own.

mod context;
mod search;
#[cfg(test)]
mod tests;
mod word;

use std::sync::Arc;

use itertools::Itertools;

use self::context::{Choice, Contexts, Place};
use self::search::Search;
use super::budget::Budget;
use super::guide::Guide;
use super::paths::Paths;
use super::{Cause, Cells, Conclusion, Explanation, Kind};
use crate::facts::Facts;
use crate::grammar::{Grammar, Production, Symbol, Terminal};
use crate::lr::{self, Scope, State, Table};
use crate::parser_class::{Family, ParserClass};
use crate::sets::{self, Sets, TerminalSet};
use crate::stop::{Stop, Stopped};
use crate::{limits, ll};

/// The steps for all warnings of a file, and the most for one warning or one verdict.
const STEPS: usize = 2_000_000;
const LARGEST_SHARE: usize = 500_000;

/// What is proved about a conflict. Of several conflicts, the greatest holds for them together.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookahead {
    /// This many tokens settle it, and no fewer do.
    Tokens(usize),
    OutOfSteps,
    /// More than [`limits::LOOKAHEAD`].
    More,
    /// Two choices can go on with `prefix` and then any number of `stretch`, which may be `$`.
    Unbounded {
        prefix: Vec<Terminal>,
        stretch: Vec<Terminal>,
    },
}

/// Sets `lookahead` in the explanations that are no proofs of ambiguity.
pub fn add(
    facts: &Facts,
    causes: &[Arc<Cause>],
    explanations: &mut [Explanation],
    stop: &Stop,
) -> Result<(), Stopped> {
    let is_open = |(cause, found): &(&Arc<Cause>, &mut Explanation)| {
        let has_proof =
            matches!(found.conclusion, Conclusion::Ambiguous { .. } | Conclusion::SameTree);
        !has_proof && cause.kind != Kind::LeftRecursion
    };
    let open = causes.iter().zip(explanations).filter(is_open).collect_vec();
    let share = (STEPS / open.len().max(1)).min(LARGEST_SHARE);
    let (top_down, bottom_up): (Vec<_>, Vec<_>) =
        open.into_iter().partition(|(cause, _)| cause.class.family() == Family::Ll);
    for (family, open) in [(Family::Ll, top_down), (Family::Lr, bottom_up)] {
        if open.is_empty() {
            continue;
        }
        with_parser(facts, family, stop, |parser| {
            for (cause, found) in open {
                let cells = cause.cells.iter().map(|cells| match cells {
                    Cells::Ll(conflict) => parser.ll_cell(&conflict.productions, &conflict.tokens),
                    Cells::Lr(conflict, core) => parser.lr_cell(conflict, *core),
                });
                found.lookahead = parser.settle(cells, true, &mut Budget::new(share, stop));
            }
        })?;
    }
    stop.check()
}

/// The smallest k for which the grammar is LL(k) or LALR(k), if one within the limit is proved.
pub fn smallest(facts: &Facts, family: Family, stop: &Stop) -> Result<Option<usize>, Stopped> {
    let (mut ll_conflicts, mut lr_conflicts): (&[ll::Conflict], &[lr::Conflict]) = (&[], &[]);
    if facts.rules.compiled.is_some() {
        return Ok(None);
    } else if family == Family::Ll {
        // No k helps against left recursion, unless it is in a useless alternative.
        if !facts.left_recursion().is_empty() && !facts.has_useless_rules() {
            return Ok(None);
        }
        ll_conflicts = facts.try_ll_conflicts(stop)?;
    } else {
        let Some(table) = lalr(facts, stop)? else { return Ok(None) };
        lr_conflicts = &table.conflicts;
    }
    if ll_conflicts.is_empty() && lr_conflicts.is_empty() {
        return Ok(Some(1));
    }
    let found = with_parser(facts, family, stop, |parser| {
        let top_down = ll_conflicts.iter().map(|it| parser.ll_cell(&it.productions, &it.tokens));
        let bottom_up = lr_conflicts.iter().map(|it| parser.lr_cell(it, it.state));
        parser.settle(top_down.chain(bottom_up), false, &mut Budget::new(LARGEST_SHARE, stop))
    })?;
    stop.check()?;
    Ok(if let Some(Some(Lookahead::Tokens(k))) = found { Some(k) } else { None })
}

fn lalr<'a>(facts: &'a Facts, stop: &Stop) -> Result<Option<&'a Table>, Stopped> {
    facts.table(ParserClass::Lalr, Scope::Conflicts, stop)
}

/// The choices of a conflict, and the tokens on which they compete.
type Cell<'a> = (Vec<Choice<'a>>, &'a TerminalSet);

struct Parser<'a> {
    facts: &'a Facts,
    search: Search<'a>,
    table: Option<&'a Table>,
}

/// Does nothing for a grammar without sentences, or with markers, whose parser the rules do not tell.
fn with_parser<T>(
    facts: &Facts,
    family: Family,
    stop: &Stop,
    work: impl FnOnce(&Parser) -> T,
) -> Result<Option<T>, Stopped> {
    let whole = facts.ll_grammar();
    if facts.rules.compiled.is_some() || !sets::productive(whole, |_, _| false)[whole.goal()] {
        return Ok(None);
    }
    if family == Family::Lr {
        let Some(table) = lalr(facts, stop)? else { return Ok(None) };
        let (grammar, sets) = (facts.lr_grammar(), facts.try_lr_sets(stop)?);
        let guide = Guide::new(grammar, sets);
        let paths = Paths::new(&guide, table);
        let search = Search::new(grammar, sets, Contexts::BottomUp(&paths));
        return Ok(Some(work(&Parser { facts, search, table: Some(table) })));
    }
    let reduced;
    let (grammar, sets): (&Grammar, &Sets) = if facts.has_useless_rules() {
        let grammar = sets::without_useless(whole);
        reduced = (Sets::new(&grammar, stop)?, grammar);
        (&reduced.1, &reduced.0)
    } else {
        (whole, facts.try_ll_sets(stop)?)
    };
    let search = Search::new(grammar, sets, Contexts::TopDown(grammar.uses()));
    Ok(Some(work(&Parser { facts, search, table: None })))
}

impl<'a> Parser<'a> {
    /// The productions are those of the whole grammar, and the useless ones are left out.
    fn ll_cell(&self, productions: &[Production], tokens: &'a TerminalSet) -> Cell<'a> {
        let (whole, reduced) = (self.facts.ll_grammar(), self.search.grammar);
        let is_kept = |head| !reduced.productions_of(head).is_empty();
        let choice = |&production: &Production| {
            let (head, body) = (whole.head(production), whole.body(production));
            let used = body.iter().filter_map(|symbol| symbol.nonterminal());
            used.chain([head]).all(is_kept).then(|| vec![(body, Place::Rule(head))])
        };
        (productions.iter().filter_map(choice).collect(), tokens)
    }

    fn lr_cell(&self, conflict: &'a lr::Conflict, state: State) -> Cell<'a> {
        let (grammar, mut choices) = (self.search.grammar, Vec::new());
        if let Some(Table { automaton, .. }) = self.table {
            let items = &automaton.items;
            let start = |item| (items.rest(grammar, item), Place::Item(state, item));
            let is_contested = |next: Symbol| {
                next.terminal().is_some()
                    && self.search.sets.first_of_symbol(next).intersects(&conflict.tokens)
            };
            let all = automaton.all_items(grammar, state);
            let shifts = all.filter(|&item| items.next(item).is_some_and(is_contested));
            choices.extend(conflict.shifts.then(|| shifts.map(start).collect()));
            let complete = conflict.reductions.iter().map(|&it| items.last(grammar, it));
            choices.extend(complete.map(|item| vec![start(item)]));
        }
        (choices, &conflict.tokens)
    }

    /// What holds for all the cells. Unless it `explains`, it ends with the first that has no k.
    fn settle(
        &self,
        cells: impl Iterator<Item = Cell<'a>>,
        explains: bool,
        budget: &mut Budget,
    ) -> Option<Lookahead> {
        let longest = if explains { word::LONGEST } else { limits::LOOKAHEAD };
        let mut all = Lookahead::Tokens(1);
        for (choices, tokens) in cells {
            all = all.max(self.search.run(&choices, tokens, longest, budget));
            match all {
                Lookahead::Tokens(_) => {}
                Lookahead::More if explains => {}
                _ => break,
            }
        }
        // Precedence takes words away from the choices. So what settles a conflict still does, but
        // fewer tokens might, unless that would be one.
        let uses_precedence = self.table.is_some_and(|table| table.uses_precedence);
        (!uses_precedence || all <= Lookahead::Tokens(2)).then_some(all)
    }
}
