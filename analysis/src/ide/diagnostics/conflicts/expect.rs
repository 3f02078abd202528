//! `%expect` and `%expect-rr`, for the whole grammar and on one alternative.
//!
//! Where the file has a generator, they mean what they mean to Bison: a count of one kind of conflict
//! says that there is none of the other, and only the counts for the whole grammar silence anything.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::{Diagnostic, Judge, lr};
use crate::code::Code;
use crate::explain::{Cause, Cells};
use crate::grammar::{Grammar, NonterminalKind, Production};
use crate::ide::file::GrammarFile;
use crate::ide::words;
use crate::lr::Conflict;
use crate::syntax::{Alternative, DirectiveKind, ElementKind, Expectation, Span};

/// The kind of conflict that is counted, and the alternative or mid-rule action that it is counted for, if only one.
type Counted = (Code, Option<TextRange>);

/// What the author says about one count.
#[derive(Clone, Copy)]
struct Claim {
    range: TextRange,
    count: usize,
    /// The text at `range` is about the other kind of conflict.
    is_implied: bool,
}

/// The author's counts, held against one table.
pub struct Expected<'a> {
    file: &'a GrammarFile,
    grammar: &'a Grammar,
    met: FxHashSet<Counted>,
    /// One for each count that is wrong.
    pub complaints: Vec<Diagnostic>,
}

impl<'a> Expected<'a> {
    pub fn new(file: &'a GrammarFile, grammar: &'a Grammar, judge: Option<Judge>) -> Self {
        let mut expected =
            Self { file, grammar, met: FxHashSet::default(), complaints: Vec::new() };
        let claims = claims(file);
        let Some(judge) = judge.filter(|_| !claims.is_empty()) else { return expected };
        let counts = expected.counts(&judge.table.conflicts);
        let has_generator = file.generator().is_some();
        for (counted, claim) in claims {
            let found = counts.get(&counted).copied().unwrap_or(0);
            let may_be_right = judge.counts_too_few && (1..claim.count).contains(&found);
            if found != claim.count && !may_be_right {
                let complaint = complaint(counted.0, claim, judge, found);
                expected.complaints.push(Diagnostic { is_fatal: has_generator, ..complaint });
            } else if counted.1.is_none() || !has_generator {
                expected.met.insert(counted);
            }
        }
        expected
    }

    /// Whether every conflict of the cause is in a count that is right.
    pub fn covers(&self, cause: &Cause) -> bool {
        let is_met = |place| self.met.contains(&(cause.code(), place));
        let is_expected = |conflict: &Conflict| {
            conflict.reductions.iter().any(|&reduction| is_met(self.place(reduction)))
        };
        is_met(None) || cause.cells.iter().filter_map(Cells::lr).all(is_expected)
    }

    /// The mid-rule action that a production stands for, or else the alternative of a rule that it is in.
    fn place(&self, production: Production) -> Option<TextRange> {
        let (source, node) = (&self.file.source, self.grammar.origin(production).0?);
        let node = match self.grammar.symbols.nonterminals[self.grammar.head(production)].kind {
            NonterminalKind::MidRuleAction { .. } => node,
            _ => source.ancestors(node).last()?,
        };
        Some(source.nodes[node].range)
    }

    fn counts(&self, conflicts: &[Conflict]) -> FxHashMap<Counted, usize> {
        let mut counts = FxHashMap::default();
        for conflict in conflicts {
            let places = conflict.reductions.iter().map(|&it| self.place(it));
            for counted in places.chain([None]).unique() {
                *counts.entry((Code::ShiftReduce, counted)).or_default() +=
                    conflict.shift_reduce_count();
                *counts.entry((Code::ReduceReduce, counted)).or_default() +=
                    conflict.reduce_reduce_count();
            }
        }
        counts
    }
}

/// How many conflicts of a kind the file says that its whole grammar has.
pub fn expected_count(file: &GrammarFile, code: Code) -> Option<usize> {
    claims(file).get(&(code, None)).map(|claim| claim.count)
}

/// Of several that count the same, the last holds.
fn claims(file: &GrammarFile) -> FxHashMap<Counted, Claim> {
    let mut all = FxHashMap::default();
    let claim = |range, it: Expectation| Claim { range, count: it.count, is_implied: false };
    for (item, directive) in file.tree.directives() {
        if let DirectiveKind::Expect(it) = directive.kind {
            all.insert((it.code, None), claim(item.range(it.span), it));
        }
    }
    for item in &file.tree.items {
        for alternative in item.rule().iter().flat_map(|rule| &rule.alternatives) {
            for &it in &alternative.expectations {
                let place = item.range(counted_by(alternative, it));
                all.insert((it.code, Some(place)), claim(item.range(it.span), it));
            }
        }
    }
    if let Some(generator) = file.generator() {
        all.retain(|&(code, _), _| code == Code::ShiftReduce || generator.is_general);
        for ((_, place), claim) in all.clone() {
            for code in [Code::ShiftReduce, Code::ReduceReduce] {
                all.entry((code, place)).or_insert(Claim { count: 0, is_implied: true, ..claim });
            }
        }
    }
    all
}

/// A count is for the mid-rule action that it stands right after, or else for the next one, or else for the alternative.
fn counted_by(alternative: &Alternative, expectation: Expectation) -> Span {
    let before =
        alternative.elements.partition_point(|it| it.span.0.start() < expectation.span.0.start());
    let is_last = before == alternative.elements.len()
        && alternative.action.is_none_or(|it| it.0.start() < expectation.span.0.start());
    let mut nearby = alternative.elements[before.saturating_sub(1)..].iter().filter(|_| !is_last);
    nearby.find(|it| it.kind == ElementKind::MidRuleAction).map_or(alternative.span, |it| it.span)
}

fn complaint(code: Code, claim: Claim, judge: Judge, found: usize) -> Diagnostic {
    let kind =
        if code == Code::ShiftReduce { "shift/reduce conflict" } else { "reduce/reduce conflict" };
    let expected = match claim.count {
        _ if claim.is_implied => format!("this also says that there is no {kind}"),
        1 => format!("1 {kind} is expected"),
        count => format!("{} are expected", words::count(count, kind)),
    };
    let headline = format!("{expected}, but {} has {}", judge.class, words::grouped(found));
    let help = match found > claim.count {
        _ if claim.is_implied || judge.counts_too_few => format!("resolve each {kind}"),
        true => format!("resolve the new conflicts, or accept them with a count of {found}"),
        false => format!("lower the count to {found}"),
    };
    Diagnostic::new(code, claim.range, headline).with_help(Some(help)).with_fixes(lr::fixes(code))
}
