//! Earley's parser, which takes any grammar.
//!
//! It predicts and completes only what the next token allows. That spares it the keyword lists of
//! large grammars, and keeps most right recursion linear.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::forest::{Forest, Link, Node, NodeId, Phrase, PhraseId, Ways};
use super::{Rejection, STEPS, token_at};
use crate::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use crate::lr::{Item, Items};
use crate::sets::{Sets, TerminalSet};
use crate::stop::{Stop, Stopped};

/// Yacc lets a rule name the end of input, so `$` may be read more than once. Not for ever, though.
const END_MARKERS: usize = 16;

/// Passing over a production costs far less than adding an item.
const LOOKS_PER_STEP: usize = 16;

/// `None` if the steps run out. With no useless rule in the grammar, a rejection is at the first
/// token that no sentence has there.
pub fn general<'a>(
    grammar: &'a Grammar,
    sets: &'a Sets,
    input: &[TerminalSet],
    stop: &Stop,
) -> Result<Option<Result<Forest<'a>, Rejection>>, Stopped> {
    let mut chart = Chart::new(grammar, sets);
    let mut kernel = vec![(Item::START, 0, None)];
    let mut expected = TerminalSet::default();
    for position in 0..input.len() + END_MARKERS {
        let token = token_at(input, position);
        let Some(scanning) = chart.close(&kernel, position, Some(&token), stop)? else {
            return Ok(None);
        };
        let node = |id: &NodeId| &chart.forest.nodes[*id];
        let takes = |id: &&NodeId| {
            let next = chart.forest.items.next(node(id).item);
            next.is_some_and(|terminal| sets.first_of_symbol(terminal).intersects(&token))
        };
        let scanned: Vec<_> = scanning.iter().filter(takes).copied().collect();
        if let Some(&root) = scanned.iter().find(|id| node(id).item == Item::ACCEPT) {
            chart.forest.root = root;
            return Ok(Some(Ok(chart.forest)));
        }
        let advance = |&before: &NodeId| {
            (node(&before).item + 1, node(&before).origin, Some(Link { before, phrase: None }))
        };
        let next_kernel: Vec<_> = scanned.iter().map(advance).collect();
        if position == input.len() || (position < input.len() && scanned.is_empty()) {
            let Some(terminals) = chart.expected(&kernel, position, stop)? else { return Ok(None) };
            expected = terminals.difference(&token);
        }
        if scanned.is_empty() {
            return Ok(Some(Err(Rejection { position: position.min(input.len()), expected })));
        }
        kernel = next_kernel;
    }
    Ok(Some(Err(Rejection { position: input.len(), expected })))
}

/// An item, where its production began, and how its dot got there.
type Seed = (Item, usize, Option<Link>);

struct Chart<'a> {
    sets: &'a Sets,
    forest: Forest<'a>,
    /// The nodes at a position whose dot is before a nonterminal.
    waiting: FxHashMap<(usize, Nonterminal), Vec<NodeId>>,
    steps: usize,
}

/// The Earley set under construction.
#[derive(Default)]
struct Set {
    nodes: FxHashMap<(Item, usize), NodeId>,
    phrases: FxHashMap<(Nonterminal, usize), PhraseId>,
    waiting: FxHashMap<Nonterminal, Vec<NodeId>>,
    scanning: Vec<NodeId>,
}

impl<'a> Chart<'a> {
    fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        let forest = Forest::new(grammar, Items::new(grammar));
        Self { sets, forest, waiting: FxHashMap::default(), steps: 0 }
    }

    /// Builds the set at `position`, and gives its nodes whose dot is before a terminal.
    fn close(
        &mut self,
        kernel: &[Seed],
        position: usize,
        token: Option<&TerminalSet>,
        stop: &Stop,
    ) -> Result<Option<Vec<NodeId>>, Stopped> {
        let mut set = Set::default();
        let mut next = self.forest.nodes.next_idx();
        kernel.iter().for_each(|&seed| self.add(&mut set, seed));
        while let Some(node) = self.forest.nodes.get(next) {
            stop.check()?;
            if self.steps > STEPS {
                return Ok(None);
            }
            match self.forest.items.next(node.item) {
                Some(Symbol::Terminal(_)) => set.scanning.push(next),
                Some(Symbol::Nonterminal(it)) => self.predict(&mut set, next, it, position, token),
                None => self.complete(&mut set, next, position, token),
            }
            next += 1;
        }
        if token.is_some() {
            self.waiting.extend(set.waiting.into_iter().map(|(it, nodes)| ((position, it), nodes)));
        }
        Ok(Some(set.scanning))
    }

    /// The terminals that can come at `position`, from a set that is built without looking ahead.
    fn expected(
        &mut self,
        kernel: &[Seed],
        position: usize,
        stop: &Stop,
    ) -> Result<Option<TerminalSet>, Stopped> {
        let scanning = self.close(kernel, position, None, stop)?;
        let terminal = |id: NodeId| self.forest.items.next(self.forest.nodes[id].item)?.terminal();
        let parts = |terminal: Terminal| self.sets.first_of_symbol(terminal.into()).iter();
        Ok(scanning.map(|nodes| nodes.into_iter().filter_map(terminal).flat_map(parts).collect()))
    }

    fn predict(
        &mut self,
        set: &mut Set,
        node: NodeId,
        wanted: Nonterminal,
        position: usize,
        token: Option<&TerminalSet>,
    ) {
        let waiting = set.waiting.entry(wanted).or_default();
        waiting.push(node);
        if waiting.len() == 1 {
            let productions = self.forest.grammar.productions_of(wanted);
            self.steps += productions.len() / LOOKS_PER_STEP;
            for &production in productions {
                if token.is_none_or(|token| self.can_start(production, token)) {
                    self.add(set, (self.forest.items.first(production), position, None));
                }
            }
        }
        if let Some(&empty) = set.phrases.get(&(wanted, position)) {
            self.add(set, self.forest.advanced(node, empty));
        }
    }

    fn can_start(&self, production: Production, token: &TerminalSet) -> bool {
        let corners = self.sets.left_corners(self.forest.grammar.body(production));
        corners.last().is_none_or(|&last| self.sets.is_nullable(last))
            || corners.iter().any(|&symbol| self.sets.first_of_symbol(symbol).intersects(token))
    }

    fn complete(
        &mut self,
        set: &mut Set,
        node: NodeId,
        position: usize,
        token: Option<&TerminalSet>,
    ) {
        let Node { item, origin, .. } = self.forest.nodes[node];
        let head = self.forest.grammar.head(self.forest.items.production(item));
        if token.is_some_and(|token| !self.sets.follow[head].intersects(token)) {
            return;
        }
        let phrase = match set.phrases.entry((head, origin)) {
            Entry::Occupied(known) => return self.forest.phrases[*known.get()].0.add(node),
            Entry::Vacant(new) => *new.insert(self.forest.phrases.push(Phrase(Ways::one(node)))),
        };
        let waiting = if origin == position {
            set.waiting.get(&head)
        } else {
            self.waiting.get(&(origin, head))
        };
        for before in waiting.cloned().unwrap_or_default() {
            self.add(set, self.forest.advanced(before, phrase));
        }
    }

    fn add(&mut self, set: &mut Set, (item, origin, link): Seed) {
        self.steps += 1;
        match set.nodes.entry((item, origin)) {
            Entry::Vacant(new) => {
                new.insert(self.forest.nodes.push(Node {
                    item,
                    origin,
                    links: link.map(Ways::one),
                }));
            }
            Entry::Occupied(known) => {
                if let (Some(links), Some(link)) =
                    (&mut self.forest.nodes[*known.get()].links, link)
                {
                    links.add(link);
                }
            }
        }
    }
}
