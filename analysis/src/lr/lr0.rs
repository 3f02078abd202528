//! Building the LR(0) automaton.

use std::cmp::Reverse;

use index_vec::{IndexVec, define_index_type, index_vec};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::automaton::{Closure, ClosureId, find};
use super::{Automaton, Item, Items, State, Transition};
use crate::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use crate::limits;
use crate::rows::Rows;
use crate::sets::{BitSet, TerminalSet, Unions};
use crate::stop::{Stop, Stopped};

impl Automaton {
    /// `None` if the automaton is past the limits.
    pub fn lr0(grammar: &Grammar, stop: &Stop) -> Result<Option<Self>, Stopped> {
        let items = Items::new(grammar);
        let starts = Starts::new(grammar, &items);
        let mut kernels = Kernels::new(&items);
        let mut closures = Closures::new(grammar, &starts);
        let mut automaton = Self::default();
        let (mut moves, mut seeds) = (Vec::new(), Vec::new());
        let (mut successor, mut transitions) = (Vec::new(), Vec::new());
        // Shared or not, each transition on a nonterminal can need a lookahead set.
        let mut gotos = 0;
        for &start in items.starts() {
            kernels.intern(&[start]);
        }
        while automaton.closure_of.len() < kernels.all.len() {
            stop.check()?;
            let size = gotos
                + closures.size
                + kernels.all.cells().len()
                + automaton.reductions.cells().len()
                + automaton.own_transitions.cells().len();
            if kernels.all.len() > limits::LR0_STATES || size > limits::LR_SIZE {
                return Ok(None);
            }
            let kernel = &kernels.all[automaton.closure_of.next_idx()];
            moves.clear();
            kernel.iter().for_each(|&item| Move::over(grammar, &items, item, &mut moves));
            moves.sort_unstable();
            seeds.clear();
            seeds.extend(moves.iter().map_while(|step| step.symbol.nonterminal()).dedup());
            let id = closures.intern(&seeds, &kernels);
            let closure = &mut closures.all[id];
            automaton.closure_of.push(id);
            gotos += closure.closure.predicted.len();

            let complete = kernel.iter().filter(|&&item| items.next(item).is_none());
            let complete = complete.map(|&item| items.production(item));
            automaton.reductions.push(complete.merge(closure.empty.iter().copied()));

            for own in moves.chunk_by(|a, b| a.symbol == b.symbol) {
                let symbol = own[0].symbol;
                successor.clear();
                successor.extend(
                    own.iter().map(|step| step.to).chain(starts.on(symbol, &closure.starts)),
                );
                let usual = symbol.terminal().filter(|&it| closure.closure.usual.contains(it));
                successor
                    .extend(usual.and_then(|it| starts.usual[it]).map(|it| starts.moves[it].to));
                successor.sort_unstable();
                items.cut(symbol, &mut successor);
                transitions.push(Transition { symbol, target: kernels.intern(&successor) });
            }
            closure.share_all_but(&transitions, &items, &starts, &mut kernels);
            automaton.own_transitions.push(transitions.drain(..));
        }
        let usual = |start: &Option<Start>| kernels.of_one_item[starts.moves[(*start)?].to];
        automaton.usual =
            starts.usual.iter().map(|start| usual(start).unwrap_or(State::START)).collect();
        automaton.closures = closures.all.into_iter().map(|open| open.closure).collect();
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
    /// A set of characters gives a move on each of its parts.
    fn over(grammar: &Grammar, items: &Items, item: Item, moves: &mut Vec<Self>) {
        if let Some(next) = items.next(item).filter(|_| !items.accepts(item)) {
            grammar
                .symbols
                .parts(next)
                .for_each(|symbol| moves.push(Self { symbol, to: item + 1 }));
        }
    }
}

define_index_type! {
    /// The first move of a production. They are numbered by symbol, so a set of them needs no sorting.
    struct Start = u32;
}

/// How each production starts.
struct Starts {
    moves: IndexVec<Start, Move>,
    /// The first of the starts on each symbol that has any.
    first_on: FxHashMap<Symbol, Start>,
    of: IndexVec<Nonterminal, StartsOf>,
    /// For each terminal, its start in the nonterminal that has the most, which is where keywords are listed.
    usual: IndexVec<Terminal, Option<Start>>,
}

/// How the productions of one nonterminal start.
struct StartsOf {
    /// The terminals of its usual starts.
    usual: TerminalSet,
    /// The other starts, and their terminals.
    starts: BitSet<Start>,
    terminals: TerminalSet,
    nonterminals: Vec<Nonterminal>,
    empty: Vec<Production>,
}

impl Starts {
    fn new(grammar: &Grammar, items: &Items) -> Self {
        let mut moves = Vec::new();
        grammar
            .productions()
            .for_each(|it| Move::over(grammar, items, items.first(it), &mut moves));
        moves.sort_unstable();
        let moves: IndexVec<Start, Move> = moves.into();
        let heads = moves
            .iter_enumerated()
            .map(|(start, step)| (grammar.head(items.production(step.to)), start));
        let by_head = Rows::group(grammar.nonterminals().len(), &heads.collect_vec());
        let mut usual: IndexVec<Terminal, Option<Start>> =
            index_vec![None; grammar.symbols.terminals.len()];
        for head in by_head.indices().sorted_by_key(|&head| Reverse(by_head[head].len())) {
            for &start in &by_head[head] {
                moves[start]
                    .symbol
                    .terminal()
                    .into_iter()
                    .for_each(|it| _ = usual[it].get_or_insert(start));
            }
        }
        let as_usual =
            |&start: &Start| moves[start].symbol.terminal().filter(|&it| usual[it] == Some(start));
        let of = grammar.nonterminals().map(|head| {
            let others = by_head[head].iter().copied().filter(|start| as_usual(start).is_none());
            let symbols = others.clone().map(|start| moves[start].symbol);
            let productions = grammar.productions_of(head).iter().copied();
            StartsOf {
                usual: by_head[head].iter().filter_map(as_usual).collect(),
                starts: others.collect(),
                nonterminals: symbols.clone().map_while(Symbol::nonterminal).dedup().collect(),
                terminals: symbols.filter_map(Symbol::terminal).collect(),
                empty: productions
                    .filter(|&production| grammar.body(production).is_empty())
                    .collect(),
            }
        });
        let first_on =
            moves.iter_enumerated().rev().map(|(start, it)| (it.symbol, start)).collect();
        Self { of: of.collect(), first_on, moves, usual }
    }

    /// Where those of `starts` lead that are on `symbol`.
    fn on(&self, symbol: Symbol, starts: &BitSet<Start>) -> impl Iterator<Item = Item> {
        let first = self.first_on.get(&symbol).into_iter();
        let moves = first.flat_map(|&first| starts.iter_from(first)).map(|start| self.moves[start]);
        moves.take_while(move |step| step.symbol == symbol).map(|step| step.to)
    }
}

/// The states so far, by kernel.
struct Kernels {
    all: Rows<State, Item>,
    /// Most kernels are one item, and need no hashing.
    of_one_item: IndexVec<Item, Option<State>>,
    of_many_items: FxHashMap<Box<[Item]>, State>,
}

impl Kernels {
    fn new(items: &Items) -> Self {
        let of_one_item = index_vec![None; items.len()];
        Self { all: Rows::default(), of_one_item, of_many_items: FxHashMap::default() }
    }

    #[inline]
    fn intern(&mut self, kernel: &[Item]) -> State {
        if let &[item] = kernel {
            return *self.of_one_item[item].get_or_insert_with(|| self.all.push([item]));
        }
        self.of_many_items.get(kernel).copied().unwrap_or_else(|| {
            let state = self.all.push(kernel.iter().copied());
            self.of_many_items.insert(kernel.into(), state);
            state
        })
    }
}

/// A closure whose transitions are made only once some state does not hide them.
struct OpenClosure {
    closure: Closure,
    empty: Vec<Production>,
    starts: BitSet<Start>,
    /// The starts whose symbols every state so far has hidden.
    hidden: BitSet<Start>,
}

impl OpenClosure {
    fn share_all_but(
        &mut self,
        own: &[Transition],
        items: &Items,
        starts: &Starts,
        kernels: &mut Kernels,
    ) {
        if self.hidden.iter().all(|start| find(own, starts.moves[start].symbol).is_some()) {
            return;
        }
        let shared = &mut self.closure.transitions;
        let (mut waiting, mut hidden, mut kernel) =
            (Vec::with_capacity(self.hidden.len()), Vec::new(), Vec::new());
        self.hidden.iter().for_each(|start| waiting.push(start));
        shared.reserve(waiting.len());
        for run in waiting.chunk_by(|&a, &b| starts.moves[a].symbol == starts.moves[b].symbol) {
            let symbol = starts.moves[run[0]].symbol;
            if find(own, symbol).is_some() {
                hidden.extend_from_slice(run);
            } else {
                kernel.clear();
                kernel.extend(run.iter().map(|&start| starts.moves[start].to));
                items.cut(symbol, &mut kernel);
                shared.push(Transition { symbol, target: kernels.intern(&kernel) });
            }
        }
        shared.sort_by_key(|transition| transition.symbol);
        self.hidden = hidden.into_iter().collect();
    }
}

/// The closures so far, by their seeds: the nonterminals after the dots of a kernel.
struct Closures<'a> {
    starts: &'a Starts,
    all: IndexVec<ClosureId, OpenClosure>,
    by_seeds: FxHashMap<Box<[Nonterminal]>, ClosureId>,
    last_predicted_in: IndexVec<Nonterminal, Option<ClosureId>>,
    start_unions: Unions<Start>,
    terminal_unions: Unions,
    /// The terminals whose usual state is not known to exist yet.
    unseen: TerminalSet,
    size: usize,
}

impl<'a> Closures<'a> {
    fn new(grammar: &Grammar, starts: &'a Starts) -> Self {
        Self {
            starts,
            all: IndexVec::new(),
            by_seeds: FxHashMap::default(),
            last_predicted_in: grammar.for_each_nonterminal(None),
            start_unions: Unions::default(),
            terminal_unions: Unions::default(),
            unseen: grammar.symbols.terminals.indices().collect(),
            size: 0,
        }
    }

    fn intern(&mut self, seeds: &[Nonterminal], kernels: &Kernels) -> ClosureId {
        self.by_seeds.get(seeds).copied().unwrap_or_else(|| {
            let closure = self.close(seeds, kernels);
            self.size += closure.starts.len() + closure.empty.len();
            self.by_seeds.insert(seeds.into(), self.all.next_idx());
            self.all.push(closure)
        })
    }

    fn close(&mut self, seeds: &[Nonterminal], kernels: &Kernels) -> OpenClosure {
        let id = Some(self.all.next_idx());
        let mut is_new =
            |head: &Nonterminal| std::mem::replace(&mut self.last_predicted_in[*head], id) != id;
        let mut predicted = seeds.iter().copied().filter(&mut is_new).collect_vec();
        let mut done = 0;
        while let Some(&head) = predicted.get(done) {
            predicted.extend(self.starts.of[head].nonterminals.iter().copied().filter(&mut is_new));
            done += 1;
        }
        let all = predicted.iter().map(|&head| &self.starts.of[head]);
        let listed = self.terminal_unions.of(all.clone().map(|of| &of.usual));
        let others = self.terminal_unions.of(all.clone().map(|of| &of.terminals));
        // A state that does not exist yet is made like any other, so that it gets its number in turn.
        let item =
            |token: Terminal| self.starts.usual[token].map(|start| self.starts.moves[start].to);
        let exists =
            |&token: &Terminal| item(token).is_some_and(|it| kernels.of_one_item[it].is_some());
        self.unseen = self.unseen.difference(&listed.common(&self.unseen).filter(exists).collect());
        let usual = listed.difference(&others).difference(&self.unseen);
        let unusual: BitSet<Start> =
            listed.difference(&usual).iter().filter_map(|it| self.starts.usual[it]).collect();
        let starts = self.start_unions.of(all.clone().map(|of| &of.starts).chain([&unusual]));
        let shifts = listed.union(&others);
        let empty = all.flat_map(|of| &of.empty).copied().sorted_unstable().collect();
        OpenClosure {
            closure: Closure {
                predicted: predicted.into(),
                seed_count: seeds.len(),
                shifts,
                usual,
                transitions: Vec::new(),
            },
            empty,
            hidden: starts.clone(),
            starts,
        }
    }
}
