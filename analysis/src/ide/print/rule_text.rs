//! A written rule, taken apart into its alternatives and the comments that belong to each.

use text_size::{TextRange, TextSize};

use super::comments::{Comment, Comments};
use crate::syntax::{Placed, Rule, TokenKind};

pub struct RuleText<'a> {
    pub text: &'a str,
    pub item: &'a Placed,
    pub rule: &'a Rule,
    /// Of its label or its head.
    pub start: TextSize,
    /// What follows the operator, to the end of the last comment.
    pub body: TextRange,
    /// Each alternative, with the comments before it on its line, or the one that stands for its ε.
    pub extents: Vec<TextRange>,
    pub comments: Vec<Comments<'a>>,
    /// Before the body.
    pub above: Vec<Comment<'a>>,
    /// After the alternatives: on lines of their own before the terminator, and at the very end.
    pub closing: Comments<'a>,
}

impl<'a> RuleText<'a> {
    pub fn new(text: &'a str, item: &'a Placed, rule: &'a Rule) -> Self {
        let mut solid = item.tokens().filter(|(kind, _)| !kind.is_trivia());
        let extents = extents(text, item, rule);
        let operator = item.range(rule.operator).end();
        let mut this = Self {
            text,
            item,
            rule,
            start: solid.next().map_or(item.offset, |(_, range)| range.start()),
            body: TextRange::new(operator, item.range(rule.span).end().max(operator)),
            comments: vec![Comments::default(); extents.len()],
            extents,
            above: Vec::new(),
            closing: Comments::default(),
        };
        let is_one_line = !this.has_break(TextRange::new(operator, this.body.end()));
        for (_, range) in item.tokens().filter(|(kind, _)| *kind == TokenKind::Comment) {
            this.assign(range, is_one_line);
        }
        this
    }

    fn assign(&mut self, range: TextRange, is_one_line: bool) {
        let comment = Comment::new(self.text, range);
        if range.start() < self.body.start() {
            return self.above.push(comment);
        }
        self.body = self.body.cover(range);
        let next = self.extents.partition_point(|extent| extent.start() <= range.start());
        let previous_end =
            next.checked_sub(1).map_or(self.body.start(), |at| self.extents[at].end());
        if range.start() < previous_end {
            return self.comments[next - 1].inner.push(comment);
        }
        let is_beside = !self.has_break(TextRange::new(previous_end, range.start()));
        let is_last = next == self.extents.len();
        let is_before_end = range.start() < self.item.range(self.rule.span).end();
        match (next, is_beside, is_last) {
            (0, true, _) => {
                self.body = TextRange::new(range.end(), self.body.end());
                self.above.push(comment);
            }
            (_, false, false) => self.comments[next].leading.push(comment),
            (_, false, true) if is_before_end => self.closing.leading.push(comment),
            (_, false, true) => self.closing.trailing.push(comment),
            // After several alternatives on one line, it is about them all.
            (2.., true, true) if is_one_line => self.closing.trailing.push(comment),
            (_, true, _) => self.comments[next - 1].trailing.push(comment),
        }
    }

    fn has_break(&self, range: TextRange) -> bool {
        self.text[range].contains(['\n', '\r'])
    }

    /// From the end of the alternative before `index` to the start of that one.
    pub fn gap_before(&self, index: usize) -> TextRange {
        let start = index.checked_sub(1).map_or(self.body.start(), |at| self.extents[at].end());
        TextRange::new(start, self.extents[index].start())
    }
}

fn extents(text: &str, item: &Placed, rule: &Rule) -> Vec<TextRange> {
    let tokens: Vec<_> = item.tokens().collect();
    let is_in_line = |&&(kind, range): &&(TokenKind, TextRange)| {
        kind.is_trivia() && !text[range].contains(['\n', '\r'])
    };
    let is_comment = |(kind, _): &&(TokenKind, TextRange)| *kind == TokenKind::Comment;
    let extent = |span| {
        let range: TextRange = item.range(span);
        let (before, after) =
            tokens.split_at(tokens.partition_point(|(_, token)| token.start() < range.start()));
        if range.is_empty() {
            let comment = after.iter().take_while(|(kind, _)| kind.is_trivia()).find(is_comment);
            let block = comment.filter(|(_, range)| !Comment::new(text, *range).ends_line());
            return block.map_or(range, |&(_, range)| range);
        }
        let first = before.iter().rev().take_while(is_in_line).filter(is_comment).last();
        first.map_or(range, |(_, comment)| comment.cover(range))
    };
    rule.alternatives.iter().map(|alternative| extent(alternative.span)).collect()
}
