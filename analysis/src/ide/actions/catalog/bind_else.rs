//! Binding a dangling `else` to the nearest `if`, with rules for matched and unmatched statements.
//!
//! Between `then` and `else` only a matched statement may stand. No sentence is lost: an unmatched
//! one there ends in an `if` that can take the `else` instead. That holds only for one kind of
//! `else` at a time, and only if every statement that ends in a statement passes both kinds on.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::grammar::{
    Alternative, Element, ElementKind, Nonterminal, Repeat, RuleSet, Symbol, Terminal,
};
use crate::ide::actions::offer::{Offer, Rule};
use crate::ide::words::quoted;
use crate::parser_class::Family;
use crate::transform::{Body, Draft, Purpose, Refusal, Use};

/// How many rules deep the statements are written out to see how they end.
const DEEPEST: usize = 4;

pub fn offer(rule: &Rule) -> Option<Offer> {
    let title = find(rule.rules, rule.head)?.title(rule.rules);
    Some(Offer { removes: Some(Family::Lr), ..rule.offer(title, rule.rewrite(bind)) })
}

/// An alternative `α S`, which `else β` may go on from.
struct Dangling {
    /// `S`.
    pub statement: Nonterminal,
    pub opening: Terminal,
    pub continuing: Terminal,
}

impl Dangling {
    pub fn title(&self, rules: &RuleSet) -> String {
        let [continuing, opening] =
            [self.continuing, self.opening].map(|token| quoted(&rules.symbols, token));
        format!("Bind {continuing} to the nearest {opening}")
    }
}

/// The pattern in the rule `head`, which is the statement or one kind of it.
fn find(rules: &RuleSet, head: Nonterminal) -> Option<Dangling> {
    let choice = &rules.rules[head];
    // In this order an alternative comes right before those that go on from it.
    let spelled = |one: &&Alternative| one.elements.iter().map(Element::symbol).collect_vec();
    let pairs =
        choice.iter().sorted_by_cached_key(spelled).tuple_windows().filter_map(|(short, long)| {
            let rest = long.elements.strip_prefix(&short.elements[..])?;
            Some((&short.elements[..], rest.first()?.symbol()?.terminal()?))
        });
    let factored = choice.iter().filter_map(|one| {
        let (last, start) = one.elements.split_last()?;
        Some((start, optional_start(rules, last).filter(|_| start.last() != Some(last))?))
    });
    pairs.chain(factored).find_map(|(start, continuing)| {
        let [first, .., last] = start else { return None };
        let (opening, statement) = (first.symbol()?.terminal()?, last.symbol()?.nonterminal()?);
        let is_unit = |one: &Alternative| matches!(&one.elements[..], [only] if only.symbol() == Some(head.into()));
        let is_statement = statement == head || rules.rules[statement].iter().any(is_unit);
        is_statement.then_some(Dangling { statement, opening, continuing })
    })
}

/// The `else` of `(else S)?`, or of `R` with `R → else S | ε`.
fn optional_start(rules: &RuleSet, element: &Element) -> Option<Terminal> {
    let only = match &element.kind {
        ElementKind::Group(Repeat::Optional, group) => group.iter().exactly_one().ok()?,
        ElementKind::Symbol(Symbol::Nonterminal(rest)) if rules.rules[*rest].len() == 2 => {
            rules.rules[*rest].iter().filter(|one| !one.elements.is_empty()).exactly_one().ok()?
        }
        _ => return None,
    };
    only.elements.first()?.symbol()?.terminal()
}

fn bind(draft: &mut Draft, head: Nonterminal) -> Result<(), Refusal> {
    let unfit = || Refusal::unfit("no statement here has an optional ending");
    let Dangling { statement, continuing, .. } = find(draft.base, head).ok_or_else(unfit)?;
    let bodies = written_out(draft, statement)?;
    let all: FxHashSet<_> = bodies.iter().map(|body| draft.keys(&body.uses)).collect();
    let is_statement = |used: &Use| used.symbol == statement.into();
    // For a body `α S else β` that also comes without its ending, where the ending starts.
    let ending_at = |body: &Body| {
        (2..body.uses.len()).find(|&at| {
            body.uses[at].symbol == continuing.into()
                && is_statement(&body.uses[at - 1])
                && all.contains(&draft.keys(&body.uses[..at]))
        })
    };
    let halves = |body: &Body| {
        let (start, ending) = body.uses.split_at(ending_at(body)?);
        Some((draft.keys(start), draft.keys(ending)))
    };
    let ending = bodies.iter().find_map(halves).ok_or_else(unfit)?.1;
    let long =
        bodies.iter().map(|body| halves(body).filter(|(_, own)| *own == ending)).collect_vec();
    let short: FxHashSet<_> = long.iter().flatten().map(|(start, _)| start).collect();

    let matched = draft.add(statement, Purpose::Matched);
    let unmatched = draft.add(statement, Purpose::Unmatched);
    let (mut closed, mut open) = (Vec::new(), Vec::new());
    for (mut body, long) in bodies.into_iter().zip(&long) {
        if short.contains(&draft.keys(&body.uses)) && long.is_none() {
            open.push(body);
            continue;
        }
        if let Some((start, _)) = long {
            body.uses[start.len() - 1].symbol = matched.into();
        }
        if body.last() == Some(statement) {
            let last = body.uses.len() - 1;
            body.uses[last].symbol = unmatched.into();
            open.push(body.clone());
            body.uses[last].symbol = matched.into();
        }
        closed.push(body);
    }
    draft.set(matched, closed);
    draft.set(unmatched, open);
    draft.set(statement, vec![Body::of([matched]), Body::of([unmatched])]);
    Ok(())
}

/// The bodies of `statement`, with the rules at their ends substituted where those can end in it.
fn written_out(draft: &mut Draft, statement: Nonterminal) -> Result<Vec<Body>, Refusal> {
    let mut ending_in_it = FxHashSet::default();
    for _ in 0..DEEPEST {
        let ends = |body: &Body| {
            body.last().is_some_and(|last| last == statement || ending_in_it.contains(&last))
        };
        let found =
            draft.heads().filter(|&head| head != statement && draft.bodies(head).iter().any(ends));
        ending_in_it = found.collect();
    }
    let mut bodies = draft.bodies(statement).to_vec();
    for _ in 0..DEEPEST {
        for body in std::mem::take(&mut bodies) {
            let follows_statement =
                body.uses.iter().rev().nth(1).is_some_and(|used| used.symbol == statement.into());
            let is_opened = |last: Nonterminal| {
                let own = draft.bodies(last);
                let is_option = follows_statement && own.iter().any(|one| one.uses.is_empty());
                let is_recursive = own.iter().any(|one| one.last() == Some(last));
                last != statement && !is_recursive && (is_option || ending_in_it.contains(&last))
            };
            if body.last().is_some_and(is_opened) {
                bodies.extend(draft.substitute(&body, body.uses.len() - 1)?);
            } else {
                bodies.push(body);
            }
        }
    }
    Ok(draft.distinct(&bodies))
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> ‸if S | if S else S | x\n",
        "Bind `else` to the nearest `if` (adds 1 LL(1) conflict)",
        "S -> M | U\nM -> if M else M | x\nU -> if S | if M else U\n",
    );
}
