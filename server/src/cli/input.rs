//! Opening a grammar file with the choices that its flags make.

use std::cell::OnceCell;
use std::path::Path;
use std::sync::Arc;

use grammar_analysis::{Analysis, Code, Diagnostic, Settings, Severity, Stage, Stop, TextSize};

use super::{Failure, Status, output};
use crate::files::{self, SourceFile};
use crate::position::{Lines, Position, Unit};

/// The flags that say how to read a file. A directive in the file wins over them.
#[derive(clap::Args)]
pub struct ReadFlags {
    /// How the file is written, in the words of %notation, such as bnf or ebnf [default: inferred]
    #[arg(long, value_name = "WORDS")]
    notation: Option<String>,
    /// The start symbol [default: the first rule]
    #[arg(long, value_name = "NAME")]
    start: Option<String>,
}

impl ReadFlags {
    /// `parser` is the value of `--parser`, where that chooses whose conflicts count.
    pub fn settings(&self, parser: Option<&str>) -> Result<Settings, Failure> {
        let [parser, notation, start] = [parser, self.notation.as_deref(), self.start.as_deref()]
            .map(Option::unwrap_or_default);
        Settings::parse(parser, notation, start)
            .map_err(|message| Failure::new(Status::CouldNotRun, message))
    }
}

/// A file that was read.
pub struct Input {
    /// The path as it was given.
    pub name: String,
    pub file: SourceFile,
    pub analysis: Analysis,
    lines: OnceCell<Lines>,
}

impl Input {
    pub fn open(path: &Path, settings: &Settings) -> Result<Self, Failure> {
        let name = path.display().to_string();
        let file = files::read(path).map_err(|error| {
            Failure::new(Status::CouldNotRun, format!("cannot read {name}: {error}"))
        })?;
        if let Some(doubt) = file.doubt() {
            output::tell(&format!("{name}: {doubt}"));
        }
        let analysis = Analysis::new(Arc::clone(&file.text), &settings.for_file(&name));
        Ok(Self { name, file, analysis, lines: OnceCell::new() })
    }

    /// Opens a file for a job that needs all its rules. Errors and doubts in it are told on standard error.
    pub fn open_whole(path: &Path, settings: &Settings) -> Result<Self, Failure> {
        let input = Self::open(path, settings)?;
        input.tell_faults()?;
        input.require_whole()?;
        Ok(input)
    }

    /// Says what may make a result differ from what the author expects. Fails if the file is no grammar at all.
    pub fn tell_faults(&self) -> Result<(), Failure> {
        for diagnostic in self.analysis.diagnostics(Stage::Syntax, &Stop::new())? {
            match diagnostic.code {
                Code::UnsupportedFormat => {
                    return Err(Failure::new(Status::CouldNotRun, self.one_line(diagnostic)));
                }
                // Actions have no bearing on any result, and a terminal in lower case is often meant.
                Code::InvalidReference | Code::MissingRule => {}
                code if matches!(code.severity(), Severity::Error | Severity::Information)
                    || code == Code::MisspelledSymbol =>
                {
                    output::tell(&self.one_line(diagnostic))
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Fails if there are syntax errors, or no rules.
    fn require_whole(&self) -> Result<(), Failure> {
        let fault = match self.analysis.start_symbol() {
            _ if self.analysis.has_syntax_errors() => "has errors; mend them first",
            None => "has no rules",
            Some(_) => return Ok(()),
        };
        Err(Failure::new(Status::Faulty, format!("{} {fault}", self.name)))
    }

    /// Columns count UTF-16 units.
    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(self.analysis.text(), Unit::Utf16))
    }

    pub fn position(&self, offset: TextSize) -> Position {
        self.lines().position(offset)
    }

    /// `e.grammar:1:6: error[syntax]: …`
    pub fn one_line(&self, diagnostic: &Diagnostic) -> String {
        let (Position { line, column }, code) =
            (self.position(diagnostic.range.start()), diagnostic.code);
        format!(
            "{}:{}:{}: {}[{code}]: {}",
            self.name,
            line + 1,
            column + 1,
            code.severity().as_str(),
            diagnostic.headline
        )
    }
}
