//! The one conflict that a parser may settle by itself: a dangling `else`.
//!
//! With `R → else S | ε`, let `else` follow `R` only as the start of another `R`. Then the first of
//! the two can take that `else S` and the second be empty, so always taking it loses no sentence.

use itertools::Itertools;

use super::scheme::{Role, Scheme, symbols};
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::ll::Conflict;
use crate::sets::{Sets, TerminalSet};
use crate::stop::{Stop, Stopped};

#[derive(Debug)]
pub struct Dangling {
    /// `R`.
    pub head: Nonterminal,
    /// `if`.
    pub opening: Symbol,
    /// `else`.
    pub tokens: TerminalSet,
}

/// The conflict is of FIRST/FOLLOW, in a scheme that has none of FIRST/FIRST.
pub fn find(
    scheme: &Scheme,
    conflict: &Conflict,
    sets: &Sets,
    stop: &Stop,
) -> Result<Option<Dangling>, Stopped> {
    let &Conflict { head, ref tokens, .. } = conflict;
    let Some(opening) = opening(scheme, head) else { return Ok(None) };
    // With another token in front of them, the bodies of `R` put nothing else into FOLLOW.
    let masked = scheme.grammar_with(|rule, body| {
        if rule == head && !sets.all_nullable(body) {
            body.insert(0, Terminal::END.into());
        }
    });
    let is_safe = !Sets::new(&masked, stop)?.follow[head].intersects(tokens);
    Ok(is_safe.then(|| Dangling { head, opening, tokens: tokens.clone() }))
}

/// The first symbol of a body such as `if … S R`. Operators are no such thing: precedence is for them.
fn opening(scheme: &Scheme, head: Nonterminal) -> Option<Symbol> {
    let stands_for_it = |rule: Nonterminal| {
        rule == head
            || matches!(&scheme.rules[rule].bodies[..], [only] if symbols(only).eq([head.into()]))
    };
    let is_ending = |(before, ending): (Symbol, Symbol)| {
        before.nonterminal().is_some_and(|it| !stands_for_it(it))
            && ending.nonterminal().is_some_and(stands_for_it)
    };
    let used = scheme.used();
    let others = scheme.rules.iter_enumerated().filter(|&(it, _)| used[it] && it != head);
    let mut bodies = others.flat_map(|(_, rule)| &rule.bodies);
    let found = bodies.find(|body| symbols(body).skip(1).tuple_windows().any(is_ending))?;
    symbols(found).next().filter(|_| scheme.rules[head].role != Role::Tail)
}
