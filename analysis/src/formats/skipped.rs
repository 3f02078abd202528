//! Lines that are no rules. One that looks like a broken rule is an error, and the rest get a note.
//!
//! A reader only marks such a line as skipped, since telling the two apart takes the names of the
//! whole file.

use std::cell::LazyCell;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use crate::code::Code;
use crate::edit::{Fix, TextEdit};
use crate::syntax::{ItemKind, Note, Placed, SyntaxTree, TokenKind};
use crate::text::{is_space, line_breaks};

/// A line of these stands for text that a reader must not see.
pub const MASK: char = '\u{1a}';

/// This stands for one byte of markup within a line, such as the `>` of a quotation in Markdown.
pub const MARKUP: char = '\u{1f}';

/// Lines that start with one of these and a parenthesis are the answers to an exercise.
const SETS: [&str; 6] = ["first", "follow", "predict", "select", "nullable", "lookahead"];

const HTML_TAGS: [&str; 7] = ["<br", "<p>", "<hr", "<pre>", "<div", "<code>", "<details"];

/// With more words before its arrow, a line is a sentence.
const LONGEST_HEAD: usize = 3;

/// Whether a line opens or closes code in Markdown, or is masked.
pub fn is_fence(line: &str) -> bool {
    line.starts_with("```") || line.starts_with("~~~") || line.starts_with(MASK)
}

/// What a format's lines look like.
pub struct Looks {
    /// Where a line has an operator that only rules have.
    pub find_operator: fn(line: &str) -> Option<usize>,
    /// What starts a comment at the start of a line.
    pub comment: &'static str,
    /// How to write a name of several words.
    pub long_names: &'static str,
}

/// Text that a reader skipped.
struct Stray<'a> {
    range: TextRange,
    line: &'a str,
    /// It comes before all rules.
    is_title: bool,
    /// The file has fences, and it is in none.
    is_prose: bool,
    /// Only comments and white space part it from the stray before it.
    follows_stray: bool,
    /// A rule ends on the line above.
    touches_rule: bool,
}

/// A tree of these items, with what there is to say about the lines that were skipped.
pub fn tree(text: Arc<str>, items: Vec<Placed>, looks: &Looks) -> SyntaxTree {
    let mut tree = SyntaxTree::new(text, items);
    (tree.top, tree.notes) = (top(&tree), notes(&tree, looks));
    tree.notes.extend(no_rules(&tree));
    tree
}

fn notes(tree: &SyntaxTree, looks: &Looks) -> Vec<Note> {
    let names = LazyCell::new(|| Names::of(tree));
    let mut notes = Vec::new();
    let mut stretches: Vec<Vec<Stray>> = Vec::new();
    let (mut is_in_stretch, mut is_in_table) = (false, false);
    for stray in strays(tree) {
        is_in_stretch &= stray.follows_stray;
        is_in_table = (is_in_table && stray.follows_stray) || is_title_of_sets(stray.line, &names);
        if !is_in_table && is_broken_rule(&stray, is_in_stretch, &names, looks) {
            let line = TextRange::at(stray.range.start(), TextSize::of(stray.line));
            notes.push(Note::new(Code::Syntax, line, fault(tree, stray.line, looks)));
            is_in_stretch = false;
        } else if !stray.is_prose && !is_heading(stray.line) {
            match stretches.last_mut().filter(|_| is_in_stretch) {
                Some(stretch) => stretch.push(stray),
                None => stretches.push(vec![stray]),
            }
            is_in_stretch = true;
        }
    }
    notes.extend(stretches.iter().map(|stretch| skipped(tree, stretch, looks)));
    notes
}

/// Where directives go: after the last fence before the rules.
fn top(tree: &SyntaxTree) -> TextSize {
    let before = tree.items.iter().take_while(|item| item.kind == ItemKind::Other);
    let fences = before.filter(|item| item.tokens().any(|(_, range)| is_fence(&tree.text[range])));
    let Some(end) = fences.last().map(|item| item.full_range().end()) else { return tree.top };
    let rest = &tree.text[end.into()..];
    let blank = &rest[..rest.len() - rest.trim_start().len()];
    end + TextSize::of(blank.trim_end_matches(is_space))
}

/// How many items are no rule, directive, comment or fence.
pub fn count(tree: &SyntaxTree) -> usize {
    strays(tree).iter().filter(|stray| !stray.is_prose).count()
}

fn strays(tree: &SyntaxTree) -> Vec<Stray<'_>> {
    let (mut strays, mut has_fences, mut is_fenced) = (Vec::new(), false, false);
    let (mut is_title, mut follows_stray, mut rule_end) = (true, false, None);
    for item in &tree.items {
        if item.kind != ItemKind::Other {
            rule_end = item.rule().map(|rule| item.range(rule.span).end());
            (is_title, follows_stray) = (is_title && rule_end.is_none(), false);
            continue;
        }
        let skipped = item.tokens().filter(|&(kind, range)| {
            kind == TokenKind::Skipped && !tree.text[range].starts_with(MARKUP)
        });
        let Some((_, range)) = skipped.max_by_key(|(_, range)| range.len()) else { continue };
        let line = tree.text[range].split(['\n', '\r']).next().unwrap_or_default().trim_end();
        let above = rule_end.take().map(|end| &tree.text[TextRange::new(end, range.start())]);
        if is_fence(line) {
            let is_real = !line.starts_with(MASK);
            (has_fences, is_fenced) = (has_fences || is_real, is_fenced != is_real);
            follows_stray = false;
        } else {
            let (is_prose, touches_rule) = (!is_fenced, above.map(line_breaks) == Some(1));
            strays.push(Stray { range, line, is_title, is_prose, follows_stray, touches_rule });
            follows_stray = true;
        }
    }
    strays.iter_mut().for_each(|stray| stray.is_prose &= has_fences);
    strays
}

/// The names in the rules of a file.
struct Names<'a> {
    heads: FxHashSet<&'a str>,
    all: FxHashSet<&'a str>,
}

impl<'a> Names<'a> {
    fn of(tree: &'a SyntaxTree) -> Self {
        let heads = tree.rules().map(|(item, rule)| item.range(rule.head.span));
        // A line that has the file's keywords without their quotes is a sample of the language.
        let symbols = tree.tokens().filter(|&(kind, range)| {
            kind == TokenKind::Symbol && !tree.text[range].starts_with(['"', '\''])
        });
        Self {
            heads: heads.flat_map(|range| words(&tree.text[range])).collect(),
            all: symbols.flat_map(|(_, range)| words(&tree.text[range])).collect(),
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// `**Title**`, `<<Title>>`, a ruler, or what frames a formula.
fn is_heading(line: &str) -> bool {
    let is_ruler = line.chars().take_while(|&c| "-=*_─".contains(c)).count() > 2;
    ["**", "<<", "$$", r"\[", r"\]", r"\begin{", r"\end{"].iter().any(|it| line.starts_with(it))
        || (is_ruler && !line.starts_with("--->"))
}

/// `== First sets ==`, under which each line starts with the name of a rule.
fn is_title_of_sets(line: &str, names: &Names) -> bool {
    let is_set = |word: &str| SETS.contains(&&*word.to_lowercase()) && !names.all.contains(word);
    !line.contains(['(', '[', '{', '|', '>'])
        && words(line).count() <= LONGEST_HEAD
        && words(line).any(is_set)
}

fn is_broken_rule(stray: &Stray, is_in_stretch: bool, names: &Names, looks: &Looks) -> bool {
    let line = stray.line;
    let first = words(line).next().unwrap_or_default();
    let after_first = line.split_once(first).unwrap_or_default().1.trim_start();
    let is_table_row = line.starts_with('|') && line.ends_with('|') && line.len() > 1;
    let is_set = (SETS.contains(&&*first.to_lowercase()) && after_first.starts_with(['(', '[']))
        || after_first.strip_prefix('=').is_some_and(|rest| rest.trim_start().starts_with('{'));
    let is_derivation = line.matches("=>").count() + line.matches('⇒').count() > 1;
    if is_table_row || is_set || is_derivation || HTML_TAGS.iter().any(|it| line.starts_with(it)) {
        return false;
    }
    let is_quoted =
        |word: &str| ['"', '\''].iter().any(|it| line.contains(&format!("{it}{word}{it}")));
    let known = words(line)
        .enumerate()
        .filter(|&(at, it)| names.all.contains(it) || (at < 32 && is_quoted(it)));
    let (total, known) = (words(line).count(), known.count());
    let has_operator =
        (looks.find_operator)(line).is_some_and(|at| words(&line[..at]).count() <= LONGEST_HEAD);
    let has_bar = line.starts_with('|') || (line.contains('|') && total - known <= LONGEST_HEAD);
    let has_angles = line.strip_prefix('<').is_some_and(|it| it.starts_with(char::is_alphabetic));
    if has_operator || (!stray.is_prose && (has_bar || has_angles)) {
        return true;
    }
    let is_number = |word: &str| word.chars().all(|c| c.is_ascii_digit());
    let has_new_number = words(line).any(|word| is_number(word) && !names.all.contains(word));
    if stray.is_title || stray.is_prose || is_in_stretch || has_new_number || is_heading(line) {
        return false;
    }
    if names.all.contains(first) {
        // `A = c` is a rule with the wrong operator, but a list of terminals is none.
        let is_marked = after_first.starts_with(|c: char| c.is_ascii_punctuation() && c != ',');
        let is_about_rules = stray.touches_rule || words(line).any(|it| names.heads.contains(it));
        if is_marked { total - known <= LONGEST_HEAD } else { is_about_rules && 2 * known >= total }
    } else {
        let quotes = line.matches(['"', '\'']).count() / 2;
        !after_first.starts_with(':') && 2 * (known + quotes) > total + quotes
    }
}

fn fault(tree: &SyntaxTree, line: &str, looks: &Looks) -> String {
    let first = tree.rules().next();
    let operator = first.map_or("->", |(item, rule)| &tree.text[item.range(rule.operator)]);
    let second = line.split_whitespace().nth(1).filter(|it| ["=", ":", "=>", "⇒"].contains(it));
    match ((looks.find_operator)(line), second) {
        _ if line.starts_with('|') => "this alternative has no rule above it".to_owned(),
        (Some(0), _) => "this rule has no name before its operator".to_owned(),
        (Some(at), _) if words(&line[..at]).nth(1).is_some() => {
            format!("a context-free rule has one name before its operator; {}", looks.long_names)
        }
        (None, Some(second)) => {
            format!("`{second}` starts no rule in this file, whose rules have `{operator}`")
        }
        _ => format!(
            "expected a rule, such as `name {operator} symbols`; \
            indent the line if it continues the rule above"
        ),
    }
}

fn skipped(tree: &SyntaxTree, stretch: &[Stray], looks: &Looks) -> Note {
    let range = stretch[0].range.cover(stretch[stretch.len() - 1].range);
    let line_starts = stretch.iter().flat_map(|stray| {
        let lines = tree.text[stray.range].split_inclusive(['\n', '\r']);
        let starts = lines.scan(stray.range.start(), |next, line| {
            Some((std::mem::replace(next, *next + TextSize::of(line)), line))
        });
        starts.filter(|(_, line)| !line.trim().is_empty())
    });
    let edits = line_starts.map(|(at, _)| TextEdit::insert(at, looks.comment)).collect_vec();
    let (message, title) = match edits.len() {
        1 if stretch[0].is_title => (
            "this line is no rule, so it is skipped as a title".to_owned(),
            "Make the title a comment",
        ),
        1 => ("this line is no rule, so it is skipped".to_owned(), "Make the line a comment"),
        lines => (
            format!("these {lines} lines are no rules, so they are skipped"),
            "Make the lines comments",
        ),
    };
    let fixes = vec![Fix { title: title.to_owned(), edits }];
    Note { fixes, is_skipped: true, ..Note::new(Code::Notation, range, message) }
}

/// Says why a file with some text in it has no rules.
fn no_rules(tree: &SyntaxTree) -> Option<Note> {
    if tree.rules().next().is_some() || tree.has_errors() {
        return None;
    }
    let (kind, range) = tree.tokens().find(|(kind, _)| *kind != TokenKind::Space)?;
    let reason = match kind {
        TokenKind::Comment if tree.directives().next().is_none() => "every line is a comment",
        _ => "the file has no rules",
    };
    Some(Note::new(Code::Notation, range, format!("nothing was checked: {reason}")))
}
