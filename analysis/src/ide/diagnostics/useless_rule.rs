//! Rules that no sentence uses: `unproductive-rule` and `unreachable-rule`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Diagnostic, QuickFix};
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::{GuessedStart, Nonterminal};
use crate::graph::{self, membership};
use crate::ide::file::GrammarFile;
use crate::ide::words::{self, quoted};
use crate::sets;
use crate::syntax::Placed;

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
                (!productive[grammar.goal()]).then_some("the grammar as a whole has no sentence"),
            )
            .with_help(Some("add an alternative that ends the recursion"))
            .with_fixes([QuickFix::RemoveUseless]);
        // A generator drops such rules, unless a start symbol goes with them.
        Some(Diagnostic {
            is_fatal: grammar.starts().any(|start| !productive[start]),
            ..diagnostic
        })
    };
    components.indices().filter_map(diagnostic).collect()
}

/// One diagnostic for each unused rule that no other leads to. It counts those that hang on it.
pub fn unreachable(file: &GrammarFile, facts: &Facts) -> Vec<Diagnostic> {
    if !facts.has_useless_rules() {
        return Vec::new();
    }
    let (rules, symbols, uses) = (&facts.rules, &facts.rules.symbols, facts.rules.uses());
    let used = named_in_broken_text(file, facts).into_iter().chain(rules.starts());
    let mut is_told = graph::reached(&uses, used);
    let roots = graph::roots(&uses, |head| !is_told[head] && symbols.is_written(head));
    let diagnostic = |root| {
        let (mut found, mut others) = (vec![root], Vec::new());
        while let Some(head) = found.pop() {
            if !std::mem::replace(&mut is_told[head], true) {
                found.extend(&uses[head]);
                others.extend(Some(head).filter(|&it| it != root && symbols.is_written(it)));
            }
        }
        others.sort_unstable();
        let (name, start) = (quoted(symbols, root), quoted(symbols, rules.start));
        let headline = match rules.other_starts.is_empty() {
            true => format!("{name} is never used: the start symbol {start} does not lead to it"),
            false => format!("{name} is never used: no start symbol leads to it"),
        };
        let names = others.iter().map(|&it| quoted(symbols, it));
        let more = format!(
            "nor to {} that {name} uses: {}",
            words::count(others.len(), "more rule"),
            words::list(names, "and", 5)
        );
        Diagnostic::new(Code::UnreachableRule, file.head_range(root), headline)
            .with_notes((!others.is_empty()).then_some(more))
            .with_related(others.iter().map(|&it| (file.head_range(it), "also never used")))
            .with_help(Some("use it, remove it, or choose another start with `%start`"))
            .with_fixes([QuickFix::MakeStart(root), QuickFix::RemoveUseless])
    };
    roots.into_iter().sorted().map(diagnostic).collect()
}

/// Says that the first rule is not the start symbol.
pub fn guessed_start(file: &GrammarFile, facts: &Facts) -> Option<Diagnostic> {
    let GuessedStart { start, reached, reached_by_first } = file.source.guessed_start?;
    let (symbols, first) = (&facts.rules.symbols, Nonterminal::new(0));
    let headline = format!(
        "{} is taken as the start symbol: it leads to {reached} of the {} rules, and the first rule, {}, to {reached_by_first}",
        quoted(symbols, start),
        facts.rules.rules.len(),
        quoted(symbols, first),
    );
    let diagnostic = Diagnostic::new(Code::Notation, file.head_range(start), headline);
    Some(diagnostic.with_fixes([start, first].map(QuickFix::MakeStart)))
}

/// The rules that text with a syntax error may use.
fn named_in_broken_text(file: &GrammarFile, facts: &Facts) -> Vec<Nonterminal> {
    fn pieces(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric()).filter(|piece| !piece.is_empty())
    }
    let items = file.tree.items.iter().filter(|item| item.has_errors()).map(Placed::full_range);
    let lines =
        file.tree.notes.iter().filter(|note| note.code == Code::Syntax).map(|note| note.range);
    let seen: FxHashSet<&str> =
        items.chain(lines).flat_map(|range| pieces(&file.text()[range])).collect();
    let symbols = &facts.rules.symbols;
    symbols
        .written()
        .filter(|&head| {
            !seen.is_empty() && pieces(symbols.name(head)).all(|piece| seen.contains(piece))
        })
        .collect()
}
