//! The causes of LR conflicts.
//!
//! Each conflict blames something, and those that blame the same are one cause. Mostly that is the
//! alternative to reduce by. Between operators it is whichever of the two lacks a precedence, so
//! that a new operator is blamed for its conflicts with all the old ones.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{all_tokens, connected, merged};
use crate::explain::{Cause, Cells, Kind, Move, Stronger};
use crate::facts::Facts;
use crate::grammar::{Grammar, Node, Nonterminal, Production, Symbol, Terminal};
use crate::lr::{Automaton, Conflict, Item, Scope, State, Table};
use crate::parser_class::ParserClass;
use crate::sets::{Sets, TerminalSet};
use crate::stop::{Stop, Stopped};

/// `None` if the automaton is past the limits.
pub fn causes(
    facts: &Facts,
    class: ParserClass,
    stop: &Stop,
) -> Result<Option<Vec<Cause>>, Stopped> {
    let Some(table) = facts.table(class, Scope::Conflicts, stop)? else { return Ok(None) };
    if table.conflicts.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let grouping = Grouping {
        grammar: facts.lr_grammar(),
        sets: facts.try_lr_sets(stop)?,
        table,
        automaton: &table.automaton,
    };
    let mut parts = Vec::new();
    for conflict in &table.conflicts {
        stop.check()?;
        if conflict.shifts {
            parts.extend(grouping.shift_reduce(conflict));
        }
        if conflict.reductions.len() > 1 {
            parts.push(grouping.reduce_reduce(conflict));
        }
    }
    let groups = connected(parts, |part| part.blamed.clone());
    Ok(Some(groups.into_iter().map(|group| grouping.cause(class, group)).collect()))
}

/// Cells with one cause, and the items that shift in them.
struct Part {
    kind: Kind,
    conflict: Conflict,
    shifting: Vec<Item>,
    blamed: Vec<Blamed>,
}

/// Alternatives go by their nodes, since EBNF makes several productions of one.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Blamed {
    Operator(Option<Node>),
    EndsEarly(Option<Node>),
    EndsAlike(Option<Node>),
    /// Rules that list the same tokens, as two lists of keywords may.
    Lists(Vec<Nonterminal>),
}

struct Grouping<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    table: &'a Table,
    automaton: &'a Automaton,
}

impl Grouping<'_> {
    fn node(&self, production: Production) -> Option<Node> {
        self.grammar.origin(production).0
    }

    fn reduce_reduce(&self, conflict: &Conflict) -> Part {
        let (grammar, reductions) = (self.grammar, &conflict.reductions);
        let heads = reductions.iter().map(|&production| grammar.head(production)).collect_vec();
        let is_token = |&it: &Production| matches!(grammar.body(it), [Symbol::Terminal(_)]);
        let mut blamed = vec![Blamed::EndsAlike(self.node(reductions[0]))];
        if reductions.iter().all(is_token) && !heads.iter().all_equal() {
            blamed.push(Blamed::Lists(heads));
        }
        let conflict = Conflict { shifts: false, ..conflict.clone() };
        Part { kind: Kind::ReduceReduce, conflict, shifting: Vec::new(), blamed }
    }

    /// The shift against the first reduction, split by the items that shift.
    fn shift_reduce(&self, conflict: &Conflict) -> Vec<Part> {
        let (state, reduction, items) =
            (conflict.state, conflict.reductions[0], &self.automaton.items);
        let mut operators = self.operators(conflict);
        let mut by_items = BTreeMap::<_, Vec<Terminal>>::new();
        for token in conflict.tokens.iter() {
            let is_ranked = self.grammar.symbols.terminals[token].precedence.is_some();
            let operators = operators.remove(&token).unwrap_or_default();
            let key = match operators.is_empty() {
                true => (self.automaton.shifting(state, token).collect(), None),
                false => (operators, Some(is_ranked)),
            };
            by_items.entry(key).or_default().push(token);
        }
        let part = |((shifting, operator), tokens): ((Vec<Item>, _), Vec<Terminal>)| {
            let (kind, blamed) = match operator {
                Some(is_ranked) => {
                    let has_rank = self.grammar.precedence(reduction).is_some();
                    let left = (!has_rank || is_ranked).then_some(reduction);
                    let right = shifting.iter().filter(|_| !is_ranked || has_rank);
                    let both = left.into_iter().chain(right.map(|&item| items.production(item)));
                    (Kind::Operators, both.map(|it| Blamed::Operator(self.node(it))).collect())
                }
                None => {
                    let dangles = shifting.iter().any(|&item| self.dangles(reduction, item));
                    let kind = if dangles { Kind::Dangling } else { Kind::ShiftReduce };
                    (kind, vec![Blamed::EndsEarly(self.node(reduction))])
                }
            };
            let tokens = TerminalSet::from_iter(tokens);
            let conflict = Conflict { state, tokens, shifts: true, reductions: vec![reduction] };
            Part { kind, conflict, shifting, blamed }
        };
        by_items.into_iter().map(part).collect()
    }

    /// By token, the items `B → B • token …` that compete with a reduction whose last operand is that `B`.
    fn operators(&self, conflict: &Conflict) -> FxHashMap<Terminal, Vec<Item>> {
        let (grammar, items, reduction) =
            (self.grammar, &self.automaton.items, conflict.reductions[0]);
        let mut operators = FxHashMap::<_, Vec<Item>>::default();
        let [_, .., Symbol::Nonterminal(operand)] = *grammar.body(reduction) else {
            return operators;
        };
        // With markers, operators mostly have rules of their own, such as `Sum { e "+" e }`.
        let is_marked = grammar.markers.is_some();
        let is_operation = is_marked
            || grammar.head(reduction) == operand
            || grammar.precedence(reduction).is_some();
        if !is_operation || !grammar.symbols.is_written(operand) {
            return operators;
        }
        for &item in self.automaton.kernel(conflict.state) {
            let applies = items.dot(item) == 1
                && (is_marked || grammar.head(items.production(item)) == operand);
            if let Some(next) = items.next(item).filter(|&next| applies && next != operand.into()) {
                for token in self.sets.first_of_symbol(next).common(&conflict.tokens) {
                    operators.entry(token).or_default().push(item);
                }
            }
        }
        operators
    }

    fn dangles(&self, reduction: Production, item: Item) -> bool {
        let (grammar, items) = (self.grammar, &self.automaton.items);
        let (head, body) = (grammar.head(reduction), grammar.body(reduction));
        grammar.head(items.production(item)) == head
            && items.dot(item) == body.len()
            && body.last() == Some(&head.into())
    }

    fn cause(&self, class: ParserClass, mut parts: Vec<Part>) -> Cause {
        let items = &self.automaton.items;
        let moves = parts.iter().flat_map(|part| {
            let reducing = part.conflict.reductions.iter().map(|&it| (it, Move::Reduce));
            let shifting =
                part.shifting.iter().map(|&it| (items.production(it), Move::Shift(items.dot(it))));
            reducing.chain(shifting).map(|(it, action)| (it, action, part.conflict.tokens.clone()))
        });
        let mut choices = merged(moves);
        let blame = parts.iter().flat_map(|part| &part.blamed).counts();
        let blame_of = |it| blame.get(&Blamed::Operator(self.node(it))).copied().unwrap_or(0);
        choices.sort_by_key(|it| (Reverse(blame_of(it.production)), it.action != Move::Reduce));
        let culprit = choices[0].production;
        // An operator against itself, or else anything with the culprit, shows best what is wrong.
        parts.sort_by_key(|part| {
            let shifts = part.shifting.iter().any(|&item| items.production(item) == culprit);
            (part.conflict.reductions[0] != culprit, !shifts, part.kind != Kind::Dangling)
        });
        let is_mixed = !parts.iter().map(|part| part.kind).all_equal();
        Cause {
            class,
            kind: if is_mixed { Kind::ShiftReduce } else { parts[0].kind },
            choices,
            tokens: all_tokens(parts.iter().map(|part| &part.conflict.tokens)),
            cells: parts
                .into_iter()
                .map(|part| {
                    let core = self.table.core(part.conflict.state);
                    Cells::Lr(part.conflict, core)
                })
                .collect(),
            stronger: Stronger::Unknown,
        }
    }
}

impl Automaton {
    /// The items of a state that have the token after their dot.
    pub fn shifting(&self, state: State, token: Terminal) -> impl Iterator<Item = Item> + '_ {
        let moved = self.goto(state, token.into()).map_or(&[][..], |target| self.kernel(target));
        let accepting = self.accepting(state).filter(|_| token == Terminal::END);
        accepting.into_iter().chain(moved.iter().map(|&item| item - 1))
    }
}
