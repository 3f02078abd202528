//! One version of one file.

use std::sync::Arc;

use itertools::Itertools;
use text_size::TextRange;

use super::Settings;
use super::diagnostics::Found;
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::{Nonterminal, SourceMap, lower, relocate};
use crate::limits;
use crate::parser_class::ParserClass;
use crate::syntax::{self, Dialect, DirectiveKind, Placed, SyntaxTree};

/// An immutable snapshot of a grammar file. What follows from it is computed when first asked for.
///
/// Clones are cheap and share that work. Offsets and ranges count UTF-8 bytes.
#[derive(Clone)]
pub struct Analysis {
    pub(crate) settings: Arc<Settings>,
    pub(crate) tree: Arc<SyntaxTree>,
    pub(crate) source: Arc<SourceMap>,
    facts: Option<Arc<Facts>>,
    pub(crate) found: Arc<Found>,
}

impl Analysis {
    /// The size in bytes past which a text gets a `limit` diagnostic and is not read.
    pub const LARGEST_TEXT: usize = limits::FILE_SIZE;

    /// Reads a text.
    pub fn new(text: impl Into<Arc<str>>, settings: &Settings) -> Self {
        Self::read(text.into(), Arc::new(settings.clone()), None)
    }

    /// Reads a later version of the text.
    ///
    /// Only the rules that changed are reparsed, and if they still mean the same, all analysis is kept.
    pub fn edited(&self, text: impl Into<Arc<str>>) -> Self {
        Self::read(text.into(), Arc::clone(&self.settings), Some(self))
    }

    fn read(text: Arc<str>, settings: Arc<Settings>, previous: Option<&Self>) -> Self {
        let tree = if text.len() > limits::FILE_SIZE {
            let message = format!(
                "this file is over the limit of {} MB, so it was not read",
                limits::FILE_SIZE >> 20
            );
            SyntaxTree::unread(text, Code::Limit, TextRange::default(), message)
        } else {
            syntax::parse(text, &settings.hints(), previous.map(|previous| &*previous.tree))
        };
        let relocated = previous.and_then(|previous| {
            Some((previous.facts.clone(), relocate(&previous.source, &previous.tree, &tree)?))
        });
        let (facts, source) = relocated.unwrap_or_else(|| {
            let (rules, source) = lower(&tree, settings.start.as_deref());
            let old = previous
                .filter(|previous| previous.source.has_same_nodes(&source))
                .and_then(|previous| previous.facts.clone());
            let facts = rules.map(|rules| {
                old.filter(|old| old.rules == rules).unwrap_or_else(|| Arc::new(Facts::new(rules)))
            });
            (facts, source)
        });
        Self {
            settings,
            tree: Arc::new(tree),
            source: Arc::new(source),
            facts,
            found: Arc::default(),
        }
    }

    /// The text that was read.
    pub fn text(&self) -> &str {
        &self.tree.text
    }

    /// Whether some of the text could not be read, so that the grammar may be incomplete.
    pub fn has_syntax_errors(&self) -> bool {
        self.tree.has_errors() || self.source.notes.iter().any(|note| note.code == Code::Syntax)
    }

    /// The classes whose conflicts are shown, in order.
    pub fn parsers(&self) -> Vec<ParserClass> {
        self.chosen_parsers().unwrap_or_else(|| match self.tree.dialect {
            Dialect::Yacc if self.asks_for_full_lr() => vec![ParserClass::Lr1],
            Dialect::Yacc => vec![ParserClass::Lalr],
            _ => vec![ParserClass::Ll1, ParserClass::Lalr],
        })
    }

    /// The classes that `%parser` or else the settings name, in order, if either does.
    pub fn chosen_parsers(&self) -> Option<Vec<ParserClass>> {
        let declared = self.parser_words().filter_map(|(word, _)| word.parse().ok()).collect_vec();
        let chosen = if declared.is_empty() { &self.settings.parsers } else { &declared };
        (!chosen.is_empty()).then(|| chosen.iter().copied().sorted().dedup().collect())
    }

    /// `%expect` speaks of the parser that is built: LALR(1), or else the strongest LR class that is chosen.
    pub(crate) fn class_for_expect(&self) -> Option<ParserClass> {
        let lr_classes = self.parsers().into_iter().filter(|&class| class != ParserClass::Ll1);
        lr_classes.max_by_key(|&class| (class == ParserClass::Lalr, class))
    }

    /// The words of every `%parser`.
    pub(crate) fn parser_words(&self) -> impl Iterator<Item = (&str, TextRange)> {
        self.tree.directives().flat_map(|(item, directive)| {
            let words =
                if let DirectiveKind::Parser(words) = &directive.kind { &words[..] } else { &[] };
            words.iter().map(|(word, span)| (word.as_str(), item.range(*span)))
        })
    }

    fn asks_for_full_lr(&self) -> bool {
        self.tree.directives().any(|(_, directive)| directive.kind == DirectiveKind::FullLr)
    }

    /// `None` for a file without rules.
    pub(crate) fn facts(&self) -> Option<&Facts> {
        self.facts.as_deref()
    }

    /// The rules with this head, which must be a written nonterminal.
    pub(crate) fn definitions(
        &self,
        head: Nonterminal,
    ) -> impl Iterator<Item = (&Placed, &syntax::Rule)> {
        let items = self.source.definitions[head].iter().map(|&index| &self.tree.items[index]);
        items.filter_map(|item| Some((item, item.rule()?)))
    }

    /// The head of the first rule of a written nonterminal.
    pub(crate) fn head_range(&self, head: Nonterminal) -> TextRange {
        self.definitions(head)
            .next()
            .map(|(item, rule)| item.range(rule.head.span))
            .unwrap_or_default()
    }

    /// Whether a rule of a written nonterminal has a syntax error.
    pub(crate) fn is_broken(&self, head: Nonterminal) -> bool {
        self.definitions(head).any(|(item, _)| item.has_errors())
    }

    /// The nonterminal whose rule, or the comments that belong to it, a range starts in.
    pub(crate) fn rule_at(&self, range: TextRange) -> Option<Nonterminal> {
        let item = self.tree.item_at(range.start())?;
        self.source.occurrence_at(item.range(item.rule()?.head.span).start())?.symbol.nonterminal()
    }
}
