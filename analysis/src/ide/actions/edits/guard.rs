//! The last guard: the edited text is read again, and must say what the rewrite meant.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Change, notation, top};
use crate::edit::TextEdit;
use crate::grammar::{Alternative, ElementKind, RuleSet, Symbol};
use crate::ide::Analysis;
use crate::syntax::TokenKind;
use crate::transform::{Refusal, Rewrite};

/// Pinning one choice can shift another.
const MOST_PINNINGS: usize = 3;

/// The change, with a `%notation` line if it needs one, or `None` if it reads as something else.
pub fn checked(
    before: &Analysis,
    intended: &RuleSet,
    edits: Vec<TextEdit>,
    rewrite: Rewrite,
) -> Result<Option<Change>, Refusal> {
    let mut pins: Vec<String> = Vec::new();
    for _ in 0..=MOST_PINNINGS {
        let line = format!("%notation {}{}", pins.join(" "), before.tree.line_end());
        let pinning = (!pins.is_empty()).then(|| TextEdit::insert(top(before.text()), line));
        let change = Change::of(before, pinning.into_iter().chain(edits.clone()).collect());
        let after = &change.after;
        if after.text().len() > Analysis::LARGEST_TEXT {
            return Err(Refusal::Limit);
        }
        let is_right = after.facts().is_some_and(|facts| same_rules(intended, &facts.rules))
            && errors(after) <= errors(before)
            && keeps_comments(before, after);
        let mut flipped = flipped(before, after);
        if is_right {
            flipped.retain(|word| !may_lapse(word, rewrite));
            if flipped.is_empty() {
                return Ok(Some(change));
            }
        }
        flipped.retain(|word| !pins.contains(word));
        if flipped.is_empty() {
            break;
        }
        pins.extend(flipped);
    }
    Ok(None)
}

/// The words that bring back the reading of `before`.
fn flipped(before: &Analysis, after: &Analysis) -> Vec<String> {
    let (Some(before), Some(after)) = (notation(before), notation(after)) else {
        return Vec::new();
    };
    let now = after.words();
    let mut words = before.words();
    // The finer choices of EBNF come back with it, or else in the next round.
    if before.ebnf.is_some() && after.ebnf.is_none() {
        words.truncate(1);
    }
    words.retain(|word| !now.contains(word));
    let newly_empty = after.empty_words.iter().filter(|word| !before.empty_words.contains(word));
    words.into_iter().chain(newly_empty.map(|word| format!("symbol={word}"))).unique().collect()
}

/// Whether a choice only tells that something occurs in the file, which a rewrite may end.
fn may_lapse(word: &str, rewrite: Rewrite) -> bool {
    let is_about_ebnf =
        ["ebnf", "postfix", "brackets"].contains(&word) || word.ends_with("-punctuation");
    word == "juxtaposed"
        || word.contains('=')
        || (is_about_ebnf && matches!(rewrite, Rewrite::ToBnf(_)))
}

pub fn errors(analysis: &Analysis) -> usize {
    analysis.tree.items.iter().filter(|item| item.has_errors()).count()
        + analysis.source.notes.len()
}

fn keeps_comments(before: &Analysis, after: &Analysis) -> bool {
    fn comments(analysis: &Analysis) -> Vec<&str> {
        let comments = analysis.tree.tokens().filter(|&(kind, _)| kind == TokenKind::Comment);
        comments.map(|(_, range)| analysis.text()[range].trim_end()).collect()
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
        same_prec
            && a.elements.len() == b.elements.len()
            && a.elements.iter().zip(&b.elements).all(|(a, b)| match (&a.kind, &b.kind) {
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
