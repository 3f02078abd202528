//! Which LR conflicts are told: each once, for the strongest of the chosen classes that has it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::expect::Expected;
use super::{Diagnostic, Stage, Wording};
use crate::code::Code;
use crate::explain::{Cause, Cells, Explainer, Stronger};
use crate::facts::Facts;
use crate::grammar::Production;
use crate::ide::file::GrammarFile;
use crate::ide::report::past_limit;
use crate::ide::words;
use crate::lr::{Scope, Table};
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};
use crate::syntax::DirectiveKind;

pub fn diagnostics(
    file: &GrammarFile,
    explainer: &Explainer,
    stop: &Stop,
) -> Result<Vec<Diagnostic>, Stopped> {
    let facts = &explainer.facts;
    let mut found = Vec::new();
    let mut classes = file.parsers();
    classes.retain(|&class| class != ParserClass::Ll1);
    let Some(&weakest) = classes.first() else { return Ok(found) };
    if facts.automaton(stop)?.is_none() {
        return Ok(vec![limit(file, facts, weakest.min(ParserClass::Lalr))]);
    }
    let is_lr1_implied = weakest == ParserClass::Lr1 && file.chosen_parsers().is_none();
    let counted = file.class_for_expect();
    let mut told = FxHashSet::default();
    for &class in classes.iter().rev() {
        let Some((table, causes)) = conflicts(explainer, class, is_lr1_implied, stop)? else {
            match is_lr1_implied {
                true => found.extend(by_lalr_instead(file, explainer, stop)?),
                false => found.push(limit(file, facts, class)),
            }
            continue;
        };
        let expected = Expected::new(file, facts.lr_grammar(), class, table);
        let is_new = |cause: &&Arc<Cause>| reductions(cause).any(|it| !told.contains(&it));
        let shown = causes.iter().filter(is_new).filter(|cause| !expected.covers(cause));
        found.extend(shown.map(|cause| Wording::new(file, facts, cause).lr()));
        told.extend(causes.iter().flat_map(|cause| reductions(cause)));
        if counted == Some(class) && !file.has_syntax_errors() {
            found.extend(expected.complaints);
        }
    }
    Ok(found)
}

fn reductions(cause: &Cause) -> impl Iterator<Item = (Code, Production)> {
    let conflicts = cause.cells.iter().filter_map(Cells::lr);
    conflicts.flat_map(|conflict| &conflict.reductions).map(|&reduction| (cause.code(), reduction))
}

type Conflicts<'a> = (&'a Table, &'a [Arc<Cause>]);

/// Where LR(1) is only implied and LALR(1) has no conflict, the canonical automaton is not built.
fn conflicts<'a>(
    explainer: &'a Explainer,
    mut class: ParserClass,
    is_lr1_implied: bool,
    stop: &Stop,
) -> Result<Option<Conflicts<'a>>, Stopped> {
    if is_lr1_implied && explainer.lr_causes(ParserClass::Lalr, stop)?.is_some_and(<[_]>::is_empty)
    {
        class = ParserClass::Lalr;
    }
    Ok(explainer.facts.table(class, Scope::Conflicts, stop)?.zip(explainer.lr_causes(class, stop)?))
}

fn limit(file: &GrammarFile, facts: &Facts, class: ParserClass) -> Diagnostic {
    let range = file.head_range(facts.rules.start);
    let diagnostic = Diagnostic::new(Code::Limit, range, past_limit(class))
        .with_notes([format!("so {class} conflicts were not looked for")]);
    Diagnostic { stage: Stage::Conflicts, ..diagnostic }
}

/// Tells the conflicts of LALR(1) that LR(1) is known to share.
fn by_lalr_instead(
    file: &GrammarFile,
    explainer: &Explainer,
    stop: &Stop,
) -> Result<Vec<Diagnostic>, Stopped> {
    let (facts, class) = (&explainer.facts, ParserClass::Lalr);
    let Some((table, causes)) = conflicts(explainer, class, false, stop)? else {
        return Ok(Vec::new());
    };
    let expected = Expected::new(file, facts.lr_grammar(), class, table);
    let (doubtful, sure): (Vec<_>, Vec<_>) = causes
        .iter()
        .filter(|cause| cause.solved_by().is_none() && !expected.covers(cause))
        .partition(|cause| cause.stronger == Stronger::Unknown);
    let doubtful = doubtful.iter().map(|cause| cause.count()).sum();
    let left_out = (doubtful > 0).then(|| {
        let conflicts = words::count(doubtful, "reduce/reduce conflict");
        format!("left out: {conflicts} of LALR(1), which LR(1) may not have")
    });
    let mut directives = file.tree.directives();
    let asking = directives.find(|(_, directive)| directive.kind == DirectiveKind::FullLr);
    let range = asking.map(|(item, directive)| item.range(directive.span)).unwrap_or_default();
    let headline = format!("checked with LALR(1), because {}", past_limit(ParserClass::Lr1));
    let note = Diagnostic::new(Code::Notation, range, headline)
        .with_notes(["the conflicts that are shown are those that LR(1) must have too"])
        .with_notes(left_out);
    let told = sure.into_iter().map(|cause| Wording::new(file, facts, cause).lr());
    Ok(told.chain([Diagnostic { stage: Stage::Conflicts, ..note }]).collect())
}
