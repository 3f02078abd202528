//! Which classes of parser a grammar suits, in words.

use itertools::Itertools;
use serde::Serialize;

use super::NoView;
use super::facts_to_view;
use crate::ide::file::GrammarFile;
use crate::ide::report::{Verdict, left_out, verdict};
use crate::ide::words;
use crate::parser_class::ParserClass;
use crate::stop::Stop;

/// The verdicts for some classes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct VerdictsView {
    /// Such as `LALR(1), not LL(1)`.
    pub summary: String,
    /// Whether syntax errors hide a part of the grammar.
    pub incomplete: bool,
    /// One for each class.
    pub verdicts: Vec<VerdictView>,
}

/// The verdict for one class.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct VerdictView {
    /// Such as `lalr`.
    pub parser: &'static str,
    /// Such as `LALR(1)`.
    pub name: String,
    /// `None` if the automaton is past a limit.
    pub holds: Option<bool>,
    /// Such as `yes (12 states)`.
    pub detail: String,
}

pub fn verdicts_view(
    file: &GrammarFile,
    classes: &[ParserClass],
    stop: &Stop,
) -> Result<VerdictsView, NoView> {
    facts_to_view(file)?;
    let mut verdicts = Vec::new();
    for &class in classes {
        verdicts.extend(verdict(file, class, stop)?.map(|verdict| (class, verdict)));
    }
    let incomplete = file.has_syntax_errors();
    let view = |(class, verdict): &(ParserClass, Verdict)| VerdictView {
        parser: class.as_str(),
        name: class.to_string(),
        holds: verdict.holds(),
        detail: verdict.to_string(),
    };
    Ok(VerdictsView {
        summary: summary(&verdicts) + if incomplete { " (syntax errors aside)" } else { "" },
        incomplete,
        verdicts: verdicts.iter().map(view).collect(),
    })
}

fn summary(verdicts: &[(ParserClass, Verdict)]) -> String {
    let (mut holding, mut others) = (Vec::new(), Vec::new());
    for (class, verdict) in verdicts {
        holding.extend(verdict.with_more_lookahead());
        match (verdict.holds(), verdict) {
            (Some(true), Verdict::Lr(lr) | Verdict::ByIelr(lr)) if lr.forks => {
                holding.push(format!("{class} with forks"))
            }
            (Some(true), Verdict::Lr(lr) | Verdict::ByIelr(lr)) if lr.uses_precedence => {
                holding.push(format!("{class} by precedence"))
            }
            (Some(true), _) => holding.push(class.to_string()),
            (Some(false), _) => others.push(format!("not {class}")),
            (None, _) => others.push(format!("too large for {class}")),
        }
    }
    let holding = (!holding.is_empty()).then(|| words::list(holding, "and", usize::MAX));
    let useless = verdicts.iter().find_map(|(_, verdict)| match verdict {
        Verdict::Lr(lr) | Verdict::ByIelr(lr) => left_out(lr.useless_rules),
        _ => None,
    });
    holding.into_iter().chain(others).join(", ")
        + &useless.map(|it| format!(" ({it})")).unwrap_or_default()
}
