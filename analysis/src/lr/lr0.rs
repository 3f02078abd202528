//! Building the LR(0) automaton.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::automaton::{Closure, ClosureId, find};
use super::{Automaton, Item, Items, State, Transition};
use crate::grammar::{Grammar, Nonterminal, Production, Symbol};
use crate::limits;
use crate::rows::Rows;
use crate::stop::{Stop, Stopped};

impl Automaton {
    /// `None` if the automaton is past the limits.
    pub fn lr0(grammar: &Grammar, stop: &Stop) -> Result<Option<Self>, Stopped> {
        let items = Items::new(grammar);
        let mut kernels = Kernels::new(&items);
        let mut closures = Closures::new(grammar, &items);
        let mut automaton = Self::default();
        let (mut moves, mut seeds, mut transitions) = (Vec::new(), Vec::new(), Vec::new());
        kernels.intern([Item::START]);
        while automaton.closure_of.len() < kernels.all.len() {
            stop.check()?;
            let size =
                kernels.all.cells().len() + automaton.reductions.cells().len() + closures.size;
            if kernels.all.len() > limits::LR0_STATES || size > limits::LR_SIZE {
                return Ok(None);
            }
            let kernel = &kernels.all[automaton.closure_of.next_idx()];
            moves.clear();
            moves.extend(kernel.iter().filter_map(|&item| Move::over(&items, item)));
            moves.sort_unstable();
            seeds.clear();
            seeds.extend(moves.iter().map_while(|step| step.symbol.nonterminal()).dedup());
            let id = closures.intern(&seeds);
            let closure = &mut closures.all[id];
            automaton.closure_of.push(id);

            let complete = kernel.iter().filter(|&&item| items.next(item).is_none());
            automaton.reductions.push(
                complete.map(|&item| items.production(item)).merge(closure.empty.iter().copied()),
            );

            transitions.extend(moves.chunk_by(|a, b| a.symbol == b.symbol).map(|own| {
                let symbol = own[0].symbol;
                Transition {
                    symbol,
                    target: kernels
                        .intern(own.iter().merge(closure.moves_on(symbol)).map(|step| step.to)),
                }
            }));
            closure.share_all_but(&transitions, &mut kernels);
            automaton.own_transitions.push(transitions.drain(..));
        }
        automaton.closures = closures.all.into_iter().map(OpenClosure::finish).collect();
        Ok(Some(Self { kernels: kernels.all, items, ..automaton }))
    }
}

/// Moving a dot over `symbol` gives the item `to`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    symbol: Symbol,
    to: Item,
}

impl Move {
    fn over(items: &Items, item: Item) -> Option<Self> {
        items
            .next(item)
            .filter(|_| item != Item::ACCEPT)
            .map(|symbol| Self { symbol, to: item + 1 })
    }
}

/// The states so far, by kernel.
struct Kernels {
    all: Rows<State, Item>,
    /// Most kernels are one item, and need no hashing.
    of_one_item: IndexVec<Item, Option<State>>,
    of_many_items: FxHashMap<Box<[Item]>, State>,
    scratch: Vec<Item>,
}

impl Kernels {
    fn new(items: &Items) -> Self {
        Self {
            all: Rows::default(),
            of_one_item: index_vec![None; items.len()],
            of_many_items: FxHashMap::default(),
            scratch: Vec::new(),
        }
    }

    fn intern(&mut self, kernel: impl IntoIterator<Item = Item>) -> State {
        self.scratch.clear();
        self.scratch.extend(kernel);
        if let [item] = self.scratch[..] {
            return *self.of_one_item[item].get_or_insert_with(|| self.all.push([item]));
        }
        self.of_many_items.get(&self.scratch[..]).copied().unwrap_or_else(|| {
            let state = self.all.push(self.scratch.iter().copied());
            self.of_many_items.insert(self.scratch[..].into(), state);
            state
        })
    }
}

/// A closure whose transitions are made only once some state does not hide them.
struct OpenClosure {
    closure: Closure,
    empty: Vec<Production>,
    /// In order.
    moves: Vec<Move>,
    /// The runs of `moves`, one for each symbol, that every state so far has hidden.
    hidden: Vec<Range<usize>>,
}

impl OpenClosure {
    fn moves_on(&self, symbol: Symbol) -> impl Iterator<Item = &Move> {
        let from = self.moves.partition_point(|step| step.symbol < symbol);
        self.moves[from..].iter().take_while(move |step| step.symbol == symbol)
    }

    fn share_all_but(&mut self, own: &[Transition], kernels: &mut Kernels) {
        self.hidden.retain(|run| {
            let moves = &self.moves[run.clone()];
            let symbol = moves[0].symbol;
            let is_hidden = find(own, symbol).is_some();
            if !is_hidden {
                self.closure.transitions.push(Transition {
                    symbol,
                    target: kernels.intern(moves.iter().map(|step| step.to)),
                });
            }
            is_hidden
        });
    }

    fn finish(mut self) -> Closure {
        self.closure.transitions.sort_by_key(|transition| transition.symbol);
        self.closure
    }
}

/// The closures so far, by their seeds: the nonterminals after the dots of a kernel.
struct Closures<'a> {
    grammar: &'a Grammar,
    /// The first move of each production of a nonterminal, in order.
    first_moves: Rows<Nonterminal, Move>,
    all: IndexVec<ClosureId, OpenClosure>,
    by_seeds: FxHashMap<Box<[Nonterminal]>, ClosureId>,
    last_predicted_in: IndexVec<Nonterminal, Option<ClosureId>>,
    size: usize,
}

impl<'a> Closures<'a> {
    fn new(grammar: &'a Grammar, items: &Items) -> Self {
        let first_moves = grammar.nonterminals().map(|head| {
            grammar
                .productions_of(head)
                .iter()
                .filter_map(|&production| Move::over(items, items.first(production)))
                .sorted()
        });
        Self {
            grammar,
            first_moves: first_moves.collect(),
            all: IndexVec::new(),
            by_seeds: FxHashMap::default(),
            last_predicted_in: grammar.for_each_nonterminal(None),
            size: 0,
        }
    }

    fn intern(&mut self, seeds: &[Nonterminal]) -> ClosureId {
        self.by_seeds.get(seeds).copied().unwrap_or_else(|| {
            let closure = self.close(seeds);
            self.size += closure.moves.len() + closure.empty.len();
            self.by_seeds.insert(seeds.into(), self.all.next_idx());
            self.all.push(closure)
        })
    }

    fn close(&mut self, seeds: &[Nonterminal]) -> OpenClosure {
        let id = Some(self.all.next_idx());
        let mut is_new = |nonterminal: &Nonterminal| {
            std::mem::replace(&mut self.last_predicted_in[*nonterminal], id) != id
        };
        let mut predicted = seeds.iter().copied().filter(&mut is_new).collect_vec();
        let (mut moves, mut empty) = (Vec::new(), Vec::new());
        let mut done = 0;
        while let Some(&head) = predicted.get(done) {
            let (first_moves, productions) =
                (&self.first_moves[head], self.grammar.productions_of(head));
            predicted.extend(
                first_moves.iter().map_while(|step| step.symbol.nonterminal()).filter(&mut is_new),
            );
            moves.extend_from_slice(first_moves);
            if productions.len() > first_moves.len() {
                empty.extend(
                    productions
                        .iter()
                        .filter(|&&production| self.grammar.body(production).is_empty()),
                );
            }
            done += 1;
        }
        moves.sort();
        empty.sort();
        let runs = moves.chunk_by(|a, b| a.symbol == b.symbol);
        let hidden = runs
            .scan(0, |end, run| Some(std::mem::replace(end, *end + run.len())..*end))
            .collect_vec();
        let shifts = moves.iter().filter_map(|step| step.symbol.terminal()).collect();
        OpenClosure {
            closure: Closure { predicted, shifts, transitions: Vec::with_capacity(hidden.len()) },
            empty,
            moves,
            hidden,
        }
    }
}
