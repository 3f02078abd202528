//! Example inputs and derivations for conflicts.

/// The examples found so far for one rule set.
#[derive(Default)]
pub struct Cache {}
