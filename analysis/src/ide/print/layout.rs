//! How a rule is laid out: learned from one that is written, and used to write others.

use text_size::TextRange;

use super::comments::{Comment, Comments};
use super::lines::{blank, indent_at, line_before, trim_spaces, width};
use super::rule_text::RuleText;
use crate::formats::Style;
use crate::syntax::TokenKind;

/// Alternatives that share a line get one each when they would pass this column.
const WIDEST_LINE: usize = 100;
/// Punctuation and white space. Comments go where its line breaks.
#[derive(Clone, Default)]
struct Gap {
    before: String,
    after_break: Option<String>,
}

#[derive(Clone)]
pub struct Layout<'a> {
    line_end: &'a str,
    indent: String,
    head: &'a str,
    before_operator: String,
    operator: &'a str,
    style: Style<'a>,
    lead: Gap,
    /// `None` where each alternative is a rule of its own.
    separator: Option<Gap>,
    closing: Gap,
}

pub enum Text<'a> {
    /// It is copied as it is.
    Old(&'a str),
    /// Its later lines follow a `\n`, and hang under the first.
    New(String),
    /// New, but with code whose lines must stay as they are.
    Code(String),
}

impl Text<'_> {
    fn as_str(&self) -> &str {
        match self {
            Self::Old(text) => text,
            Self::New(text) | Self::Code(text) => text,
        }
    }
}

/// One alternative to write.
pub struct Entry<'a> {
    pub text: Text<'a>,
    pub comments: Comments<'a>,
    /// The text between it and the one before, where both stay as they were.
    pub old_gap: Option<&'a str>,
}

impl Gap {
    /// What is in `range`, without comments, labels and, unless `is_closing`, terminators.
    fn of(rule: &RuleText, range: TextRange, is_closing: bool) -> Self {
        let mut bare = String::new();
        let mut follows_comment = false;
        for (kind, token) in rule.item.tokens() {
            let Some(part) = token.intersect(range).map(|part| &rule.text[part]) else { continue };
            match kind {
                TokenKind::Comment => {}
                TokenKind::Terminator if !is_closing => {}
                TokenKind::Skipped => bare += &blank(part),
                _ if follows_comment => bare += part.trim_start_matches([' ', '\t']),
                _ => bare += part,
            }
            follows_comment = kind == TokenKind::Comment;
        }
        let Some((before, rest)) = bare.split_once(['\n', '\r']) else {
            return Self { before: bare, after_break: None };
        };
        let lines = || rest.split(['\n', '\r']);
        let last = line_before(rest);
        let after = match lines().find(|line| !line.trim().is_empty()) {
            Some(marked) if last.trim().is_empty() => format!("{} ", marked.trim_end()),
            _ => last.to_owned(),
        };
        Self { before: before.trim_end().to_owned(), after_break: Some(after) }
    }

    /// Before an alternative of no text there is no space to learn from.
    fn spaced(mut self, is_needed: bool) -> Self {
        let end = self.after_break.as_mut().unwrap_or(&mut self.before);
        if is_needed && !end.ends_with([' ', '\t']) {
            end.push(' ');
        }
        self
    }

    /// Moves what hangs under an operator along with it.
    fn shifted(mut self, from: usize, to: usize) -> Self {
        if let Some(after) = &mut self.after_break {
            let rest = after.trim_start_matches(' ');
            let spaces = after.len() - rest.len();
            if spaces > 0 && spaces + 1 >= from && !rest.starts_with('\t') {
                *after = " ".repeat((spaces + to).saturating_sub(from).max(1)) + rest;
            }
        }
        self
    }
}

impl<'a> Layout<'a> {
    pub fn of(rule: &RuleText<'a>, line_end: &'a str, style: Style<'a>) -> Self {
        let RuleText { text, item, extents, .. } = rule;
        let (head, operator) = (item.range(rule.rule.head.span), item.range(rule.rule.operator));
        let between = &text[TextRange::new(head.end(), operator.start())];
        let gap =
            |index| Gap::of(rule, rule.gap_before(index), false).spaced(extents[index].is_empty());
        // Where lines hold several alternatives, a gap that breaks the line is the one to follow.
        let breaks = |&index: &usize| text[rule.gap_before(index)].contains(['\n', '\r']);
        let sample = (1..extents.len()).find(breaks).or((extents.len() > 1).then_some(1));
        let last = extents.last().map_or(operator.end(), |last| last.end());
        let closing = rule.rule.terminator.map(|end| TextRange::new(last, item.range(end).end()));
        // A label leaves its room blank, unless a head alone on its line would then continue the rule above.
        let is_alone = text[TextRange::new(head.end(), extents[0].start())].contains(['\n', '\r']);
        let indent = match indent_at(text, rule.start) {
            Some(_) if !is_alone => blank(line_before(&text[..head.start().into()])),
            indent => indent.unwrap_or_default().to_owned(),
        };
        let mut this = Self {
            line_end,
            indent,
            head: &text[head],
            before_operator: if between.trim().is_empty() { between } else { " " }.to_owned(),
            operator: &text[operator],
            style,
            lead: gap(0),
            separator: None,
            closing: closing.map(|range| Gap::of(rule, range, true)).unwrap_or_default(),
        };
        this.separator = Some(match sample {
            Some(index) => gap(index),
            None if this.is_stacked() && style.is_bar_less => this.lead.clone(),
            None if this.is_stacked() => this.leading_bar(),
            None => Gap { before: format!(" {} ", style.bar), after_break: None },
        });
        this
    }

    /// Whether the alternatives start on the line after the operator.
    fn is_stacked(&self) -> bool {
        self.lead.after_break.is_some()
    }

    pub fn operator_column(&self) -> usize {
        width(line_before(&self.header()[..self.header().len() - self.operator.len()]))
    }

    /// Whether spaces push the operator away from the head.
    pub fn is_padded(&self) -> bool {
        self.before_operator.len() > 1 && self.before_operator.bytes().all(|byte| byte == b' ')
    }

    /// From the start of the line to the end of the operator.
    pub fn header(&self) -> String {
        [&self.indent, self.head, &self.before_operator, self.operator].concat()
    }

    /// A bar that starts a line, and keeps the alternatives in one column.
    fn leading_bar(&self) -> Gap {
        let first =
            self.lead.after_break.clone().unwrap_or_else(|| self.header() + &self.lead.before);
        let indent = " ".repeat(width(line_before(&first)).saturating_sub(2));
        Gap { before: String::new(), after_break: Some(indent + self.style.bar + " ") }
    }

    /// Parts alternatives as `model` does, or for `None` writes each as a rule of its own.
    pub fn separated_like(mut self, model: Option<&Self>) -> Self {
        match model {
            None => self.separator = None,
            Some(model) if model.is_stacked() != self.is_stacked() => {}
            Some(model) if self.is_stacked() => self.separator = model.separator.clone(),
            Some(model) => {
                let (from, to) = (model.operator_column(), self.operator_column());
                self.separator = model.separator.clone().map(|gap| gap.shifted(from, to));
            }
        }
        self
    }

    /// The same for another head, whose operator stays in its column if it `is_aligned`.
    pub fn for_head(&self, head: &'a str, is_aligned: bool) -> Self {
        let operator = self.style.first_operator.unwrap_or(self.operator);
        let mut new = Self { head, operator, ..self.clone() };
        if is_aligned {
            let room = width(self.head) + self.before_operator.len();
            new.before_operator = " ".repeat(room.saturating_sub(width(head)).max(1));
        }
        if !self.is_stacked() {
            let (from, to) = (self.operator_column(), new.operator_column());
            new.separator = new.separator.map(|gap| gap.shifted(from, to));
            new.closing = new.closing.shifted(from, to);
        }
        new
    }

    /// Writes the alternatives after `out`, which ends in the operator.
    ///
    /// Returns the comments that have to go above the rule.
    pub fn write(
        &self,
        out: &mut String,
        mut entries: Vec<Entry<'a>>,
        closing: &Comments<'a>,
    ) -> Vec<Comment<'a>> {
        let last = entries.len() - 1;
        for (index, entry) in entries.iter_mut().enumerate() {
            let shares_line = index == last && self.closing.after_break.is_none();
            entry.comments.make_fit(if shares_line { &closing.trailing } else { &[] });
        }
        let separator = self.separator_for(&mut entries);
        let mut above = Vec::new();
        let mut pending: &[Comment] = &[];
        for (index, Entry { text, comments, old_gap }) in entries.iter().enumerate() {
            match (index, old_gap) {
                (_, Some(gap)) => out.push_str(gap),
                (0, None) if !self.is_stacked() => {
                    above.extend(&comments.leading);
                    out.push_str(&self.lead.before);
                }
                (0, None) => self.write_gap(out, &self.lead, &[], &comments.leading),
                (_, None) => self.write_gap(out, &separator, pending, &comments.leading),
            }
            match text {
                _ if text.as_str().is_empty() => trim_spaces(out),
                Text::Old(_) | Text::Code(_) => out.push_str(text.as_str()),
                Text::New(text) => {
                    let new_line = [self.line_end, &blank(line_before(out))].concat();
                    out.push_str(&text.replace('\n', &new_line));
                }
            }
            pending = &comments.trailing;
        }
        if self.closing.after_break.is_some() {
            self.write_gap(out, &self.closing, pending, &closing.leading);
        } else {
            above.extend(&closing.leading);
            out.push_str(&self.closing.before);
            pending.iter().for_each(|comment| comment.write_beside(out));
        }
        closing.trailing.iter().for_each(|comment| comment.write_beside(out));
        above
    }

    /// The rule's own, or one that breaks the line where comments or the length need that.
    fn separator_for(&self, entries: &mut [Entry]) -> Gap {
        let Some(separator) = &self.separator else {
            let lead = self.lead.after_break.as_ref().map(|after| [self.line_end, after].concat());
            let after = self.header() + &lead.unwrap_or_else(|| self.lead.before.clone());
            let end = self.closing.after_break.as_ref().unwrap_or(&self.closing.before);
            return Gap { before: end.clone(), after_break: Some(after) };
        };
        let needs_break = |pair: &[Entry]| {
            pair[0].comments.trailing.iter().any(Comment::ends_line)
                || !pair[1].comments.leading.is_empty()
        };
        let length: usize =
            entries.iter().map(|entry| width(entry.text.as_str()) + separator.before.len()).sum();
        let is_too_long = width(&self.header()) + length > WIDEST_LINE
            && entries.iter().all(|entry| entry.old_gap.is_none());
        if separator.after_break.is_some() || !(is_too_long || entries.windows(2).any(needs_break))
        {
            return separator.clone();
        }
        entries.iter_mut().skip(1).for_each(|entry| entry.old_gap = None);
        self.leading_bar()
    }

    fn write_gap(&self, out: &mut String, gap: &Gap, trailing: &[Comment], leading: &[Comment]) {
        let Some(after) = &gap.after_break else {
            trailing.iter().for_each(|comment| comment.write_beside(out));
            return out.push_str(&gap.before);
        };
        out.push_str(&gap.before);
        trailing.iter().for_each(|comment| comment.write_beside(out));
        let indent = &after[..after.len() - after.trim_start().len()];
        for comment in leading {
            out.extend([self.line_end, indent, comment.text]);
        }
        out.extend([self.line_end, after]);
    }
}
