//! Rewriting a whole file toward LL(1).

use super::offers::Plan;
use crate::ide::Analysis;
use crate::stop::Stop;
use crate::transform::{Refusal, Rewrite};

/// How far [`Analysis::fix`] goes.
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

/// A rewritten file.
#[non_exhaustive]
pub struct Fixed {
    /// The new text, read with the same settings.
    pub analysis: Analysis,
    /// Whether rules changed whose conflicts precedence declarations may have settled.
    pub loses_precedence: bool,
}

impl Analysis {
    /// Rewrites all rules that need it. Conflicts may remain: some grammars have no LL(1) form.
    pub fn fix(&self, goal: Goal, stop: &Stop) -> Result<Fixed, Refusal> {
        let rewrite = match goal {
            Goal::Ll1 => Rewrite::MakeLl1,
            Goal::LeftRecursion => Rewrite::EliminateLeftRecursion(None),
            Goal::LeftFactor => Rewrite::LeftFactor(None),
        };
        let change = self.carry_out(&Plan::Rewrite(rewrite), stop)?;
        Ok(Fixed { analysis: change.after, loses_precedence: change.loses_precedence })
    }
}
