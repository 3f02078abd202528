//! One step against FIRST/FIRST: factor what is written alike, or else substitute until it is.

use itertools::Itertools;

use super::scheme::{Body, Piece, Reduce, Scheme, place_of, symbols};
use crate::grammar::{Nonterminal, Symbol};
use crate::ll::Conflict;
use crate::transform::View;

/// Gives a conflict that no step helps with, or whose step would write more than `most` bodies.
pub fn factor_all<'c>(
    scheme: &mut Scheme,
    conflicts: &[&'c Conflict],
    view: &View,
    mut most: usize,
) -> Option<&'c Conflict> {
    for row in conflicts.chunk_by(|a, b| a.head == b.head) {
        let head = row[0].head;
        let old = scheme.rules[head].bodies.clone();
        let mut kinds: Vec<Vec<Body>> = Vec::new();
        for body in old.iter().unique() {
            match kinds.iter_mut().find(|it| first(body).is_some() && first(&it[0]) == first(body))
            {
                Some(alike) => alike.push(body.clone()),
                None => kinds.push(vec![body.clone()]),
            }
        }
        let new = if kinds.len() < old.len() {
            kinds.into_iter().flat_map(|alike| factor(scheme, head, alike)).collect_vec()
        } else {
            // None of the other rivals can begin with this one.
            let rivals = row.iter().flat_map(|conflict| &conflict.productions);
            let starts = rivals.filter_map(|&it| view.grammar.body(it).first()?.nonterminal());
            let Some(outermost) = starts.max_by_key(|&it| view.rank(it)) else {
                return Some(row[0]);
            };
            let substituted = |body: Body| match first(&body) == Some(outermost.into()) {
                true => scheme.substitute(&body, place_of(&body, 0)),
                false => vec![body],
            };
            old.into_iter().flat_map(substituted).collect()
        };
        let Some(left) = most.checked_sub(new.len()) else { return Some(row[0]) };
        (scheme.rules[head].bodies, most) = (new, left);
    }
    None
}

fn first(body: &[Piece]) -> Option<Symbol> {
    symbols(body).next()
}

/// Takes out the longest common prefix of bodies that have the same first symbol.
fn factor(scheme: &mut Scheme, head: Nonterminal, mut alike: Vec<Body>) -> Vec<Body> {
    if alike.len() == 1 {
        return alike;
    }
    let mut done = 0;
    loop {
        let agree = |alike: &[Body]| {
            matches!(alike.iter().map(|body| body.get(done)).all_equal_value(), Ok(Some(_)))
        };
        let next = alike.iter().map(|body| first(&body[done..])).all_equal_value();
        if !agree(&alike) && matches!(next, Ok(Some(_))) {
            for rest in alike.iter_mut().map(|body| &mut body[done..]) {
                scheme.put_off_reductions(rest, place_of(rest, 0));
            }
        }
        if !agree(&alike) {
            break;
        }
        done += 1;
    }
    let mut factored = alike[0][..done].to_vec();
    if first(&factored).is_none() {
        // The symbol works on entries that the bodies have reduced in different ways.
        return alike.iter().flat_map(|body| scheme.substitute(body, place_of(body, 0))).collect();
    }
    let rests = alike.iter().map(|body| body[done..].to_vec());
    let mut rests = rests.sorted_by_key(|rest| first(rest).is_none()).collect_vec();
    let reduce = take_common_node(scheme, &mut rests);
    let rest =
        scheme.known.get(&rests).copied().unwrap_or_else(|| scheme.add_rest(head, rests.clone()));
    scheme.known.insert(rests, rest);
    factored.extend([rest.into()].into_iter().chain(reduce));
    vec![factored]
}

/// Where all rests end the same kind of node, each becomes a group, and the node is made after it.
///
/// Their rule then only pushes, so that other reductions can be put off past it.
fn take_common_node(scheme: &Scheme, rests: &mut [Body]) -> Option<Piece> {
    let node = |rest: &Body| {
        let (&Piece::Reduce(Reduce { label, count, under: 0 }), own) = rest.split_last()? else {
            return None;
        };
        let own = Some(scheme.effect(own)).filter(|own| own.takes == 0)?;
        Some((label, count.checked_sub(own.gives)?))
    };
    let (label, in_prefix) = rests.iter().map(node).all_equal_value().ok()??;
    for rest in rests {
        rest.pop();
        rest.extend(Piece::reduce(None, scheme.effect(rest).gives));
    }
    Piece::reduce(label, in_prefix + 1)
}
