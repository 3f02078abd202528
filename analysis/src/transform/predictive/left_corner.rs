//! The left-corner transform. It keeps the order of all pieces, so the reductions need no care.
//!
//! The tail for a member derives what is left of the entry once that member has been read.

use itertools::Itertools;

use super::Obstacle;
use super::scheme::{Effect, Piece, Role, Rule, Scheme};
use crate::grammar::Production;
use crate::transform::Refusal;
use crate::{ll, sets};

/// Writes at most `most` symbols. Hidden left recursion and cycles stay.
pub fn eliminate(scheme: &mut Scheme, most: usize) -> Result<(), Obstacle> {
    let (grammar, mut written) = (scheme.grammar(), 0);
    let uses = grammar.uses();
    for ll::Recursion { members, .. } in ll::left_recursion(&grammar, &sets::nullable(&grammar)) {
        let old = members.iter().map(|&it| scheme.rules[it].bodies.clone()).collect_vec();
        let corner = |body: &[Piece]| members.binary_search(&body.first()?.nonterminal()?).ok();
        let is_step = |&(user, at): &(Production, usize)| {
            at == 0 && members.binary_search(&grammar.head(user)).is_ok()
        };
        // The other members are unused afterwards.
        for &entry in members.iter().filter(|&&it| !uses[it].iter().all(is_step)) {
            written += old.iter().flatten().map(Vec::len).sum::<usize>();
            if written > most {
                return Err(Refusal::Limit.into());
            }
            let owner = scheme.rules[entry].owner;
            let tail = Rule { bodies: Vec::new(), owner, role: Role::Tail, effect: Effect::EXTEND };
            let tails = members.iter().map(|_| scheme.rules.push(tail.clone())).collect_vec();
            scheme.rules[entry].bodies.clear();
            for (bodies, &next) in old.iter().zip(&tails) {
                for body in bodies {
                    let (head, rest) = corner(body).map_or((entry, 0), |it| (tails[it], 1));
                    scheme.rules[head].bodies.push([&body[rest..], &[next.into()]].concat());
                }
            }
            if let Ok(own) = members.binary_search(&entry) {
                scheme.rules[tails[own]].bodies.push(Vec::new());
            }
        }
    }
    Ok(())
}
