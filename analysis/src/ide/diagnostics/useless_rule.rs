//! Rules that no sentence uses: `unproductive-rule` and `unreachable-rule`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Diagnostic;
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::Nonterminal;
use crate::graph::{components, membership};
use crate::ide::Analysis;
use crate::ide::words::{self, quoted};
use crate::sets;

/// One diagnostic for each knot of rules that need one another. A rule that only needs such a knot is not at fault.
pub fn unproductive(analysis: &Analysis, facts: &Facts) -> Vec<Diagnostic> {
    if !facts.has_useless_rules() {
        return Vec::new();
    }
    let grammar = facts.ll_grammar();
    let symbols = &grammar.symbols;
    let mut is_broken = grammar.for_each_nonterminal(false);
    symbols.written().for_each(|head| is_broken[head] = analysis.is_broken(head));
    let productive = sets::productive(grammar, |_, used| is_broken[used]);
    let needs = |head| {
        let bodies =
            grammar.productions_of(head).iter().flat_map(|&production| grammar.body(production));
        bodies.filter_map(|symbol| symbol.nonterminal()).filter(|&used| !productive[used])
    };
    let knots = components(&grammar.nonterminals().map(needs).collect());
    let knot_of = membership(&knots);
    let blameless =
        sets::productive(grammar, |head, used| is_broken[used] || knot_of[head] != knot_of[used]);
    let diagnostic = |knot| {
        let at_fault = knots[knot]
            .iter()
            .copied()
            .filter(|&head| !blameless[head] && symbols.is_written(head))
            .sorted()
            .collect_vec();
        let (&first, others) = at_fault.split_first()?;
        let needed = words::list(at_fault.iter().map(|&head| quoted(symbols, head)), "or", 4);
        let headline = format!(
            "{} never ends: every alternative needs {needed} again",
            quoted(symbols, first)
        );
        let diagnostic =
            Diagnostic::new(Code::UnproductiveRule, analysis.head_range(first), headline)
                .with_label("derives no sentence")
                .with_related(others.iter().map(|&other| {
                    (
                        analysis.head_range(other),
                        format!("{} never ends either", quoted(symbols, other)),
                    )
                }))
                .with_notes(
                    (!productive[grammar.start])
                        .then_some("the grammar as a whole has no sentence"),
                )
                .with_notes(["help: add an alternative that ends the recursion"]);
        Some(diagnostic)
    };
    knots.indices().filter_map(diagnostic).collect()
}

pub fn unreachable(analysis: &Analysis, facts: &Facts) -> Vec<Diagnostic> {
    if !facts.has_useless_rules() {
        return Vec::new();
    }
    let grammar = facts.ll_grammar();
    let symbols = &grammar.symbols;
    let reachable = sets::reachable(grammar, &named_in_broken_text(analysis, facts), |_| true);
    let diagnostic = |head| {
        let headline = format!(
            "{} is never used: the start symbol {} does not lead to it",
            quoted(symbols, head),
            quoted(symbols, grammar.start)
        );
        Diagnostic::new(Code::UnreachableRule, analysis.head_range(head), headline)
            .with_notes(["help: use it, remove it, or choose another start with `%start`"])
    };
    symbols.written().filter(|&head| !reachable[head]).map(diagnostic).collect()
}

/// The rules that text with a syntax error may use.
fn named_in_broken_text(analysis: &Analysis, facts: &Facts) -> Vec<Nonterminal> {
    fn pieces(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric()).filter(|piece| !piece.is_empty())
    }
    let broken = analysis.tree.items.iter().filter(|item| item.has_errors());
    let seen: FxHashSet<&str> =
        broken.flat_map(|item| pieces(&analysis.text()[item.full_range()])).collect();
    let symbols = &facts.rules.symbols;
    symbols
        .written()
        .filter(|&head| {
            !seen.is_empty() && pieces(symbols.name(head)).all(|piece| seen.contains(piece))
        })
        .collect()
}
