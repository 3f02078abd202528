//! The edited text is read again, and must say what the rewrite meant.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::directives::keep_start;
use crate::code::Code;
use crate::edit::{TextEdit, tidied};
use crate::formats::{NewDirective, Pin};
use crate::grammar::{Alternative, Element, ElementKind, Repeat, RuleSet, Symbol};
use crate::ide::file::GrammarFile;
use crate::limits;
use crate::syntax::TokenKind;
use crate::transform::Refusal;

/// Pinning one choice can shift another.
const MOST_PINNINGS: usize = 4;

/// Edits, and the file that they lead to.
#[derive(Clone)]
pub struct Edited {
    pub edits: Vec<TextEdit>,
    pub file: GrammarFile,
}

impl Edited {
    pub fn new(before: &GrammarFile, edits: Vec<TextEdit>) -> Self {
        let file = before.edited(TextEdit::apply(before.text(), &edits));
        Self { edits: tidied(before.text(), edits), file }
    }
}

/// The edits, with `%notation` and `%start` if they need them, or `None` if the text reads as something else.
pub fn checked(
    before: &GrammarFile,
    intended: &RuleSet,
    edits: Vec<TextEdit>,
    removes_groups: bool,
) -> Result<Option<Edited>, Refusal> {
    let in_order = edits.iter().map(|edit| edit.range).sorted_by_key(|it| (it.start(), it.end()));
    if in_order.tuple_windows().any(|(first, second)| first.end() > second.start()) {
        return Ok(None);
    }
    let mut pins: Vec<String> = Vec::new();
    let mut start = None;
    for _ in 0..=MOST_PINNINGS {
        let line = before.format.directive(NewDirective::Notation(&pins));
        let pinning =
            line.filter(|_| !pins.is_empty()).map(|line| before.tree.insert_at_top(&line));
        let edited = Edited::new(
            before,
            pinning.into_iter().chain(start.clone()).chain(edits.clone()).collect(),
        );
        let after = &edited.file;
        if after.text().len() > limits::FILE_SIZE {
            return Err(Refusal::Limit);
        }
        let is_right = after.facts().is_some_and(|facts| same_rules(intended, &facts.rules))
            && errors(after) <= errors(before)
            && keeps_comments(before, after);
        let mut needed = before.format.pins(&*after.format);
        let may_lapse = |pin: &Pin| pin.may_lapse || (pin.is_about_groups && removes_groups);
        if is_right {
            needed.retain(|pin| !may_lapse(pin));
            if needed.is_empty() {
                return Ok(Some(edited));
            }
        }
        needed.retain(|pin| !pins.contains(&pin.word));
        if needed.is_empty() {
            let spelling = intended.symbols.spelling(intended.start);
            match keep_start(before, after, spelling).filter(|_| start.is_none()) {
                None => break,
                needed => start = needed,
            }
        }
        pins.extend(needed.into_iter().map(|pin| pin.word));
    }
    Ok(None)
}

pub fn errors(file: &GrammarFile) -> usize {
    file.tree.error_count()
        + file.source.notes.iter().filter(|note| note.code != Code::Notation).count()
}

fn keeps_comments(before: &GrammarFile, after: &GrammarFile) -> bool {
    fn comments(file: &GrammarFile) -> Vec<&str> {
        let comments = file.tree.tokens().filter(|&(kind, _)| kind == TokenKind::Comment);
        comments.map(|(_, range)| file.text()[range].trim_end()).collect()
    }
    let kept = comments(after).into_iter().counts();
    comments(before).into_iter().counts().iter().all(|(text, count)| kept.get(text) >= Some(count))
}

fn same_rules(intended: &RuleSet, read: &RuleSet) -> bool {
    let heads: FxHashMap<_, _> =
        read.symbols.written().map(|head| (read.symbols.name(head), head)).collect();
    let comparison = Comparison { intended, read };
    let wanted =
        intended.symbols.written().filter(|&head| !intended.rules[head].is_empty()).collect_vec();
    wanted.len() == heads.len()
        && comparison.symbols(intended.start.into(), read.start.into())
        && wanted.into_iter().all(|head| {
            let found = heads.get(intended.symbols.name(head));
            found
                .is_some_and(|&found| comparison.choices(&intended.rules[head], &read.rules[found]))
        })
}

/// Without the parentheses that hold no choice, so that ABNF's `"ab"` equals `"a" "b"`.
fn flattened(elements: &[Element]) -> Vec<&Element> {
    let mut flat = Vec::with_capacity(elements.len());
    for element in elements {
        match &element.kind {
            ElementKind::Group(Repeat::Once, group)
                if group.len() == 1 && group[0].prec.is_none() =>
            {
                flat.extend(flattened(&group[0].elements))
            }
            _ => flat.push(element),
        }
    }
    flat
}

struct Comparison<'a> {
    intended: &'a RuleSet,
    read: &'a RuleSet,
}

impl Comparison<'_> {
    fn choices(&self, a: &[Alternative], b: &[Alternative]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.alternatives(a, b))
    }

    fn alternatives(&self, a: &Alternative, b: &Alternative) -> bool {
        let same_prec = match (a.prec, b.prec) {
            (Some(a), Some(b)) => self.symbols(a.into(), b.into()),
            (a, b) => a == b,
        };
        let (a, b) = (flattened(&a.elements), flattened(&b.elements));
        same_prec
            && a.len() == b.len()
            && a.iter().zip(&b).all(|(a, b)| match (&a.kind, &b.kind) {
                (ElementKind::Symbol(a), ElementKind::Symbol(b)) => self.symbols(*a, *b),
                (ElementKind::Group(how, a), ElementKind::Group(also, b)) => {
                    how == also && self.choices(a, b)
                }
                _ => false,
            })
    }

    fn symbols(&self, a: Symbol, b: Symbol) -> bool {
        let (ours, theirs) = (&self.intended.symbols, &self.read.symbols);
        let (name, other) = (ours.name(a), theirs.name(b));
        match (a, b) {
            // A terminal's name loses its quotes when the rule that it collided with goes.
            (Symbol::Terminal(_), Symbol::Terminal(_)) => {
                name == other || name == format!("'{other}'")
            }
            (Symbol::Nonterminal(a), Symbol::Nonterminal(b)) => {
                name == other || !(ours.is_written(a) || theirs.is_written(b))
            }
            _ => false,
        }
    }
}
