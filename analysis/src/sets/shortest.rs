//! A shortest sentence for each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::IndexVec;

use crate::grammar::{Grammar, Nonterminal, Production, Step, Symbol};

/// The size of a derivation. It saturates, since it can be exponential in the size of the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    tokens: u32,
    nodes: u32,
}

#[derive(Debug)]
pub struct Shortest(IndexVec<Nonterminal, Option<(Size, Production)>>);

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let uses = grammar.uses();
        let mut shortest = Self(grammar.for_each_nonterminal(None));
        let nonterminals_in = |production| {
            grammar.body(production).iter().filter_map(|symbol| symbol.nonterminal()).count()
        };
        let mut waiting: IndexVec<Production, usize> =
            grammar.productions().map(nonterminals_in).collect();
        let ready = grammar.productions().filter(|&production| waiting[production] == 0);
        let mut queue: BinaryHeap<_> =
            ready.filter_map(|production| shortest.candidate(grammar, production)).collect();
        while let Some(Reverse((size, production))) = queue.pop() {
            let head = grammar.head(production);
            if shortest.0[head].is_some() {
                continue;
            }
            shortest.0[head] = Some((size, production));
            for &(user, _) in &uses[head] {
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    queue.extend(shortest.candidate(grammar, user));
                }
            }
        }
        shortest
    }

    fn candidate(
        &self,
        grammar: &Grammar,
        production: Production,
    ) -> Option<Reverse<(Size, Production)>> {
        let add = |sum: Size, &symbol: &Symbol| {
            let size = self.size(symbol)?;
            Some(Size {
                tokens: sum.tokens.saturating_add(size.tokens),
                nodes: sum.nodes.saturating_add(size.nodes),
            })
        };
        Some(Reverse((
            grammar.body(production).iter().try_fold(Size { tokens: 0, nodes: 1 }, add)?,
            production,
        )))
    }

    fn size(&self, symbol: Symbol) -> Option<Size> {
        match symbol {
            Symbol::Terminal(_) => Some(Size { tokens: 1, nodes: 1 }),
            Symbol::Nonterminal(nonterminal) => Some(self.0[nonterminal]?.0),
        }
    }

    /// How many tokens a shortest sentence has, or `None` for an unproductive symbol.
    pub fn length(&self, symbol: Symbol) -> Option<u32> {
        Some(self.size(symbol)?.tokens)
    }

    /// The tree of a shortest sentence in preorder, unless there is none or it has more than `most_nodes`.
    pub fn derivation<'a>(
        &'a self,
        grammar: &'a Grammar,
        symbol: Symbol,
        most_nodes: u32,
    ) -> Option<impl Iterator<Item = Step> + 'a> {
        self.size(symbol).filter(|size| size.nodes <= most_nodes)?;
        let mut pending = vec![symbol];
        Some(std::iter::from_fn(move || {
            let symbol = pending.pop()?;
            let best = symbol.nonterminal().and_then(|nonterminal| self.0[nonterminal]);
            let step = best.map_or(Step::Leaf(symbol), |(_, production)| Step::Expand(production));
            pending.extend(step.body(grammar).iter().rev());
            Some(step)
        }))
    }
}
