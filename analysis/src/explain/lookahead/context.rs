//! What can come after a choice: the rests of the rules around it, from the inside out.

use crate::explain::paths::Paths;
use crate::grammar::{Grammar, Nonterminal, Production, Symbol, Terminal};
use crate::lr::{Item, State};
use crate::rows::Rows;

/// Something that has been read to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// For LL: a rule, wherever it is used.
    Rule(Nonterminal),
    /// For LALR: the production of an item, on any stack that ends in the state.
    Item(State, Item),
}

/// Symbols to be read, and the place that they lead to.
pub type Way<'a> = (&'a [Symbol], Place);

/// One thing that a parser can do. A shift has a way for each of its items.
pub type Choice<'a> = Vec<Way<'a>>;

pub enum Contexts<'a> {
    /// The uses of each nonterminal.
    TopDown(Rows<Nonterminal, (Production, usize)>),
    BottomUp(&'a Paths<'a>),
}

impl Contexts<'_> {
    /// The ways on from a place. After the goal, `$` repeats.
    pub fn ways<'g>(&self, grammar: &'g Grammar, place: Place) -> Vec<Way<'g>> {
        const END: &[Symbol] = &[Symbol::Terminal(Terminal::END)];
        match (self, place) {
            (Self::TopDown(uses), Place::Rule(head)) if head != grammar.goal() => {
                let way = |&(user, at): &(Production, usize)| {
                    (&grammar.body(user)[at + 1..], Place::Rule(grammar.head(user)))
                };
                uses[head].iter().map(way).collect()
            }
            (Self::BottomUp(paths), Place::Item(state, item)) => {
                let items = &paths.table.automaton.items;
                let production = items.production(item);
                if grammar.is_goal(production) {
                    vec![(END, place)]
                } else if items.dot(item) > 0 {
                    let back = |&before: &State| (&[][..], Place::Item(before, item - 1));
                    paths.predecessors(state).iter().map(back).collect()
                } else {
                    let way = |it: Item| (items.rest(grammar, it + 1), Place::Item(state, it));
                    paths.waiting_for(state, grammar.head(production)).map(way).collect()
                }
            }
            _ => vec![(END, place)],
        }
    }
}
