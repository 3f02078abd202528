//! One step against FIRST/FOLLOW: the nullable rule is substituted where the token follows it.

use std::collections::BTreeMap;

use super::scheme::{Piece, Scheme, place_of};
use crate::ll::Conflict;
use crate::transform::View;
use crate::transform::first_follow::places;

/// `α X β` becomes `α K`, with `K → ξ β` for each `X → ξ`. Gives a conflict if nothing can be done.
pub fn substitute<'c>(
    scheme: &mut Scheme,
    conflicts: &[&'c Conflict],
    view: &View,
) -> Option<&'c Conflict> {
    let View { grammar, sets, .. } = view;
    let mut all = BTreeMap::new();
    for conflict in conflicts {
        match places(conflict.head, &conflict.tokens, view, |_| Ok(())) {
            Ok(found) if !found.is_empty() => all.extend(found),
            _ => return Some(conflict),
        }
    }
    for (production, position) in all {
        let (head, symbols) = (grammar.head(production), grammar.body(production));
        let index = grammar.productions_of(head).partition_point(|&other| other < production);
        let mut body = scheme.rules[head].bodies[index].clone();
        let last = position + sets.left_corners(&symbols[position + 1..]).len();
        // Reductions go behind the stretch where they can, so that it is the same each time round.
        for number in position + 1..=last {
            let place = place_of(&body, number);
            scheme.put_off_reductions(&mut body, place);
        }
        let stretch = place_of(&body, position)..=place_of(&body, last);
        let key = vec![body[stretch.clone()].to_vec()];
        // Without a token before it, a rule could come to be defined as itself.
        let known = scheme.known.get(&key).filter(|_| !sets.all_nullable(&symbols[..position]));
        let rule = match known {
            Some(&rule) => rule,
            None => scheme.add_rest(head, scheme.substitute(&key[0], 0)),
        };
        scheme.known.entry(key).or_insert(rule);
        body.splice(stretch, [Piece::from(rule)]);
        scheme.rules[head].bodies[index] = body;
    }
    None
}
