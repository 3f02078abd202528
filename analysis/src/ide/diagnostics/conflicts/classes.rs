//! Which LR conflicts are told: each once, for the strongest of the chosen classes that has it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::expect::Expected;
use super::{Diagnostic, Judge, Wording};
use crate::code::Code;
use crate::explain::{Cause, Cells, Explainer};
use crate::grammar::Production;
use crate::ide::file::GrammarFile;
use crate::ide::report::past_limit;
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

pub fn diagnostics(
    file: &GrammarFile,
    explainer: &Explainer,
    stop: &Stop,
) -> Result<Vec<Diagnostic>, Stopped> {
    let facts = &explainer.facts;
    let mut found = Vec::new();
    let mut classes = file.parsers();
    classes.retain(|&class| class != ParserClass::Ll1);
    let Some((&weakest, built)) = classes.first().zip(file.built_parser()) else {
        return Ok(found);
    };
    let at_start = |code, headline: String| {
        Diagnostic::new(code, file.head_range(facts.rules.start), headline).late()
    };
    let limit = |class| {
        at_start(Code::Limit, past_limit(class))
            .with_notes([format!("so {class} conflicts were not looked for")])
    };
    if facts.automaton(stop)?.is_none() {
        return Ok(vec![limit(weakest.min(ParserClass::Lalr))]);
    }
    let expected = |class| {
        let judge = Judge::of(file, facts, class, stop)?;
        Ok(Expected::new(file, facts.lr_grammar(), judge))
    };
    let mut told = FxHashSet::default();
    for &class in classes.iter().rev() {
        let Some(judge) = Judge::of(file, facts, class, stop)? else {
            found.push(limit(class));
            continue;
        };
        if judge.counts_too_few {
            let headline = format!("checked with {}, because {}", judge.class, past_limit(class));
            let note = format!("{class} has the same conflicts, but may count them more than once");
            found.push(at_start(Code::Notation, headline).with_notes([note]));
        }
        let causes = explainer.lr_causes(judge.class, stop)?.unwrap_or_default();
        // What is accepted for the parser that is built is accepted for the stronger ones.
        let expected = expected(class.min(built))?;
        let is_new = |cause: &&Arc<Cause>| reductions(cause).any(|it| !told.contains(&it));
        let shown = causes.iter().filter(is_new).filter(|cause| !expected.covers(cause));
        found.extend(shown.map(|cause| Wording::new(file, facts, cause).lr()));
        told.extend(causes.iter().flat_map(|cause| reductions(cause)));
    }
    if !file.has_syntax_errors() {
        found.extend(expected(built)?.complaints);
    }
    Ok(found)
}

fn reductions(cause: &Cause) -> impl Iterator<Item = (Code, Production)> {
    let conflicts = cause.cells.iter().filter_map(Cells::lr);
    conflicts.flat_map(|conflict| &conflict.reductions).map(|&reduction| (cause.code(), reduction))
}
