//! The shortest sentences of a rule.
//!
//! Sentences are ordered by length, then by their terminals. Concatenation keeps that order, so the
//! first `count` of a production are made of the first `count` of its symbols, and sentences can be
//! settled from the smallest up, as in Dijkstra's algorithm.

use std::collections::BTreeSet;

use index_vec::IndexVec;
use itertools::Itertools;

use super::STEPS;
use crate::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use crate::stop::{Stop, Stopped};

/// The most tokens of a sample.
const LONGEST: usize = 200;

type Sentence = Vec<Terminal>;

/// Up to `count` sentences of `root`, the shortest first, none of which holds `unwanted`.
pub fn shortest_sentences(
    grammar: &Grammar,
    root: Nonterminal,
    count: usize,
    unwanted: Option<Terminal>,
    stop: &Stop,
) -> Result<Vec<Sentence>, Stopped> {
    let uses = grammar.uses();
    let is_missing = |it: &&Symbol| it.terminal().is_none_or(|it| Some(it) == unwanted);
    let missing = |production| grammar.body(production).iter().filter(is_missing).count();
    let mut waiting: IndexVec<Production, usize> = grammar.productions().map(missing).collect();
    let settled = grammar.for_each_nonterminal(Vec::new());
    let mut search = Search { grammar, count, settled, queue: BTreeSet::new(), steps: 0 };
    grammar.productions().filter(|&it| waiting[it] == 0).for_each(|it| search.offer(it));

    while let Some((_, sentence, head)) = search.queue.pop_first() {
        stop.check()?;
        if search.settled[root].len() == count || search.steps > STEPS {
            break;
        }
        if search.settled[head].len() == count {
            continue;
        }
        search.settled[head].push(sentence);
        if search.settled[head].len() == 1 {
            uses[head].iter().for_each(|&(user, _)| waiting[user] -= 1);
        }
        let users = uses[head].iter().map(|&(user, _)| user).dedup();
        users.filter(|&user| waiting[user] == 0).for_each(|user| search.offer(user));
    }
    Ok(search.settled.swap_remove(root))
}

struct Search<'a> {
    grammar: &'a Grammar,
    count: usize,
    settled: IndexVec<Nonterminal, Vec<Sentence>>,
    queue: BTreeSet<(usize, Sentence, Nonterminal)>,
    steps: usize,
}

impl Search<'_> {
    /// Queues the smallest sentences that a production makes of those settled so far.
    fn offer(&mut self, production: Production) {
        let head = self.grammar.head(production);
        if self.settled[head].len() == self.count || self.steps > STEPS {
            return;
        }
        let mut sentences = vec![Sentence::new()];
        for &symbol in self.grammar.body(production) {
            let endings = match symbol {
                Symbol::Terminal(terminal) => &[vec![terminal]][..],
                Symbol::Nonterminal(nonterminal) => &self.settled[nonterminal],
            };
            self.steps += 1 + sentences.len() * endings.len();
            let pairs = sentences.iter().cartesian_product(endings);
            let joined = pairs
                .filter(|(a, b)| a.len() + b.len() <= LONGEST)
                .map(|(a, b)| [&a[..], b].concat());
            let ordered = joined.sorted_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            sentences = ordered.dedup().take(self.count).collect();
        }
        let new = sentences.into_iter().filter(|it| !self.settled[head].contains(it));
        self.queue.extend(new.map(|sentence| (sentence.len(), sentence, head)));
    }
}
