//! A grammar that is being rewritten: plain BNF, cheap to clone, with a bound on its growth.

mod body;
mod fold;
mod lift;
mod term;
mod tidy;

use std::hash::BuildHasher;
use std::rc::Rc;

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use self::body::{Body, Use};
pub use self::term::Term;
use super::Refusal;
use crate::grammar::{
    Element, Grammar, Nonterminal, NonterminalInfo, NonterminalKind, Origin, RuleSet, Symbol,
};
use crate::stop::Stop;

/// How many symbols one rewrite may write, besides four times those of the grammar.
const GROWTH: usize = 200_000;

/// What the result may look like.
#[derive(Clone, Debug, Default)]
pub struct Target {
    /// New choices and lists become groups.
    pub has_groups: bool,
    /// `x x*` becomes `x+`.
    pub has_plus: bool,
    /// New lists recurse on the left, as LR parsers like them.
    pub is_bottom_up: bool,
    /// Rules that stay even when nothing uses them any more.
    pub kept: Vec<Nonterminal>,
}

/// What a new rule is for. Its name will say so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// What can follow the first thing in a rule that was left-recursive.
    Tail,
    /// What can follow a common prefix.
    Rest,
    /// All that a rule derives but ε.
    NonEmpty,
    List,
    Option,
    Choice,
    Extracted,
    Level,
    Matched,
    Unmatched,
    /// The alternatives that are left when one has been inlined.
    Others,
    /// A mid-rule action that several alternatives share.
    Action,
}

/// The result of a rewrite. Old symbols keep their numbers, and a rule without alternatives is gone.
#[derive(Debug)]
pub struct Rewritten {
    /// Its new nonterminals have no names yet.
    pub rules: RuleSet,
    /// Each new nonterminal in order, with the written rule that it comes from.
    pub added: Vec<(Nonterminal, Nonterminal, Purpose)>,
    /// The written rules whose alternatives were copied into others.
    pub copied: Vec<Nonterminal>,
    /// The number that each added rule had in the draft.
    pub drafted: Vec<Nonterminal>,
    /// For the alternatives that were made by inlining, by their heads and indices.
    pub terms: FxHashMap<(Nonterminal, usize), Rc<Term>>,
    /// Each rule that has given way to an equal one, and that one.
    pub merged: Vec<(Nonterminal, Nonterminal)>,
}

#[derive(Clone)]
pub struct Draft<'a> {
    /// The grammar before the rewrite.
    pub base: &'a RuleSet,
    pub target: &'a Target,
    pub stop: &'a Stop,
    /// How many more symbols may be written.
    pub allowance: usize,
    pub merged: Vec<(Nonterminal, Nonterminal)>,
    rules: IndexVec<Nonterminal, Rule<'a>>,
}

#[derive(Clone)]
pub struct Rule<'a> {
    bodies: Rc<[Body]>,
    kind: Kind<'a>,
    /// The written rule that it is, or comes from.
    owner: Nonterminal,
    /// The first rule that stands for an equal group, or else itself.
    twin: Nonterminal,
    /// It stays even if nothing uses it.
    is_root: bool,
    /// It differs from what was written, or a group in it does.
    is_changed: bool,
    is_copied: bool,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Written,
    /// An EBNF group in the rule `parent`, or without an element a part of one.
    Group {
        element: Option<&'a Element>,
        parent: Nonterminal,
    },
    New(Purpose),
}

/// Some rules as they were, to go back to.
pub struct Savepoint<'a> {
    count: usize,
    rules: Vec<(Nonterminal, Rule<'a>)>,
}

impl<'a> Draft<'a> {
    pub fn new(base: &'a RuleSet, target: &'a Target, stop: &'a Stop) -> Self {
        let mut draft =
            Self { base, target, stop, allowance: 0, merged: Vec::new(), rules: IndexVec::new() };
        draft.lift();
        draft.allowance = GROWTH + 4 * draft.size();
        base.starts().for_each(|start| draft.rules[start].is_root = true);
        // What was unused before is not for a rewrite to remove.
        let used = draft.used();
        for head in base.rules.indices().filter(|&head| !used[head]).chain(target.kept.clone()) {
            draft.rules[head].is_root = true;
        }
        draft
    }

    pub fn finish(mut self) -> Rewritten {
        self.tidy();
        self.fold()
    }

    pub fn heads(&self) -> impl DoubleEndedIterator<Item = Nonterminal> + use<> {
        (0..self.rules.len()).map(Nonterminal::new)
    }

    /// The rule `owner` with its groups and what was made from it, or for `None` all rules.
    pub fn family(&self, owner: Option<Nonterminal>) -> Vec<Nonterminal> {
        self.heads().filter(|&head| owner.is_none_or(|owner| self.owner(head) == owner)).collect()
    }

    pub fn count(&self) -> usize {
        self.rules.len()
    }

    pub fn bodies(&self, head: Nonterminal) -> Rc<[Body]> {
        Rc::clone(&self.rules[head].bodies)
    }

    /// The bodies of a rule, to be put in the place of one of its uses.
    pub fn copy(&mut self, head: Nonterminal) -> Rc<[Body]> {
        self.rules[head].is_copied = true;
        self.bodies(head)
    }

    pub fn kind(&self, head: Nonterminal) -> Kind<'a> {
        self.rules[head].kind
    }

    pub fn owner(&self, head: Nonterminal) -> Nonterminal {
        self.rules[head].owner
    }

    pub fn is_root(&self, head: Nonterminal) -> bool {
        self.rules[head].is_root
    }

    pub fn is_gone(&self, head: Nonterminal) -> bool {
        self.rules[head].bodies.is_empty()
    }

    /// For messages.
    pub fn name(&self, head: Nonterminal) -> String {
        format!("`{}`", self.base.symbols.spelling(self.owner(head)))
    }

    /// The same symbol for all groups that were written alike.
    pub fn key(&self, used: &Use) -> Symbol {
        used.symbol.nonterminal().map_or(used.symbol, |head| self.rules[head].twin.into())
    }

    pub fn keys(&self, uses: &[Use]) -> Vec<Symbol> {
        uses.iter().map(|used| self.key(used)).collect()
    }

    /// The first of each body.
    pub fn distinct(&self, bodies: &[Body]) -> Vec<Body> {
        bodies.iter().unique_by(|body| self.keys(&body.uses)).cloned().collect()
    }

    /// A new rule that comes from `source`, as yet without bodies.
    pub fn add(&mut self, source: Nonterminal, purpose: Purpose) -> Nonterminal {
        self.push(Kind::New(purpose), self.owner(source))
    }

    fn push(&mut self, kind: Kind<'a>, owner: Nonterminal) -> Nonterminal {
        self.rules.push(Rule {
            bodies: Rc::default(),
            kind,
            owner,
            twin: self.rules.next_idx(),
            is_root: false,
            is_changed: false,
            is_copied: false,
        })
    }

    pub fn set(&mut self, head: Nonterminal, bodies: Vec<Body>) {
        if *self.rules[head].bodies != bodies {
            self.rules[head].bodies = bodies.into();
            self.mark_changed(head);
        }
    }

    /// Makes a rule of its own out of a group.
    pub fn promote(&mut self, group: Nonterminal, purpose: Purpose) {
        self.mark_changed(group);
        self.rules[group].kind = Kind::New(purpose);
    }

    fn mark_changed(&mut self, mut head: Nonterminal) {
        self.rules[head].is_changed = true;
        while let Kind::Group { parent, .. } = self.kind(head) {
            head = parent;
            self.rules[head].is_changed = true;
        }
    }

    /// Accounts for work in proportion to `symbols`.
    pub fn spend(&mut self, symbols: usize) -> Result<(), Refusal> {
        self.stop.check()?;
        self.allowance = self.allowance.checked_sub(symbols).ok_or(Refusal::Limit)?;
        Ok(())
    }

    /// One body for each of the nonterminal at `position`, with that in its place.
    pub fn substitute(&mut self, body: &Body, position: usize) -> Result<Vec<Body>, Refusal> {
        let Some(used) = body.uses[position].symbol.nonterminal() else {
            return Ok(vec![body.clone()]);
        };
        let inner = self.copy(used);
        self.spend(size(&inner) + inner.len() * body.uses.len())?;
        Ok(inner.iter().map(|inner| body.with_in_place(position, inner)).collect())
    }

    pub fn size(&self) -> usize {
        self.rules.iter().map(|rule| size(&rule.bodies)).sum()
    }

    /// Equal for drafts with the same bodies.
    pub fn fingerprint(&self) -> u64 {
        let changed = self.rules.iter_enumerated().filter(|(_, rule)| rule.is_changed);
        let bodies = |rule: &Rule| rule.bodies.iter().map(Body::symbols).sorted().collect_vec();
        FxBuildHasher.hash_one(changed.map(|(head, rule)| (head, bodies(rule))).collect_vec())
    }

    /// Enough to undo changes to `heads` and the adding of rules.
    pub fn savepoint(&self, heads: &[Nonterminal]) -> Savepoint<'a> {
        let rules = heads.iter().map(|&head| (head, self.rules[head].clone())).collect();
        Savepoint { count: self.count(), rules }
    }

    pub fn roll_back(&mut self, savepoint: Savepoint<'a>) {
        self.rules.truncate(savepoint.count);
        savepoint.rules.into_iter().for_each(|(head, rule)| self.rules[head] = rule);
    }

    /// Removes the rules that are no longer used.
    pub fn prune(&mut self) {
        for (head, _) in self.used().iter_enumerated().filter(|(_, used)| !**used) {
            self.rules[head].bodies = Rc::default();
        }
    }

    fn used(&self) -> IndexVec<Nonterminal, bool> {
        let mut used = index_vec![false; self.count()];
        let mut found = self.heads().filter(|&head| self.is_root(head)).collect_vec();
        while let Some(head) = found.pop() {
            if !std::mem::replace(&mut used[head], true) {
                found.extend(self.rules[head].bodies.iter().flat_map(Body::nonterminals));
            }
        }
        used
    }

    /// The productions for analysis. Those of a head are in the order of its bodies.
    pub fn grammar(&self) -> Grammar {
        let alternatives = |rule: &Rule| {
            let plain = |body: &Body| body.to_alternative(Origin(None));
            rule.bodies.iter().map(plain).collect()
        };
        self.rule_set(self.rules.iter().map(alternatives).collect()).expand_top_down()
    }

    fn rule_set(&self, rules: IndexVec<Nonterminal, Vec<crate::grammar::Alternative>>) -> RuleSet {
        let mut symbols = self.base.symbols.clone();
        let nameless = NonterminalInfo {
            name: Default::default(),
            spelling: Default::default(),
            kind: NonterminalKind::Written,
        };
        symbols.nonterminals.resize(rules.len(), nameless);
        let (other_starts, in_exceptions) =
            (self.base.other_starts.clone(), self.base.in_exceptions.clone());
        RuleSet { symbols, rules, other_starts, in_exceptions, compiled: None, ..*self.base }
    }
}

/// The symbols of the bodies, and one for the head of each.
pub fn size(bodies: &[Body]) -> usize {
    bodies.iter().map(|body| body.uses.len() + 1).sum()
}
