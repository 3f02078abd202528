//! Sentences of the grammar that a table rejects, because it never reduces a production of theirs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::IndexVec;
use itertools::Itertools;

use super::{Ending, shift_reduce};
use crate::grammar::{Grammar, Nonterminal, Production, Step, Symbol, Terminal};
use crate::lr::Table;
use crate::rows::Rows;
use crate::sets::{Shortest, TerminalSet};
use crate::stop::{Stop, Stopped};

/// In how many places a production is tried, and with how many other productions for each of its nonterminals.
const PLACES: usize = 8;
const FILLINGS: usize = 4;

/// No longer sentence is worth showing, nor one whose symbols take more nodes each.
const LONGEST: usize = 60;
const MOST_NODES: u32 = 1_000;

/// A position in a production.
type Place = (Production, usize);

/// A short sentence whose derivation has the production.
pub enum Witness {
    Rejected(Vec<Terminal>),
    /// The table finds another derivation for it, and for all others that were tried.
    ReadOtherwise(Vec<Terminal>),
}

pub struct Witnesses<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    shortest: Shortest,
    uses: Rows<Nonterminal, Place>,
    /// The fewest tokens around each nonterminal in a sentence, and its place there unless it is the start.
    contexts: IndexVec<Nonterminal, Option<(u64, Option<Place>)>>,
}

impl<'a> Witnesses<'a> {
    /// The table must have all its lookaheads.
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let shortest = Shortest::new(grammar);
        let length = |&symbol: &Symbol| shortest.length(symbol).map(u64::from);
        let mut contexts = grammar.for_each_nonterminal(None);
        let mut queue: BinaryHeap<_> = grammar.starts().map(|it| Reverse((0, it, None))).collect();
        while let Some(Reverse((around, head, place))) = queue.pop() {
            if contexts[head].is_some() {
                continue;
            }
            contexts[head] = Some((around, place));
            for &production in grammar.productions_of(head) {
                let body = grammar.body(production);
                let Some(whole) = body.iter().map(length).sum::<Option<u64>>() else { continue };
                queue.extend(body.iter().enumerate().filter_map(|(position, symbol)| {
                    let around = (whole - length(symbol)?).saturating_add(around);
                    Some(Reverse((around, symbol.nonterminal()?, Some((production, position)))))
                }));
            }
        }
        Self { grammar, table, shortest, uses: grammar.uses(), contexts }
    }

    pub fn of(&self, production: Production, stop: &Stop) -> Result<Option<Witness>, Stopped> {
        let (grammar, mut accepted) = (self.grammar, None);
        let around = |&(user, _): &Place| self.contexts[grammar.head(user)].map(|it| it.0);
        let head = grammar.head(production);
        let inner = self.uses[head].iter().copied().filter(|it| around(it).is_some());
        let inner = inner.k_smallest_by_key(PLACES, |it| (around(it), *it));
        let places = self.contexts[head].map(|it| it.1).into_iter().chain(inner.map(Some));
        for (body, place) in
            self.variants(grammar.body(production)).cartesian_product(places.collect_vec())
        {
            let Some((root, sentence)) = self.sentence(head, body, place) else { continue };
            let Some(start) = self.table.automaton.start_for(grammar, root.into()) else {
                continue;
            };
            let input = sentence.iter().copied().map(TerminalSet::single).collect_vec();
            match shift_reduce(grammar, self.table, start, &input, stop)?.ending {
                Ending::Rejected => return Ok(Some(Witness::Rejected(sentence))),
                Ending::Accepted(_) => accepted = accepted.or(Some(sentence)),
                _ => break,
            }
        }
        Ok(accepted.map(Witness::ReadOtherwise))
    }

    /// The body itself, and then with one of its nonterminals expanded.
    fn variants(&self, body: &'a [Symbol]) -> impl Iterator<Item = Vec<Symbol>> {
        let grammar = self.grammar;
        let inner = body.iter().enumerate().filter_map(|(at, it)| Some((at, it.nonterminal()?)));
        let expanded = inner.take(FILLINGS).flat_map(move |(at, inner)| {
            let fillings = grammar.productions_of(inner).iter().take(FILLINGS);
            fillings.map(move |&it| [&body[..at], grammar.body(it), &body[at + 1..]].concat())
        });
        [body.to_vec()].into_iter().chain(expanded)
    }

    /// A start symbol, and its shortest sentence in which `head` is at `place` and derives `form`.
    fn sentence(
        &self,
        mut head: Nonterminal,
        form: Vec<Symbol>,
        mut place: Option<Place>,
    ) -> Option<(Nonterminal, Vec<Terminal>)> {
        let mut sentence = self.tokens(&form)?;
        while let Some((production, position)) = place {
            let body = self.grammar.body(production);
            if sentence.len() > LONGEST {
                break;
            }
            sentence =
                [self.tokens(&body[..position])?, sentence, self.tokens(&body[position + 1..])?]
                    .concat();
            head = self.grammar.head(production);
            place = self.contexts[head]?.1;
        }
        (sentence.len() <= LONGEST).then_some((head, sentence))
    }

    fn tokens(&self, symbols: &[Symbol]) -> Option<Vec<Terminal>> {
        let mut tokens = Vec::new();
        for &symbol in symbols {
            for step in self.shortest.derivation(self.grammar, symbol, MOST_NODES)? {
                if let Step::Leaf(leaf) = step {
                    tokens.push(self.grammar.symbols.parts(leaf).next()?.terminal()?);
                }
            }
            if tokens.len() > LONGEST {
                return None;
            }
        }
        Some(tokens)
    }
}
