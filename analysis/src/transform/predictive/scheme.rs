//! Rules with reductions among their symbols, while they are being rewritten.

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use crate::grammar::{
    Alternative, Element, ElementKind, Grammar, Nonterminal, NonterminalInfo, NonterminalKind,
    Origin, RuleSet, Symbol,
};
use crate::graph::{self, Graph};

/// Replaces `count` entries of the stack by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reduce {
    /// The written rule of the node. A group has none: its trees go to the node that takes it in.
    pub label: Option<Nonterminal>,
    pub count: usize,
    /// How many entries lie above them, and stay.
    pub under: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// A terminal pushes its leaf.
    Symbol(Symbol),
    Reduce(Reduce),
}

pub type Body = Vec<Piece>;

impl Piece {
    /// Nothing for a group of one entry, which is that entry.
    pub fn reduce(label: Option<Nonterminal>, count: usize) -> Option<Self> {
        (label.is_some() || count != 1).then_some(Self::Reduce(Reduce { label, count, under: 0 }))
    }

    pub fn symbol(&self) -> Option<Symbol> {
        if let Self::Symbol(symbol) = *self { Some(symbol) } else { None }
    }

    pub fn nonterminal(&self) -> Option<Nonterminal> {
        self.symbol()?.nonterminal()
    }
}

impl From<Nonterminal> for Piece {
    fn from(head: Nonterminal) -> Self {
        Self::Symbol(head.into())
    }
}

pub fn symbols(body: &[Piece]) -> impl DoubleEndedIterator<Item = Symbol> + '_ {
    body.iter().filter_map(Piece::symbol)
}

/// Where the symbol with this number is among the pieces, or their end.
pub fn place_of(body: &[Piece], number: usize) -> usize {
    body.iter().positions(|piece| piece.symbol().is_some()).nth(number).unwrap_or(body.len())
}

/// How many entries something needs on the stack, and how many it leaves in their place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effect {
    pub takes: usize,
    pub gives: usize,
}

impl Effect {
    pub const PUSH: Self = Self { takes: 0, gives: 1 };
    pub const EXTEND: Self = Self { takes: 1, gives: 1 };

    fn then(self, next: Self) -> Self {
        let missing = next.takes.saturating_sub(self.gives);
        Self { takes: self.takes + missing, gives: self.gives + missing - next.takes + next.gives }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Written,
    /// One level of precedence.
    Level,
    Group,
    /// What can follow the first thing in a rule that was left-recursive.
    Tail,
    /// What can follow a common prefix.
    Rest,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub bodies: Vec<Body>,
    /// The written rule that it is, or comes from.
    pub owner: Nonterminal,
    pub role: Role,
    pub effect: Effect,
}

impl Rule {
    /// Whether it reads one whole node of the written grammar.
    pub fn is_whole(&self) -> bool {
        matches!(self.role, Role::Written | Role::Level)
    }
}

pub struct Scheme<'a> {
    pub base: &'a RuleSet,
    pub rules: IndexVec<Nonterminal, Rule>,
    /// The rule that was made for some bodies. Meeting them again closes a loop.
    pub known: FxHashMap<Vec<Body>, Nonterminal>,
}

impl Scheme<'_> {
    pub fn effect(&self, pieces: &[Piece]) -> Effect {
        let of = |piece: &Piece| match *piece {
            Piece::Symbol(Symbol::Terminal(_)) => Effect::PUSH,
            Piece::Symbol(Symbol::Nonterminal(head)) => self.rules[head].effect,
            Piece::Reduce(it) => Effect { takes: it.count + it.under, gives: 1 + it.under },
        };
        pieces.iter().map(of).fold(Effect::default(), Effect::then)
    }

    /// A new rule for what remains of some bodies of `source`.
    pub fn add_rest(&mut self, source: Nonterminal, bodies: Vec<Body>) -> Nonterminal {
        let effects = bodies.iter().map(|body| self.effect(body));
        let effect = effects.max_by_key(|effect| effect.takes).unwrap_or_default();
        self.rules.push(Rule { bodies, owner: self.rules[source].owner, role: Role::Rest, effect })
    }

    /// One body for each of the nonterminal at `place`, with that in its place.
    pub fn substitute(&self, body: &[Piece], place: usize) -> Vec<Body> {
        let Some(used) = body[place].nonterminal() else { return vec![body.to_vec()] };
        let inner = self.rules[used].bodies.iter();
        inner.map(|inner| [&body[..place], inner, &body[place + 1..]].concat()).collect()
    }

    /// Moves the symbol at `place` before the reductions that it follows, if it only pushes.
    pub fn put_off_reductions(&self, body: &mut [Piece], place: usize) {
        let Effect { takes: 0, gives } = self.effect(&body[place..=place]) else { return };
        for at in (0..place).rev() {
            let Piece::Reduce(reduce) = &mut body[at] else { break };
            reduce.under += gives;
            body.swap(at, at + 1);
        }
    }

    /// An unused rule keeps its bodies, since `known` can bring it back.
    pub fn used(&self) -> IndexVec<Nonterminal, bool> {
        let uses =
            |rule: &Rule| rule.bodies.iter().flatten().filter_map(Piece::nonterminal).collect_vec();
        graph::reached(&self.rules.iter().map(uses).collect::<Graph<_>>(), [self.base.start])
    }

    pub fn size(&self) -> usize {
        let used = self.rules.iter().zip(self.used()).filter(|(_, is_used)| *is_used);
        used.flat_map(|(rule, _)| &rule.bodies).map(|body| body.len() + 1).sum()
    }

    pub fn grammar(&self) -> Grammar {
        self.grammar_with(|_, _| {})
    }

    /// The productions of the used rules. `change` gets the head and symbols of each.
    pub fn grammar_with(&self, change: impl Fn(Nonterminal, &mut Vec<Symbol>)) -> Grammar {
        let used = self.used();
        let alternatives = |(head, rule): (Nonterminal, &Rule)| {
            let alternative = |body: &Body| {
                let mut body = symbols(body).collect();
                change(head, &mut body);
                let element = |it| Element { kind: ElementKind::Symbol(it), origin: Origin(None) };
                let elements = body.into_iter().map(element).collect();
                Alternative { elements, ..Alternative::default() }
            };
            rule.bodies.iter().filter(|_| used[head]).map(alternative).collect()
        };
        let mut symbols = self.base.symbols.clone();
        symbols.nonterminals = self.names(&used);
        let rules = self.rules.iter_enumerated().map(alternatives).collect();
        let (other_starts, in_exceptions, compiled) = Default::default();
        RuleSet { symbols, rules, other_starts, in_exceptions, compiled, ..*self.base }
            .expand_top_down()
    }

    /// The new rules of `E` are `E'`, `E''`, `E'3` and so on.
    fn names(&self, used: &IndexVec<Nonterminal, bool>) -> IndexVec<Nonterminal, NonterminalInfo> {
        let symbols = &self.base.symbols;
        let taken: FxHashSet<&str> = symbols.all().map(|it| symbols.name(it)).collect();
        let mut counts = FxHashMap::<&str, usize>::default();
        let info = |(head, rule): (Nonterminal, &Rule)| {
            let kind = NonterminalKind::Written;
            if rule.role == Role::Written {
                return symbols.nonterminals[head].clone();
            }
            let stem = symbols.name(rule.owner).trim_end_matches('\'');
            let mut name = SmolStr::default();
            while used[head] && (name.is_empty() || taken.contains(&*name)) {
                name = match *counts.entry(stem).and_modify(|it| *it += 1).or_insert(1) {
                    count @ ..=2 => format_smolstr!("{stem}{}", "'".repeat(count)),
                    count => format_smolstr!("{stem}'{count}"),
                };
            }
            NonterminalInfo { spelling: name.clone(), name, kind }
        };
        self.rules.iter_enumerated().map(info).collect()
    }

    /// Inlines the new rules that choose nothing and are short or used once, and empties the unused.
    pub fn tidy(&mut self) {
        self.prune();
        let mut users: IndexVec<Nonterminal, Vec<Nonterminal>> =
            index_vec![Vec::new(); self.rules.len()];
        for (head, rule) in self.rules.iter_enumerated() {
            let uses = rule.bodies.iter().flatten().filter_map(Piece::nonterminal);
            uses.for_each(|used| users[used].push(head));
        }
        for head in self.rules.indices().filter(|&it| !self.rules[it].is_whole()).collect_vec() {
            let [only] = &self.rules[head].bodies[..] else { continue };
            let (only, own) = (only.clone(), std::mem::take(&mut users[head]));
            if own.len() > 1 && (symbols(&only).count() > 2 || only.len() > 8) {
                continue;
            }
            for used in only.iter().filter_map(Piece::nonterminal) {
                users[used].retain(|&user| user != head);
                users[used].extend(&own);
            }
            for user in own.into_iter().unique() {
                for body in &mut self.rules[user].bodies {
                    let inlined =
                        |&it: &Piece| if it == head.into() { only.clone() } else { vec![it] };
                    *body = body.iter().flat_map(inlined).collect();
                }
            }
        }
        self.prune();
    }

    fn prune(&mut self) {
        for (head, _) in self.used().iter_enumerated().filter(|(_, is_used)| !**is_used) {
            self.rules[head].bodies.clear();
        }
    }
}
