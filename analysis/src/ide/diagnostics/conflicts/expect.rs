//! `%expect` and `%expect-rr`, for the whole grammar and on one alternative.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::{Diagnostic, lr};
use crate::code::Code;
use crate::explain::{Cause, Cells};
use crate::grammar::{Grammar, Production};
use crate::ide::file::GrammarFile;
use crate::ide::words;
use crate::lr::{Conflict, Table};
use crate::parser_class::ParserClass;
use crate::syntax::{DirectiveKind, Expectation};

/// The kind of conflict that is counted, and the alternative that it is counted for, if only one.
type Counted = (Code, Option<TextRange>);

/// The author's counts, held against one table.
pub struct Expected<'a> {
    file: &'a GrammarFile,
    grammar: &'a Grammar,
    met: FxHashSet<Counted>,
    /// One for each count that is wrong.
    pub complaints: Vec<Diagnostic>,
}

impl<'a> Expected<'a> {
    pub fn new(
        file: &'a GrammarFile,
        grammar: &'a Grammar,
        class: ParserClass,
        table: &Table,
    ) -> Self {
        let mut expected =
            Self { file, grammar, met: FxHashSet::default(), complaints: Vec::new() };
        let expectations = expectations(file);
        if expectations.is_empty() {
            return expected;
        }
        let counts = expected.counts(&table.conflicts);
        // IELR has the conflicts of canonical LR(1), but does not repeat them in each split state.
        let unsplit = (class == ParserClass::Lr1).then(|| expected.counts(&once_per_core(table)));
        for (counted, (range, expectation)) in expectations {
            let count =
                |counts: &FxHashMap<Counted, usize>| counts.get(&counted).copied().unwrap_or(0);
            if unsplit.iter().chain([&counts]).any(|counts| count(counts) == expectation.count) {
                expected.met.insert(counted);
            } else {
                expected.complaints.push(complaint(range, expectation, class, count(&counts)));
            }
        }
        expected
    }

    /// Whether every conflict of the cause is in a count that is right.
    pub fn covers(&self, cause: &Cause) -> bool {
        let is_met = |alternative| self.met.contains(&(cause.code(), alternative));
        let is_expected = |conflict: &Conflict| {
            conflict.reductions.iter().any(|&reduction| is_met(self.alternative(reduction)))
        };
        is_met(None) || cause.cells.iter().filter_map(Cells::lr).all(is_expected)
    }

    /// The alternative of a rule that a production is, or is in.
    fn alternative(&self, production: Production) -> Option<TextRange> {
        let source = &self.file.source;
        Some(source.nodes[source.ancestors(self.grammar.origin(production).0?).last()?].range)
    }

    fn counts(&self, conflicts: &[Conflict]) -> FxHashMap<Counted, usize> {
        let mut counts = FxHashMap::default();
        for conflict in conflicts {
            let alternatives = conflict.reductions.iter().map(|&it| self.alternative(it));
            for counted in alternatives.chain([None]).unique() {
                *counts.entry((Code::ShiftReduce, counted)).or_default() +=
                    conflict.shift_reduce_count();
                *counts.entry((Code::ReduceReduce, counted)).or_default() +=
                    conflict.reduce_reduce_count();
            }
        }
        counts
    }
}

/// Of several that count the same, the last holds.
fn expectations(file: &GrammarFile) -> FxHashMap<Counted, (TextRange, Expectation)> {
    let mut all = FxHashMap::default();
    for (item, directive) in file.tree.directives() {
        if let DirectiveKind::Expect(it) = directive.kind {
            all.insert((it.code, None), (item.range(it.span), it));
        }
    }
    for item in &file.tree.items {
        for alternative in item.rule().iter().flat_map(|rule| &rule.alternatives) {
            all.extend(alternative.expectations.iter().map(|&it| {
                ((it.code, Some(item.range(alternative.span))), (item.range(it.span), it))
            }));
        }
    }
    all
}

fn once_per_core(table: &Table) -> Vec<Conflict> {
    let mut by_core = FxHashMap::<_, Conflict>::default();
    for conflict in &table.conflicts {
        by_core
            .entry((table.core(conflict.state), conflict.shifts, &conflict.reductions))
            .and_modify(|all| all.tokens = all.tokens.union(&conflict.tokens))
            .or_insert_with(|| conflict.clone());
    }
    by_core.into_values().collect()
}

fn complaint(
    range: TextRange,
    expected: Expectation,
    class: ParserClass,
    found: usize,
) -> Diagnostic {
    let kind = if expected.code == Code::ShiftReduce { "shift/reduce" } else { "reduce/reduce" };
    let conflicts = words::count(expected.count, &format!("{kind} conflict"));
    let verb = if expected.count == 1 { "is" } else { "are" };
    let headline =
        format!("{conflicts} {verb} expected, but {class} has {}", words::grouped(found));
    let help = match found > expected.count {
        true => format!("resolve the new conflicts, or accept them with a count of {found}"),
        false => format!("lower the count to {found}"),
    };
    Diagnostic::new(expected.code, range, headline)
        .with_help(Some(help))
        .with_fixes(lr::fixes(expected.code))
}
