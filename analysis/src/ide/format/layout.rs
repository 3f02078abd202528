//! Where each token goes.

use text_size::TextRange;

use super::writer::{Gap, ONE_SPACE, Writer, column_after};
use crate::edit::TextEdit;
use crate::syntax::{Placed, SyntaxTree, TokenKind};
use crate::text::line_breaks;

/// The indent of a body that starts on the line after its head.
const INDENT: usize = 4;

/// A longer head does not push the operators of its neighbours aside.
const WIDEST_ALIGNED: usize = 32;

/// No line is indented further, however long its head or deep its group.
const DEEPEST: usize = 60;

type Token = (TokenKind, TextRange);

pub fn edits(tree: &SyntaxTree) -> Vec<TextEdit> {
    let text = &*tree.text;
    let items: Vec<Tokens> = tree.items.iter().filter_map(|item| Tokens::of(item, text)).collect();
    let mut writer = Writer::new(tree);
    let are_adjacent =
        |a: &Tokens, b: &Tokens| line_breaks(between(text, a.all[a.all.len() - 1], b.all[0])) < 2;
    for paragraph in items.chunk_by(are_adjacent) {
        let widths = paragraph.iter().filter_map(|item| item.header?.width);
        let width = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
        for item in paragraph {
            match item.header {
                Some(header) => write_rule(&mut writer, text, &item.all, header, width),
                None => write_as_is(&mut writer, &item.all),
            }
        }
    }
    writer.finish()
}

fn between(text: &str, before: Token, after: Token) -> &str {
    &text[TextRange::new(before.1.end(), after.1.start())]
}

/// The tokens of one item, without white space.
struct Tokens {
    all: Vec<Token>,
    header: Option<Header>,
}

/// The part of a rule up to its operator.
#[derive(Clone, Copy)]
struct Header {
    /// The index of the first token of the head's line, which may be a label or a comment.
    first: usize,
    operator: usize,
    /// That of the label and the head, if the operator and the body follow on their line.
    width: Option<usize>,
    /// The body starts on a later line than the operator.
    is_stacked: bool,
}

impl Tokens {
    fn of(item: &Placed, text: &str) -> Option<Self> {
        let all: Vec<Token> = item.tokens().filter(|(kind, _)| *kind != TokenKind::Space).collect();
        let header = item.rule().and_then(|_| Header::of(&all, text));
        (!all.is_empty()).then_some(Self { all, header })
    }
}

impl Header {
    fn of(tokens: &[Token], text: &str) -> Option<Self> {
        let find = |kind| tokens.iter().position(|token| token.0 == kind);
        let (head, operator) = (find(TokenKind::Symbol)?, find(TokenKind::Operator)?);
        let starts_line =
            |index: usize| line_breaks(between(text, tokens[index - 1], tokens[index])) > 0;
        let first = (1..=head).rfind(|&index| starts_line(index)).unwrap_or(0);
        let body = (operator + 1..tokens.len())
            .find(|&index| !matches!(tokens[index].0, TokenKind::Comment | TokenKind::Skipped));
        let is_stacked = body.is_some_and(|body| (operator + 1..=body).any(starts_line));
        let is_one_line = !is_stacked && !(head + 1..=operator).any(starts_line);
        let width = |word: &str| column_after(usize::from(!word.ends_with('`')), word);
        let widths = tokens[first..operator].iter().map(|token| width(&text[token.1]));
        Some(Self {
            first,
            operator,
            width: is_one_line.then(|| widths.sum::<usize>() - 1),
            is_stacked,
        })
    }
}

/// Directives, titles and the comments between rules are the author's to lay out.
fn write_as_is(writer: &mut Writer, tokens: &[Token]) {
    tokens.iter().for_each(|token| writer.write(Gap::Kept, token.1));
}

/// `width` is that of the widest head in the paragraph.
fn write_rule(writer: &mut Writer, text: &str, tokens: &[Token], header: Header, width: usize) {
    write_as_is(writer, &tokens[..header.first]);
    writer.write(Gap::NewLine, tokens[header.first].1);
    for (index, &(_, range)) in
        tokens.iter().enumerate().take(header.operator + 1).skip(header.first + 1)
    {
        let gap = match header.width {
            _ if writer.starts_line(range) => Gap::Column(INDENT),
            Some(_) if index == header.operator => Gap::Column(width + 1),
            None if &text[range] == ":" => Gap::AtMostOne,
            // In Markdown, a rule touches the backtick before it.
            _ if text[tokens[index - 1].1].ends_with('`') => Gap::AtMostOne,
            _ => ONE_SPACE,
        };
        writer.write(gap, range);
    }
    let is_operator_alone =
        line_breaks(between(text, tokens[header.operator - 1], tokens[header.operator])) > 0;
    // A bar stands under the end of the operator, so that the alternatives line up.
    let column = if header.is_stacked && !is_operator_alone { INDENT } else { writer.column() + 1 };
    let mut body = Body { text, columns: vec![column.min(DEEPEST)] };
    for pair in tokens[header.operator..].windows(2) {
        body.write(writer, pair[0], pair[1]);
    }
}

struct Body<'a> {
    text: &'a str,
    /// Where the alternatives of the rule start, and those of each open group.
    columns: Vec<usize>,
}

impl Body<'_> {
    fn write(&mut self, writer: &mut Writer, before: Token, (kind, range): Token) {
        let text = &self.text[range];
        let bracket = |brackets: [char; 3]| kind == TokenKind::Meta && text.starts_with(brackets);
        let column = self.columns[self.columns.len() - 1];
        let space = writer.space_before(range);
        let gap = match kind {
            TokenKind::Comment if !writer.starts_line(range) => Gap::Aligned,
            _ if !writer.starts_line(range) => within_line(before.0, kind, text, column),
            // `;` and `--` start a comment only at the margin.
            TokenKind::Comment if space.ends_with(['\n', '\r']) => Gap::Kept,
            TokenKind::Skipped if !text.contains("one of") => Gap::Column(0),
            TokenKind::Bar | TokenKind::Terminator => Gap::Column(bar_column(column, text)),
            _ if bracket([')', ']', '}']) => Gap::Column(bar_column(column, text)),
            _ => Gap::Column(column),
        };
        writer.write(gap, range);
        if bracket(['(', '[', '{']) {
            self.columns.push((writer.column() + 1).min(DEEPEST));
        } else if bracket([')', ']', '}']) && self.columns.len() > 1 {
            self.columns.pop();
        }
    }
}

/// Where `bar` goes for the text after it to start at `column`. It is never at the margin.
fn bar_column(column: usize, bar: &str) -> usize {
    column.saturating_sub(column_after(1, bar)).max(1)
}

/// Symbols that touch stay so, because `x*` and `x *` may differ.
fn within_line(before: TokenKind, kind: TokenKind, text: &str, column: usize) -> Gap {
    match (before, kind) {
        (TokenKind::Skipped, TokenKind::Bar) => Gap::Column(bar_column(column, text)),
        (TokenKind::Operator | TokenKind::Bar, _) | (_, TokenKind::Bar) => ONE_SPACE,
        _ => Gap::AtMostOne,
    }
}
