//! Sets and LL(1) verdicts, by repeating their definitions until nothing changes.

use std::collections::BTreeSet;

use crate::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};

/// The least set that `step` adds nothing to.
pub fn least<T: Ord>(step: impl Fn(&BTreeSet<T>) -> Vec<T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    loop {
        let before = set.len();
        set.extend(step(&set));
        if set.len() == before {
            return set;
        }
    }
}

/// A place in a body.
struct Split<'a> {
    head: Nonterminal,
    before: &'a [Symbol],
    symbol: Symbol,
    after: &'a [Symbol],
}

fn splits(grammar: &Grammar) -> impl Iterator<Item = Split<'_>> {
    grammar.productions().flat_map(|production| {
        let (head, body) = (grammar.head(production), grammar.body(production));
        (0..body.len()).map(move |at| Split {
            head,
            before: &body[..at],
            symbol: body[at],
            after: &body[at + 1..],
        })
    })
}

pub struct Naive<'a> {
    grammar: &'a Grammar,
    pub nullable: BTreeSet<Symbol>,
    /// `(A, X)` where `A ⇒+ X α`.
    pub begins: BTreeSet<(Symbol, Symbol)>,
    follow: BTreeSet<(Symbol, Terminal)>,
}

impl<'a> Naive<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let nullable = heads_deriving(grammar, |_| false);
        let mut naive =
            Self { grammar, nullable, begins: BTreeSet::new(), follow: BTreeSet::new() };
        naive.begins = naive.transitive(|split| naive.vanishes(split.before));
        let reachable = reachable(grammar, |_| true);
        naive.follow = least(|follow: &BTreeSet<(Symbol, Terminal)>| {
            let counted = splits(grammar).filter(|split| {
                reachable.contains(&split.head.into()) || !reachable.contains(&split.symbol)
            });
            let pairs = counted.flat_map(|split| {
                let mut tokens = naive.first(split.after);
                if naive.vanishes(split.after) {
                    tokens.extend(
                        follow.iter().filter(|pair| pair.0 == split.head.into()).map(|pair| pair.1),
                    );
                }
                tokens.into_iter().map(move |token| (split.symbol, token))
            });
            pairs.collect()
        });
        naive
    }

    /// The transitive closure of the pairs `(head, symbol)` at the places that `counts` accepts.
    fn transitive(&self, counts: impl Fn(&Split) -> bool) -> BTreeSet<(Symbol, Symbol)> {
        let steps: Vec<(Symbol, Symbol)> = splits(self.grammar)
            .filter(counts)
            .map(|split| (split.head.into(), split.symbol))
            .collect();
        least(|known: &BTreeSet<(Symbol, Symbol)>| {
            let longer = known.iter().flat_map(|&(a, b)| {
                steps.iter().filter(move |step| step.0 == b).map(move |step| (a, step.1))
            });
            longer.chain(steps.iter().copied()).collect()
        })
    }

    /// `(A, X)` where `A ⇒+ X`.
    pub fn becomes(&self) -> BTreeSet<(Symbol, Symbol)> {
        self.transitive(|split| self.vanishes(split.before) && self.vanishes(split.after))
    }

    pub fn vanishes(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| self.nullable.contains(symbol))
    }

    pub fn first(&self, symbols: &[Symbol]) -> BTreeSet<Terminal> {
        let starts_with = |token: Symbol| {
            (0..symbols.len()).any(|at| {
                self.vanishes(&symbols[..at])
                    && (symbols[at] == token || self.begins.contains(&(symbols[at], token)))
            })
        };
        self.grammar
            .symbols
            .terminals
            .indices()
            .filter(|&token| starts_with(token.into()))
            .collect()
    }

    pub fn follow(&self, head: Nonterminal) -> BTreeSet<Terminal> {
        self.follow.iter().filter(|pair| pair.0 == head.into()).map(|pair| pair.1).collect()
    }
}

/// The heads that derive a string of `given` symbols.
pub fn heads_deriving(grammar: &Grammar, given: impl Fn(Symbol) -> bool) -> BTreeSet<Symbol> {
    least(|known: &BTreeSet<Symbol>| {
        let complete = grammar.productions().filter(|&production| {
            grammar.body(production).iter().all(|symbol| given(*symbol) || known.contains(symbol))
        });
        complete.map(|production| grammar.head(production).into()).collect()
    })
}

pub fn reachable(grammar: &Grammar, usable: impl Fn(Production) -> bool) -> BTreeSet<Symbol> {
    least(|known: &BTreeSet<Symbol>| {
        let used = grammar.productions().filter(|&production| {
            usable(production) && known.contains(&grammar.head(production).into())
        });
        used.flat_map(|production| grammar.body(production))
            .copied()
            .chain([grammar.goal().into()])
            .collect()
    })
}
