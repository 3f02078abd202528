//! Trying real text on a grammar that defines its own tokens. The tree shows only what is a node.

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::{SAMPLES, Samples, Trial, TrialError, TrialOutcome, TrialParse, TrialToken};
use crate::facts::Facts;
use crate::grammar::{Compiled, Nonterminal, Symbol, Terminal};
use crate::ide::parse_tree::{ParseNode, ParseTree};
use crate::ide::{report, words};
use crate::interpret::contextual::{self, Ending, Outcome, Piece};
use crate::interpret::{STEPS, shortest_sentences};
use crate::lr::{Scope, Table};
use crate::parser_class::ParserClass;
use crate::scanning::Scanning;
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};

/// A sample is short, so a parser that needs more steps for it goes round in circles.
const SAMPLE_STEPS: usize = 10_000;

pub struct Runner<'a> {
    facts: &'a Facts,
    compiled: &'a Compiled,
    table: &'a Table,
    scanning: &'a Scanning,
    stop: &'a Stop,
}

impl<'a> Runner<'a> {
    /// Or why there is none.
    pub fn new(
        facts: &'a Facts,
        compiled: &'a Compiled,
        stop: &'a Stop,
    ) -> Result<Result<Self, String>, Stopped> {
        let table = facts.table(ParserClass::Lr1, Scope::Everything, stop)?;
        let runner = table.zip(facts.scanning(stop)?).map(|(table, scanning)| Self {
            facts,
            compiled,
            table,
            scanning,
            stop,
        });
        Ok(runner.ok_or_else(|| report::past_limit(ParserClass::Lr1)))
    }

    fn tops(&self) -> impl Iterator<Item = Nonterminal> {
        let grammar = &self.compiled.grammar;
        grammar.starts().take(grammar.markers.as_ref().map_or(1, |markers| markers.tops))
    }

    fn run(&self, top: Nonterminal, text: &[u16], steps: usize) -> Result<Outcome, Stopped> {
        contextual::run(self.compiled, self.table, self.scanning, top, text, steps, self.stop)
    }

    pub fn try_input(
        &self,
        mut trial: Trial,
        input: &str,
        rule: Option<&str>,
    ) -> Result<Trial, Stopped> {
        let symbols = &self.compiled.grammar.symbols;
        let Some(top) = self.tops().find(|&top| rule.is_none_or(|rule| rule == symbols.name(top)))
        else {
            return Ok(trial.with_note(format!(
                "a parse can start only at a `@top` rule, and `{}` is none",
                rule.unwrap_or_default()
            )));
        };
        if trial.parser.take_if(|&mut it| it != ParserClass::Lr1.as_str()).is_some() {
            trial.notes.push("this grammar's tokens need the LR(1) table, so that was run".into());
        }
        let has_clashes =
            self.table.automaton.contexts.as_ref().is_some_and(|it| !it.clashes.is_empty());
        if has_clashes || !self.table.conflicts.is_empty() || !self.scanning.faults.is_empty() {
            trial.notes.push("no parser can be built from this grammar yet, so this is only a guess at what it would do".into());
        }
        let text = input.encode_utf16().collect_vec();
        let Outcome { ending, asked } = self.run(top, &text, STEPS)?;
        match ending {
            Ending::OutOfSteps => return Ok(trial.out_of_steps()),
            Ending::Accepted { pieces, is_ambiguous } => {
                (trial.outcome, trial.tokens) =
                    (TrialOutcome::Accepted, self.tokens(&pieces, &text, true));
                trial.parses.push(TrialParse {
                    tree: self.tree(&pieces),
                    leftmost: Vec::new(),
                    rightmost: Vec::new(),
                });
                trial.notes.extend(is_ambiguous.then(|| {
                    "a fork leaves several trees, and no `@dynamicPrecedence` chooses; this is one of them".into()
                }));
            }
            Ending::Rejected { pieces, found, range, expected } => {
                (trial.outcome, trial.tokens) =
                    (TrialOutcome::Rejected, self.tokens(&pieces, &text, false));
                let start = byte_offset(input, range.start);
                let range = TextRange::new(start, byte_offset(input, range.end).max(start));
                trial.errors.push(self.error(
                    &input[range],
                    found,
                    &expected,
                    range,
                    trial.tokens.len(),
                ));
                let terminals = Vec::from_iter(found.map(|it| symbols.spelling(it).to_owned()));
                trial.tokens.extend(
                    (!range.is_empty())
                        .then(|| TrialToken { text: input[range].to_owned(), terminals }),
                );
            }
        }
        if let Some((external, position)) = asked {
            let lexicon = &self.compiled.lexicon;
            let context = if lexicon.has_context { ", which may use the `@context`," } else { "" };
            let what =
                if trial.errors.is_empty() { "this is the tree" } else { "this is the error" };
            trial.outcome = TrialOutcome::Undecided;
            trial.notes.push(format!(
                "the external tokenizer `{}`{context} is asked at character {}, and its code cannot be run here; \
                 {what} if external code never finds a token",
                lexicon.externals[external].name,
                input[..byte_offset(input, position).into()].chars().count() + 1,
            ));
        }
        Ok(trial)
    }

    fn error(
        &self,
        text: &str,
        found: Option<Terminal>,
        expected: &TerminalSet,
        range: TextRange,
        token: usize,
    ) -> TrialError {
        let symbols = &self.compiled.grammar.symbols;
        let found = match found {
            _ if text.is_empty() => "the input ends too soon".to_owned(),
            None => format!("no token that can come here starts with `{text}`"),
            Some(_) => format!("unexpected `{text}`"),
        };
        let message = super::rejection(symbols, &found, expected);
        let expected = words::in_reading_order(expected).map(|it| symbols.spelling(it).to_owned());
        TrialError { message, token, range, expected: expected.collect() }
    }

    fn node(&self, symbol: Symbol) -> Option<&str> {
        match symbol {
            Symbol::Terminal(it) => self.compiled.lexicon.tokens[it].node.as_deref(),
            Symbol::Nonterminal(it) => self.compiled.lexicon.rules[it].node.as_deref(),
        }
    }

    /// Beside a tree they are its terminals, and else all that are not blank.
    fn tokens(&self, pieces: &[Piece], text: &[u16], only_nodes: bool) -> Vec<TrialToken> {
        let token = |piece: &Piece| {
            let spelling = self.compiled.grammar.symbols.spelling(piece.symbol.terminal()?);
            let text = String::from_utf16_lossy(&text[piece.range.clone()]);
            let is_shown = if only_nodes {
                self.node(piece.symbol).is_some()
            } else {
                !text.trim().is_empty()
            };
            is_shown.then(|| TrialToken { text, terminals: vec![spelling.to_owned()] })
        };
        pieces.iter().filter_map(token).collect()
    }

    /// A node holds the pieces from its first on that lie within its text. What was skipped after it does not.
    fn tree(&self, pieces: &[Piece]) -> ParseTree {
        let mut children = vec![Vec::new(); pieces.len()];
        let mut roots: Vec<usize> = Vec::new();
        for (index, piece) in
            pieces.iter().enumerate().filter(|(_, it)| self.node(it.symbol).is_some())
        {
            let inside = roots.split_off(roots.partition_point(|&it| it < piece.first));
            let (own, after): (Vec<_>, Vec<_>) =
                inside.into_iter().partition(|&it| pieces[it].range.end <= piece.range.end);
            children[index] = own;
            roots.push(index);
            roots.extend(after);
        }
        let (mut nodes, mut pending) =
            (Vec::new(), roots.into_iter().rev().map(|it| (it, 0)).collect_vec());
        while let Some((index, depth)) = pending.pop() {
            let symbol = pieces[index].symbol;
            let label = self.node(symbol).unwrap_or_default().to_owned();
            nodes.push(ParseNode { label, depth, terminal: symbol.terminal().is_some() });
            pending.extend(children[index].iter().rev().map(|&it| (it, depth + 1)));
        }
        ParseTree { nodes }
    }

    /// Short texts that the parser takes, for `rule` if that is a top rule, and else for the first.
    pub fn samples(&self, rule: Nonterminal) -> Result<Samples, Stopped> {
        let (Compiled { grammar, lexicon }, rules) = (self.compiled, &self.facts.rules);
        let top = self.tops().find(|&top| top == rule).unwrap_or(rules.start);
        let spell =
            |&token: &Terminal| match lexicon.specializations.iter().find(|it| it.token == token) {
                Some(keyword) => Some(keyword.text.to_vec()),
                None => self.scanning.dfas[lexicon.tokens[token].scanner?].sample(token),
            };
        let mut sentences = Vec::new();
        for sentence in
            shortest_sentences(self.facts.ll_grammar(), top, 4 * SAMPLES, None, self.stop)?
        {
            let Some(words) = sentence.iter().map(spell).collect::<Option<Vec<_>>>() else {
                continue;
            };
            for text in [words.join(&u16::from(b' ')), words.concat()] {
                if sentences.len() < SAMPLES
                    && matches!(self.run(top, &text, SAMPLE_STEPS)?.ending, Ending::Accepted { .. })
                {
                    sentences.push(String::from_utf16_lossy(&text));
                    break;
                }
            }
        }
        Ok(Samples {
            rule: grammar.symbols.name(top).to_owned(),
            sentences: sentences.into_iter().unique().collect(),
        })
    }
}

/// A place within a character counts as its end.
fn byte_offset(text: &str, mut units: usize) -> TextSize {
    let before = text.chars().take_while(|c| {
        let is_before = units > 0;
        units = units.saturating_sub(c.len_utf16());
        is_before
    });
    before.map(TextSize::of).sum()
}
