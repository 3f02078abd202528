//! Rewriting a whole file toward LL(1).

use super::build;
use super::catalog::{left_factor, make_ll1};
use super::change::{Change, carry_out};
use super::offer::Rewrite;
use crate::ide::file::GrammarFile;
use crate::stop::Stop;
use crate::transform::{Draft, Refusal, left_recursion};

/// How far [`crate::Analysis::fix`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// No left recursion, and then as few conflicts as can be found.
    Ll1,
    /// Only eliminate left recursion.
    LeftRecursion,
    /// Only left-factor.
    LeftFactor,
}

pub fn fix(file: &GrammarFile, goal: Goal, stop: &Stop) -> Result<Change, Refusal> {
    let steps = move |draft: &mut Draft| match goal {
        Goal::Ll1 => make_ll1::steps(draft),
        Goal::LeftRecursion => left_recursion::eliminate(draft, None),
        Goal::LeftFactor => left_factor::steps(draft, None),
    };
    let change =
        carry_out(file, &Rewrite { refuses_code: true, ..Rewrite::new([], steps) }.into(), stop)?;
    build::check(file, &change.edited.file, false, stop)?;
    Ok(change)
}
