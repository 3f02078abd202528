//! The alternatives of a rewrite with their actions, and whether those still do what they did.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::replacements::Place;
use crate::formats::{Actions, Assembly, Carried, Piece};
use crate::grammar::{Alternative, Element, Node, Nonterminal, RuleSet, Symbol};
use crate::ide::file::GrammarFile;
use crate::syntax::TokenKind;
use crate::transform::{Purpose, Rewritten, Term};

#[derive(Default)]
pub struct Code {
    /// For each alternative that is new.
    pub carried: FxHashMap<Place, Carried>,
    /// Those that can keep their text, in a format with code.
    pub stays: Option<FxHashSet<Place>>,
    /// The written alternatives whose code was not carried along exactly, each with its head.
    pub lost: Vec<(Nonterminal, TextRange)>,
    pub review: Review,
}

/// What the author should look at after a rewrite.
#[derive(Clone, Copy, Default)]
pub struct Review {
    /// Some code is lost, or may run at another time or on other values.
    pub actions: bool,
    /// A state that shifts `error` may stay on the stack for longer, or not as long.
    pub recovery: bool,
}

impl Review {
    pub fn is_needed(self) -> bool {
        self.actions || self.recovery
    }
}

/// Whether there is an action in `range`, which is within one item.
pub fn has_code(file: &GrammarFile, range: TextRange) -> bool {
    code_in(file, range).next().is_some()
}

fn code_in(file: &GrammarFile, range: TextRange) -> impl Iterator<Item = &str> {
    let tokens = file.tree.item_at(range.start()).into_iter().flat_map(move |item| {
        let from =
            item.item.tokens.partition_point(|it| item.range(it.span).start() < range.start());
        item.item.tokens[from..].iter().map(|it| (it.kind, item.range(it.span)))
    });
    let inside = tokens.take_while(move |(_, token)| token.end() <= range.end());
    inside.filter(|(kind, _)| *kind == TokenKind::Code).map(|(_, token)| &file.text()[token])
}

/// The written rule whose type a new one has.
pub fn typed_like(rewritten: &Rewritten, head: Nonterminal) -> Option<Nonterminal> {
    use Purpose::*;
    match rewritten.added.iter().find(|it| it.0 == head) {
        None => Some(head),
        Some(&(_, owner, Level | Matched | Unmatched | NonEmpty | Others)) => Some(owner),
        Some(_) => None,
    }
}

struct Carrying<'a> {
    file: &'a GrammarFile,
    actions: &'a dyn Actions,
    rewritten: &'a Rewritten,
    /// The alternatives as they were written.
    written: FxHashMap<Node, &'a Alternative>,
    /// Whether each was carried exactly, wherever it was carried to.
    is_exact: FxHashMap<Node, bool>,
}

/// With `regroups`, the rewrite chooses among the trees of a sentence. With `only_deletes`, none changes.
pub fn carry(
    file: &GrammarFile,
    before: &RuleSet,
    rewritten: &Rewritten,
    changed: &[Nonterminal],
    regroups: bool,
    only_deletes: bool,
) -> Code {
    let Some(actions) = file.format.actions(&file.tree, &file.source) else {
        return Code::default();
    };
    let copied = rewritten.copied.iter().filter(|&&it| before.symbols.is_written(it));
    let old = changed
        .iter()
        .chain(copied.clone())
        .unique()
        .flat_map(|&head| before.rules[head].iter().map(move |it| (head, it)));
    let old = old.filter_map(|(head, it)| Some((head, it.origin.0?, it))).collect_vec();
    let written = old.iter().map(|&(_, node, it)| (node, it)).collect();
    let mut carrying =
        Carrying { file, actions: &*actions, rewritten, written, is_exact: FxHashMap::default() };
    let (mut code, mut is_reshaped) = (Code::default(), regroups);
    let reads_before = |it: &Alternative| {
        it.elements.iter().filter_map(Element::symbol).any(|it| actions.reads_before(it))
    };
    for head in changed.iter().copied().chain(rewritten.added.iter().map(|it| it.0)) {
        for (index, alternative) in rewritten.rules.rules[head].iter().enumerate() {
            let carried = carrying.alternative((head, index), alternative);
            is_reshaped |= carried.is_none();
            let is_as_written = carried.is_some() && !rewritten.terms.contains_key(&(head, index));
            code.stays.get_or_insert_default().extend(is_as_written.then_some((head, index)));
            let carried = carried.unwrap_or_else(|| carrying.without_code(alternative));
            code.review.actions |=
                !carried.is_exact || (!is_as_written && reads_before(alternative));
            code.carried
                .insert((head, index), carrying.with_needed_action(head, alternative, carried));
        }
    }
    let merged: FxHashSet<_> = rewritten
        .merged
        .iter()
        .filter(|&&pair| carrying.are_equal(before, pair))
        .map(|it| it.0)
        .collect();
    let mut has_any_code = false;
    for &(head, node, _) in old.iter().filter(|it| !merged.contains(&it.0)) {
        let range = file.source.nodes[node].range;
        let is_exact =
            carrying.is_exact.get(&node).copied().or((!changed.contains(&head)).then_some(true));
        is_reshaped |= is_exact.is_none();
        if has_code(file, range) {
            has_any_code = true;
            code.lost.extend((is_exact != Some(true)).then_some((head, range)));
        }
    }
    let has_values = changed.iter().any(|&head| actions.is_value_used(head.into()));
    code.review.actions |= !code.lost.is_empty()
        || (!only_deletes
            && ((is_reshaped && (has_any_code || has_values)) || actions.reads_outside_rules()));
    let moved = copied.chain(changed.iter().filter(|_| is_reshaped && !only_deletes));
    code.review.recovery = moved.into_iter().any(|&head| actions.catches_errors(head.into()));
    code
}

impl<'a> Carrying<'a> {
    fn type_of(&self, symbol: Symbol) -> Option<&str> {
        let written = symbol
            .nonterminal()
            .map_or(Some(symbol), |it| typed_like(self.rewritten, it).map(Symbol::from));
        self.actions.type_of(written?)
    }

    /// `None` unless it is a written alternative, with others inlined or symbols renamed.
    fn alternative(&mut self, place: Place, alternative: &'a Alternative) -> Option<Carried> {
        let head = self.rewritten.rules.symbols.spelling(place.0);
        if self.rewritten.added.iter().any(|it| (it.0, it.2) == (place.0, Purpose::Action)) {
            let action = self.actions.moved_out(self.file.source.range(alternative.origin)?)?;
            return Some(Carried { parts: Vec::new(), action: Some(action), is_exact: true });
        }
        let term = self.rewritten.terms.get(&place).cloned().unwrap_or_else(|| {
            let parts = alternative.elements.iter().map(|it| (it.origin, None)).collect();
            Rc::new(Term { alternative: alternative.origin, parts })
        });
        let (mut elements, mut nodes) = (alternative.elements.iter(), Vec::new());
        let assembly =
            self.assembly(&term, &mut elements, &mut nodes).filter(|_| elements.len() == 0)?;
        let owner = self.file.source.nodes[nodes[0]].owner;
        if self.type_of(owner.into()) != self.type_of(place.0.into()) {
            return None;
        }
        let carried = self.actions.carry(&assembly, head);
        nodes
            .into_iter()
            .for_each(|node| *self.is_exact.entry(node).or_insert(true) &= carried.is_exact);
        Some(carried)
    }

    /// Checks the term against what is written and against the new `elements`. Its alternatives go to `nodes`.
    fn assembly(
        &self,
        term: &Term,
        elements: &mut std::slice::Iter<'a, Element>,
        nodes: &mut Vec<Node>,
    ) -> Option<Assembly<'a>> {
        let node = term.alternative.0?;
        let written =
            &self.written.get(&node).filter(|it| it.elements.len() == term.parts.len())?.elements;
        nodes.push(node);
        let symbols = &self.rewritten.rules.symbols;
        let mut pieces = Vec::new();
        for (old, (origin, inner)) in written.iter().zip(&term.parts) {
            (old.origin.0 == origin.0).then_some(())?;
            pieces.push(match inner {
                Some(inner) => Piece::Inlined(self.assembly(inner, elements, nodes)?),
                None => {
                    let new =
                        Element::symbol(elements.next().filter(|it| it.origin.0 == origin.0)?)?;
                    (self.type_of(new) == self.type_of(old.symbol()?)).then_some(())?;
                    match new.nonterminal() {
                        Some(rule) if !symbols.is_written(rule) => Piece::MidRuleAction,
                        _ if Some(new) == old.symbol() => {
                            Piece::Symbol(&self.file.text()[self.file.source.range(*origin)?])
                        }
                        _ => Piece::Symbol(symbols.spelling(new)),
                    }
                }
            });
        }
        Some(Assembly { alternative: self.file.source.nodes[node].range, pieces })
    }

    /// An empty action keeps the place of a mid-rule action.
    fn without_code(&self, alternative: &Alternative) -> Carried {
        let symbols = &self.rewritten.rules.symbols;
        let is_action =
            |it: &Symbol| it.nonterminal().is_some_and(|rule| !symbols.is_written(rule));
        let all = alternative.elements.iter().filter_map(Element::symbol).collect_vec();
        let part =
            |it: &Symbol| if is_action(it) { "{ }" } else { symbols.spelling(*it) }.to_owned();
        Carried {
            parts: all.iter().map(part).collect(),
            action: None,
            is_exact: !all.iter().any(is_action),
        }
    }

    /// Without an action, a last mid-rule action would be none, and a typed rule takes its first symbol's value.
    fn with_needed_action(
        &self,
        head: Nonterminal,
        alternative: &Alternative,
        mut carried: Carried,
    ) -> Carried {
        let (first, last) = (
            alternative.elements.first().and_then(Element::symbol),
            alternative.elements.last().and_then(Element::symbol),
        );
        let ends_in_action = last
            .and_then(Symbol::nonterminal)
            .is_some_and(|it| !self.rewritten.rules.symbols.is_written(it));
        let clashes = self
            .type_of(head.into())
            .is_some_and(|own| first.and_then(|it| self.type_of(it)) != Some(own));
        carried.action = carried.action.or((ends_in_action || clashes).then(|| "{ }".to_owned()));
        carried
    }

    /// Whether two rules that were merged have the same code too.
    fn are_equal(&self, before: &RuleSet, (gone, kept): (Nonterminal, Nonterminal)) -> bool {
        let code = |head: Nonterminal| {
            let each = before.rules.get(head)?.iter().map(|it| {
                let shape = it
                    .elements
                    .iter()
                    .filter_map(Element::symbol)
                    .map(|it| (it != head.into()).then_some(it));
                Some((
                    shape.collect_vec(),
                    code_in(self.file, self.file.source.range(it.origin)?).collect_vec(),
                ))
            });
            Some(each.sorted().collect_vec())
        };
        self.type_of(gone.into()) == self.type_of(kept.into())
            && code(gone).is_some()
            && code(gone) == code(kept)
    }
}
