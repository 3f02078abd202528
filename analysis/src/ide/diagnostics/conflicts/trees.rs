//! The trees of a conflict, for the panel and on hover.

use itertools::Itertools;
use serde::Serialize;

use super::evidence::Evidence;
use crate::explain::Conclusion;
use crate::grammar::Tree;
use crate::ide::parse_tree::ParseTree;

/// The ways to read the example of one conflict.
pub struct ConflictTrees {
    /// Which kind of conflict it is, in words.
    pub verdict: String,
    pub readings: Vec<ConflictReading>,
}

/// How an example is read under one of the choices.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ConflictReading {
    /// The choice.
    pub label: String,
    /// The example in one line, such as `E + [E * E]`.
    pub form: String,
    /// The example as a tree.
    pub tree: ParseTree,
}

impl Evidence<'_> {
    pub fn trees(&self) -> Option<ConflictTrees> {
        let reading = |(index, form): (usize, String)| {
            let derivation = &self.found.readings[index].form;
            let steps = &derivation.tree.0;
            let shown =
                if self.is_ambiguous() { steps } else { &steps[self.forms().focus(derivation)] };
            let tree = ParseTree::new(self.wording.grammar, &Tree(shown.to_vec()));
            ConflictReading { label: self.label(index).to_owned(), form, tree }
        };
        let most = if self.found.conclusion == Conclusion::SameTree { 1 } else { usize::MAX };
        let readings = self.lines().into_iter().enumerate().take(most).map(reading).collect_vec();
        let solved = self.wording.cause.solved_by().map(|it| format!("{it} has no conflict here"));
        let known = self.verdict().or(solved).into_iter().chain(self.lookahead());
        let verdict = known
            .reduce(|a, b| format!("{a}; {b}"))
            .unwrap_or_else(|| "the alternatives start alike because of left recursion".to_owned());
        (!readings.is_empty()).then_some(ConflictTrees { verdict, readings })
    }
}
