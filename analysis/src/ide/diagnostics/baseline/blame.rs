//! Finding the edited alternative that brings a new conflict in.
//!
//! Mostly it is one of those that compete. But an alternative can also put a token after a rule that
//! is far away, or bring two old rules into one state. Then the edits are bisected: the grammar is
//! analysed with only the first so many of them, until the one is found with which the conflict comes.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::Known;
use super::keys::{Keys, unmatched};
use super::marks::{Mark, Trouble, troubles};
use crate::explain::Explainer;
use crate::facts::Facts;
use crate::grammar::{
    Alternative, Element, ElementKind, Grammar, Node, Nonterminal, Origin, RuleSet, Symbol,
};
use crate::ide::file::GrammarFile;
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

/// How many productions the trials of one version may analyse in all, and the bounds on their number.
const BUDGET: usize = 30_000;
const TRIALS: (usize, usize) = (6, 100);

/// The exact keys of the new marks, with so many of the edits made.
type Outcome = Arc<FxHashSet<u64>>;
type Outcomes = FxHashMap<(ParserClass, usize), Outcome>;

/// The trials of the last grammar, which an edit in a comment or an action does not repeat.
#[derive(Default)]
pub struct Trials(Mutex<(Weak<Grammar>, Outcomes)>);

impl Trials {
    fn with<T>(&self, grammar: &Arc<Grammar>, work: impl FnOnce(&mut Outcomes) -> T) -> T {
        let mut last = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if last.0.as_ptr() != Arc::as_ptr(grammar) {
            *last = (Arc::downgrade(grammar), Outcomes::default());
        }
        work(&mut last.1)
    }
}

/// A rule, and the index of one of its alternatives.
type Place = (Nonterminal, usize);

pub struct Blame<'a> {
    file: &'a GrammarFile,
    facts: &'a Facts,
    class: ParserClass,
    known: &'a Known,
    keys: &'a Keys<'a>,
    trials: &'a Trials,
    /// The alternatives that the baseline lacks. Those of new rules do nothing alone, and come first.
    edits: Vec<Place>,
    edited: FxHashSet<Node>,
    tried: FxHashSet<usize>,
}

impl<'a> Blame<'a> {
    pub fn new(
        file: &'a GrammarFile,
        facts: &'a Facts,
        class: ParserClass,
        known: &'a Known,
        keys: &'a Keys<'a>,
        trials: &'a Trials,
    ) -> Self {
        let rules = &facts.rules;
        let mut edits = lacking(keys, &known.rules, rules);
        edits.sort_by_key(|&(head, _)| keys.is_shared(&rules.symbols, head));
        let edited =
            edits.iter().filter_map(|&(head, at)| rules.rules[head][at].origin.0).collect();
        Self { file, facts, class, known, keys, trials, edits, edited, tried: FxHashSet::default() }
    }

    /// Where the warning at `home` belongs, unless it is on an edit already or none is at fault.
    pub fn edit_behind(
        &mut self,
        home: TextRange,
        trouble: &Trouble,
        fresh: &[Mark],
        stop: &Stop,
    ) -> Result<Option<TextRange>, Stopped> {
        let (grammar, source) = (self.facts.grammar(self.class), &self.file.source);
        let competing = fresh.iter().map(|it| it.production).chain(trouble.productions.clone());
        let edits = competing.filter_map(|production| {
            let whole = source.ancestors(grammar.origin(production).0?).last()?;
            self.edited.contains(&whole).then(|| source.nodes[whole].range)
        });
        let mut edits = edits.collect_vec();
        // A compiled rule set cannot be analysed with some of its edits undone.
        if edits.is_empty() && !self.file.is_compiled() {
            let keys = fresh.iter().map(|mark| self.keys.of_mark(grammar, mark)[0]).collect_vec();
            let found = self.bisect(&keys, stop)?;
            let origin = found.map(|(head, at)| self.facts.rules.rules[head][at].origin);
            edits.extend(origin.and_then(|origin| source.range(origin)));
        }
        let is_there = edits.iter().any(|&edit| self.file.visible(edit).contains_range(home));
        Ok(edits.first().copied().filter(|_| !is_there))
    }

    /// The edit with which the first of the marks with these keys comes.
    fn bisect(&mut self, keys: &[u64], stop: &Stop) -> Result<Option<Place>, Stopped> {
        let most = (BUDGET / self.known.grammar.productions().len()).clamp(TRIALS.0, TRIALS.1);
        let (mut low, mut high) = (usize::from(self.has_same_declarations()), self.edits.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.tried.len() >= most && !self.tried.contains(&middle) {
                return Ok(None);
            }
            self.tried.insert(middle);
            let outcome = self.outcome(middle, stop)?;
            if keys.iter().any(|key| outcome.contains(key)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Ok(high.checked_sub(1).map(|last| self.edits[last]))
    }

    /// If they differ, the conflict may be there without any of the edited alternatives.
    fn has_same_declarations(&self) -> bool {
        fn declared(rules: &RuleSet) -> impl PartialEq {
            let terminals = rules.symbols.terminals.iter();
            let levels = terminals.filter_map(|it| Some((&it.name, it.precedence?))).collect_vec();
            let starts = rules.starts().map(|it| rules.symbols.name(it)).collect_vec();
            (levels, starts, rules.default_precedence, rules.keeps_unreachable_states)
        }
        declared(&self.known.rules) == declared(&self.facts.rules)
    }

    fn outcome(&self, made: usize, stop: &Stop) -> Result<Outcome, Stopped> {
        let (version, key) = (self.facts.ll_grammar(), (self.class, made));
        if let Some(outcome) = self.trials.with(version, |all| all.get(&key).cloned()) {
            return Ok(outcome);
        }
        let explainer = Explainer::new(self.rules_with(made));
        let troubles = troubles(&explainer, self.class, stop)?.unwrap_or_default();
        let grammar = explainer.facts.grammar(self.class);
        let fresh = self.known.fresh_marks(self.keys, grammar, &troubles).concat();
        let outcome = Arc::new(fresh.iter().map(|it| self.keys.of_mark(grammar, it)[0]).collect());
        self.trials.with(version, |all| all.insert(key, Arc::clone(&outcome)));
        Ok(outcome)
    }

    /// The rules with the edits past the first so many undone, and with what those replaced.
    fn rules_with(&self, made: usize) -> RuleSet {
        let (old, mut rules) = (&self.known.rules, self.facts.rules.clone());
        let undone = &self.edits[made..];
        for &(head, at) in undone.iter().sorted().rev() {
            rules.rules[head].remove(at);
        }
        let symbols = &self.facts.rules.symbols;
        let by_name: FxHashMap<_, _> = symbols.all().map(|it| (symbols.name(it), it)).collect();
        let renumber = |symbol: Symbol| by_name.get(old.symbols.name(symbol)).copied();
        let heads: FxHashSet<_> = undone.iter().map(|&(head, _)| head).collect();
        for (head, at) in lacking(self.keys, &self.facts.rules, old) {
            let now = renumber(head.into()).and_then(Symbol::nonterminal);
            if let Some(now) = now.filter(|it| heads.contains(it)) {
                rules.rules[now].extend(renumbered(&old.rules[head][at], &renumber));
            }
        }
        rules
    }
}

/// The alternatives of `rules` that `other` lacks.
fn lacking(keys: &Keys, other: &RuleSet, rules: &RuleSet) -> Vec<Place> {
    // Most rules are as they were, and comparing them is far quicker than making their keys.
    let by_name: FxHashMap<_, _> =
        other.symbols.written().map(|it| (other.symbols.name(it), it)).collect();
    let is_kept = |&head: &Nonterminal| {
        let old = by_name.get(rules.symbols.name(head));
        old.is_some_and(|&old| are_alike([rules, other], [&rules.rules[head], &other.rules[old]]))
    };
    let kept: FxHashSet<_> =
        rules.symbols.written().filter(is_kept).map(|it| rules.symbols.name(it)).collect();
    let places = |rules: &RuleSet| {
        let changed = rules.symbols.written().filter(|&it| !kept.contains(rules.symbols.name(it)));
        changed
            .flat_map(|head| (0..rules.rules[head].len()).map(move |at| (head, at)))
            .collect_vec()
            .into_iter()
    };
    let key = |rules: &RuleSet, (head, at): Place| {
        [keys.of_alternative(&rules.symbols, head, &rules.rules[head][at]); 2]
    };
    let is_lacking =
        unmatched(places(other).map(|it| key(other, it)), places(rules).map(|it| key(rules, it)));
    places(rules).zip(is_lacking).filter_map(|(place, lacks)| lacks.then_some(place)).collect()
}

/// Whether two choices have the same names in the same places.
fn are_alike(rules @ [ours, theirs]: [&RuleSet; 2], [a, b]: [&[Alternative]; 2]) -> bool {
    let is_same = |a: Symbol, b: Symbol| {
        a.terminal().is_some() == b.terminal().is_some()
            && ours.symbols.name(a) == theirs.symbols.name(b)
    };
    let is_element = |(a, b): (&Element, &Element)| match (&a.kind, &b.kind) {
        (&ElementKind::Symbol(a), &ElementKind::Symbol(b)) => is_same(a, b),
        (ElementKind::Group(repeat, a), ElementKind::Group(other, b)) => {
            repeat == other && are_alike(rules, [a, b])
        }
        _ => false,
    };
    let is_alternative = |(a, b): (&Alternative, &Alternative)| {
        a.prec.map(|it| ours.symbols.name(it)) == b.prec.map(|it| theirs.symbols.name(it))
            && a.elements.len() == b.elements.len()
            && a.elements.iter().zip(&b.elements).all(is_element)
    };
    a.len() == b.len() && a.iter().zip(b).all(is_alternative)
}

/// `None` if one of its symbols is gone.
fn renumbered(
    alternative: &Alternative,
    renumber: &impl Fn(Symbol) -> Option<Symbol>,
) -> Option<Alternative> {
    let element = |element: &Element| {
        let kind = match &element.kind {
            ElementKind::Symbol(symbol) => ElementKind::Symbol(renumber(*symbol)?),
            ElementKind::Group(repeat, group) => {
                let group = group.iter().map(|it| renumbered(it, renumber));
                ElementKind::Group(*repeat, group.collect::<Option<_>>()?)
            }
        };
        Some(Element { kind, origin: Origin(None) })
    };
    Some(Alternative {
        elements: alternative.elements.iter().map(element).collect::<Option<_>>()?,
        prec: alternative.prec.and_then(|token| renumber(token.into())?.terminal()),
        origin: Origin(None),
    })
}
