//! Conflicts in pieces that are small enough to be compared one by one.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::code::Code;
use crate::explain::{Cause, Cells, Explainer, Kind};
use crate::grammar::{Nonterminal, Production, Terminal};
use crate::ide::diagnostics::Diagnostic;
use crate::ide::file::GrammarFile;
use crate::ll::{ConflictKind, Recursion};
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

/// A production that competes on a token, or one by which its rule is left-recursive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mark {
    pub code: Code,
    pub production: Production,
    pub token: Option<Terminal>,
}

/// What one warning is about.
pub struct Trouble {
    /// An LR conflict has its mark once for each LR(0) state that has it.
    pub marks: Vec<Mark>,
    /// All that take part.
    pub productions: Vec<Production>,
    cause: Option<Arc<Cause>>,
    recursive: Vec<Nonterminal>,
}

/// Also those that the author accepts. `None` past the limits.
pub fn troubles(
    explainer: &Explainer,
    class: ParserClass,
    stop: &Stop,
) -> Result<Option<Vec<Trouble>>, Stopped> {
    if class != ParserClass::Ll1 {
        let causes = explainer.lr_causes(class, stop)?;
        return Ok(causes.map(|all| all.iter().map(Trouble::of_cause).collect()));
    }
    let causes = explainer.ll_causes(stop)?.iter().filter(|it| it.kind != Kind::LeftRecursion);
    let recursions = explainer.facts.left_recursion().iter().map(Trouble::of_recursion);
    Ok(Some(causes.map(Trouble::of_cause).chain(recursions).collect()))
}

impl Trouble {
    fn of_cause(cause: &Arc<Cause>) -> Self {
        let marks = cause.cells.iter().flat_map(|cells| {
            let tokens = || cells.tokens().iter().map(Some).collect_vec();
            let (state, productions, tokens) = match cells {
                Cells::Lr(conflict, core) => (Some(*core), &conflict.reductions, tokens()),
                Cells::Ll(it) if it.kind == ConflictKind::BothEmpty => {
                    (None, &it.productions, vec![None])
                }
                Cells::Ll(it) => (None, &it.productions, tokens()),
            };
            let pairs = productions.iter().cartesian_product(tokens);
            pairs.map(move |(&production, token)| {
                (state, Mark { code: cause.code(), production, token })
            })
        });
        Self {
            marks: marks.unique().map(|(_, mark)| mark).collect(),
            productions: cause.productions().collect(),
            cause: Some(Arc::clone(cause)),
            recursive: Vec::new(),
        }
    }

    fn of_recursion(recursion: &Recursion) -> Self {
        let corners = recursion.corners.iter();
        let mark = |production| Mark { code: Code::LeftRecursion, production, token: None };
        Self {
            marks: corners.clone().unique_by(|it| it.head).map(|it| mark(it.production)).collect(),
            productions: corners.map(|it| it.production).collect(),
            cause: None,
            recursive: recursion.members.clone(),
        }
    }

    /// A function that tells which of `all` a warning is about.
    pub fn finder(all: &[Self]) -> impl Fn(&GrammarFile, &Diagnostic) -> Option<usize> + use<> {
        let (mut by_cause, mut by_rule) = (FxHashMap::default(), FxHashMap::default());
        for (index, trouble) in all.iter().enumerate() {
            by_cause.extend(trouble.cause.iter().map(|cause| (Arc::as_ptr(cause), index)));
            by_rule.extend(trouble.recursive.iter().map(|&rule| (rule, index)));
        }
        move |file, warning| match &warning.cause {
            Some(cause) => by_cause.get(&Arc::as_ptr(cause)).copied(),
            None => by_rule.get(&file.rule_at(warning.range)?).copied(),
        }
    }
}
