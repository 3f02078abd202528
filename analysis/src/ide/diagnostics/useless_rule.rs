//! Rules that no sentence uses: `unproductive-rule` and `unreachable-rule`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Diagnostic, QuickFix};
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::Nonterminal;
use crate::graph::{self, membership};
use crate::ide::file::GrammarFile;
use crate::ide::words::{self, quoted};
use crate::sets;

/// One diagnostic for each set of rules that need one another. A rule that only needs such a set is not at fault.
pub fn unproductive(file: &GrammarFile, facts: &Facts) -> Vec<Diagnostic> {
    if !facts.has_useless_rules() {
        return Vec::new();
    }
    let grammar = facts.ll_grammar();
    let symbols = &grammar.symbols;
    let mut is_broken = grammar.for_each_nonterminal(false);
    symbols.written().for_each(|head| is_broken[head] = file.is_broken(head));
    let productive = sets::productive(grammar, |_, used| is_broken[used]);
    let needs = |head| {
        let bodies =
            grammar.productions_of(head).iter().flat_map(|&production| grammar.body(production));
        bodies.filter_map(|symbol| symbol.nonterminal()).filter(|&used| !productive[used])
    };
    let components = graph::components(&grammar.nonterminals().map(needs).collect());
    let component_of = membership(&components);
    let blameless = sets::productive(grammar, |head, used| {
        is_broken[used] || component_of[head] != component_of[used]
    });
    let diagnostic = |component| {
        let at_fault = components[component]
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
        let diagnostic = Diagnostic::new(Code::UnproductiveRule, file.head_range(first), headline)
            .with_label("derives no sentence")
            .with_related(others.iter().map(|&other| {
                (file.head_range(other), format!("{} never ends either", quoted(symbols, other)))
            }))
            .with_notes(
                (!productive[grammar.start]).then_some("the grammar as a whole has no sentence"),
            )
            .with_help(Some("add an alternative that ends the recursion"))
            .with_fixes([QuickFix::RemoveUseless]);
        Some(diagnostic)
    };
    components.indices().filter_map(diagnostic).collect()
}

pub fn unreachable(file: &GrammarFile, facts: &Facts) -> Vec<Diagnostic> {
    if !facts.has_useless_rules() {
        return Vec::new();
    }
    let grammar = facts.ll_grammar();
    let symbols = &grammar.symbols;
    let reachable = sets::reachable(grammar, &named_in_broken_text(file, facts), |_| true);
    let diagnostic = |head| {
        let headline = format!(
            "{} is never used: the start symbol {} does not lead to it",
            quoted(symbols, head),
            quoted(symbols, grammar.start)
        );
        Diagnostic::new(Code::UnreachableRule, file.head_range(head), headline)
            .with_help(Some("use it, remove it, or choose another start with `%start`"))
            .with_fixes([QuickFix::RemoveUseless])
    };
    symbols.written().filter(|&head| !reachable[head]).map(diagnostic).collect()
}

/// The rules that text with a syntax error may use.
fn named_in_broken_text(file: &GrammarFile, facts: &Facts) -> Vec<Nonterminal> {
    fn pieces(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric()).filter(|piece| !piece.is_empty())
    }
    let broken = file.tree.items.iter().filter(|item| item.has_errors());
    let seen: FxHashSet<&str> =
        broken.flat_map(|item| pieces(&file.text()[item.full_range()])).collect();
    let symbols = &facts.rules.symbols;
    symbols
        .written()
        .filter(|&head| {
            !seen.is_empty() && pieces(symbols.name(head)).all(|piece| seen.contains(piece))
        })
        .collect()
}
