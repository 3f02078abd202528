//! The search, depth first, through the words that two choices share.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Lookahead;
use super::context::{Choice, Contexts, Place};
use super::word::{self, BEYOND, Word, members};
use crate::explain::budget::{Budget, Spent};
use crate::grammar::{Grammar, Production, Symbol, Terminal};
use crate::graph::components;
use crate::limits;
use crate::sets::{Sets, TerminalSet};

/// The grammar must have no useless rules.
pub struct Search<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    /// FIRST of each production, after those of the rules that it can begin with.
    pub firsts: Vec<(Production, TerminalSet)>,
    contexts: Contexts<'a>,
}

/// A place, and how far into the word each of two choices has got there.
type Pair = (Place, [usize; 2]);

impl<'a> Search<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, contexts: Contexts<'a>) -> Self {
        let order = components(&sets.begins_with(grammar));
        let productions = order.cells().iter().flat_map(|&head| grammar.productions_of(head));
        let firsts = productions.map(|&it| (it, sets.first_of(grammar.body(it)))).collect();
        Self { grammar, sets, firsts, contexts }
    }

    /// Looks at the words that start with one of `tokens`, up to the length `longest`.
    pub fn run(
        &self,
        choices: &[Choice],
        tokens: &TerminalSet,
        longest: usize,
        budget: &mut Budget,
    ) -> Lookahead {
        let mut shared = 0;
        match self.lengthen(choices, tokens, longest, &mut shared, budget) {
            Ok(Some(unbounded)) => unbounded,
            _ if shared >= limits::LOOKAHEAD => Lookahead::More,
            Ok(None) => Lookahead::Tokens(shared + 1),
            Err(Spent) => Lookahead::OutOfSteps,
        }
    }

    /// Keeps the length of the longest shared word in `shared`.
    fn lengthen(
        &self,
        choices: &[Choice],
        first_tokens: &TerminalSet,
        longest: usize,
        shared: &mut usize,
        budget: &mut Budget,
    ) -> Result<Option<Lookahead>, Spent> {
        let mut open = vec![(Vec::new(), choices.iter().collect_vec())];
        let mut tried = FxHashSet::default();
        while let Some((tokens, rivals)) = open.pop() {
            let word = Word::new(self, &tokens, tokens.len(), budget)?;
            // The rivals each have the word, which is all that LALR asks.
            if matches!(self.contexts, Contexts::TopDown(_))
                && !self.share(&word, &rivals, budget)?
            {
                continue;
            }
            *shared = tokens.len().max(*shared);
            if tokens.len() == longest && longest == limits::LOOKAHEAD {
                break;
            }
            let repeats = repetitions(&tokens).filter(|_| tokens.len() >= limits::LOOKAHEAD);
            for (prefix, stretch) in repeats.filter(|it| tried.insert(it.clone())) {
                // Going round two copies, each round of the stretch changes the position.
                let twice = [&prefix[..], &stretch, &stretch].concat();
                if self.share(&Word::new(self, &twice, prefix.len(), budget)?, &rivals, budget)? {
                    return Ok(Some(Lookahead::Unbounded { prefix, stretch }));
                }
            }
            if tokens.len() == longest {
                continue;
            }
            let next: Vec<_> =
                rivals.iter().map(|it| self.next_tokens(&word, it, budget)).try_collect()?;
            let contested = TerminalSet::in_several(&next);
            let wanted =
                contested.iter().filter(|&it| !tokens.is_empty() || first_tokens.contains(it));
            // The end of the input is tried last, since a stretch that repeats tells more.
            for token in wanted.sorted_by_key(|&it| (it != Terminal::END, Reverse(it))) {
                budget.spend(rivals.len())?;
                let still = rivals.iter().zip(&next).filter(|(_, next)| next.contains(token));
                open.push(([&tokens[..], &[token]].concat(), still.map(|it| *it.0).collect()));
            }
        }
        Ok(None)
    }

    /// The tokens that a choice can have after the word, in any context.
    fn next_tokens(
        &self,
        word: &Word,
        choice: &Choice,
        budget: &mut Budget,
    ) -> Result<TerminalSet, Spent> {
        let mut open = choice.iter().map(|&way| (way, 0)).collect_vec();
        let (mut starts, mut seen) = (Vec::<(&[Symbol], usize)>::new(), FxHashSet::default());
        while let Some(((symbols, place), at)) = open.pop() {
            word.pay(budget)?;
            starts.push((symbols, at));
            for end in members(word.after(symbols, at)) {
                if end != BEYOND && seen.insert((place, end)) {
                    let ways = self.contexts.ways(self.grammar, place);
                    open.extend(ways.into_iter().map(|way| (way, end)));
                }
            }
        }
        word.next_tokens(&starts, budget)
    }

    /// Whether two of the choices can have all of the word.
    pub fn share(
        &self,
        word: &Word,
        choices: &[&Choice],
        budget: &mut Budget,
    ) -> Result<bool, Spent> {
        let ends = |&(symbols, _): &(&[Symbol], Place)| members(word.after(symbols, 0));
        if let Contexts::BottomUp(_) = self.contexts {
            let mut count = 0;
            for choice in choices {
                let alone = choice.iter().flat_map(|way| ends(way).map(|at| (way.1, [at, BEYOND])));
                count += usize::from(self.get_through(word, alone.collect(), budget)?);
            }
            return Ok(count > 1);
        }
        for (a, b) in choices.iter().copied().flatten().tuple_combinations() {
            let both = ends(a).cartesian_product(ends(b)).map(|(x, y)| (a.1, [x, y]));
            if self.get_through(word, both.collect(), budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether one context takes both positions of a pair through the rest of the word.
    fn get_through(
        &self,
        word: &Word,
        mut open: Vec<Pair>,
        budget: &mut Budget,
    ) -> Result<bool, Spent> {
        let (mut seen, mut edges) = (FxHashSet::default(), Vec::new());
        word.pay(budget)?;
        while let Some(pair @ (place, [a, b])) = open.pop() {
            if [a, b] == [BEYOND; 2] {
                return Ok(true);
            }
            if !seen.insert(pair) {
                continue;
            }
            for (symbols, next) in self.contexts.ways(self.grammar, place) {
                word.pay(budget)?;
                let [a, b] = [a, b].map(|at| members(word.after(symbols, at)));
                for (a, b) in a.cartesian_product(b) {
                    open.push((next, [a, b]));
                    edges.extend(word.goes_round().then_some((pair, (next, [a, b]))));
                }
            }
        }
        // The context can itself repeat, as that of the first item in a left-recursive list does.
        let reads_on = |cycle: &[Pair], side: usize| {
            cycle[0].1[side] == BEYOND || !cycle.iter().map(|pair| pair.1[side]).all_equal()
        };
        Ok(word::cycles(&edges).iter().any(|cycle| reads_on(cycle, 0) && reads_on(cycle, 1)))
    }
}

/// The ways to see some tokens as a shortest prefix and at least two copies of a stretch.
fn repetitions(tokens: &[Terminal]) -> impl Iterator<Item = (Vec<Terminal>, Vec<Terminal>)> {
    (1..=tokens.len() / 2).filter_map(move |len| {
        let pairs = tokens.iter().zip(&tokens[len..]);
        let start = pairs.enumerate().rfind(|(_, (a, b))| a != b).map_or(0, |(at, _)| at + 1);
        let stretch = tokens.get(start..start + 2 * len)?;
        Some((tokens[..start].to_vec(), stretch[..len].to_vec()))
    })
}
