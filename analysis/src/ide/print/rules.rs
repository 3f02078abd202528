//! The edits for the rules that changed, are gone, or are new.

use std::cell::OnceCell;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::alternative::{GroupComments, Printer};
use super::code::Code;
use super::comments::{Comment, Comments};
use super::layout::{Entry, Layout, Text};
use super::lines::{indent_at, line_before};
use super::replacements::{self, Place};
use super::rule_text::RuleText;
use crate::edit::TextEdit;
use crate::grammar::{Alternative, Node, Nonterminal, RuleSet};
use crate::ide::file::GrammarFile;
use crate::syntax::{self, Placed};
use crate::text::top;
use crate::transform::Rewritten;

/// How many items on each side of a rule show whether operators are lined up there.
const NEIGHBOURS: usize = 4;

pub fn edits(
    file: &GrammarFile,
    before: &RuleSet,
    rewritten: &Rewritten,
    changed: &[Nonterminal],
    printer: &Printer,
    code: &Code,
) -> Vec<TextEdit> {
    let heads =
        changed.iter().copied().chain(rewritten.added.iter().map(|one| one.0)).collect_vec();
    let has_choice = |item: &Placed| item.rule().is_some_and(|rule| rule.alternatives.len() > 1);
    let mut writer = Writer {
        file,
        before,
        after: &rewritten.rules,
        printer,
        code,
        line_end: file.tree.line_end(),
        models: file
            .tree
            .items
            .iter()
            .positions(has_choice)
            .map(|index| (index, OnceCell::new()))
            .collect(),
        replacements: replacements::find(&file.source, before, &rewritten.rules, &heads),
        in_groups: replacements::in_groups(&rewritten.rules, &heads),
        moved: FxHashMap::default(),
        group_comments: GroupComments::default(),
        edits: Vec::new(),
    };
    let rules = changed.iter().flat_map(|&head| writer.old_rules(head)).collect_vec();
    rules.iter().for_each(|rule| writer.move_comments(rule));
    rules.iter().for_each(|rule| {
        if rule.shares.is_empty() { writer.delete(rule) } else { writer.rewrite(rule) }
    });
    for (parent, added) in &rewritten.added.iter().sorted_by_key(|one| one.1).chunk_by(|one| one.1)
    {
        writer.insert(parent, added.map(|one| one.0));
    }
    writer.edits
}

struct Writer<'a> {
    file: &'a GrammarFile,
    before: &'a RuleSet,
    after: &'a RuleSet,
    printer: &'a Printer<'a>,
    code: &'a Code,
    line_end: &'a str,
    /// The items that show how the file parts alternatives.
    models: Vec<(usize, OnceCell<Option<Layout<'a>>>)>,
    replacements: FxHashMap<Node, Place>,
    /// The comments of the alternatives that are written anew.
    moved: FxHashMap<Place, Comments<'a>>,
    in_groups: FxHashSet<(Node, Place)>,
    group_comments: GroupComments<'a>,
    edits: Vec<TextEdit>,
}

/// One written rule of a head that changed.
struct OldRule<'a> {
    head: Nonterminal,
    /// Among the items.
    index: usize,
    text: RuleText<'a>,
    alternatives: &'a [Alternative],
    /// The new alternatives that it holds, each with the index of the one whose text stays for it.
    shares: Vec<(usize, Option<usize>)>,
}

impl<'a> Writer<'a> {
    fn rule_text(&self, index: usize) -> Option<RuleText<'a>> {
        let item = self.file.tree.items.get(index).filter(|item| !item.has_errors())?;
        Some(RuleText::new(self.file.text(), item, item.rule()?))
    }

    /// Shares out the alternatives of a head among its rules, in order and near where they were.
    fn old_rules(&self, head: Nonterminal) -> Vec<OldRule<'a>> {
        let source = &self.file.source;
        let mut rest = &self.before.rules[head][..];
        let mut rules = Vec::new();
        let mut written = FxHashMap::default();
        for &index in &source.definitions[head] {
            let Some(text) = self.rule_text(index) else { continue };
            let alternatives;
            (alternatives, rest) = rest.split_at(text.extents.len());
            written.extend(
                alternatives.iter().enumerate().map(|(at, one)| (one.origin.0, (rules.len(), at))),
            );
            rules.push(OldRule { head, index, text, alternatives, shares: Vec::new() });
        }
        let mut current = 0;
        for (index, new) in self.after.rules[head].iter().enumerate() {
            let origin =
                new.origin.0.or_else(|| source.nodes[new.elements.first()?.origin.0?].parent);
            let old = written.get(&origin).copied();
            // The file's first rule is the start, so it must not go.
            if index > 0 || (head.index() > 0 && !self.first_rules_differ()) {
                current = old.map_or(current, |(rule, _)| rule.max(current));
            }
            let is_replacement =
                origin.and_then(|node| self.replacements.get(&node)) == Some(&(head, index));
            let stays = |&(rule, at): &(usize, usize)| {
                is_replacement
                    && rule == current
                    && rules[rule].alternatives[at] == *new
                    && self.code.stays.as_ref().is_none_or(|it| it.contains(&(head, index)))
            };
            let kept = old.filter(|old| self.printer.keeps_text() && stays(old)).map(|(_, at)| at);
            rules[current].shares.push((index, kept));
        }
        rules
    }

    fn replacement(&self, alternative: &Alternative) -> Option<Place> {
        self.replacements.get(&alternative.origin.0?).copied()
    }

    fn move_comments(&mut self, rule: &OldRule<'a>) {
        let mut stays = vec![false; rule.alternatives.len()];
        rule.shares.iter().filter_map(|share| share.1).for_each(|at| stays[at] = true);
        if rule.shares.is_empty()
            && let Some(replacement) =
                rule.alternatives.iter().find_map(|one| self.replacement(one))
        {
            let comments = self.moved.entry(replacement).or_default();
            comments.leading.extend(&rule.text.above);
            comments.adopt(&rule.text.closing);
        }
        for (at, alternative) in rule.alternatives.iter().enumerate().filter(|(at, _)| !stays[*at])
        {
            let (Some(node), Some(replacement)) =
                (alternative.origin.0, self.replacement(alternative))
            else {
                continue;
            };
            let own = &rule.text.comments[at];
            // A comment of several lines would be indented along with the group.
            if self.in_groups.contains(&(node, replacement))
                && own.all().all(|one| !one.text.contains(['\n', '\r']))
            {
                let mut comments = Comments::default();
                comments.adopt(own);
                self.group_comments.insert(node, comments.unaligned());
            } else {
                self.moved.entry(replacement).or_default().adopt(own);
            }
        }
    }

    /// The comments of the alternatives that nothing replaces. They stay where the rule is.
    fn orphans(&self, rule: &OldRule<'a>) -> Vec<Comment<'a>> {
        let all = rule.alternatives.iter().zip(&rule.text.comments);
        all.filter(|(one, _)| self.replacement(one).is_none())
            .flat_map(|(_, comments)| comments.all())
            .collect()
    }

    fn delete(&mut self, rule: &OldRule<'a>) {
        let (text, item) = (self.file.text(), rule.text.item.full_range());
        let mut left = self.orphans(rule);
        if rule.alternatives.iter().all(|one| self.replacement(one).is_none()) {
            left = rule
                .text
                .above
                .iter()
                .copied()
                .chain(left)
                .chain(rule.text.closing.all())
                .collect();
        }
        let range = TextRange::new(item.start().max(top(text)), item.end());
        let mut rest = String::new();
        if indent_at(text, range.start()).is_none() && ends_line(&text[range]) {
            rest += self.line_end;
        }
        if !left.is_empty() {
            // A blank line keeps them from becoming the comments of the next rule.
            let blank = if starts_blank(&text[range]) { self.line_end } else { "" };
            let next = &text[usize::from(range.end())..];
            let parting = if next.is_empty() || starts_blank(next) { "" } else { self.line_end };
            rest.extend([blank, &self.lines(&left, ""), parting]);
        }
        self.edits.push(TextEdit::replace(range, rest));
    }

    /// Each comment on a line of its own, with `indent` after each line.
    fn lines(&self, comments: &[Comment], indent: &str) -> String {
        comments.iter().flat_map(|comment| [comment.text, self.line_end, indent]).collect()
    }

    fn rewrite(&mut self, rule: &OldRule<'a>) {
        let (text, old) = (self.file.text(), &rule.text);
        let mut entries: Vec<Entry> = Vec::new();
        let mut next_in_place = Some(0);
        for &(index, kept) in &rule.shares {
            let Some(at) = kept else {
                entries.push(self.entry((rule.head, index)));
                next_in_place = None;
                continue;
            };
            let mut comments = Comments { inner: Vec::new(), ..old.comments[at].clone() };
            let more = self.moved.remove(&(rule.head, index)).unwrap_or_default();
            comments.adopt(&more);
            let is_in_place = next_in_place == Some(at) && more.is_empty();
            let old_gap = is_in_place.then(|| &text[old.gap_before(at)]);
            next_in_place = more.is_empty().then_some(at + 1);
            entries.push(Entry { text: Text::Old(&text[old.extents[at]]), comments, old_gap });
        }
        let is_whole = rule.shares.iter().map(|share| share.1).eq((0..old.extents.len()).map(Some));
        if is_whole
            && next_in_place.is_some()
            && entries.iter().all(|entry| entry.old_gap.is_some())
        {
            return;
        }
        let header = line_before(&text[..old.body.start().into()]);
        let mut body = header.to_owned();
        let mut above = self.orphans(rule);
        above.extend(self.layout(rule.head, rule.index, old).write(
            &mut body,
            entries,
            &old.closing,
        ));
        let indent = indent_at(text, old.start);
        let line_break = if indent.is_none() && !above.is_empty() { self.line_end } else { "" };
        let above = line_break.to_owned() + &self.lines(&above, indent.unwrap_or_default());
        self.edits.push(TextEdit::insert(old.start, above));
        self.edits.push(TextEdit::replace(old.body, &body[header.len()..]));
    }

    fn entry(&mut self, place @ (head, index): Place) -> Entry<'a> {
        let alternative = &self.after.rules[head][index];
        let mut comments = self.moved.remove(&place).unwrap_or_default();
        let is_blank = alternative.elements.is_empty() && alternative.prec.is_none();
        let stands_for_it = comments.trailing.first().is_some_and(|first| !first.ends_line());
        let carried = self.code.carried.get(&place).filter(|it| !is_blank || it.action.is_some());
        let text = if let Some(carried) = carried {
            Text::Code(self.printer.with_code(alternative, carried))
        } else if is_blank && stands_for_it && self.printer.leaves_empty_blank() {
            Text::Old(comments.trailing.remove(0).text)
        } else {
            Text::New(self.printer.alternative(
                alternative,
                self.has_end_marker(head),
                &mut self.group_comments,
            ))
        };
        Entry { text, comments, old_gap: None }
    }

    fn first_rules_differ(&self) -> bool {
        self.file.format.style().first_operator.is_some()
    }

    fn has_end_marker(&self, head: Nonterminal) -> bool {
        self.file.format.style().end_marker == Some(self.after.symbols.name(head))
    }

    fn own_layout(&self, rule: &RuleText<'a>) -> Layout<'a> {
        Layout::of(rule, self.line_end, self.file.format.style())
    }

    /// A rule of one alternative parts several as its repetitions do, or else as the nearest rule does.
    fn layout(&self, head: Nonterminal, index: usize, rule: &RuleText<'a>) -> Layout<'a> {
        let (layout, definitions) = (self.own_layout(rule), &self.file.source.definitions);
        if rule.extents.len() > 1 {
            return layout;
        }
        let repeats_heads = self.models.is_empty() && definitions.cells().len() > definitions.len();
        if (repeats_heads || definitions[head].len() > 1) && !self.first_rules_differ() {
            return layout.separated_like(None);
        }
        let nearest = self
            .models
            .get(self.models.partition_point(|(model, _)| *model < index).saturating_sub(1));
        let model = nearest.and_then(|(model, layout)| {
            layout.get_or_init(|| Some(self.own_layout(&self.rule_text(*model)?))).as_ref()
        });
        match model {
            Some(model) => layout.separated_like(Some(model)),
            None => layout,
        }
    }

    /// Writes new rules after the last one of `parent`.
    fn insert(&mut self, parent: Nonterminal, heads: impl Iterator<Item = Nonterminal>) {
        let Some(&index) = self.file.source.definitions[parent].last() else { return };
        let Some(rule) = self.rule_text(index) else { return };
        let (text, item) = (self.file.text(), rule.item.full_range());
        let layout = self.layout(parent, index, &rule);
        let mut neighbours = (index.saturating_sub(NEIGHBOURS)..=index + NEIGHBOURS)
            .filter_map(|other| Some(self.own_layout(&self.rule_text(other)?)));
        let is_aligned = neighbours
            .any(|other| other.is_padded() && other.operator_column() == layout.operator_column());
        let blank = if self.has_blank_lines(index) { self.line_end } else { "" };
        let mut rules = Vec::new();
        for head in heads {
            let layout = layout.for_head(self.after.symbols.spelling(head), is_aligned);
            let entries =
                (0..self.after.rules[head].len()).map(|index| self.entry((head, index))).collect();
            let mut written = layout.header();
            let above = layout.write(&mut written, entries, &Comments::default());
            let (indent, written) = written.split_at(written.len() - written.trim_start().len());
            rules.push([blank, indent, &self.lines(&above, indent), written].concat());
        }
        let (is_ended, is_last) = (ends_line(&text[item]), usize::from(item.end()) == text.len());
        let before = if is_ended { "" } else { self.line_end };
        let after = if is_ended || !is_last { self.line_end } else { "" };
        self.edits.push(TextEdit::insert(
            item.end(),
            [before, &rules.join(self.line_end), after].concat(),
        ));
    }

    /// Whether a blank line parts the rule at `index` from the next, or else from the one before.
    fn has_blank_lines(&self, index: usize) -> bool {
        let items = &self.file.tree.items;
        let is_rule = |index: usize| items.get(index).and_then(Placed::rule).is_some();
        let is_parted = |index: usize| starts_blank(&self.file.text()[items[index].full_range()]);
        match items.get(index + 1) {
            Some(_) if is_rule(index + 1) => is_parted(index + 1),
            Some(next) if next.kind == syntax::ItemKind::Other && is_rule(index + 2) => {
                is_parted(index + 1)
            }
            _ => index > 0 && is_rule(index - 1) && is_parted(index),
        }
    }
}

fn ends_line(text: &str) -> bool {
    text.ends_with(['\n', '\r'])
}

fn starts_blank(text: &str) -> bool {
    text.trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
}
