//! `check`: the diagnostics of some files, as text, as JSON, or as annotations for GitHub.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_analysis::{Code, Diagnostic, Effort, Severity, Stage, Stop, Verdict, printable};
use itertools::Itertools;
use serde_json::{Value, json};

use super::input::{Input, ReadFlags};
use super::output::json_range;
use super::snippet::Snippets;
use super::{Failure, Outcome, Status};
use crate::files;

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
    /// Report only what this earlier version of the file does not have; - is standard input
    #[arg(long, value_name = "OLD")]
    baseline: Option<PathBuf>,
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
        let baseline = self.read_baseline()?;
        let mut status = Status::Done;
        let mut objects = Vec::new();
        for path in &self.files {
            let mut input = match Input::open(path, &settings) {
                Ok(input) => input,
                Err(failure) => {
                    status = status.max(failure.tell());
                    continue;
                }
            };
            if let Some(old) = &baseline {
                input.analysis = input.analysis.new_since(Arc::clone(old));
            }
            let found = self.diagnostics(&input)?;
            status = found.iter().map(status_for).fold(status, Status::max);
            match self.format {
                Format::Text => write_text(out, &input, &found, self.baseline.as_deref())?,
                Format::Json => objects
                    .extend(found.iter().map(|diagnostic| object(&input, diagnostic).to_string())),
                Format::Github => found.iter().try_for_each(|diagnostic| {
                    writeln!(out, "{}", annotation(&input, diagnostic))
                })?,
            }
            out.flush()?;
            // Freeing a large analysis piece by piece is wasted on a process that is about to end.
            if self.files.len() == 1 {
                std::mem::forget(input);
            }
        }
        if self.format == Format::Json {
            writeln!(out, "[{}]", objects.join(",\n "))?;
        }
        Ok(status)
    }

    fn read_baseline(&self) -> Result<Option<Arc<str>>, Failure> {
        let Some(path) = &self.baseline else { return Ok(None) };
        let refuse = |message: String| Failure::new(Status::CouldNotRun, message);
        match &self.files[..] {
            [file] if files::is_stdin(file) && files::is_stdin(path) => {
                Err(refuse("the grammar and its baseline cannot both be standard input".into()))
            }
            [_] => match files::read(path) {
                Ok(old) => Ok(Some(old.text)),
                Err(error) => Err(refuse(format!("cannot read {}: {error}", path.display()))),
            },
            _ => Err(refuse("a baseline is for one file; give only one".into())),
        }
    }

    fn diagnostics(&self, input: &Input) -> Result<Vec<Diagnostic>, Failure> {
        // A file that is no grammar was not checked, whether or not that is new.
        if self.baseline.is_some() && input.analysis.start_symbol().is_none() {
            return Ok(input.analysis.diagnostics(Stage::Syntax, &Stop::new())?.to_vec());
        }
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

fn write_text(
    out: &mut dyn Write,
    input: &Input,
    found: &[Diagnostic],
    baseline: Option<&Path>,
) -> io::Result<()> {
    if !found.is_empty() {
        let snippets = Snippets::new(input);
        found
            .iter()
            .try_for_each(|diagnostic| writeln!(out, "{}\n", snippets.render(diagnostic)))?;
    }
    writeln!(out, "{}: {}", printable(&input.name), printable(&summary(input, found, baseline)))
}

fn summary(input: &Input, found: &[Diagnostic], baseline: Option<&Path>) -> String {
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
    match (input.analysis.start_symbol(), baseline) {
        (Some(_), Some(old)) if tallies.is_empty() => {
            format!("no new warnings since {}", old.display())
        }
        (Some(_), Some(old)) => format!("{tallies} that {} does not have", old.display()),
        _ if !tallies.is_empty() => tallies,
        (None, _) => "no rules were read, so nothing was checked".to_owned(),
        (Some(_), None) => {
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
