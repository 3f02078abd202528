//! `left-recursion` and `cycle`: one diagnostic for each set of rules that lead to one another.

use itertools::Itertools;
use text_size::TextRange;

use super::conflicts::LalrNote;
use super::{Diagnostic, QuickFix};
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::{Grammar, Symbol};
use crate::ide::file::GrammarFile;
use crate::ide::words::{self, quoted};
use crate::ll::{Corner, Recursion};

/// How many steps of a path are named.
const LONGEST_PATH: usize = 8;

pub fn left_recursion(file: &GrammarFile, facts: &Facts, lalr: &LalrNote) -> Vec<Diagnostic> {
    let grammar = facts.ll_grammar();
    let diagnostic = |recursion: &Recursion| {
        let path = Path::new(grammar, recursion)?;
        let name = quoted(&grammar.symbols, path.corners[0].head);
        let headline = match path.hiding() {
            Some(hiding) => {
                let way =
                    if path.is_direct() { String::new() } else { format!(": {}", path.spell()) };
                format!("{name} is left-recursive, because `{hiding}` can be empty{way}")
            }
            None if path.is_direct() => {
                format!("{name} is left-recursive: an alternative starts with {name} itself")
            }
            None => format!("{name} is left-recursive: {}", path.spell()),
        };
        let diagnostic = path
            .diagnostic(file, Code::LeftRecursion, headline, "can start with")
            .with_notes([format!(
                "an LL(1) parser would expand {name} again and again without reading a token"
            )])
            .with_notes(lalr.about(&recursion.members))
            .with_help(None::<&str>)
            .with_fixes([QuickFix::EliminateLeftRecursion, QuickFix::EliminateAndFactor]);
        Some(diagnostic)
    };
    facts.left_recursion().iter().filter_map(diagnostic).collect()
}

pub fn cycles(file: &GrammarFile, facts: &Facts) -> Vec<Diagnostic> {
    let grammar = facts.ll_grammar();
    let diagnostic = |recursion| {
        let path = Path::new(grammar, recursion)?;
        let name = quoted(&grammar.symbols, path.corners[0].head);
        let diagnostic = path
            .diagnostic(
                file,
                Code::Cycle,
                format!("{name} can derive just itself: {}", path.spell()),
                "can be just",
            )
            .with_notes([format!("whatever {name} matches has endlessly many parse trees")])
            .with_fixes((!file.is_compiled()).then_some(QuickFix::RemoveCycle));
        Some(diagnostic)
    };
    facts.cycles().iter().filter_map(diagnostic).collect()
}

/// A shortest way round a recursion, from its first alternative in the text.
struct Path<'a> {
    grammar: &'a Grammar,
    recursion: &'a Recursion,
    corners: Vec<Corner>,
}

impl<'a> Path<'a> {
    /// `None` where only helpers recurse: a loop whose round can be empty is told as a conflict.
    fn new(grammar: &'a Grammar, recursion: &'a Recursion) -> Option<Self> {
        let first =
            recursion.corners.iter().find(|corner| grammar.symbols.is_written(corner.head))?;
        Some(Self { grammar, recursion, corners: recursion.path(*first) })
    }

    fn is_visible(&self, corner: &Corner) -> bool {
        self.grammar.symbols.is_written(corner.target)
    }

    /// Whether it passes no other rule. Its path, `E → E`, would read like a production.
    fn is_direct(&self) -> bool {
        self.corners.iter().filter(|corner| self.is_visible(corner)).count() == 1
    }

    /// `G → H → G`.
    fn spell(&self) -> String {
        let targets = self
            .corners
            .iter()
            .filter(|corner| self.is_visible(corner))
            .map(|corner| corner.target);
        let mut names = [self.corners[0].head]
            .into_iter()
            .chain(targets)
            .map(|rule| self.grammar.symbols.spelling(rule))
            .collect_vec();
        if names.len() > LONGEST_PATH {
            names.splice(LONGEST_PATH - 2..names.len() - 1, ["…"]);
        }
        names.join(" → ")
    }

    /// The first nullable symbols that stand before a step of the path.
    fn hiding(&self) -> Option<String> {
        let before = |corner: &Corner| -> &[Symbol] {
            &self.grammar.body(corner.production)[..corner.position.min(LONGEST_PATH)]
        };
        self.corners
            .iter()
            .map(before)
            .find(|hiding| !hiding.is_empty())
            .map(|hiding| self.grammar.symbols.spell(hiding))
    }

    /// It sits on the first alternative of the path, and links the rest of it before the other recursive ones.
    fn diagnostic(
        &self,
        file: &GrammarFile,
        code: Code,
        headline: String,
        verb: &str,
    ) -> Diagnostic {
        let symbols = &self.grammar.symbols;
        let range = |corner: &Corner| -> TextRange {
            file.source.range(self.grammar.origin(corner.production)).unwrap_or_default()
        };
        let step = |corner: &Corner| {
            (
                range(corner),
                format!(
                    "{} {verb} {}",
                    quoted(symbols, symbols.owner(corner.head)),
                    quoted(symbols, corner.target)
                ),
            )
        };
        let corners = self
            .corners
            .iter()
            .chain(&self.recursion.corners)
            .filter(|corner| self.is_visible(corner));
        let mut steps = corners.unique_by(|corner| corner.production).map(step);
        let (range, label) = steps.next().unwrap_or_default();
        let others = self
            .recursion
            .members
            .iter()
            .filter(|&&member| {
                symbols.is_written(member)
                    && self.corners.iter().take(LONGEST_PATH).all(|corner| corner.head != member)
            })
            .collect_vec();
        let others = (!others.is_empty()).then(|| {
            format!(
                "also part of it: {}",
                words::list(
                    others.iter().map(|&&member| quoted(symbols, member)),
                    "and",
                    LONGEST_PATH
                )
            )
        });
        Diagnostic::new(code, range, headline)
            .with_label(label)
            .with_related(steps)
            .with_notes(others)
    }
}
