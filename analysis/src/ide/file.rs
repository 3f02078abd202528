//! One version of one file: its tree, its rules, and where they are in the text.

use std::sync::Arc;

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::settings::Settings;
use crate::code::Code;
use crate::explain::Explainer;
use crate::facts::Facts;
use crate::formats::{self, Format, Generator, Parsed};
use crate::grammar::{Nonterminal, SourceMap, relocate};
use crate::parser_class::ParserClass;
use crate::syntax::{self, DirectiveKind, Placed, SyntaxTree};

/// What every feature starts from. Clones are cheap.
#[derive(Clone)]
pub struct GrammarFile {
    pub settings: Arc<Settings>,
    pub tree: Arc<SyntaxTree>,
    pub format: Arc<dyn Format>,
    pub source: Arc<SourceMap>,
    /// Both take a pass over the tree, and are asked for often.
    generator: Option<Generator>,
    default_parsers: Arc<[ParserClass]>,
    /// Shared by the versions that have the same rules.
    explainer: Option<Arc<Explainer>>,
}

impl GrammarFile {
    pub fn new(text: impl Into<Arc<str>>, settings: &Settings) -> Self {
        Self::read(text.into(), Arc::new(settings.clone()), None)
    }

    /// A later version, which keeps what it can of this one.
    pub fn edited(&self, text: impl Into<Arc<str>>) -> Self {
        Self::read(text.into(), Arc::clone(&self.settings), Some(self))
    }

    fn read(text: Arc<str>, settings: Arc<Settings>, previous: Option<&Self>) -> Self {
        let old = previous.map(|old| Parsed { tree: old.tree.clone(), format: old.format.clone() });
        let parsed = formats::read(text, &settings.hints(), old.as_ref());
        let naming = parsed.format.naming();
        let relocated =
            previous.filter(|old| old.format.name() == parsed.format.name()).and_then(|old| {
                Some((
                    old.explainer.clone(),
                    relocate(&old.source, &old.tree, &parsed.tree, naming)?,
                ))
            });
        let (explainer, source) = relocated.unwrap_or_else(|| {
            let (rules, source) = parsed.lower(settings.start.as_deref());
            let old = previous
                .filter(|previous| previous.source.has_same_nodes(&source))
                .and_then(|previous| previous.explainer.clone());
            let explainer = rules.map(|rules| {
                old.filter(|old| old.facts.rules == rules)
                    .unwrap_or_else(|| Arc::new(Explainer::new(rules)))
            });
            (explainer, source)
        });
        Self {
            settings,
            generator: parsed.format.generator(&parsed.tree),
            default_parsers: parsed.format.default_parsers(&parsed.tree).into(),
            tree: parsed.tree,
            format: parsed.format,
            source: Arc::new(source),
            explainer,
        }
    }

    pub fn text(&self) -> &str {
        &self.tree.text
    }

    /// Whether some of the text could not be read, so that the grammar may be incomplete.
    pub fn has_syntax_errors(&self) -> bool {
        self.tree.has_errors()
            || self.source.notes.iter().any(|note| matches!(note.code, Code::Syntax | Code::Limit))
    }

    /// The classes whose conflicts are shown, in order.
    pub fn parsers(&self) -> Vec<ParserClass> {
        self.chosen_parsers().unwrap_or_else(|| self.default_parsers.to_vec())
    }

    /// The classes that `%parser` or else the settings name, in order, if either does.
    pub fn chosen_parsers(&self) -> Option<Vec<ParserClass>> {
        if let Some(class) = self.settings.only_parser {
            return Some(vec![class]);
        }
        let declared = self.parser_words().filter_map(|(word, _)| word.parse().ok()).collect_vec();
        let chosen = if declared.is_empty() { &self.settings.parsers } else { &declared };
        (!chosen.is_empty()).then(|| chosen.iter().copied().sorted().dedup().collect())
    }

    pub fn generator(&self) -> Option<Generator> {
        self.generator
    }

    /// Whether the format expands the rules itself, as Lezer does.
    pub fn is_compiled(&self) -> bool {
        self.facts().is_some_and(|facts| facts.rules.compiled.is_some())
    }

    /// The LR parser that `%expect` speaks of, unless none is chosen: the generator's, or LALR(1), or
    /// else the strongest that is chosen.
    pub fn built_parser(&self) -> Option<ParserClass> {
        let lr_classes = self.parsers().into_iter().filter(|&class| class != ParserClass::Ll1);
        let chosen = lr_classes.max_by_key(|&class| (class == ParserClass::Lalr, class))?;
        Some(self.generator().map_or(chosen, |generator| generator.class))
    }

    /// The same version, judged for the parsers that the file itself asks for.
    pub fn without_chosen_parsers(&self) -> Self {
        let settings =
            Settings { parsers: Vec::new(), only_parser: None, ..Settings::clone(&self.settings) };
        Self { settings: Arc::new(settings), ..self.clone() }
    }

    /// The same version, judged for this class alone.
    pub fn only_for(&self, class: ParserClass) -> Self {
        let settings = Settings { only_parser: Some(class), ..Settings::clone(&self.settings) };
        Self { settings: Arc::new(settings), ..self.clone() }
    }

    /// The words of every `%parser`.
    pub fn parser_words(&self) -> impl Iterator<Item = (&str, TextRange)> {
        self.tree.directives().flat_map(|(item, directive)| {
            let words =
                if let DirectiveKind::Parser(words) = &directive.kind { &words[..] } else { &[] };
            words.iter().map(|(word, span)| (word.as_str(), item.range(*span)))
        })
    }

    /// `None` for a file without rules.
    pub fn facts(&self) -> Option<&Facts> {
        Some(&self.explainer()?.facts)
    }

    pub fn explainer(&self) -> Option<&Explainer> {
        self.explainer.as_deref()
    }

    /// The rules with this head, which must be a written nonterminal.
    pub fn definitions(&self, head: Nonterminal) -> impl Iterator<Item = (&Placed, &syntax::Rule)> {
        let items = self.source.definitions[head].iter().map(|&index| &self.tree.items[index]);
        items.filter_map(|item| Some((item, item.rule()?)))
    }

    /// The head of the first rule of a written nonterminal.
    pub fn head_range(&self, head: Nonterminal) -> TextRange {
        let first = || self.definitions(head).next().map(|(item, rule)| item.range(rule.head.span));
        self.source.heads.get(&head).copied().or_else(first).unwrap_or_default()
    }

    /// An alternative of no tokens is marked by the bar or operator before it.
    pub fn visible(&self, range: TextRange) -> TextRange {
        let before = self.text()[..range.start().into()].chars().next_back();
        match before.filter(|_| range.is_empty()) {
            Some(sign) => TextRange::new(range.start() - TextSize::of(sign), range.end()),
            None => range,
        }
    }

    /// Whether a rule of a written nonterminal has a syntax error.
    pub fn is_broken(&self, head: Nonterminal) -> bool {
        self.definitions(head).any(|(item, _)| item.has_errors())
    }

    /// The nonterminal whose rule, or the comments that belong to it, a range starts in.
    pub fn rule_at(&self, range: TextRange) -> Option<Nonterminal> {
        let item = self.tree.item_at(range.start())?;
        self.source.occurrence_at(item.range(item.rule()?.head.span).start())?.symbol.nonterminal()
    }
}
