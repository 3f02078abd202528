//! `textDocument/foldingRange`.

use grammar_analysis::Fold;
use itertools::Itertools;
use tower_lsp::lsp_types::{FoldingRange, FoldingRangeKind};

use crate::lsp::snapshot::Snapshot;

pub fn folding(snapshot: &Snapshot) -> Option<Vec<FoldingRange>> {
    let lines = |fold: Fold| FoldingRange {
        start_line: snapshot.position(fold.range.start()).line,
        end_line: snapshot.position(fold.range.end()).line,
        kind: (fold.is_comment && snapshot.abilities.comment_folds)
            .then_some(FoldingRangeKind::Comment),
        ..Default::default()
    };
    // A line has room for one fold, and the outer one comes first.
    let folds = snapshot.analysis().folds().into_iter().map(lines);
    Some(folds.dedup_by(|a, b| a.start_line == b.start_line).collect())
}
