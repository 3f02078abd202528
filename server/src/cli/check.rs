//! `check`: the diagnostics of some files, as text, as JSON, or as annotations for GitHub.

use std::io::{self, Write};
use std::path::PathBuf;

use grammar_analysis::{Code, Diagnostic, Effort, Severity, Stage, Stop, Verdict, printable};
use itertools::Itertools;
use serde_json::{Value, json};

use super::input::{Input, ReadFlags};
use super::output::json_range;
use super::snippet::Snippets;
use super::{Failure, Outcome, Status};

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammars; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Whose conflicts to show, from ll1, lr0, slr, lalr, ielr and lr1 [default: ll1,lalr; for Yacc files lalr]
    #[arg(long, value_name = "LIST")]
    parser: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Do not search for an example of each conflict
    #[arg(long)]
    no_examples: bool,
    /// Search longer for examples, to prove more ambiguities
    #[arg(long, conflicts_with = "no_examples")]
    thorough: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// Workflow commands that annotate a pull request
    Github,
}

impl Arguments {
    pub(super) fn run(self, out: &mut dyn Write) -> Outcome {
        let settings = self.read.settings(self.parser.as_deref())?;
        let mut status = Status::Done;
        let mut objects = Vec::new();
        for path in &self.files {
            let input = match Input::open(path, &settings) {
                Ok(input) => input,
                Err(failure) => {
                    status = status.max(failure.tell());
                    continue;
                }
            };
            let found = self.diagnostics(&input)?;
            status = found.iter().map(status_for).fold(status, Status::max);
            match self.format {
                Format::Text => write_text(out, &input, &found)?,
                Format::Json => objects
                    .extend(found.iter().map(|diagnostic| object(&input, diagnostic).to_string())),
                Format::Github => found.iter().try_for_each(|diagnostic| {
                    writeln!(out, "{}", annotation(&input, diagnostic))
                })?,
            }
            out.flush()?;
        }
        if self.format == Format::Json {
            writeln!(out, "[{}]", objects.join(",\n "))?;
        }
        Ok(status)
    }

    fn diagnostics(&self, input: &Input) -> Result<Vec<Diagnostic>, Failure> {
        if self.no_examples {
            return Ok(input.analysis.diagnostics(Stage::Conflicts, &Stop::new())?.to_vec());
        }
        let effort = if self.thorough { Effort::Thorough } else { Effort::Normal };
        Ok(input.analysis.explained(effort, &Stop::new(), &|_, _| {})?)
    }
}

fn status_for(diagnostic: &Diagnostic) -> Status {
    match diagnostic.code {
        Code::UnsupportedFormat => Status::CouldNotRun,
        code if code.severity() > Severity::Warning => Status::Done,
        _ => Status::Faulty,
    }
}

fn write_text(out: &mut dyn Write, input: &Input, found: &[Diagnostic]) -> io::Result<()> {
    if !found.is_empty() {
        let snippets = Snippets::new(input);
        found
            .iter()
            .try_for_each(|diagnostic| writeln!(out, "{}\n", snippets.render(diagnostic)))?;
    }
    writeln!(out, "{}: {}", printable(&input.name), summary(input, found))
}

fn summary(input: &Input, found: &[Diagnostic]) -> String {
    let tally = |(severity, noun): (Severity, &str)| match found
        .iter()
        .filter(|diagnostic| diagnostic.code.severity() == severity)
        .count()
    {
        0 => None,
        1 => Some(format!("1 {noun}")),
        many => Some(format!("{many} {noun}s")),
    };
    let tallies = [(Severity::Error, "error"), (Severity::Warning, "warning")]
        .into_iter()
        .filter_map(tally)
        .join(", ");
    match input.analysis.start_symbol() {
        _ if !tallies.is_empty() => tallies,
        None => "no rules were read, so nothing was checked".to_owned(),
        Some(_) => {
            let parsers = input.analysis.parsers();
            format!("no warnings for {}{}", parsers.iter().join(", "), left_out(input))
        }
    }
}

/// The warnings about useless rules may have been allowed.
fn left_out(input: &Input) -> String {
    let useless = |class| match input.analysis.verdict(class, &Stop::new()) {
        Ok(Some(Verdict::Lr(lr))) => Some(lr.useless_rules),
        _ => None,
    };
    match input.analysis.parsers().into_iter().find_map(useless) {
        None | Some(0) => String::new(),
        Some(1) => " (1 useless rule left out)".to_owned(),
        Some(many) => format!(" ({many} useless rules left out)"),
    }
}

fn object(input: &Input, diagnostic: &Diagnostic) -> Value {
    let range = |range| json_range(input.lines(), range);
    let related = diagnostic
        .related
        .iter()
        .map(|related| json!({"range": range(related.range), "message": related.message}));
    let mut object = json!({
        "file": input.name,
        "code": diagnostic.code.as_str(),
        "severity": diagnostic.code.severity().as_str(),
        "message": diagnostic.message(),
        "range": range(diagnostic.range),
        "related": related.collect_vec(),
    });
    if let Some(example) = &diagnostic.example {
        object["example"] = json!({
            "ambiguous": example.ambiguous,
            "symbol": example.symbol,
            "sentences": example.sentences,
            "conflicts": example.conflicts,
            "ambiguous_conflicts": example.ambiguous_conflicts,
        });
    }
    object
}

/// One workflow command. The escapes keep a name or a message from ending it and beginning another.
fn annotation(input: &Input, diagnostic: &Diagnostic) -> String {
    let data =
        |text: &str| text.split('\n').map(|line| printable(line).replace('%', "%25")).join("%0A");
    let file = data(&input.name).replace(':', "%3A").replace(',', "%2C");
    let level = match diagnostic.code.severity() {
        Severity::Information | Severity::Hint => "notice",
        severity => severity.as_str(),
    };
    let (start, end) =
        (input.position(diagnostic.range.start()), input.position(diagnostic.range.end()));
    // GitHub takes columns only within one line.
    let columns = if start.line == end.line {
        format!(",col={},endColumn={}", start.column + 1, end.column + 1)
    } else {
        String::new()
    };
    format!(
        "::{level} file={file},line={},endLine={}{columns},title={}::{}",
        start.line + 1,
        end.line + 1,
        diagnostic.code,
        data(&diagnostic.message())
    )
}
