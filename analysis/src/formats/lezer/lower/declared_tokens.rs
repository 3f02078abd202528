//! `@precedence` and `@conflict` among tokens. They are read last, since they speak only of tokens that are used.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::Lowering;
use super::rules::spelled;
use crate::code::Code;
use crate::formats::lezer::expr::{Expr, ExprKind, Word};
use crate::grammar::{External, Symbol, Terminal};

impl Lowering<'_> {
    pub(super) fn read_token_lists(&mut self, warns: bool) {
        let mut idle = Vec::new();
        let named = self.symbols.iter().filter_map(|(expr, symbol)| match &expr.kind {
            ExprKind::Name(name) => Some((name, symbol.terminal()?)),
            _ => None,
        });
        let instances: FxHashMap<&Word, Vec<Terminal>> =
            named.sorted_by_key(|&(_, token)| token).into_group_map().into_iter().collect();
        for (index, block) in self.document.blocks.iter().enumerate() {
            let (tokens, scanner) = (&self.lexicon.tokens, &mut self.lexicon.scanners[index]);
            let fallback = scanner.fallback;
            // In a precedence list, the name of a template stands for all its instances.
            let mut meant = |expr: &Expr, takes_all: bool| {
                let mut found = match expr.bare_name().filter(|_| takes_all) {
                    Some(name) => instances.get(name).cloned().unwrap_or_default(),
                    None => Vec::from_iter(self.symbols.get(expr).and_then(|it| it.terminal())),
                };
                found.retain(|&it| tokens[it].scanner == Some(index) && Some(it) != fallback);
                let message = || {
                    format!(
                        "`{}` has no effect here: it is no token of this block that a rule uses",
                        spelled(expr)
                    )
                };
                idle.extend(found.is_empty().then(|| (expr.place.0, message())));
                found
            };
            for list in &block.precedence {
                let levels = list.iter().map(|expr| meant(expr, true));
                scanner.precedence.push(levels.filter(|level| !level.is_empty()).collect());
            }
            for pair in &block.conflicts {
                let pair = pair.iter().flat_map(|expr| meant(expr, false)).collect_vec();
                scanner.conflicts.extend(<[Terminal; 2]>::try_from(pair));
            }
        }
        for (index, external) in self.document.externals.iter().enumerate() {
            let conflicts = external.conflicts.iter().filter_map(|name| {
                self.conflicting(name, index).map_err(|complaint| idle.push(complaint)).ok()
            });
            let external =
                External { name: external.name.text.clone(), conflicts: conflicts.collect() };
            self.lexicon.externals.push(external);
        }
        for (range, message) in idle.into_iter().filter(|_| warns) {
            self.notes.add(Code::DoubtfulDeclaration, range, message);
        }
    }

    fn conflicting(&self, name: &Word, external: usize) -> Result<Terminal, (TextRange, String)> {
        let why = match self.exported.get(&name.text) {
            Some(&Symbol::Terminal(it)) if self.lexicon.tokens[it].external != Some(external) => {
                return Ok(it);
            }
            Some(Symbol::Terminal(_)) => "it is one of these tokens itself",
            Some(Symbol::Nonterminal(_)) => "it is a rule, and no token",
            None => "it is no node or exported token that a rule uses",
        };
        Err((name.place.0, format!("`{}` has no effect here: {why}", name.text)))
    }
}
