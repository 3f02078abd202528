//! What the searches need to know about a grammar, worked out once for all conflicts.

use index_vec::{IndexVec, index_vec};

use crate::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use crate::graph::{Component, components, membership};
use crate::lr::{Item, Items};
use crate::rows::Rows;
use crate::sets::{Sets, Shortest, TerminalSet};

/// A number of tokens.
pub type Length = u64;

/// The length of a symbol that derives no sentence: so long that it is used only where nothing else will do.
pub const ENDLESS: Length = 1 << 32;

pub struct Guide<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub shortest: Shortest,
    pub items: Items,
    /// The items with the dot before each nonterminal.
    pub uses: Rows<Nonterminal, Item>,
    /// FIRST of each body.
    pub firsts: IndexVec<Production, TerminalSet>,
    /// A nonterminal can begin only with those that are no higher.
    pub height: IndexVec<Nonterminal, Component>,
    /// The shortest that the symbols from each dot on can be.
    rests: IndexVec<Item, Length>,
}

impl<'a> Guide<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        let (items, shortest) = (Items::new(grammar), Shortest::new(grammar));
        let mut rests: IndexVec<Item, Length> = index_vec![0; items.len()];
        let mut uses = Vec::new();
        for item in (0..items.len()).map(Item::new).rev() {
            if let Some(next) = items.next(item) {
                rests[item] = rests[item + 1] + length(&shortest, next);
                uses.extend(next.nonterminal().map(|used| (used, item)));
            }
        }
        uses.reverse();
        Self {
            uses: Rows::group(grammar.nonterminals().len(), &uses),
            firsts: grammar.productions().map(|it| sets.first_of(grammar.body(it))).collect(),
            height: membership(&components(&sets.begins_with(grammar))),
            grammar,
            sets,
            shortest,
            items,
            rests,
        }
    }

    pub fn length(&self, symbol: Symbol) -> Length {
        length(&self.shortest, symbol)
    }

    /// The length of the symbols from the dot on.
    pub fn after(&self, item: Item) -> Length {
        self.rests[item]
    }

    /// The length of the symbols before the dot.
    pub fn before(&self, item: Item) -> Length {
        self.rests[item - self.items.dot(item)] - self.rests[item]
    }

    pub fn head(&self, item: Item) -> Nonterminal {
        self.grammar.head(self.items.production(item))
    }

    pub fn rest(&self, item: Item) -> &'a [Symbol] {
        self.items.rest(self.grammar, item)
    }

    pub fn can_start(&self, symbols: &[Symbol], token: Terminal) -> bool {
        let corners = self.sets.left_corners(symbols);
        corners.iter().any(|&corner| self.sets.first_of_symbol(corner).contains(token))
    }
}

fn length(shortest: &Shortest, symbol: Symbol) -> Length {
    shortest.length(symbol).map_or(ENDLESS, Length::from)
}
