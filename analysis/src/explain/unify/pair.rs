//! Two parsers that took different choices at a conflict, and how far apart they still are.

use super::state_sets::StateSet;
use crate::explain::guide::{Guide, Length};
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::lr::Item;
use crate::sets::TerminalSet;

/// The most symbols that one side may be ahead.
pub const LONGEST_REST: usize = 48;

#[derive(Clone, Hash)]
pub struct Side {
    /// Its dot is at the bottom of the stack so far.
    pub item: Item,
    /// The symbols after the point of decision that the other side has not matched yet.
    pub rest: Vec<Symbol>,
}

#[derive(Clone, Hash)]
pub struct Pair {
    pub sides: [Side; 2],
    /// The states that can be at the bottom of the stack.
    pub states: StateSet,
    /// The conflicting token, until it is matched.
    pub awaited: Option<Terminal>,
}

impl Side {
    pub fn head(&self, guide: &Guide) -> Nonterminal {
        guide.head(self.item)
    }

    pub fn is_at_start(&self, guide: &Guide) -> bool {
        guide.items.dot(self.item) == 0
    }

    pub fn can_vanish(&self, guide: &Guide) -> bool {
        guide.sets.all_nullable(&self.rest)
    }

    /// The side after it has climbed into an item.
    pub fn within(&self, guide: &Guide, parent: Item) -> Option<Self> {
        let after = guide.rest(parent + 1);
        (after.len() <= LONGEST_REST)
            .then(|| Self { item: parent, rest: [&self.rest, after].concat() })
    }

    /// At the start of a production only its head matters, so such sides can be equal.
    pub fn forget_production(&mut self, guide: &Guide) {
        if self.is_at_start(guide) {
            self.item = guide.items.first(guide.grammar.productions_of(self.head(guide))[0]);
        }
    }

    /// The tokens that can come next are in these sets.
    fn next<'a>(&'a self, guide: &'a Guide) -> impl Iterator<Item = &'a TerminalSet> {
        let sets = guide.sets;
        let firsts = sets.left_corners(&self.rest).iter().map(|&it| sets.first_of_symbol(it));
        firsts.chain(self.can_vanish(guide).then(|| &sets.follow[self.head(guide)]))
    }
}

impl Pair {
    /// Whether some token can come next on both sides, or none need.
    pub fn can_agree(&self, guide: &Guide) -> bool {
        let [left, right] = &self.sides;
        let allows = |side: &Side, token: Terminal| {
            let parts = guide.sets.first_of_symbol(token.into());
            side.next(guide).any(|set| parts.common(set).next().is_some())
        };
        match (self.awaited, left.rest.first(), right.rest.first()) {
            (Some(token), ..) => allows(left, token) && allows(right, token),
            (_, Some(&Symbol::Terminal(token)), _) => allows(right, token),
            (_, _, Some(&Symbol::Terminal(token))) => allows(left, token),
            _ if left.can_vanish(guide) && right.can_vanish(guide) => true,
            _ => {
                left.next(guide).any(|ours| right.next(guide).any(|theirs| ours.intersects(theirs)))
            }
        }
    }

    /// At least this many more tokens will be in the example, before the decision and after it.
    pub fn tokens_to_go(&self, guide: &Guide) -> (Length, Length) {
        let [left, right] = self.sides.each_ref().map(|side| {
            let after: Length = side.rest.iter().map(|&symbol| guide.length(symbol)).sum();
            (guide.before(side.item), after)
        });
        (left.0.max(right.0), left.1.max(right.1))
    }
}
