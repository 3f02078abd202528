//! Everything that follows from a rule set, computed lazily and once.
//!
//! Facts hold no positions, so all versions of a text with the same rules share them.
//! A method named `try_…` can be stopped. Its twin is for callers that have no [`Stop`], such as hover.

use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;

use crate::grammar::{Duplicate, Grammar, Nonterminal, RuleSet, Terminal};
use crate::graph;
use crate::ll::{self, Recursion};
use crate::lr::{Automaton, Ielr, Scope, Table};
use crate::parser_class::ParserClass;
use crate::scanning::Scanning;
use crate::sets::{self, Sets};
use crate::stop::{Lazy, Stop, Stopped};

pub struct Facts {
    pub rules: RuleSet,
    cache: Cache,
}

#[derive(Default)]
struct Cache {
    duplicates: OnceLock<Vec<Duplicate>>,
    near_misses: OnceLock<Vec<(Terminal, Nonterminal)>>,
    ll_grammar: OnceLock<Arc<Grammar>>,
    ll_nullable: OnceLock<IndexVec<Nonterminal, bool>>,
    ll_sets: Lazy<Sets>,
    has_useless_rules: OnceLock<bool>,
    left_recursion: OnceLock<Vec<Recursion>>,
    cycles: OnceLock<Vec<Recursion>>,
    ll_conflicts: Lazy<Vec<ll::Conflict>>,
    lr_grammar: OnceLock<Arc<Grammar>>,
    lr_sets: Lazy<Sets>,
    automaton: Lazy<Option<Arc<Automaton>>>,
    lr0: Lazy<Option<Table>>,
    slr: Lazy<Option<Table>>,
    lalr_conflicts: Lazy<Option<Table>>,
    lalr: Lazy<Option<Table>>,
    ielr_automaton: Lazy<Option<Ielr>>,
    ielr_conflicts: Lazy<Option<Table>>,
    ielr: Lazy<Option<Table>>,
    lr1: Lazy<Option<Table>>,
    scanning: Lazy<Option<Scanning>>,
}

impl Facts {
    pub fn new(rules: RuleSet) -> Self {
        Self { rules, cache: Cache::default() }
    }

    pub fn duplicates(&self) -> &[Duplicate] {
        self.cache.duplicates.get_or_init(|| self.rules.duplicates())
    }

    pub fn near_misses(&self) -> &[(Terminal, Nonterminal)] {
        self.cache.near_misses.get_or_init(|| self.rules.symbols.near_misses())
    }

    /// The productions that LL(1) analysis and the sets on hover are about: of every rule, useless ones too.
    pub fn ll_grammar(&self) -> &Arc<Grammar> {
        self.cache.ll_grammar.get_or_init(|| Arc::new(self.rules.expand_top_down()))
    }

    fn ll_nullable(&self) -> &IndexVec<Nonterminal, bool> {
        self.cache.ll_nullable.get_or_init(|| sets::nullable(self.ll_grammar()))
    }

    pub fn try_ll_sets(&self, stop: &Stop) -> Result<&Sets, Stopped> {
        self.cache.ll_sets.get_or_compute(stop, || Sets::new(self.ll_grammar(), stop))
    }

    pub fn ll_sets(&self) -> &Sets {
        Stop::never(|stop| self.try_ll_sets(stop))
    }

    pub fn has_useless_rules(&self) -> bool {
        *self.cache.has_useless_rules.get_or_init(|| sets::has_useless(self.ll_grammar()))
    }

    /// The written rules that no sentence uses, and that LR analysis therefore leaves out.
    pub fn useless_rules(&self) -> Vec<Nonterminal> {
        if self.rules.compiled.is_some() || !self.has_useless_rules() {
            return Vec::new();
        }
        let (rules, grammar) = (&self.rules, self.lr_grammar());
        let is_kept = |head| !grammar.productions_of(head).is_empty();
        let excepted = rules.in_exceptions.iter().filter(|(user, _)| is_kept(*user));
        let in_exception = graph::reached(&rules.uses(), excepted.map(|&(_, named)| named));
        rules.symbols.written().filter(|&head| !is_kept(head) && !in_exception[head]).collect()
    }

    pub fn left_recursion(&self) -> &[Recursion] {
        self.cache
            .left_recursion
            .get_or_init(|| ll::left_recursion(self.ll_grammar(), self.ll_nullable()))
    }

    pub fn cycles(&self) -> &[Recursion] {
        self.cache.cycles.get_or_init(|| ll::cycles(self.ll_grammar(), self.ll_nullable()))
    }

    pub fn try_ll_conflicts(&self, stop: &Stop) -> Result<&[ll::Conflict], Stopped> {
        let find = || ll::conflicts(self.ll_grammar(), self.try_ll_sets(stop)?, stop);
        Ok(self.cache.ll_conflicts.get_or_compute(stop, find)?)
    }

    pub fn ll_conflicts(&self) -> &[ll::Conflict] {
        Stop::never(|stop| self.try_ll_conflicts(stop))
    }

    /// The productions that LR analysis is about: the generator's own, or else all but the useless ones,
    /// unless all are useless.
    pub fn lr_grammar(&self) -> &Arc<Grammar> {
        self.cache.lr_grammar.get_or_init(|| {
            if let Some(compiled) = &self.rules.compiled {
                return Arc::clone(&compiled.grammar);
            }
            let whole = if self.rules.has_groups() {
                Arc::new(self.rules.expand_bottom_up())
            } else {
                Arc::clone(self.ll_grammar())
            };
            if self.has_useless_rules() { Arc::new(sets::without_useless(&whole)) } else { whole }
        })
    }

    /// The productions that a class of parser is built from.
    pub fn grammar(&self, class: ParserClass) -> &Grammar {
        if class == ParserClass::Ll1 { self.ll_grammar() } else { self.lr_grammar() }
    }

    /// Whether both kinds of analysis work on the same productions, as they do for tidy BNF.
    fn has_one_grammar(&self) -> bool {
        self.rules.compiled.is_none() && Arc::ptr_eq(self.ll_grammar(), self.lr_grammar())
    }

    fn lr_nullable(&self) -> IndexVec<Nonterminal, bool> {
        if self.has_one_grammar() {
            self.ll_nullable().clone()
        } else {
            sets::nullable(self.lr_grammar())
        }
    }

    pub fn try_lr_sets(&self, stop: &Stop) -> Result<&Sets, Stopped> {
        if self.has_one_grammar() {
            return self.try_ll_sets(stop);
        }
        self.cache.lr_sets.get_or_compute(stop, || Sets::new(self.lr_grammar(), stop))
    }

    pub fn lr_sets(&self) -> &Sets {
        Stop::never(|stop| self.try_lr_sets(stop))
    }

    /// The LR(0) automaton, or `None` if it is past the limits.
    pub fn automaton(&self, stop: &Stop) -> Result<Option<&Arc<Automaton>>, Stopped> {
        let build = || {
            let Some(plain) = Automaton::lr0(self.lr_grammar(), stop)? else { return Ok(None) };
            Ok(plain.with_contexts(self.lr_grammar(), stop)?.map(Arc::new))
        };
        Ok(self.cache.automaton.get_or_compute(stop, build)?.as_ref())
    }

    /// The table of an LR class, or `None` if it is past the limits or the class is not one of LR.
    pub fn table(
        &self,
        class: ParserClass,
        scope: Scope,
        stop: &Stop,
    ) -> Result<Option<&Table>, Stopped> {
        let Some(cell) = self.table_cell(class, scope) else { return Ok(None) };
        Ok(cell.get_or_compute(stop, || self.build_table(class, scope, stop))?.as_ref())
    }

    /// Which tokens each canonical state scans for. `None` without a lexicon, or past the limits.
    pub fn scanning(&self, stop: &Stop) -> Result<Option<&Scanning>, Stopped> {
        let Some(compiled) = &self.rules.compiled else { return Ok(None) };
        let build = || match self.table(ParserClass::Lr1, Scope::Everything, stop)? {
            Some(table) => Scanning::new(compiled, self.try_lr_sets(stop)?, table, stop),
            None => Ok(None),
        };
        Ok(self.cache.scanning.get_or_compute(stop, build)?.as_ref())
    }

    /// The conflicts of an LR class, if they are known without more work. Past the limits it is `Some(None)`.
    pub fn known_table(&self, class: ParserClass) -> Option<Option<&Table>> {
        self.table_cell(class, Scope::Conflicts)?.get().map(Option::as_ref)
    }

    fn table_cell(&self, class: ParserClass, scope: Scope) -> Option<&Lazy<Option<Table>>> {
        Some(match (class, scope) {
            (ParserClass::Ll1, _) => return None,
            (ParserClass::Lr0, _) => &self.cache.lr0,
            (ParserClass::Slr, _) => &self.cache.slr,
            (ParserClass::Lalr, Scope::Conflicts) => &self.cache.lalr_conflicts,
            (ParserClass::Lalr, Scope::Everything) => &self.cache.lalr,
            (ParserClass::Ielr, Scope::Conflicts) => &self.cache.ielr_conflicts,
            (ParserClass::Ielr, Scope::Everything) => &self.cache.ielr,
            (ParserClass::Lr1, _) => &self.cache.lr1,
        })
    }

    fn build_table(
        &self,
        class: ParserClass,
        scope: Scope,
        stop: &Stop,
    ) -> Result<Option<Table>, Stopped> {
        let Some(automaton) = self.automaton(stop)? else { return Ok(None) };
        let grammar = self.lr_grammar();
        Ok(match class {
            ParserClass::Ll1 => None,
            ParserClass::Lr0 => Some(Table::lr0(grammar, automaton, stop)?),
            ParserClass::Slr => {
                Some(Table::slr(grammar, self.try_lr_sets(stop)?, automaton, stop)?)
            }
            ParserClass::Lalr => Table::lalr(grammar, &self.lr_nullable(), automaton, scope, stop)?,
            ParserClass::Ielr => {
                let sets = self.try_lr_sets(stop)?;
                let split = || Ielr::new(grammar, sets, automaton, stop);
                match self.cache.ielr_automaton.get_or_compute(stop, split)? {
                    Some(ielr) => Table::ielr(grammar, sets, ielr, scope, stop)?,
                    None => None,
                }
            }
            ParserClass::Lr1 => Table::lr1(grammar, self.try_lr_sets(stop)?, automaton, stop)?,
        })
    }
}
