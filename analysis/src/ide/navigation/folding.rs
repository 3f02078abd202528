//! The stretches of several lines that an editor can fold away.

use text_size::{TextRange, TextSize};

use crate::ide::file::GrammarFile;
use crate::syntax::{ItemKind, Placed, TokenKind};
use crate::text::line_breaks;

/// A rule, a directive, a block of code or a run of comments. It spans more than one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// From its first token to its last.
    pub range: TextRange,
    /// It holds only comments.
    pub is_comment: bool,
}

pub fn folds(file: &GrammarFile) -> Vec<Fold> {
    let (text, tree) = (file.text(), &file.tree);
    let code = tree.tokens().filter(|&(kind, _)| kind == TokenKind::Code).map(|(_, range)| range);
    let own = tree.items.iter().filter_map(own_range);
    let blocks =
        own.chain(tree.blocks().map(|block| block.range)).chain(code).map(|range| (range, false));
    let comments = comment_runs(text, tree.tokens()).into_iter().map(|range| (range, true));
    let mut folds: Vec<Fold> = blocks
        .chain(comments)
        .map(|(range, is_comment)| Fold { range: trimmed(text, range), is_comment })
        .filter(|fold| line_breaks(&text[fold.range]) > 0)
        .collect();
    folds.sort_by_key(|fold| fold.range.start());
    folds
}

fn own_range(item: &Placed) -> Option<TextRange> {
    match &item.kind {
        ItemKind::Rule(rule) => Some(item.range(rule.span)),
        ItemKind::Directive(directive) => Some(item.range(directive.span)),
        ItemKind::Block(_) | ItemKind::Separator | ItemKind::Other => None,
    }
}

/// Comments that begin their lines, joined where no empty line is between them.
fn comment_runs(
    text: &str,
    tokens: impl Iterator<Item = (TokenKind, TextRange)>,
) -> Vec<TextRange> {
    let mut runs: Vec<TextRange> = Vec::new();
    let (mut in_run, mut gap) = (false, 1);
    for (kind, range) in tokens {
        if kind == TokenKind::Space {
            gap += line_breaks(&text[range]);
            continue;
        }
        let is_comment = kind == TokenKind::Comment;
        match runs.last_mut() {
            Some(run) if is_comment && in_run && gap <= 1 => *run = run.cover(range),
            _ if is_comment => runs.push(range),
            _ => {}
        }
        (in_run, gap) = (is_comment && (in_run || gap > 0), 0);
    }
    runs
}

fn trimmed(text: &str, range: TextRange) -> TextRange {
    let rest = text[range].trim_start();
    TextRange::at(range.end() - TextSize::of(rest), TextSize::of(rest.trim_end()))
}

#[cfg(test)]
mod tests {
    use super::super::marked::check_ranges;

    #[track_caller]
    fn check(marked: &str) {
        for line_end in ["\n", "\r\n", "\r"] {
            check_ranges(&marked.replace('\n', line_end), |it, _| {
                it.folds().into_iter().map(|fold| fold.range)
            });
        }
    }

    #[test]
    fn rules_of_several_lines_fold() {
        check("«s -> a\n  | t»\n\nt -> b\n");
    }

    #[test]
    fn comments_on_lines_of_their_own_fold_together() {
        check("«// one\n// two»\n\n// three\ns -> t // four\n// five\nt -> a «/* six\n*/»\n");
    }

    #[test]
    fn code_folds_inside_and_outside_rules() {
        check("«%{\nint n;\n%}»\n«%token A\n  B»\n%%\n«s: A «{\n}»\n | B {};»\n%%\n«int\nmain;»\n");
    }
}
