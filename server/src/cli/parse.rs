//! `parse`: a sentence's tree and derivations, a table's run on it, or why it is rejected.

use std::io::{self, Write};
use std::path::PathBuf;

use grammar_analysis::{
    ParseTree, ParserClass, Stop, Trial, TrialError, TrialOutcome, TrialStep, TrialToken, printable,
};
use itertools::Itertools;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::input::{Input, ReadFlags};
use super::output::{Format, json_range};
use super::{Failure, Outcome, Status};
use crate::files;
use crate::position::{Lines, Unit};

/// How many characters of the sentence are shown on each side of an error.
const CONTEXT: usize = 50;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; - is standard input
    file: PathBuf,
    /// Tokens with spaces between them, or raw text; - is standard input
    #[arg(allow_hyphen_values = true)]
    sentence: String,
    /// Show the run of one table: ll1, lr0, slr, lalr, ielr or lr1 [default: a parser for any grammar]
    #[arg(long, value_name = "CLASS")]
    parser: Option<ParserClass>,
    /// Run on the grammar's LL(1) form, and show its tree beside that of the grammar as written
    #[arg(long)]
    rewrite: bool,
    #[command(flatten)]
    read: ReadFlags,
    /// How to print the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Arguments {
    pub(super) fn run(self, out: &mut dyn Write) -> Outcome {
        if self.rewrite && self.parser.is_some_and(|class| class != ParserClass::Ll1) {
            return Err(Failure::new(Status::CouldNotRun, "--rewrite is only for --parser ll1"));
        }
        let sentence = self.sentence()?;
        let Input { analysis, .. } = Input::open_whole(&self.file, &self.read.settings(None)?)?;
        let trial = match self.rewrite {
            true => analysis.try_rewritten(&sentence, None, &Stop::new())?,
            false => analysis.try_input(&sentence, self.parser, None, &Stop::new())?,
        };
        let lines = Lines::new(&sentence, Unit::Utf16);
        match self.format {
            Format::Json => writeln!(out, "{}", object(&trial, &lines))?,
            Format::Text => {
                if let Some(form) = &trial.rewritten {
                    let rules = form.rules.iter().map(|rule| printable(rule)).join("\n  ");
                    writeln!(out, "LL(1) form\n  {rules}\n")?;
                }
                write_steps(out, &trial.steps)?;
                write_parses(out, &trial)?;
                trial
                    .errors
                    .iter()
                    .try_for_each(|error| write_error(out, &sentence, &lines, error))?;
                if trial.outcome == TrialOutcome::Rejected {
                    let samples = analysis.samples(None, &Stop::new())?;
                    write_samples(out, &samples.map(|it| it.sentences).unwrap_or_default())?;
                }
                write_outcome(out, &trial)?;
            }
        }
        Ok(if trial.outcome == TrialOutcome::Accepted { Status::Done } else { Status::Faulty })
    }

    fn sentence(&self) -> Result<String, Failure> {
        match (files::is_stdin(&self.sentence), files::is_stdin(&self.file)) {
            (false, _) => Ok(self.sentence.clone()),
            (true, false) => Ok(files::read(&self.sentence)?.text.to_string()),
            (true, true) => {
                let message = "the grammar and the sentence cannot both be standard input";
                Err(Failure::new(Status::CouldNotRun, message))
            }
        }
    }
}

fn object(trial: &Trial, lines: &Lines) -> Value {
    let mut object = json!(trial);
    for (index, error) in trial.errors.iter().enumerate() {
        object["errors"][index]["range"] = json_range(lines, error.range);
    }
    object
}

fn write_steps(out: &mut dyn Write, steps: &[TrialStep]) -> io::Result<()> {
    if steps.is_empty() {
        return Ok(());
    }
    let cells = steps.iter().map(|step| {
        let action = step.action.clone() + if step.conflict { "  (conflict)" } else { "" };
        [&step.stack, &step.input, &action].map(|cell| printable(cell).into_owned())
    });
    let rows: Vec<_> =
        [["Stack", "Input", "Action"].map(String::from)].into_iter().chain(cells).collect();
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let width = widest(0) + widest(1) + 2;
    for [stack, input, action] in &rows {
        let gap = " ".repeat(width - stack.width() - input.width());
        writeln!(out, "{stack}{gap}{input}  {action}")?;
    }
    writeln!(out)
}

fn write_parses(out: &mut dyn Write, trial: &Trial) -> io::Result<()> {
    for (number, parse) in (1..).zip(&trial.parses) {
        let which = if trial.parses.len() > 1 { format!(" {number}") } else { String::new() };
        let draw = |title: &str, tree| format!("{title}\n{}", with_texts(tree, &trial.tokens));
        let drawing = match trial.rewritten.as_ref().and_then(|form| form.tree.as_ref()) {
            Some(other) => side_by_side(
                &draw("Tree of the LL(1) form", other),
                &draw("Tree of the grammar as written", &parse.tree),
            ),
            None => draw(&format!("Tree{which}"), &parse.tree),
        };
        writeln!(out, "{drawing}")?;
        let derivations = [("Leftmost", &parse.leftmost), ("Rightmost", &parse.rightmost)];
        for (side, forms) in derivations.into_iter().filter(|(_, forms)| !forms.is_empty()) {
            writeln!(out, "{side} derivation{which}")?;
            for (index, form) in forms.iter().enumerate() {
                writeln!(out, "{} {}", if index == 0 { ' ' } else { '⇒' }, printable(form))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

fn side_by_side(left: &str, right: &str) -> String {
    let width = left.lines().map(str::width).max().unwrap_or(0) + 4;
    let line = |(left, right): (&str, &str)| match right {
        "" => format!("{left}\n"),
        _ => format!("{left}{}{right}\n", " ".repeat(width - left.width())),
    };
    left.lines().zip_longest(right.lines()).map(|both| line(both.or_default())).collect()
}

/// Adds to each leaf the text that it matched, unless its label says as much.
fn with_texts(tree: &ParseTree, tokens: &[TrialToken]) -> ParseTree {
    let mut tree = tree.clone();
    for (leaf, token) in tree.nodes.iter_mut().filter(|node| node.terminal).zip(tokens) {
        let unquoted = leaf.label.trim_matches(['"', '\'']);
        if token.text != leaf.label && token.text != unquoted && !token.text.trim().is_empty() {
            leaf.label = format!("{} = {}", leaf.label, token.text);
        }
    }
    tree
}

fn write_error(
    out: &mut dyn Write,
    sentence: &str,
    lines: &Lines,
    error: &TrialError,
) -> io::Result<()> {
    let place = lines.position(error.range.start());
    writeln!(
        out,
        "error at {}:{}: {}",
        place.line + 1,
        place.column + 1,
        printable(&error.message)
    )?;
    let (before, rest) = sentence.split_at(error.range.start().into());
    let (token, after) = rest.split_at(error.range.len().into());
    let before: String = excerpt(before.chars().rev()).chars().rev().collect();
    let [before, token, after] = [before, excerpt(token.chars()), excerpt(after.chars())]
        .map(|part| printable(&part).into_owned());
    let (indent, marks) = (" ".repeat(before.width()), "^".repeat(token.width().max(1)));
    writeln!(out, "  {before}{token}{after}\n  {indent}{marks}\n")
}

fn excerpt(characters: impl Iterator<Item = char>) -> String {
    let line = characters.take_while(|it| !matches!(it, '\n' | '\r')).take(CONTEXT);
    line.map(|it| if it == '\t' { ' ' } else { it }).collect()
}

fn write_samples(out: &mut dyn Write, samples: &[String]) -> io::Result<()> {
    if samples.is_empty() {
        return Ok(());
    }
    writeln!(out, "Shortest sentences")?;
    for sample in samples {
        writeln!(
            out,
            "  {}",
            printable(if sample.is_empty() { "(the empty input)" } else { sample })
        )?;
    }
    writeln!(out)
}

fn write_outcome(out: &mut dyn Write, trial: &Trial) -> io::Result<()> {
    trial.notes.iter().try_for_each(|note| writeln!(out, "note: {}", printable(note)))?;
    if !trial.declarations.is_empty() {
        writeln!(out, "note: these lines at the top of the grammar would say so:")?;
        trial.declarations.iter().try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
    }
    let outcome = match trial.outcome {
        TrialOutcome::Accepted if trial.ambiguous => "accepted, and ambiguous",
        TrialOutcome::Accepted => "accepted",
        TrialOutcome::Rejected => "rejected",
        _ => "undecided",
    };
    writeln!(out, "{outcome}")
}
