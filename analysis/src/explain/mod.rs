//! Conflicts grouped by their cause, with example inputs and derivations.
//!
//! Finding the causes is quick, and is all that a warning waits for. [`Explainer::explanations`] searches: `site` finds
//! an input for each choice, `unify` proves ambiguities, and `rounds` shares the steps among them.

mod budget;
mod cause;
mod context;
mod explanation;
mod frontier;
mod group;
mod guide;
mod leads;
mod lookahead;
mod narrow;
mod paths;
mod resolved;
mod rounds;
mod site;
mod sketch;
mod stronger;
#[cfg(test)]
mod tests;
mod unify;

use std::sync::{Arc, Mutex, PoisonError};

pub use cause::{Cause, Cells, Choice, Kind, Move, Stronger};
pub use explanation::{Conclusion, Derivation, Explanation, Input, Reading};
pub use lookahead::Lookahead;
pub use rounds::{Effort, Request};

use crate::facts::Facts;
use crate::grammar::RuleSet;
use crate::parser_class::{Family, ParserClass};
use crate::stop::{Lazy, Stop, Stopped};

/// The facts of one rule set, and what has been found out about its conflicts.
pub struct Explainer {
    pub facts: Facts,
    ll_causes: Lazy<Vec<Arc<Cause>>>,
    lr_causes: [Lazy<Option<Vec<Arc<Cause>>>>; ParserClass::ALL.len()],
    /// For LL and for LALR.
    smallest_k: [Lazy<Option<usize>>; 2],
    /// The budget is shared, so a result holds only for the causes that were searched together.
    latest: Mutex<Option<Arc<Batch>>>,
}

struct Batch {
    causes: Vec<Arc<Cause>>,
    effort: Effort,
    explanations: Lazy<Arc<[Explanation]>>,
}

impl Batch {
    fn is_for(&self, causes: &[Arc<Cause>], effort: Option<Effort>) -> bool {
        effort.is_none_or(|effort| effort == self.effort)
            && self.causes.iter().map(Arc::as_ptr).eq(causes.iter().map(Arc::as_ptr))
    }
}

impl Explainer {
    pub fn new(rules: RuleSet) -> Self {
        let (ll_causes, lr_causes, smallest_k, latest) = Default::default();
        Self { facts: Facts::new(rules), ll_causes, lr_causes, smallest_k, latest }
    }

    /// The causes of the LL(1) conflicts.
    pub fn ll_causes(&self, stop: &Stop) -> Result<&[Arc<Cause>], Stopped> {
        let compute = || Ok(group::ll(&self.facts, stop)?.into_iter().map(Arc::new).collect());
        Ok(self.ll_causes.get_or_compute(stop, compute)?)
    }

    /// The causes of an LR class's conflicts, or `None` if its automaton is past the limits.
    pub fn lr_causes(
        &self,
        class: ParserClass,
        stop: &Stop,
    ) -> Result<Option<&[Arc<Cause>]>, Stopped> {
        let compute = || {
            let Some(mut causes) = group::lr(&self.facts, class, stop)? else { return Ok(None) };
            stronger::compare(&self.facts, &mut causes, stop)?;
            Ok(Some(causes.into_iter().map(Arc::new).collect()))
        };
        Ok(self.lr_causes[class as usize].get_or_compute(stop, compute)?.as_deref())
    }

    /// The smallest k for which the grammar is LL(k), or LALR(k), if one within the limit is proved.
    pub fn smallest_k(&self, family: Family, stop: &Stop) -> Result<Option<usize>, Stopped> {
        let search = || lookahead::smallest(&self.facts, family, stop);
        self.smallest_k[family as usize].get_or_compute(stop, search).copied()
    }

    /// One explanation for each cause of the request.
    pub fn explanations(
        &self,
        request: &Request,
        stop: &Stop,
    ) -> Result<Arc<[Explanation]>, Stopped> {
        let &Request { causes, effort, .. } = request;
        let batch = {
            let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
            latest.take_if(|batch| !batch.is_for(causes, Some(effort)));
            let new = || {
                Arc::new(Batch { causes: causes.to_vec(), effort, explanations: Lazy::default() })
            };
            Arc::clone(latest.get_or_insert_with(new))
        };
        let search = || {
            let mut explanations = rounds::explain(&self.facts, request, stop)?;
            lookahead::add(&self.facts, causes, &mut explanations, stop)?;
            Ok(explanations.into())
        };
        batch.explanations.get_or_compute(stop, search).cloned()
    }

    /// The same, if it is there without a search. `None` stands for any effort.
    pub fn found(
        &self,
        causes: &[Arc<Cause>],
        effort: Option<Effort>,
    ) -> Option<Arc<[Explanation]>> {
        let latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        latest.as_ref().filter(|batch| batch.is_for(causes, effort))?.explanations.get().cloned()
    }
}
