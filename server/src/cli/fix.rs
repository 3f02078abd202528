//! `fix`: the grammar rewritten toward LL(1) or an LR class, and what is still in the way.

use std::io::Write;
use std::path::PathBuf;

use grammar_analysis::{Analysis, Code, Goal, ParserClass, Refusal, Stage, Stop, Verdict};
use similar::TextDiff;

use super::input::{Input, ReadFlags};
use super::{Failure, Outcome, Status, output};
use crate::files;

/// How many of the remaining conflicts are told.
const MOST_TOLD: usize = 20;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; - is standard input
    file: PathBuf,
    /// Replace the file instead of printing the result
    #[arg(long)]
    write: bool,
    /// Print the changes as a unified diff instead of the result
    #[arg(long)]
    diff: bool,
    /// Make one kind of rewrite only
    #[arg(long, value_enum, value_name = "REWRITE")]
    only: Option<Only>,
    /// Repair the conflicts of this LR class instead of rewriting toward LL(1)
    #[arg(long, value_name = "CLASS", value_parser = lr_class, conflicts_with = "only")]
    to: Option<ParserClass>,
    /// Then settle the shift/reduce conflicts that remain, by precedence
    #[arg(long, value_enum, value_name = "ACTION", requires = "to")]
    prefer: Option<Preferred>,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Only {
    LeftRecursion,
    LeftFactor,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Preferred {
    Shift,
}

fn lr_class(word: &str) -> Result<ParserClass, String> {
    match word.parse()? {
        ParserClass::Ll1 => Err("leave `--to` out to rewrite toward LL(1)".to_owned()),
        class => Ok(class),
    }
}

impl Arguments {
    pub(super) fn run(self, out: &mut dyn Write) -> Outcome {
        let input = Input::open_whole(&self.file, &self.read.settings(Some("ll1"))?)?;
        let goal = match self.only {
            None => Goal::Ll1,
            Some(Only::LeftRecursion) => Goal::LeftRecursion,
            Some(Only::LeftFactor) => Goal::LeftFactor,
        };
        let name = &input.name;
        let fixed = match self.to {
            Some(class) => input.analysis.repair(class, self.prefer.is_some(), &Stop::new()),
            None => input.analysis.fix(goal, &Stop::new()),
        };
        let fixed = fixed.map_err(|refusal| {
            let code = if refusal == Refusal::Limit { "error[limit]: " } else { "" };
            Failure::new(Status::Faulty, format!("{name} was not rewritten: {code}{refusal}"))
        })?;
        self.deliver(&input, fixed.analysis.text(), out)?;
        if fixed.loses_precedence {
            output::tell(&format!(
                "{name}: precedence declarations may no longer apply to the rewritten rules"
            ));
        }
        fixed.repairs.iter().for_each(|title| output::tell(&format!("{name}: applied: {title}")));
        let class = self.to.unwrap_or(ParserClass::Ll1);
        let remaining = match self.to {
            Some(_) => {
                told(&fixed.analysis, &[Code::ShiftReduce, Code::ReduceReduce, Code::Limit])?
            }
            None => remaining(&fixed.analysis)?,
        };
        for conflict in remaining.iter().take(MOST_TOLD) {
            output::tell(&format!("{name}: remains: {conflict}"));
        }
        if remaining.len() > MOST_TOLD {
            output::tell(&format!(
                "{name}: and {} more, which `check --parser {}` shows",
                remaining.len() - MOST_TOLD,
                class.as_str()
            ));
        }
        Ok(if remaining.is_empty() { Status::Done } else { Status::Faulty })
    }

    fn deliver(&self, input: &Input, new: &str, out: &mut dyn Write) -> Result<(), Failure> {
        let (name, old) = (&input.name, input.analysis.text());
        let writes = self.write && !files::is_stdin(&self.file);
        if writes && new != old {
            input.file.write(new).map_err(|error| {
                Failure::new(Status::CouldNotRun, format!("cannot write {name}: {error}"))
            })?;
        }
        if self.diff {
            out.write_all(&diff(input, new)?)?;
        } else if !writes {
            out.write_all(new.as_bytes())?;
        }
        out.flush()?;
        Ok(())
    }
}

/// In the bytes that the file is stored in, since `patch` compares those.
fn diff(input: &Input, new: &str) -> Result<Vec<u8>, Failure> {
    let (name, file) = (&input.name, &input.file);
    let mark = if file.is_utf16() { "" } else { file.byte_order_mark() };
    let texts = [&*file.text, new].map(|text| [mark, text].concat());
    // To `patch`, a CR alone ends no line.
    let [old, new] = texts.each_ref().map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let lines = TextDiff::configure().newline_terminated(true).diff_slices(&old, &new);
    let hunks = lines.unified_diff().to_string();
    if hunks.is_empty() {
        return Ok(Vec::new());
    }
    let hunks = if file.is_utf16() {
        output::tell(&format!("{name}: `patch` cannot change a file in UTF-16; use --write"));
        hunks.into_bytes()
    } else {
        file.encode_part(&hunks).map_err(|error| {
            Failure::new(Status::CouldNotRun, format!("cannot make a diff for {name}: {error}"))
        })?
    };
    Ok([format!("--- {name}\n+++ {name}\n").into_bytes(), hunks].concat())
}

fn told(analysis: &Analysis, codes: &[Code]) -> Result<Vec<String>, Failure> {
    let found = analysis
        .diagnostics(Stage::Conflicts, &Stop::new())?
        .iter()
        .filter(|one| codes.contains(&one.code));
    Ok(found.map(|one| format!("{}: {}", one.code, one.headline)).collect())
}

/// What keeps the grammar from being LL(1), but for what its author accepts with `allow:`.
fn remaining(analysis: &Analysis) -> Result<Vec<String>, Failure> {
    let stop = Stop::new();
    let codes = [Code::LeftRecursion, Code::FirstFirst, Code::FirstFollow];
    let Some(Verdict::Ll(verdict)) = analysis.verdict(ParserClass::Ll1, &stop)? else {
        return Ok(Vec::new());
    };
    if analysis.parsers().contains(&ParserClass::Ll1) {
        return told(analysis, &codes);
    }
    // The file's `%parser` asks for no LL(1) warnings, so there are only the names.
    let rules = [verdict.left_recursive, verdict.first_first, verdict.first_follow];
    let each = codes.into_iter().zip(rules).flat_map(|(code, names)| {
        names.into_iter().map(move |name| format!("{code}: in `{name}`"))
    });
    Ok(each.collect())
}
