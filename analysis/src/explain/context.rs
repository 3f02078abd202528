//! The cheapest surroundings of a nonterminal, out to the start symbol.

use itertools::Either;

use super::budget::{Budget, Spent};
use super::frontier::Frontier;
use super::guide::{ENDLESS, Guide};
use super::leads::Leads;
use super::paths::Paths;
use crate::grammar::Nonterminal;
use crate::lr::{Item, State};

/// A context is not followed farther out than this many rules.
const DEEPEST: usize = 400;

/// What is known about the input before the nonterminal.
#[derive(Clone, Copy)]
pub enum Prefix<'a> {
    Any,
    /// It takes an LR parser through these states.
    Stack(&'a Paths<'a>, &'a [State]),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    head: Nonterminal,
    /// The index of the state in which it begins.
    height: usize,
    needs_token: bool,
}

/// The items around `head`, from the inside out. If `needs_token`, the token can come right after it.
///
/// Where no input leads there or the start symbol is too far away, they end as soon as the token is in.
pub fn context(
    guide: &Guide,
    prefix: Prefix,
    (head, needs_token): (Nonterminal, bool),
    leads: &mut Leads,
    budget: &mut Budget,
) -> Result<Option<Vec<Item>>, Spent> {
    let height = if let Prefix::Stack(_, stack) = prefix { stack.len() - 1 } else { 0 };
    let mut frontier = Frontier::new([(Place { head, height, needs_token }, 0)]);
    let mut local = None;
    let mut search = || {
        while let Some(visit) = frontier.pop() {
            let Place { head, height, needs_token } = visit.place;
            let is_whole = head == guide.grammar.goal();
            if !needs_token
                && (is_whole || local.is_none() && guide.grammar.symbols.is_written(head))
            {
                let path = frontier.path(&visit);
                if is_whole {
                    let is_usable = visit.cost < ENDLESS && path.len() <= DEEPEST;
                    return Ok(Some(path).filter(|_| is_usable || local.is_none()));
                }
                local = Some(path);
            }
            let parents = match prefix {
                Prefix::Any => Either::Left(guide.uses[head].iter().copied()),
                Prefix::Stack(paths, stack) => {
                    Either::Right(paths.waiting_for(stack[height], head))
                }
            };
            for parent in parents {
                budget.spend(1)?;
                let height = height.saturating_sub(guide.items.dot(parent));
                let place = Place { head: guide.head(parent), height, needs_token };
                let after = guide.after(parent + 1);
                let cost = after + if let Prefix::Any = prefix { guide.before(parent) } else { 0 };
                if !needs_token || after == 0 {
                    frontier.push(&visit, parent, cost, place);
                }
                if needs_token && let Some(lead) = leads.of(guide.rest(parent + 1), budget)? {
                    let place = Place { needs_token: false, ..place };
                    frontier.push(&visit, parent, cost + lead.extra, place);
                }
            }
        }
        Ok(None)
    };
    match search() {
        Ok(whole) => Ok(whole.or(local)),
        Err(Spent) => local.map(Some).ok_or(Spent),
    }
}
