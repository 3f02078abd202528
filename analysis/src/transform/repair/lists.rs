//! Other ways to write the same list.
//!
//! Each function gives `None` if it does not apply. It is written for left recursion, and reads
//! bodies backwards to serve right recursion too.

use itertools::Itertools;

use crate::grammar::{Associativity, Nonterminal, Symbol};
use crate::transform::{Body, Draft, Purpose, Use, operators};

/// With more kinds of item, they get a rule of their own.
const MOST_ITEMS_IN_PLACE: usize = 2;

/// On which side a list recurses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

impl Side {
    const BOTH: [Self; 2] = [Self::Left, Self::Right];

    fn other(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }

    /// The body with its recursive side first. Doing so twice undoes it.
    fn view(self, mut body: Body) -> Body {
        if self == Self::Right {
            body.uses.reverse();
        }
        body
    }

    fn bodies(self, draft: &Draft, head: Nonterminal) -> Vec<Body> {
        draft.bodies(head).iter().map(|body| self.view(body.clone())).collect()
    }

    fn set(self, draft: &mut Draft, head: Nonterminal, bodies: impl IntoIterator<Item = Body>) {
        let bodies = bodies.into_iter().map(|body| self.view(body)).collect_vec();
        draft.set(head, draft.distinct(&bodies));
    }
}

/// `L → item | L separator item`, for each item and each separator. Either can be empty.
struct List {
    items: Vec<Body>,
    /// With the origins of the recursive alternatives.
    separators: Vec<Body>,
}

impl List {
    fn of(draft: &Draft, head: Nonterminal, side: Side) -> Option<Self> {
        let (rounds, items): (Vec<_>, Vec<_>) =
            side.bodies(draft, head).into_iter().partition(|it| it.first() == Some(head));
        let first = draft.keys(&items.first()?.uses);
        let separator = |round: &Body| {
            let len = round.uses.len().checked_sub(first.len()).filter(|&len| len > 0)?;
            (draft.keys(&round.uses[len..]) == first).then(|| round.with(&round.uses[1..len]))
        };
        let list = Self { separators: rounds.iter().filter_map(separator).collect(), items };
        let shapes =
            |bodies: &[Body]| bodies.iter().map(|it| draft.keys(&it.uses)).sorted().collect_vec();
        let is_whole = list.separators.len() * list.items.len() == rounds.len()
            && shapes(&list.rounds(head)) == shapes(&rounds);
        (is_whole && !rounds.is_empty()).then_some(list)
    }

    fn rounds(&self, head: Nonterminal) -> Vec<Body> {
        let round = |(separator, item): (&Body, &Body)| {
            separator.with([&[head.into()], &separator.uses[..], &item.uses].concat())
        };
        self.separators.iter().cartesian_product(&self.items).map(round).collect()
    }

    fn bodies(&self, head: Nonterminal) -> Vec<Body> {
        [self.items.clone(), self.rounds(head)].concat()
    }

    /// The same sentences, read from the other end.
    fn mirrored(self) -> Self {
        let mirror =
            |bodies: Vec<Body>| bodies.into_iter().map(|it| Side::Right.view(it)).collect();
        Self { items: mirror(self.items), separators: mirror(self.separators) }
    }

    /// Seen from `side`, whichever it recurses on.
    fn from(draft: &Draft, head: Nonterminal, side: Side) -> Option<Self> {
        Self::of(draft, head, side)
            .or_else(|| Some(Self::of(draft, head, side.other())?.mirrored()))
    }

    /// What repeats in `L → ε | L x`.
    fn repeated(&self) -> Option<&[Body]> {
        matches!(&self.items[..], [only] if only.uses.is_empty()).then_some(&self.separators)
    }
}

/// `x (s x)*` is `(x s)* x`.
pub fn turn(draft: &mut Draft, head: Nonterminal) -> Option<()> {
    let (side, list) =
        Side::BOTH.into_iter().find_map(|side| Some((side, List::of(draft, head, side)?)))?;
    side.other().set(draft, head, list.mirrored().bodies(head));
    Some(())
}

/// `(x s)* x` is `x (s x)*`, and `x (s x)* s` is `(x s)+`, wherever the list is used so.
pub fn move_separator(draft: &mut Draft, head: Nonterminal) -> Option<()> {
    Side::BOTH.into_iter().find_map(|side| {
        let List { items, separators } = List::from(draft, head, side)?;
        let (item, separator) =
            (items.iter().exactly_one().ok()?, separators.iter().exactly_one().ok()?);
        let round = [&separator.uses[..], &item.uses].concat();
        // What follows the list must be the start of a round, and less than all of it.
        (1..round.len()).rev().find_map(|len| {
            let (start, rest) = round.split_at(len);
            let first = Body::of([&item.uses[..], start].concat());
            absorb(draft, head, side, start, |new| {
                vec![first.clone(), Body::of([&[new.into()], rest, start].concat())]
            })
        })
    })
}

/// Puts a new list in the place of each `head` that `start` follows.
fn absorb(
    draft: &mut Draft,
    head: Nonterminal,
    side: Side,
    start: &[Use],
    bodies: impl Fn(Nonterminal) -> Vec<Body>,
) -> Option<()> {
    let wanted: Vec<Symbol> = [head.into()].into_iter().chain(draft.keys(start)).collect();
    let mut new = None;
    for user in draft.heads().filter(|&user| user != head) {
        if !draft.bodies(user).iter().flat_map(Body::nonterminals).contains(&head) {
            continue;
        }
        let mut own = side.bodies(draft, user);
        for body in &mut own {
            if let Some(at) =
                draft.keys(&body.uses).windows(wanted.len()).position(|it| it == wanted)
            {
                let list = *new.get_or_insert_with(|| draft.add(head, Purpose::List));
                body.uses.splice(at..at + wanted.len(), [list.into()]);
            }
        }
        side.set(draft, user, own);
    }
    side.set(draft, new?, bodies(new?));
    Some(())
}

/// If `outer` goes on as `inner` does, a body of it needs only the first item of an `inner` that it ends in.
pub fn flatten(draft: &mut Draft, outer: Nonterminal, inner: Nonterminal) -> Option<()> {
    Side::BOTH.into_iter().filter(|_| outer != inner).find_map(|side| {
        let (bodies, list) = (side.bodies(draft, outer), List::from(draft, inner, side));
        let is_round = |body: &Body, separator: &[Use]| {
            body.first() == Some(outer)
                && body.uses.len() > 1
                && body.last() == Some(inner)
                && draft.keys(&body.uses[1..body.uses.len() - 1]) == draft.keys(separator)
        };
        let has_round = |separator: &[Use]| bodies.iter().any(|body| is_round(body, separator));
        let (empty, options): (Vec<_>, Vec<_>) =
            side.bodies(draft, inner).into_iter().partition(|it| it.uses.is_empty());
        // What stands for `inner` in a round without a separator, and in other bodies.
        let (in_round, elsewhere) = match &list {
            Some(list) if list.repeated().is_some() && has_round(&[]) => {
                (list.separators.clone(), Some(list.items.clone()))
            }
            Some(list) if list.separators.iter().all(|it| has_round(&it.uses)) => {
                (list.items.clone(), Some(list.items.clone()))
            }
            None if !empty.is_empty() && has_round(&[]) => (options, None),
            _ => return None,
        };
        let flat = bodies.iter().flat_map(|body| {
            let ends = if is_round(body, &[]) { Some(&in_round) } else { elsewhere.as_ref() };
            match ends.filter(|_| body.last() == Some(inner)) {
                Some(ends) => ends
                    .iter()
                    .map(|end| body.with([&body.uses[..body.uses.len() - 1], &end.uses].concat()))
                    .collect(),
                None => vec![body.clone()],
            }
        });
        let flat = flat.collect_vec();
        draft.copy(inner);
        side.set(draft, outer, flat);
        Some(())
    })
}

/// `A → A s A | x` is `x (s x)*`. With several such alternatives there would be levels to choose.
pub fn unjoin(draft: &mut Draft, head: Nonterminal) -> Option<()> {
    let is_join = |body: &Body| {
        body.uses.len() > 1 && body.first() == Some(head) && body.last() == Some(head)
    };
    let bodies = draft.bodies(head);
    let join = bodies.iter().filter(|it| is_join(it)).exactly_one().ok()?;
    let side = match join.uses[1..join.uses.len() - 1] {
        [] => Side::Left,
        [sign] => match operators::conventional(draft.base, sign.symbol.terminal()?) {
            Some(usual) if usual.associativity == Associativity::Right => Side::Right,
            _ => Side::Left,
        },
        _ => return None,
    };
    let (joins, mut bases): (Vec<_>, Vec<_>) =
        side.bodies(draft, head).into_iter().partition(is_join);
    let start = &joins[0].uses[..join.uses.len() - 1];
    let (empty, mut items): (Vec<_>, Vec<_>) =
        bases.iter().cloned().partition(|it| it.uses.is_empty() && start.len() == 1);
    if items.len() > MOST_ITEMS_IN_PLACE {
        let item = draft.add(head, Purpose::Others);
        side.set(draft, item, items);
        items = vec![Body::of([item])];
        bases.clone_from(&items);
    }
    let rounds = items
        .iter()
        .map(|item| Body { prec: None, ..joins[0].with([start, &item.uses].concat()) })
        .collect_vec();
    // After `A → ε`, the rounds derive the single items.
    let bases = if empty.is_empty() { bases } else { empty };
    let in_order = if is_join(&bodies[0]) { [rounds, bases] } else { [bases, rounds] };
    side.set(draft, head, in_order.concat());
    Some(())
}
