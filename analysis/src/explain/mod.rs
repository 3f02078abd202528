//! Conflicts grouped by their cause, with example inputs and derivations.

mod cause;
mod group;

use std::sync::{Arc, OnceLock};

pub use cause::{Cause, Cells, Choice, Kind, Move};

use crate::facts::Facts;
use crate::parser_class::ParserClass;
use crate::stop::{Lazy, Stop, Stopped};

/// What has been found out about the conflicts of one rule set.
#[derive(Default)]
pub struct Cache {
    ll_causes: OnceLock<Vec<Arc<Cause>>>,
    lr_causes: [Lazy<Option<Vec<Arc<Cause>>>>; ParserClass::ALL.len()],
}

/// The causes of a class's conflicts, or `None` if its automaton is past the limits.
pub fn causes<'a>(
    facts: &'a Facts,
    class: ParserClass,
    stop: &Stop,
) -> Result<Option<&'a [Arc<Cause>]>, Stopped> {
    let shared = |causes: Vec<Cause>| causes.into_iter().map(Arc::new).collect();
    if class == ParserClass::Ll1 {
        return Ok(Some(facts.examples.ll_causes.get_or_init(|| shared(group::ll(facts)))));
    }
    let compute = || Ok(group::lr(facts, class, stop)?.map(shared));
    Ok(facts.examples.lr_causes[class as usize].get_or_compute(stop, compute)?.as_deref())
}
