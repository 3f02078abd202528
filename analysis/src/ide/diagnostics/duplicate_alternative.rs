//! `duplicate-alternative`.

use rustc_hash::FxHashMap;

use super::Diagnostic;
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::{Alternative, Element, ElementKind};
use crate::ide::Analysis;
use crate::ide::words::quoted;

pub fn diagnostics(analysis: &Analysis, facts: &Facts) -> Vec<Diagnostic> {
    let symbols = &facts.rules.symbols;
    let mut found = Vec::new();
    let mut seen: FxHashMap<(usize, &[Element]), &Alternative> = FxHashMap::default();
    for (head, alternatives) in facts.rules.rules.iter_enumerated() {
        let mut choices = vec![alternatives];
        while let Some(choice) = choices.pop() {
            let id = seen.len();
            for alternative in choice {
                let first = *seen.entry((id, &alternative.elements)).or_insert(alternative);
                if !std::ptr::eq(first, alternative) {
                    let range = |alternative: &Alternative| {
                        analysis.source.range(alternative.origin).unwrap_or_default()
                    };
                    let headline = format!(
                        "{} has the alternative `{}` twice",
                        quoted(symbols, head),
                        symbols.spell_alternative(alternative)
                    );
                    found.push(
                        Diagnostic::new(Code::DuplicateAlternative, range(alternative), headline)
                            .with_related([(range(first), "first written here")]),
                    );
                }
                choices.extend(alternative.elements.iter().filter_map(
                    |element| match &element.kind {
                        ElementKind::Group(_, group) => Some(group),
                        ElementKind::Symbol(_) => None,
                    },
                ));
            }
        }
    }
    found
}
