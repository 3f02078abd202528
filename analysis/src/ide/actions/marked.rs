//! The fixes in a grammar with markers: where a conflict's markers go, and whether a fix works.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::catalog::{add_marker, allow_fork, order_tokens, specialize_keyword};
use super::offer::{Offer, Plan, Rank};
use super::tried::Tried;
use crate::code::Code;
use crate::edit::TextEdit;
use crate::explain::{Cause, Cells, Conclusion, Move};
use crate::facts::Facts;
use crate::formats::MarkerSyntax;
use crate::grammar::{Grammar, Named, NonterminalKind, Origin, Precedence, Production, Terminal};
use crate::ide::diagnostics::{self, Diagnostic, Warnings};
use crate::ide::file::GrammarFile;
use crate::ide::words::count;
use crate::scanning::Scanning;
use crate::stop::{Stop, Stopped};
use crate::transform::operators::{conventional, conventional_for};

/// A file whose format has markers.
#[derive(Clone, Copy)]
pub struct Marked<'a> {
    pub file: &'a GrammarFile,
    pub facts: &'a Facts,
    pub syntax: &'static dyn MarkerSyntax,
}

/// Where the choices of one conflict are written.
pub struct Places {
    /// The alternatives that could end.
    pub ends: Vec<(Production, TextRange)>,
    pub shifts: Vec<Shift>,
}

/// An element that could be read instead.
#[derive(Clone, Copy)]
pub struct Shift {
    pub production: Production,
    pub dot: usize,
    pub range: TextRange,
    /// A contested token that it can start with, and the usual precedence of that as an operator.
    pub token: Terminal,
    pub usual: Option<Precedence>,
    /// It is the `x` of `x*`, and a marker must go into the repetition.
    needs_parentheses: bool,
}

impl Shift {
    pub fn marked(&self, marker: &str) -> Vec<TextEdit> {
        match self.needs_parentheses {
            true => vec![
                before(self.range, &format!("({marker}")),
                TextEdit::insert(self.range.end(), ")"),
            ],
            false => vec![before(self.range, marker)],
        }
    }
}

impl<'a> Marked<'a> {
    pub fn of(file: &'a GrammarFile) -> Option<Self> {
        Some(Self { file, facts: file.facts()?, syntax: file.generator()?.markers? })
    }

    pub fn grammar(&self) -> &'a Grammar {
        self.facts.lr_grammar()
    }

    pub fn range(&self, origin: Origin) -> Option<TextRange> {
        self.file.source.range(origin)
    }

    /// A name for a marker that is like `wish`, and that neither the file nor `taken` has.
    pub fn fresh_name(&self, wish: &str, taken: &[&str]) -> String {
        let letters =
            wish.chars().skip_while(|c| !c.is_alphabetic()).take_while(|c| c.is_alphanumeric());
        let stem =
            letters.enumerate().map(|(at, c)| if at == 0 { c.to_ascii_lowercase() } else { c });
        let stem =
            Some(stem.collect::<String>()).filter(|it| !it.is_empty()).unwrap_or("level".into());
        let markers = self
            .file
            .source
            .mentions()
            .filter(|it| matches!(it.named, Named::Level(_) | Named::Fork(_)));
        let used = markers
            .map(|it| &self.file.text()[it.range])
            .chain(taken.iter().copied())
            .collect_vec();
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        [stem.clone()]
            .into_iter()
            .chain(numbered)
            .find(|it| !used.contains(&it.as_str()))
            .unwrap_or(stem)
    }

    /// The rule that a production is written in.
    pub fn rule_name(&self, production: Production) -> &'a str {
        let symbols = &self.grammar().symbols;
        symbols.spelling(symbols.owner(self.grammar().head(production)))
    }

    /// A shift counts where a rule that has begun goes on. The rules that it predicts inherit from there.
    fn places(&self, cause: &Cause, stop: &Stop) -> Result<Option<Places>, Stopped> {
        let Some(automaton) = self.facts.automaton(stop)? else { return Ok(None) };
        let (grammar, sets, items) =
            (self.grammar(), self.facts.try_lr_sets(stop)?, &automaton.items);
        let scanning = self.facts.scanning(stop)?;
        let reductions = cause.choices.iter().filter(|choice| choice.action == Move::Reduce);
        let ends = reductions
            .filter_map(|it| Some((it.production, self.range(grammar.origin(it.production))?)));
        let cells = cause.cells.iter().filter_map(|cells| match cells {
            Cells::Lr(conflict, core) if conflict.shifts => Some((*core, &conflict.tokens)),
            _ => None,
        });
        let mut shifts = Vec::new();
        for (core, tokens) in cells.unique() {
            let is_start = automaton.starts().contains(&core);
            let begun = automaton.all_items(grammar, core).filter(|&item| {
                items.dot(item) > 0 || is_start && grammar.is_top(items.production(item))
            });
            let (mut pending, mut entered) = (begun.collect_vec(), FxHashSet::default());
            while let Some(item) = pending.pop() {
                let Some(next) = items.next(item) else { continue };
                let Some(token) = sets.first_of_symbol(next).common(tokens).next() else {
                    continue;
                };
                // Before a repetition, a marker would count only for its first round.
                match next.nonterminal().filter(|&it| !grammar.symbols.is_written(it)) {
                    Some(list) if entered.insert(list) => {
                        pending
                            .extend(grammar.productions_of(list).iter().map(|&it| items.first(it)));
                    }
                    Some(_) => {}
                    None => shifts.extend(self.shift(
                        items.production(item),
                        items.dot(item),
                        token,
                        scanning,
                    )),
                }
            }
        }
        let shifts =
            shifts.into_iter().unique_by(|it| it.range).sorted_by_key(|it| it.range.start());
        Ok(Some(Places { ends: ends.unique_by(|it| it.1).collect(), shifts: shifts.collect() }))
    }

    fn shift(
        &self,
        production: Production,
        dot: usize,
        token: Terminal,
        scanning: Option<&Scanning>,
    ) -> Option<Shift> {
        let grammar = self.grammar();
        let range = self.range(grammar.body_origins(production)[dot])?;
        let needs_parentheses = match grammar.symbols.nonterminals[grammar.head(production)].kind {
            NonterminalKind::Helper { origin, .. } => self.range(origin)?.start() == range.start(),
            _ => false,
        };
        // A token such as `MulOp` is known by a text that it matches.
        let by_sample = || {
            let sample = scanning?.dfas.iter().find_map(|dfa| dfa.sample(token))?;
            conventional_for(&String::from_utf16_lossy(&sample))
        };
        let usual = conventional(&self.facts.rules, token).or_else(by_sample);
        Some(Shift { production, dot, range, token, usual, needs_parentheses })
    }

    /// For the diagnostic with this index, those that work, the best first.
    pub fn fixes(
        &self,
        warnings: &Warnings,
        index: usize,
        stop: &Stop,
    ) -> Result<Vec<Tried>, Stopped> {
        let (warning, mut offers) = (&warnings.diagnostics[index], Vec::new());
        if let Some(tokens) = warning.overlap {
            offers.extend(specialize_keyword::offer(self, tokens, stop)?);
            offers.extend(order_tokens::offers(self, tokens, stop)?);
        } else if let Some(cause) = warning.cause.as_deref().filter(|_| warning.is_fatal)
            && let Some(places) = self.places(cause, stop)?
        {
            let found = warnings.explanation(self.file, index, stop)?;
            let is_ambiguous =
                found.is_some_and(|it| matches!(it.conclusion, Conclusion::Ambiguous { .. }));
            let rank = if is_ambiguous { Rank::ChoosesReading } else { Rank::Unproved };
            offers.extend(
                add_marker::offers(self, cause, &places).into_iter().map(|it| Offer { rank, ..it }),
            );
            // A fork loses no sentence, but leaves an ambiguous one with both its trees.
            let fork = allow_fork::offer(self, &places);
            offers.splice(if is_ambiguous { offers.len()..offers.len() } else { 0..0 }, fork);
        }
        let mut found = Vec::new();
        for offer in offers {
            found.extend(self.try_one(&warnings.diagnostics, warning, offer, stop)?);
        }
        Ok(found)
    }

    /// `None` unless the diagnostic goes, and nothing else comes that stops the generator.
    fn try_one(
        &self,
        old: &[Diagnostic],
        warning: &Diagnostic,
        offer: Offer,
        stop: &Stop,
    ) -> Result<Option<Tried>, Stopped> {
        let Plan::Edit(edits) = offer.plan else { return Ok(None) };
        let apart = edits.iter().map(|it| it.range).sorted_by_key(|it| (it.start(), it.end()));
        if apart.tuple_windows().any(|(a, b)| b.start() < a.end()) {
            return Ok(None);
        }
        let edits = crate::edit::tidied(self.file.text(), edits);
        let edited = self.file.edited(TextEdit::apply(self.file.text(), &edits));
        let new = [diagnostics::faults(&edited), diagnostics::conflicts(&edited, stop)?].concat();
        let fatal =
            |all: &[Diagnostic]| all.iter().filter(|it| it.is_fatal).map(|it| it.code).counts();
        let alike =
            |all: &[Diagnostic]| all.iter().filter(|it| it.headline == warning.headline).count();
        let (before, after) = (fatal(old), fatal(&new));
        let is_better = alike(&new) < alike(old)
            && after.get(&warning.code) < before.get(&warning.code)
            && after.iter().all(|(code, count)| before.get(code) >= Some(count));
        if !is_better {
            return Ok(None);
        }
        let others = before.values().sum::<usize>() - after.values().sum::<usize>() - 1;
        // Levels also choose between rules that end together, such as `a - b` and `a (-b)`.
        let chooses_rule = matches!(offer.rank, Rank::ChoosesReading | Rank::Unproved)
            && warning.code == Code::ShiftReduce
            && after.get(&Code::ReduceReduce) < before.get(&Code::ReduceReduce);
        let remarks = [
            (offer.rank == Rank::Unproved)
                .then(|| "inputs that need the other choice are then rejected".to_owned()),
            (others > 0).then(|| format!("also settles {}", count(others, "other problem"))),
            chooses_rule
                .then(|| "of rules that end together, the tighter one then wins".to_owned()),
        ];
        let remarks = remarks.into_iter().flatten().join("; ");
        let title = if remarks.is_empty() {
            offer.title.clone()
        } else {
            format!("{} ({remarks})", offer.title)
        };
        Ok(Some(Tried {
            title,
            rank: if chooses_rule { Rank::NeedsReview } else { offer.rank },
            edits: Ok(edits),
            is_rewrite: false,
            offered_as: offer.title,
        }))
    }
}

pub fn before(range: TextRange, marker: &str) -> TextEdit {
    TextEdit::insert(range.start(), format!("{marker} "))
}

pub fn after(range: TextRange, marker: &str) -> TextEdit {
    TextEdit::insert(range.end(), format!(" {marker}"))
}
