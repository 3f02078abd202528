//! Conflicts grouped by their cause, with example inputs and derivations.
//!
//! Finding the causes is quick, and is all that a warning waits for. [`explanations`] searches: `site` finds
//! an input for each choice, `unify` proves ambiguities, and `rounds` shares the steps among them.

mod cause;
mod context;
mod explanation;
mod frontier;
mod fuel;
mod group;
mod guide;
mod leads;
mod parallel;
mod paths;
mod resolved;
mod rounds;
mod site;
mod sketch;
mod stronger;
#[cfg(test)]
mod tests;
mod unify;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub use cause::{Cause, Cells, Choice, Kind, Move, Stronger};
pub use explanation::{Derivation, Explanation, Finding, Input, Reading};
pub use rounds::{Effort, Request};

use crate::facts::Facts;
use crate::parser_class::ParserClass;
use crate::stop::{Lazy, Stop, Stopped};

/// What has been found out about the conflicts of one rule set.
#[derive(Default)]
pub struct Cache {
    ll_causes: OnceLock<Vec<Arc<Cause>>>,
    lr_causes: [Lazy<Option<Vec<Arc<Cause>>>>; ParserClass::ALL.len()],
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

/// The causes of the LL(1) conflicts.
pub fn ll_causes(facts: &Facts) -> &[Arc<Cause>] {
    facts.examples.ll_causes.get_or_init(|| group::ll(facts).into_iter().map(Arc::new).collect())
}

/// The causes of an LR class's conflicts, or `None` if its automaton is past the limits.
pub fn lr_causes<'a>(
    facts: &'a Facts,
    class: ParserClass,
    stop: &Stop,
) -> Result<Option<&'a [Arc<Cause>]>, Stopped> {
    let compute = || {
        let Some(mut causes) = group::lr(facts, class, stop)? else { return Ok(None) };
        stronger::compare(facts, &mut causes, stop)?;
        Ok(Some(causes.into_iter().map(Arc::new).collect()))
    };
    Ok(facts.examples.lr_causes[class as usize].get_or_compute(stop, compute)?.as_deref())
}

/// One explanation for each cause of the request.
pub fn explanations(
    facts: &Facts,
    request: &Request,
    stop: &Stop,
) -> Result<Arc<[Explanation]>, Stopped> {
    let &Request { causes, effort, .. } = request;
    let batch = {
        let mut latest = facts.examples.latest.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|batch| !batch.is_for(causes, Some(effort)));
        let new =
            || Arc::new(Batch { causes: causes.to_vec(), effort, explanations: Lazy::default() });
        Arc::clone(latest.get_or_insert_with(new))
    };
    let search = || Ok(rounds::explain(facts, request, stop)?.into());
    batch.explanations.get_or_compute(stop, search).cloned()
}

/// The same, if it is there without a search. `None` stands for any effort.
pub fn found(
    facts: &Facts,
    causes: &[Arc<Cause>],
    effort: Option<Effort>,
) -> Option<Arc<[Explanation]>> {
    let latest = facts.examples.latest.lock().unwrap_or_else(PoisonError::into_inner);
    latest.as_ref().filter(|batch| batch.is_for(causes, effort))?.explanations.get().cloned()
}
