//! Exceptions, `a - b`. Between sets of characters or tokens, one is a terminal. No other is context-free.

use itertools::Itertools;

use super::{Context, Lowering, alphabet};
use crate::char_set::CharSet;
use crate::grammar::{Element, Nonterminal, Repeat, Role, Symbol};
use crate::limits;
use crate::syntax::{self, ElementKind, Span};

impl<'a> Lowering<'a> {
    /// The terminal for an exception between sets.
    pub(super) fn exact_exception(
        &mut self,
        context: Context<'a>,
        element: &'a syntax::Element,
    ) -> Option<Symbol> {
        let set = self.members(&element.kind, 0).filter(|set| !set.is_empty())?;
        self.mention(context, element);
        let spelling = self.tree.text[context.range(element.span)].split_whitespace().join(" ");
        Some(self.names.exception(spelling, set).into())
    }

    /// The left side alone, which has all the sentences and maybe more.
    pub(super) fn rough_exception(
        &mut self,
        context: Context<'a>,
        span: Span,
        [left, right]: &'a [syntax::Element; 2],
    ) -> Vec<Element> {
        let message = "only the left side of this exception is analysed, because it is not between \
            sets of characters or tokens; conflicts here may be false";
        self.approximate(context, context.range(span), message.to_owned());
        let left = self.element(context, left);
        self.mention(context, right);
        left.into_iter().collect()
    }

    /// Records the names in an element that adds no symbols itself.
    fn mention(&mut self, context: Context<'a>, element: &'a syntax::Element) {
        if let ElementKind::Symbol(name) = &element.kind {
            let symbol = self.use_symbol(context.item, name, Role::Mention);
            self.in_exceptions.extend(symbol.nonterminal().map(|it| (context.head, it)));
        }
        element.children().for_each(|child| self.mention(context, child));
    }

    /// What it matches, if that is always one character or token.
    fn members(&mut self, element: &'a ElementKind, depth: usize) -> Option<CharSet> {
        let depth = Some(depth + 1).filter(|&depth| depth < 2 * limits::NESTING)?;
        match element {
            ElementKind::Symbol(name) => match self.names.resolve(name, &name.text) {
                Symbol::Terminal(it) => {
                    Some(alphabet::members(it, &self.names.symbols.terminals[it]))
                }
                Symbol::Nonterminal(head) => self.members_of_rule(head, depth),
            },
            ElementKind::Group(Repeat::Once, group) => self.members_of_all(group.iter(), depth),
            ElementKind::Except(sides) => {
                let left = self.members(&sides[0].kind, depth)?;
                Some(left.difference(&self.members(&sides[1].kind, depth)?))
            }
            _ => None,
        }
    }

    fn members_of_rule(&mut self, head: Nonterminal, depth: usize) -> Option<CharSet> {
        if let Some(known) = self.sets_of_rules.get(&head) {
            return known.clone();
        }
        // A rule that leads back to itself is no set.
        self.sets_of_rules.insert(head, None);
        let (items, indices) = (self.items, self.map.definitions[head].to_vec());
        let rules = indices.into_iter().filter_map(|index| items[index].rule());
        let set = self.members_of_all(rules.flat_map(|rule| &rule.alternatives), depth);
        self.sets_of_rules.insert(head, set.clone());
        set
    }

    fn members_of_all(
        &mut self,
        alternatives: impl Iterator<Item = &'a syntax::Alternative>,
        depth: usize,
    ) -> Option<CharSet> {
        let mut ranges = Vec::new();
        for alternative in alternatives {
            let [only] = &alternative.elements[..] else { return None };
            ranges.extend(self.members(&only.kind, depth)?.ranges());
        }
        Some(ranges.into_iter().collect())
    }
}
