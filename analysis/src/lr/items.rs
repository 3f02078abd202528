//! LR(0) items: productions with a dot.

use index_vec::{IndexVec, define_index_type};

use crate::grammar::{Grammar, Production, Symbol};

define_index_type! {
    /// The items of a production are numbered in a row, so `item + 1` moves the dot over one symbol.
    pub struct Item = u32;
}

impl Item {
    /// `S' → • S $`, for the first start symbol.
    pub const START: Self = Self::from_raw_unchecked(0);
    /// `S' → S • $`, for the same.
    pub const ACCEPT: Self = Self::from_raw_unchecked(1);
}

#[derive(Clone, Debug, Default)]
pub struct Items {
    next: IndexVec<Item, Option<Symbol>>,
    production: IndexVec<Item, Production>,
    first: IndexVec<Production, Item>,
    /// The cut at the dot of each item. It is empty for a grammar without cuts.
    cuts: IndexVec<Item, u32>,
    /// How many start symbols there are.
    goals: usize,
}

impl Items {
    pub fn new(grammar: &Grammar) -> Self {
        let mut items = Self { goals: grammar.goals().len(), ..Self::default() };
        let count = grammar.productions().map(|it| grammar.body(it).len() + 1).sum();
        items.next.reserve(count);
        items.production.reserve(count);
        for production in grammar.productions() {
            items.first.push(items.next.next_idx());
            items.next.extend(grammar.body(production).iter().copied().map(Some).chain([None]));
            items.production.resize(items.next.len(), production);
        }
        let markers = grammar.markers.as_ref().map_or(&[][..], |markers| markers.at.cells());
        if markers.iter().any(|marker| marker.cut > 0) {
            items.cuts = markers.iter().map(|marker| marker.cut).collect();
        }
        items
    }

    pub fn has_cuts(&self) -> bool {
        !self.cuts.is_empty()
    }

    /// Of the items that have just moved over `symbol`, keeps those with the highest cut before it.
    pub fn cut(&self, symbol: Symbol, moved: &mut Vec<Item>) {
        if self.has_cuts() && symbol.terminal().is_some() {
            let highest = moved.iter().map(|&item| self.cuts[item - 1]).max();
            moved.retain(|&item| Some(self.cuts[item - 1]) == highest);
        }
    }

    pub fn len(&self) -> usize {
        self.next.len()
    }

    /// `S' → • S $` for each start symbol.
    pub fn starts(&self) -> &[Item] {
        &self.first.raw[..self.goals]
    }

    /// Whether it is `S' → S • $`.
    pub fn accepts(&self, item: Item) -> bool {
        // The goals come first, and each has three items.
        item.index() < 3 * self.goals && item.index() % 3 == 1
    }

    /// The item with the dot before the whole body.
    pub fn first(&self, production: Production) -> Item {
        self.first[production]
    }

    /// The item with the dot after the whole body.
    pub fn last(&self, grammar: &Grammar, production: Production) -> Item {
        self.first(production) + grammar.body(production).len()
    }

    /// The symbol after the dot.
    pub fn next(&self, item: Item) -> Option<Symbol> {
        self.next[item]
    }

    pub fn production(&self, item: Item) -> Production {
        self.production[item]
    }

    /// How many symbols are before the dot.
    pub fn dot(&self, item: Item) -> usize {
        item.index() - self.first(self.production(item)).index()
    }

    /// The symbols from the dot on.
    pub fn rest<'a>(&self, grammar: &'a Grammar, item: Item) -> &'a [Symbol] {
        &grammar.body(self.production(item))[self.dot(item)..]
    }
}
