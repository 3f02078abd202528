//! `report`: the sets of each rule and the verdict for each parser class.

use std::io::{self, Write};
use std::path::PathBuf;

use grammar_analysis::{
    Analysis, Code, Diagnostic, ParserClass, RuleSets, Stage, Stop, Verdict, printable,
};
use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::input::{Input, ReadFlags};
use super::output::{self, Format};
use super::{Outcome, Status};

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; - is standard input
    file: PathBuf,
    /// The classes to judge, from ll1, lr0, slr, lalr, ielr and lr1 [default: all]
    #[arg(long, value_name = "LIST")]
    parser: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
    /// How to print the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Arguments {
    pub(super) fn run(self, out: &mut dyn Write) -> Outcome {
        let settings = self.read.settings(self.parser.as_deref())?;
        let input = Input::open_whole(&self.file, &settings)?;
        let analysis = &input.analysis;
        let classes = analysis.chosen_parsers().unwrap_or_else(|| ParserClass::ALL.to_vec());
        if !settings.parsers.iter().all(|class| classes.contains(class)) {
            output::tell(&format!("{}: its %parser wins over --parser", input.name));
        }
        let mut verdicts = Vec::new();
        for class in classes {
            verdicts.extend(analysis.verdict(class, &Stop::new())?.map(|verdict| (class, verdict)));
        }
        // No verdict shows these, though they stop a generator.
        let is_of_tokens =
            |it: &&Diagnostic| matches!(it.code, Code::OverlappingTokens | Code::InconsistentSkip);
        let found = analysis.diagnostics(Stage::Conflicts, &Stop::new())?.iter();
        found.filter(is_of_tokens).for_each(|it| output::tell(&input.one_line(it)));
        match self.format {
            Format::Text => write_text(out, analysis, &verdicts)?,
            Format::Json => writeln!(out, "{}", object(analysis, &verdicts))?,
        }
        Ok(Status::Done)
    }
}

fn write_text(
    out: &mut dyn Write,
    analysis: &Analysis,
    verdicts: &[(ParserClass, Verdict)],
) -> io::Result<()> {
    for rule in analysis.rule_sets() {
        let traits = [
            (rule.start, "start"),
            (rule.nullable, "nullable"),
            (rule.left_recursive, "left-recursive"),
        ];
        let traits =
            traits.into_iter().filter_map(|(holds, name)| holds.then_some(name)).join(", ");
        writeln!(
            out,
            "{}{}",
            printable(rule.name),
            if traits.is_empty() { traits } else { format!(" ({traits})") }
        )?;
        writeln!(out, "  FIRST   {}", set(&rule.first, rule.nullable))?;
        writeln!(out, "  FOLLOW  {}", set(&rule.follow, false))?;
    }
    writeln!(out)?;
    verdicts.iter().try_for_each(|(class, verdict)| {
        writeln!(out, "{class:9}{}", printable(&verdict.to_string()))
    })
}

/// Names with spaces between them, since a comma or a brace may well be a member.
fn set(names: &[&str], with_empty: bool) -> String {
    let unmistakable = |name: &&str| {
        if name.contains(char::is_whitespace) || *name == "ε" {
            format!("{name:?}")
        } else {
            printable(name).into_owned()
        }
    };
    let members =
        names.iter().map(unmistakable).chain(with_empty.then(|| "ε".to_owned())).join(" ");
    if members.is_empty() { "∅".to_owned() } else { members }
}

fn object(analysis: &Analysis, verdicts: &[(ParserClass, Verdict)]) -> Value {
    let rules = analysis.rule_sets().collect_vec();
    let those = |holds: fn(&RuleSets) -> bool| {
        rules.iter().filter(|rule| holds(rule)).map(|rule| rule.name).sorted().collect_vec()
    };
    let by_name = |set: fn(&RuleSets) -> Value| {
        rules.iter().map(|rule| (rule.name.to_owned(), set(rule))).collect::<Map<_, _>>()
    };
    let mut object =
        json!({"start": analysis.start_symbol(), "nullable": those(|rule| rule.nullable)});
    let starts = those(|rule| rule.start);
    if starts.len() > 1 {
        object["starts"] = starts.into();
    }
    object["first"] = by_name(|rule| json!(rule.first)).into();
    object["follow"] = by_name(|rule| json!(rule.follow)).into();
    object["left_recursive"] = those(|rule| rule.left_recursive).into();
    for class in ParserClass::ALL {
        object[class.as_str()] = match verdicts.iter().find(|(judged, _)| judged == class) {
            Some((_, Verdict::Ll(ll))) => {
                json!({"first_first": ll.first_first, "first_follow": ll.first_follow})
            }
            Some((_, Verdict::Lr(lr))) => {
                json!({"states": lr.states, "shift_reduce": lr.shift_reduce, "reduce_reduce": lr.reduce_reduce})
            }
            _ => Value::Null,
        };
    }
    let lookahead = |wanted| match verdicts.iter().find(|(class, _)| *class == wanted)? {
        (_, Verdict::Ll(ll)) => ll.lookahead,
        (_, Verdict::Lr(lr)) => lr.lookahead,
        _ => None,
    };
    object["lookahead"] =
        json!({"ll": lookahead(ParserClass::Ll1), "lalr": lookahead(ParserClass::Lalr)});
    let useless = verdicts.iter().find_map(|(_, verdict)| match verdict {
        Verdict::Lr(lr) => Some(lr.useless_rules),
        _ => None,
    });
    if let Some(count) = useless.filter(|&count| count > 0) {
        object["rules_left_out"] = count.into();
    }
    object["productions"] = json!(analysis.productions());
    object
}
