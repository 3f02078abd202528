//! A grammar of plain productions: what the algorithms work on.

use index_vec::{IndexVec, define_index_type, index_vec};

use super::{Markers, Nonterminal, Origin, Precedence, Symbol, Symbols, Terminal};
use crate::rows::Rows;

define_index_type! {
    /// Numbered in the order of the text, after those of the goal and before those of helpers.
    pub struct Production = u32;
}

impl Production {
    /// `S' → S $` for the first start symbol. Those for the others follow it.
    pub const GOAL: Self = Self::from_raw_unchecked(0);
}

/// Terminals and written nonterminals have the same numbers as in the rule set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    pub symbols: Symbols,
    /// The first start symbol: `S`, not `S'`.
    pub start: Nonterminal,
    /// As in the rule set.
    pub keeps_unreachable_states: bool,
    pub markers: Option<Markers>,
    productions: Productions,
    by_head: Rows<Nonterminal, Production>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Productions {
    headers: IndexVec<Production, Header>,
    bodies: Rows<Production, Symbol>,
    /// Parallel to the cells of `bodies`.
    origins: Vec<Origin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub head: Nonterminal,
    /// The terminal whose precedence the production has.
    pub prec: Option<Terminal>,
    pub origin: Origin,
}

impl Productions {
    pub fn push(&mut self, header: Header, body: impl IntoIterator<Item = (Symbol, Origin)>) {
        self.headers.push(header);
        self.bodies.push(body.into_iter().map(|(symbol, origin)| {
            self.origins.push(origin);
            symbol
        }));
    }
}

impl Grammar {
    pub fn new(symbols: Symbols, start: Nonterminal, productions: Productions) -> Self {
        let heads: Vec<_> = productions
            .headers
            .iter_enumerated()
            .map(|(production, header)| (header.head, production))
            .collect();
        Self {
            by_head: Rows::group(symbols.nonterminals.len(), &heads),
            symbols,
            start,
            keeps_unreachable_states: false,
            markers: None,
            productions,
        }
    }

    pub fn nonterminals(
        &self,
    ) -> impl DoubleEndedIterator<Item = Nonterminal> + ExactSizeIterator + use<> {
        self.by_head.indices()
    }

    pub fn productions(
        &self,
    ) -> impl DoubleEndedIterator<Item = Production> + ExactSizeIterator + use<> {
        self.productions.bodies.indices()
    }

    pub fn productions_of(&self, head: Nonterminal) -> &[Production] {
        &self.by_head[head]
    }

    /// `S'`.
    pub fn goal(&self) -> Nonterminal {
        self.head(Production::GOAL)
    }

    /// `S' → S $` for each start symbol.
    pub fn goals(&self) -> &[Production] {
        self.productions_of(self.goal())
    }

    /// The `S` of `S' → S $`, or `None` for any other production.
    pub fn started_by(&self, production: Production) -> Option<Nonterminal> {
        self.is_goal(production).then(|| self.body(production)[0].nonterminal())?
    }

    pub fn is_goal(&self, production: Production) -> bool {
        self.head(production) == self.goal()
    }

    pub fn starts(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.goals().iter().filter_map(|&goal| self.started_by(goal))
    }

    pub fn is_start(&self, symbol: Symbol) -> bool {
        self.starts().any(|start| symbol == start.into())
    }

    /// Whether it ends a whole input in a grammar with markers, where that competes with no action.
    pub fn is_top(&self, production: Production) -> bool {
        let tops = self.markers.as_ref().map_or(0, |markers| markers.tops);
        self.starts().take(tops).any(|top| top == self.head(production))
    }

    pub fn head(&self, production: Production) -> Nonterminal {
        self.productions.headers[production].head
    }

    pub fn body(&self, production: Production) -> &[Symbol] {
        &self.productions.bodies[production]
    }

    /// The alternative that a production came from, or the group for a helper's way out.
    pub fn origin(&self, production: Production) -> Origin {
        self.productions.headers[production].origin
    }

    /// The element that each symbol of the body came from.
    pub fn body_origins(&self, production: Production) -> &[Origin] {
        &self.productions.origins[self.productions.bodies.range(production)]
    }

    /// The terminal whose precedence the production has, if that has any.
    pub fn prec(&self, production: Production) -> Option<Terminal> {
        self.productions.headers[production].prec
    }

    pub fn precedence(&self, production: Production) -> Option<Precedence> {
        self.symbols.terminals[self.prec(production)?].precedence
    }

    /// The terminals that some production reads, with each set as its parts.
    pub fn tokens(&self) -> impl Iterator<Item = Terminal> + '_ {
        let used = self.productions.bodies.cells().iter();
        used.flat_map(|&symbol| self.symbols.parts(symbol)).filter_map(Symbol::terminal)
    }

    /// One value for each nonterminal.
    pub fn for_each_nonterminal<T: Clone>(&self, value: T) -> IndexVec<Nonterminal, T> {
        index_vec![value; self.by_head.len()]
    }

    /// For each nonterminal, the productions that it occurs in and the positions there.
    pub fn uses(&self) -> Rows<Nonterminal, (Production, usize)> {
        let mut uses = Vec::new();
        for production in self.productions() {
            for (position, symbol) in self.body(production).iter().enumerate() {
                uses.extend(symbol.nonterminal().map(|used| (used, (production, position))));
            }
        }
        Rows::group(self.by_head.len(), &uses)
    }

    /// The grammar with only the goal productions and those that `keep` accepts. Symbols keep their numbers.
    pub fn restricted(&self, keep: impl Fn(Production) -> bool) -> Self {
        let mut kept = Productions::default();
        for production in
            self.productions().filter(|&production| self.is_goal(production) || keep(production))
        {
            let body = self
                .body(production)
                .iter()
                .copied()
                .zip(self.body_origins(production).iter().copied());
            kept.push(self.productions.headers[production], body);
        }
        let Self { start, keeps_unreachable_states, .. } = *self;
        Self { keeps_unreachable_states, ..Self::new(self.symbols.clone(), start, kept) }
    }

    /// `E → E + T`.
    pub fn spell(&self, production: Production) -> String {
        format!(
            "{} → {}",
            self.symbols.spelling(self.head(production)),
            self.symbols.spell(self.body(production))
        )
    }
}
