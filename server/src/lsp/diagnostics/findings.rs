//! The diagnostics on show in the editor, and how they last from one stage to the next.

use std::collections::HashMap;

use grammar_analysis::{Code, Diagnostic, Severity, Stage, TextRange, TextSize};
use itertools::Itertools;

/// More than this help nobody, and slow the editor down.
pub const MOST_SHOWN: usize = 200;

/// What is bound to be wrong with a grammar of which only a part is written.
const EARLY: [Code; 5] = [
    Code::Notation,
    Code::MissingRule,
    Code::UndefinedSymbol,
    Code::UnproductiveRule,
    Code::UnreachableRule,
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Findings {
    /// In the order of the text.
    pub shown: Vec<Diagnostic>,
    pub omitted: usize,
    /// Why a stage did not finish.
    pub failure: Option<String>,
}

impl Findings {
    /// Errors and new conflicts are kept first. Then each code gets an equal share, so that a flood hides no other.
    pub fn new(all: &[Diagnostic]) -> Self {
        let mut counts = HashMap::new();
        let ranked = all.iter().enumerate().map(|(index, diagnostic)| {
            let nth = counts.entry(diagnostic.code).and_modify(|count| *count += 1).or_insert(0);
            (diagnostic.code.severity() != Severity::Error && !diagnostic.is_new, *nth, index)
        });
        let kept = ranked.k_smallest(MOST_SHOWN).map(|(.., index)| index).sorted();
        let shown = kept.map(|index| all[index].clone()).collect_vec();
        Self { omitted: all.len() - shown.len(), shown, failure: None }
    }

    /// These findings of the syntax stage, and those of `old` from the stage that is not ready.
    pub fn with_conflicts_of(mut self, old: &Self) -> Self {
        self.shown.extend(old.shown.iter().filter(|it| it.stage != Stage::Syntax).cloned());
        self.shown.sort_by_key(|it| (it.range.start(), it.code));
        let merged = Self::new(&self.shown);
        Self { omitted: old.omitted.max(self.omitted + merged.omitted), ..merged }
    }

    /// These findings, with the example and the links that `old` had for the same conflict.
    pub fn with_examples_of(mut self, old: &Self) -> Self {
        let key = |it: &Diagnostic| (it.code, it.range.start());
        let explained = old.shown.iter().rev().filter(|it| it.example.is_some());
        let mut explained = explained.into_group_map_by(|it| key(it));
        for diagnostic in &mut self.shown {
            if let Some(old) = explained.get_mut(&key(diagnostic)).and_then(Vec::pop) {
                diagnostic.related.clone_from(&old.related);
                diagnostic.example.clone_from(&old.example);
                diagnostic.unlisted = old.unlisted;
            }
        }
        self
    }

    /// These findings, with the syntax errors that `new` has in one rule in place of their own.
    pub fn with_syntax_errors_of(&self, new: Self, rule: TextRange) -> Self {
        let is_own =
            |it: &Diagnostic| it.code == Code::Syntax && rule.contains_inclusive(it.range.start());
        let others = self.shown.iter().filter(|it| !is_own(it)).cloned();
        let all = others.chain(new.shown.into_iter().filter(is_own));
        let shown = all.sorted_by_key(|it| (it.range.start(), it.code)).collect();
        Self { shown, omitted: self.omitted, failure: None }
    }

    /// These findings without those that further rules may settle, unless `old` shows them already.
    pub fn without_early(mut self, old: &Self) -> Self {
        let is_shown = |it: &Diagnostic| {
            old.shown.iter().any(|old| (old.code, old.range.start()) == (it.code, it.range.start()))
        };
        self.shown.retain(|it| !EARLY.contains(&it.code) || is_shown(it));
        self
    }

    /// Moves everything along with its text, and drops what was about text that is gone.
    pub fn follow_edit(&mut self, replaced: TextRange, inserted: TextSize) {
        let follow = |range: &mut TextRange| {
            moved(*range, replaced, inserted).map(|new| *range = new).is_some()
        };
        self.shown.retain_mut(|diagnostic| {
            diagnostic.related.retain_mut(|related| follow(&mut related.range));
            follow(&mut diagnostic.range)
        });
    }
}

/// Text that is inserted at either end of `range` stays outside it.
fn moved(range: TextRange, replaced: TextRange, inserted: TextSize) -> Option<TextRange> {
    let shifted = |offset: TextSize| offset - replaced.len() + inserted;
    if range.end() <= replaced.start() {
        Some(range)
    } else if range.start() >= replaced.end() {
        Some(TextRange::at(shifted(range.start()), range.len()))
    } else {
        let start = range.start().min(replaced.start());
        let end = shifted(range.end().max(replaced.end()));
        (start < end).then(|| TextRange::new(start, end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_follows_its_text() {
        let range = |(start, end): (u32, u32)| TextRange::new(start.into(), end.into());
        for (replaced, inserted, expected) in [
            ((0, 2), 5, Some((13, 23))),
            ((10, 10), 1, Some((11, 21))),
            ((20, 20), 1, Some((10, 20))),
            ((12, 14), 0, Some((10, 18))),
            ((5, 15), 0, Some((5, 10))),
            ((15, 25), 2, Some((10, 17))),
            ((10, 20), 3, Some((10, 13))),
            ((5, 25), 0, None),
        ] {
            assert_eq!(
                moved(range((10, 20)), range(replaced), inserted.into()),
                expected.map(range)
            );
        }
    }
}
