//! An LL(1) form of a grammar that knows how to build the trees of the grammar as written.
//!
//! This is a translation scheme. Each written alternative ends in a [`Reduce`], which makes a node
//! out of the last entries on a stack of trees. The rewrites treat it as an empty symbol and carry
//! it along, so the form reduces just as an LR parser for the written grammar would. With `{E 3}`
//! for a node `E` of three entries, `E → E + T {E 3} | T {E 1}` becomes `E → T {E 1} E'` and
//! `E' → + T {E 3} E' | ε`. Where factoring must put a reduction off, it reaches under the entries
//! that have come since.
//!
//! Every step keeps the sentences and trees of every rule, as long as no left recursion comes of
//! it. That, and that no conflict is left, is checked of the result.

mod dangling;
mod factor;
mod first_follow;
mod left_corner;
mod lift;
mod scheme;
#[cfg(test)]
mod tests;
mod tree;

use index_vec::IndexVec;

pub use self::dangling::Dangling;
use self::scheme::Scheme;
pub use self::scheme::{Piece, Reduce, Role, Rule};
use super::{Refusal, View};
use crate::grammar::{Grammar, Nonterminal, RuleSet, Terminal};
use crate::ll::{self, Conflict, ConflictKind};
use crate::sets::{self, Sets};
use crate::stop::Stop;

/// Substituting can go on for ever, so it ends after these rounds, or past this growth in symbols.
const ROUNDS: usize = 200;
const GROWTH: (usize, usize) = (10, 2_000);

pub struct Form {
    /// The written rules keep their numbers. One that is no longer used has no bodies.
    pub rules: IndexVec<Nonterminal, Rule>,
    /// The same without the reductions. A rule's productions are in the order of its bodies.
    pub grammar: Grammar,
    pub sets: Sets,
    /// The conflicts that are left. Taking the token settles each, and loses no sentence.
    pub dangling: Vec<Dangling>,
}

/// Why there is no form. Each rule is a written one.
#[derive(Debug)]
pub enum Obstacle {
    Refused(Refusal),
    NoSentence,
    /// It is hidden behind an empty symbol, or a cycle.
    LeftRecursion(Nonterminal),
    /// It can read the end of the input any number of times.
    RepeatedEnd(Nonterminal),
    Conflict(Nonterminal, sets::TerminalSet),
}

impl<T: Into<Refusal>> From<T> for Obstacle {
    fn from(refusal: T) -> Self {
        Self::Refused(refusal.into())
    }
}

impl Form {
    /// For the first start symbol.
    pub fn new(rules: &RuleSet, stop: &Stop) -> Result<Self, Obstacle> {
        let mut scheme = lift::lift(rules, stop)?;
        let most = GROWTH.0 * scheme.size() + GROWTH.1;
        left_corner::eliminate(&mut scheme, most)?;
        let mut round = 0;
        loop {
            let view = View::new(scheme.grammar(), scheme.size(), stop)?;
            if let Some(head) = left_recursive(&view.grammar) {
                return Err(Obstacle::LeftRecursion(scheme.rules[head].owner));
            }
            let (mut dangling, mut open) = (Vec::new(), Vec::new());
            let is_factored = view.conflicts.iter().all(|it| it.kind == ConflictKind::FirstFollow);
            for conflict in &view.conflicts {
                if is_factored
                    && let Some(found) = dangling::find(&scheme, conflict, &view.sets, stop)?
                {
                    dangling.push(found);
                } else if is_factored || conflict.kind != ConflictKind::FirstFollow {
                    open.push(conflict);
                }
            }
            // The newest rule is the one that has been worked on the longest.
            let Some(&newest) = open.last() else { return finish(scheme, dangling, stop) };
            let stuck = match is_factored {
                _ if round == ROUNDS || view.size > most => Some(newest),
                true => first_follow::substitute(&mut scheme, &open, &view),
                false => factor::factor_all(&mut scheme, &open, &view, most),
            };
            if let Some(Conflict { head, tokens, .. }) = stuck {
                return Err(Obstacle::Conflict(scheme.rules[*head].owner, tokens.clone()));
            }
            round += 1;
        }
    }
}

fn left_recursive(grammar: &Grammar) -> Option<Nonterminal> {
    ll::left_recursion(grammar, &sets::nullable(grammar)).first().map(|it| it.members[0])
}

fn finish(mut scheme: Scheme, dangling: Vec<Dangling>, stop: &Stop) -> Result<Form, Obstacle> {
    // Reading `$` gets a parser no further.
    let without_end = scheme.grammar_with(|_, body| body.retain(|&it| it != Terminal::END.into()));
    if let Some(head) = left_recursive(&without_end) {
        return Err(Obstacle::RepeatedEnd(scheme.rules[head].owner));
    }
    scheme.tidy();
    let grammar = scheme.grammar();
    Ok(Form { sets: Sets::new(&grammar, stop)?, grammar, rules: scheme.rules, dangling })
}
