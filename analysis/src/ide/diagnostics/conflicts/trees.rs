//! The trees of a conflict, for the panel and on hover.

use itertools::Itertools;
use text_size::TextSize;
use unicode_width::UnicodeWidthStr;

use super::Diagnostic;
use super::evidence::Evidence;
use crate::explain::Finding;
use crate::grammar::Tree;
use crate::ide::{Analysis, Hover, ParseTree, markdown};

/// How many lines of a tree a hover shows.
const TALLEST: usize = 30;

/// The ways to read the example of one conflict.
pub(crate) struct ConflictTrees {
    /// Which kind of conflict it is, in words.
    pub verdict: String,
    pub readings: Vec<Reading>,
}

pub(crate) struct Reading {
    /// Such as `shift`.
    pub label: String,
    /// The tree on one line, such as `E + [E * E]`.
    pub form: String,
    pub tree: ParseTree,
}

impl Evidence<'_> {
    fn trees(&self) -> Option<ConflictTrees> {
        let reading = |(index, form): (usize, String)| {
            let derivation = &self.found.readings[index].form;
            let steps = &derivation.tree.0;
            let shown =
                if self.is_ambiguous() { steps } else { &steps[self.forms().focus(derivation)] };
            let tree = ParseTree::new(self.telling.grammar, &Tree(shown.to_vec()));
            Reading { label: self.label(index).to_owned(), form, tree }
        };
        let most = if self.found.finding == Finding::SameTree { 1 } else { usize::MAX };
        let readings = self.lines().into_iter().enumerate().take(most).map(reading).collect_vec();
        let verdict = self.verdict().unwrap_or_else(|| match self.telling.cause.solved_by() {
            Some(class) => format!("{class} has no conflict here"),
            None => "the alternatives start alike because of left recursion".to_owned(),
        });
        (!readings.is_empty()).then_some(ConflictTrees { verdict, readings })
    }
}

impl Analysis {
    /// The trees for one of this snapshot's diagnostics. It never waits: they are there once it is explained.
    pub(crate) fn conflict_trees(&self, diagnostic: &Diagnostic) -> Option<ConflictTrees> {
        let is_same = |it: &Diagnostic| {
            (it.range, it.code, &it.headline)
                == (diagnostic.range, diagnostic.code, &diagnostic.headline)
        };
        let index = self.found.conflicts.get()?.iter().position(is_same)?;
        self.with_evidence(index, |evidence| evidence.trees())
    }

    /// Of several conflicts at one place, that of an LR parser says more about the input.
    pub(crate) fn hover_on_conflict(&self, offset: TextSize) -> Option<Hover> {
        let here =
            self.found.conflicts.get()?.iter().filter(|it| it.range.contains_inclusive(offset));
        let mut here = here.sorted_by_key(|it| (it.range.len(), std::cmp::Reverse(it.code)));
        let (diagnostic, trees) = here.find_map(|it| Some((it, self.conflict_trees(it)?)))?;
        let markdown = format!(
            "**{}** – {}\n\n{}",
            diagnostic.code,
            markdown::text(&trees.verdict),
            markdown::block(&side_by_side(&trees.readings))
        );
        Some(Hover { range: diagnostic.range, markdown })
    }
}

fn side_by_side(readings: &[Reading]) -> String {
    let column = |reading: &Reading| {
        let tree = reading.tree.to_string();
        let mut lines = [&format!("{}:", reading.label)[..]]
            .into_iter()
            .chain(tree.lines())
            .map(str::to_owned)
            .collect_vec();
        if lines.len() > TALLEST {
            lines.splice(TALLEST - 1.., ["…".to_owned()]);
        }
        (lines.iter().map(|line| line.width()).max().unwrap_or(0) + 4, lines)
    };
    let columns = readings.iter().take(2).map(column).collect_vec();
    let row = |index: usize| {
        let cells = columns.iter().map(|(width, lines)| {
            let cell = lines.get(index).map_or("", String::as_str);
            format!("{cell}{}", " ".repeat(width - cell.width()))
        });
        cells.collect::<String>().trim_end().to_owned()
    };
    (0..columns.iter().map(|(_, lines)| lines.len()).max().unwrap_or(0)).map(row).join("\n")
}
