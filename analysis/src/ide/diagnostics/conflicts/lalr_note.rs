//! Telling the author of an LL(1) conflict that LALR(1) would do.

use std::sync::Arc;

use index_vec::IndexVec;

use crate::facts::Facts;
use crate::grammar::Nonterminal;
use crate::ide::file::GrammarFile;
use crate::lr::{Scope, Table};
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

/// Up to this many productions, LALR(1) is tried though no LR class is chosen.
const SMALL_GRAMMAR: usize = 500;

/// Says where LALR(1) has no conflict.
#[derive(Default)]
pub struct LalrNote {
    /// The rules that are part of the LALR(1) parser, and lead to none with a conflict.
    is_clean: IndexVec<Nonterminal, bool>,
    uses_precedence: bool,
}

impl LalrNote {
    pub fn new(file: &GrammarFile, facts: &Facts, stop: &Stop) -> Result<Self, Stopped> {
        let is_cheap = file.parsers() != [ParserClass::Ll1]
            || facts.ll_grammar().productions().len() <= SMALL_GRAMMAR;
        let table =
            if is_cheap { facts.table(ParserClass::Lalr, Scope::Conflicts, stop)? } else { None };
        Ok(table.map_or_else(Self::default, |table| Self {
            is_clean: clean_rules(facts, table),
            uses_precedence: table.uses_precedence,
        }))
    }

    /// The note, if it is true of all the written rules among these.
    pub fn about(&self, rules: &[Nonterminal]) -> Option<String> {
        let mut known = rules.iter().filter_map(|&rule| self.is_clean.get(rule)).peekable();
        let proviso = if self.uses_precedence { ", given the declared precedence" } else { "" };
        (known.peek().is_some() && known.all(|&is_clean| is_clean))
            .then(|| format!("LALR(1) has no conflict here{proviso}"))
    }
}

/// An overlap in one rule can surface in LR as a conflict in any rule below it.
fn clean_rules(facts: &Facts, table: &Table) -> IndexVec<Nonterminal, bool> {
    let (grammar, automaton) = (facts.lr_grammar(), &table.automaton);
    let mut is_clean = grammar.for_each_nonterminal(true);
    let mut tainted = Vec::new();
    for conflict in &table.conflicts {
        let shifting = conflict.tokens.iter().flat_map(|it| automaton.shifting(conflict.state, it));
        tainted.extend(shifting.map(|item| automaton.items.production(item)));
        tainted.extend(&conflict.reductions);
    }
    if !tainted.is_empty() {
        let uses = grammar.uses();
        while let Some(production) = tainted.pop() {
            let head = grammar.head(production);
            if std::mem::replace(&mut is_clean[head], false) {
                tainted.extend(uses[head].iter().map(|&(user, _)| user));
            }
        }
    }
    is_clean.truncate(facts.rules.rules.len());
    // LR analysis has dropped the useless alternatives, and knows nothing of them.
    if !Arc::ptr_eq(facts.ll_grammar(), grammar) {
        let whole = facts.ll_grammar();
        let is_dropped = |rule: Nonterminal| {
            whole.symbols.is_written(rule) && grammar.productions_of(rule).is_empty()
        };
        for production in whole.productions() {
            let head = whole.head(production);
            let used = whole.body(production).iter().filter_map(|symbol| symbol.nonterminal());
            if let Some(clean) = is_clean.get_mut(whole.symbols.owner(head)) {
                *clean &= !used.chain([head]).any(is_dropped);
            }
        }
    }
    is_clean
}
