//! Resolving shift/reduce conflicts by precedence, as Yacc does.

use std::cmp::Ordering;

use crate::grammar::{Associativity, Grammar, Production};
use crate::sets::TerminalSet;

/// What precedence did in one state.
#[derive(Clone, Debug, Default)]
pub struct Resolution {
    /// Tokens that are no longer shifted.
    pub overruled: TerminalSet,
    /// Those of them that `%nonassoc` makes an error.
    pub forbidden: TerminalSet,
    pub settled_any: bool,
}

/// Takes from `lookaheads` the tokens on which a reduction loses.
///
/// Reductions go in order, and a shift that has lost to one is not there for the next.
pub fn resolve(
    grammar: &Grammar,
    shifts: &TerminalSet,
    reductions: &[Production],
    lookaheads: &mut [TerminalSet],
) -> Resolution {
    let mut resolution = Resolution::default();
    for (&production, lookahead) in reductions.iter().zip(lookaheads) {
        let Some(rule) = grammar.precedence(production) else { continue };
        let (mut shift_loses, mut reduction_loses) = (Vec::new(), Vec::new());
        for token in shifts.intersection(lookahead).difference(&resolution.overruled).iter() {
            let Some(precedence) = grammar.symbols.terminals[token].precedence else { continue };
            match (precedence.level.cmp(&rule.level), precedence.associativity) {
                (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => {
                    shift_loses.push(token)
                }
                (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => {
                    reduction_loses.push(token)
                }
                (Ordering::Equal, Associativity::Nonassoc) => {
                    shift_loses.push(token);
                    reduction_loses.push(token);
                }
                (Ordering::Equal, Associativity::Unspecified) => {}
            }
        }
        let [shift_loses, reduction_loses] =
            [shift_loses, reduction_loses].map(TerminalSet::from_iter);
        resolution.settled_any |= !shift_loses.is_empty() || !reduction_loses.is_empty();
        resolution.forbidden =
            resolution.forbidden.union(&shift_loses.intersection(&reduction_loses));
        resolution.overruled = resolution.overruled.union(&shift_loses);
        *lookahead = lookahead.difference(&reduction_loses);
    }
    resolution
}
