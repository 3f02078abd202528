//! Trying an input, and offering samples to try.

mod derivation;
mod guesses;
mod real_text;
mod rewritten;
mod steps;
#[cfg(test)]
mod tests;
mod values;

use itertools::Itertools;
use text_size::{TextRange, TextSize};
pub use values::{
    Rewriting, Samples, Trial, TrialError, TrialOutcome, TrialParse, TrialStep, TrialToken,
};

use self::real_text::Runner;
use super::parse_tree::ParseTree;
use super::{ll1_form, report, words};
use crate::facts::Facts;
use crate::grammar::{BuiltIn, Grammar, RuleSet, Symbols, Terminal};
use crate::ide::file::GrammarFile;
use crate::interpret::{self, Ending, Forest, Lexer, Rejection, Run, Token};
use crate::lr::{Scope, State};
use crate::parser_class::ParserClass;
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};
use crate::transform::Refusal;
use crate::transform::predictive::Form;

/// The largest input, in bytes.
const INPUT_SIZE: usize = 1 << 20;

const SAMPLES: usize = 5;

/// How many expected tokens a message names.
const NAMED_TOKENS: usize = 12;

/// How many other trees are looked through for one that differs visibly from the first.
const OTHER_TREES: usize = 16;

/// If it `rewrites`, the parser is LL(1), and runs on the LL(1) form.
pub fn try_input(
    file: &GrammarFile,
    input: &str,
    parser: Option<ParserClass>,
    rewrites: bool,
    rule: Option<&str>,
    stop: &Stop,
) -> Result<Trial, Stopped> {
    let mut trial = Trial { parser: parser.map(ParserClass::as_str), ..Trial::default() };
    let Some(facts) = file.facts() else {
        return Ok(trial.with_note("the file has no rules".into()));
    };
    if file.has_syntax_errors() {
        trial.notes.push("the grammar has syntax errors, so some of it is missing".into());
    }
    if input.len() > INPUT_SIZE {
        let note = format!("the input is over the limit of {} MB", INPUT_SIZE >> 20);
        return Ok(trial.with_note(note));
    }
    if let Some(compiled) = facts.rules.compiled.as_ref().filter(|_| !rewrites) {
        return match Runner::new(facts, compiled, stop)? {
            Ok(runner) => runner.try_input(trial, input, rule),
            Err(note) => Ok(trial.with_note(note)),
        };
    }
    let symbols = &facts.rules.symbols;
    let from_rule;
    let facts = match rule.filter(|&rule| rule != symbols.name(facts.rules.start)) {
        None => facts,
        Some(rule) => {
            let Some(start) = symbols.written().find(|&head| symbols.name(head) == rule) else {
                return Ok(trial.with_note(format!("there is no rule `{rule}`")));
            };
            from_rule =
                Facts::new(RuleSet { start, other_starts: Vec::new(), ..facts.rules.clone() });
            &from_rule
        }
    };
    let mut lexer = match lexer(file, symbols) {
        Ok(lexer) => lexer,
        Err(note) => return Ok(trial.with_note(note)),
    };
    let form = match rewrites.then(|| ll1_form::form(file, &facts.rules, stop)).transpose() {
        Ok(found) => found.map(|(form, notes)| {
            trial.notes.extend(notes);
            form
        }),
        Err(Refusal::Stopped) => return Err(Stopped),
        Err(reason) => return Ok(trial.with_note(format!("there is no LL(1) form: {reason}"))),
    };
    let plain =
        Attempt::new(facts, &lexer, input, stop)?.judge(parser, form.as_ref(), trial.clone())?;
    let is_known = plain.tokens.iter().all(|token| !token.terminals.is_empty());
    if plain.outcome == TrialOutcome::Accepted || !file.format.has_scanner() {
        return Ok(plain);
    }
    let guesses = interpret::guesses(symbols, input);
    lexer.guess(&guesses, input);
    let attempt = Attempt::new(facts, &lexer, input, stop)?;
    if attempt.guessed(&guesses).is_empty() {
        return Ok(plain);
    }
    let mut guessed = attempt.judge(parser, form.as_ref(), trial)?;
    // Guesses must get the parser further, unless they only give unknown words a meaning.
    let stuck = |trial: &Trial| trial.errors.first().map(|error| error.range.start());
    let is_further = guessed.outcome == TrialOutcome::Accepted || stuck(&guessed) > stuck(&plain);
    if is_known && !is_further {
        return Ok(plain);
    }
    attempt.tell(file, &guesses, &mut guessed);
    Ok(guessed)
}

pub fn samples(
    file: &GrammarFile,
    offset: Option<TextSize>,
    stop: &Stop,
) -> Result<Option<Samples>, Stopped> {
    let Some(facts) = file.facts() else { return Ok(None) };
    let symbols = &facts.rules.symbols;
    let Ok(lexer) = lexer(file, symbols) else { return Ok(None) };
    let rule = offset.and_then(|offset| file.rule_at(TextRange::empty(offset)));
    let rule = rule.unwrap_or(facts.rules.start);
    if let Some(compiled) = &facts.rules.compiled {
        return Runner::new(facts, compiled, stop)?.ok().map(|it| it.samples(rule)).transpose();
    }
    let naming = file.format.naming();
    let unwanted =
        symbols.terminals.position(|it| naming.built_in(&it.spelling) == Some(BuiltIn::Error));
    let found = interpret::shortest_sentences(facts.ll_grammar(), rule, SAMPLES, unwanted, stop)?;
    let sentences = found.iter().map(|sentence| lexer.write(sentence)).unique().collect();
    Ok(Some(Samples { rule: symbols.name(rule).to_owned(), sentences }))
}

pub fn lexer<'a>(file: &GrammarFile, symbols: &'a Symbols) -> Result<Lexer<'a>, String> {
    Lexer::new(symbols, file.format.has_scanner()).map_err(|(terminal, error)| {
        // The lines before the last draw the pattern.
        let error = error.to_string();
        let cause = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
        format!("the pattern of {} cannot be used: {cause}", words::quoted(symbols, terminal))
    })
}

impl Trial {
    fn with_note(mut self, note: String) -> Self {
        self.notes.push(note);
        self
    }

    fn out_of_steps(self) -> Self {
        self.with_note(format!(
            "the parser passed the limit of {}",
            words::count(interpret::STEPS, "step")
        ))
    }

    fn add_parse(&mut self, tree: ParseTree) {
        let (parse, is_whole) = derivation::parse(tree);
        if !is_whole && self.parses.is_empty() {
            self.notes.push("the derivations are too long to show whole".into());
        }
        self.parses.push(parse);
    }
}

/// An input that has been split into tokens.
struct Attempt<'a> {
    facts: &'a Facts,
    input: &'a str,
    tokens: Vec<Token>,
    terminals: Vec<TerminalSet>,
    stop: &'a Stop,
}

impl<'a> Attempt<'a> {
    fn new(
        facts: &'a Facts,
        lexer: &Lexer,
        input: &'a str,
        stop: &'a Stop,
    ) -> Result<Self, Stopped> {
        let tokens = lexer.split(input, stop)?;
        let terminals = tokens.iter().map(|token| token.terminals.clone()).collect();
        Ok(Self { facts, input, tokens, terminals, stop })
    }

    fn judge(
        &self,
        parser: Option<ParserClass>,
        form: Option<&Form>,
        mut trial: Trial,
    ) -> Result<Trial, Stopped> {
        trial.tokens = self.tokens.iter().map(|token| self.token(token)).collect();
        match (form, parser) {
            (Some(form), _) => self.by_form(form, trial),
            (None, None) => self.by_general_parser(trial),
            (None, Some(class)) => self.by_table(class, trial),
        }
    }

    fn symbols(&self) -> &Symbols {
        &self.facts.rules.symbols
    }

    fn token(&self, token: &Token) -> TrialToken {
        let text = self.input[token.range.clone()].to_owned();
        TrialToken { text, terminals: self.spellings(&token.terminals) }
    }

    fn spellings(&self, terminals: &TerminalSet) -> Vec<String> {
        words::in_reading_order(&words::as_written(self.symbols(), terminals))
            .map(|it| self.symbols().spelling(it).to_owned())
            .collect()
    }

    fn forest(&self) -> Result<Option<Result<Forest<'_>, Rejection>>, Stopped> {
        interpret::general(
            self.facts.lr_grammar(),
            self.facts.try_lr_sets(self.stop)?,
            &self.terminals,
            self.stop,
        )
    }

    fn by_general_parser(&self, mut trial: Trial) -> Result<Trial, Stopped> {
        let forest = match self.forest()? {
            None => return Ok(trial.out_of_steps()),
            Some(Err(rejection)) => return Ok(self.rejected(trial, &[rejection])),
            Some(Ok(forest)) => forest,
        };
        trial.outcome = TrialOutcome::Accepted;
        let shown = |tree: Option<_>| Some(ParseTree::new(self.facts.lr_grammar(), &tree?));
        let mut trees = forest.trees().map(shown);
        let Some(first) = trees.next().flatten() else {
            let limit = words::count(interpret::TREE_NODES, "node");
            return Ok(trial.with_note(format!("the tree is over the limit of {limit}")));
        };
        let mut others = trees.take(OTHER_TREES).peekable();
        trial.ambiguous = others.peek().is_some();
        let second = others.flatten().find(|other| *other != first);
        if trial.ambiguous && second.is_none() {
            let note = "the trees differ only in which of two like alternatives or groups they use";
            trial.notes.push(note.into());
        }
        if trial.ambiguous && self.symbols().terminals.iter().any(|it| it.precedence.is_some()) {
            trial
                .notes
                .push("the general parser ignores precedence; an LR table follows it".into());
        }
        std::iter::once(first).chain(second).for_each(|tree| trial.add_parse(tree));
        Ok(trial)
    }

    fn by_table(&self, class: ParserClass, mut trial: Trial) -> Result<Trial, Stopped> {
        let Some((grammar, run)) = self.run(class)? else {
            return Ok(trial.with_note(report::past_limit(class)));
        };
        steps::describe(grammar, &run, &mut trial);
        Ok(match &run.ending {
            Ending::Accepted(tree) => {
                trial.outcome = TrialOutcome::Accepted;
                trial.add_parse(ParseTree::new(grammar, tree));
                trial
            }
            Ending::Rejected if matches!(self.forest()?, Some(Ok(_))) => {
                let note = format!(
                    "the grammar derives this input, but its {class} table chooses a way that fails"
                );
                self.rejected(trial, &run.rejections).with_note(note)
            }
            Ending::Rejected => self.rejected(trial, &run.rejections),
            Ending::Loops(head) => {
                let head = words::quoted(&grammar.symbols, grammar.symbols.owner(*head));
                let note = match class {
                    ParserClass::Ll1 => {
                        format!("{head} is left-recursive, so the parser would predict it for ever")
                    }
                    _ => format!(
                        "the parser would reduce to {head} for ever, without reading a token"
                    ),
                };
                self.rejected(trial, &run.rejections).with_note(note)
            }
            Ending::OutOfSteps => self.rejected(trial, &run.rejections).out_of_steps(),
        })
    }

    fn run(&self, class: ParserClass) -> Result<Option<(&Grammar, Run)>, Stopped> {
        let Self { facts, terminals, stop, .. } = self;
        if class == ParserClass::Ll1 {
            let grammar = facts.ll_grammar();
            return Ok(Some((
                grammar,
                interpret::predictive(grammar, facts.try_ll_sets(stop)?, terminals, stop)?,
            )));
        }
        let Some(table) = facts.table(class, Scope::Everything, stop)? else { return Ok(None) };
        let grammar = facts.lr_grammar();
        Ok(Some((grammar, interpret::shift_reduce(grammar, table, State::START, terminals, stop)?)))
    }

    /// With no rejection, the outcome stays undecided.
    fn rejected(&self, mut trial: Trial, rejections: &[Rejection]) -> Trial {
        if !rejections.is_empty() {
            trial.outcome = TrialOutcome::Rejected;
        }
        if rejections.len() == interpret::ERRORS {
            trial.notes.push(format!("the parser stopped after {} errors", interpret::ERRORS));
        }
        trial.errors = rejections.iter().map(|it| self.error(it)).collect();
        trial
    }

    fn error(&self, Rejection { position, expected }: &Rejection) -> TrialError {
        let end = self.tokens.last().map_or(0, |last| last.range.end);
        let token = self.tokens.get(*position);
        let range = token.map_or(end..end, |token| token.range.clone());
        let text = &self.input[range.clone()];
        let found = match token {
            None => "the input ends too soon".to_owned(),
            Some(token) if token.terminals.is_empty() => {
                format!("`{text}` is no token of this grammar")
            }
            Some(_) => format!("unexpected `{text}`"),
        };
        let message = rejection(self.symbols(), &found, expected);
        let range =
            TextRange::new(TextSize::new(range.start as u32), TextSize::new(range.end as u32));
        TrialError { message, token: *position, range, expected: self.spellings(expected) }
    }
}

/// What was found, and then what was expected.
fn rejection(symbols: &Symbols, found: &str, expected: &TerminalSet) -> String {
    let name = |terminal| match terminal {
        Terminal::END => "the end of the input".to_owned(),
        _ => words::quoted(symbols, terminal),
    };
    let written = words::as_written(symbols, expected);
    match words::in_reading_order(&written).map(name).collect_vec() {
        names if names.is_empty() => format!("{found}; the parser can take nothing here"),
        names => format!("{found}; expected {}", words::list(names, "or", NAMED_TOKENS)),
    }
}
