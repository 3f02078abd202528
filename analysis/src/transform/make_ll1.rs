//! All the steps toward LL(1), in order.

use super::draft::Draft;
use super::search::{self, Moves, View};
use super::{Refusal, left_factor, left_recursion, levels};

pub fn make_ll1(draft: &mut Draft) -> Result<(), Refusal> {
    levels::split_where_declared(draft);
    left_recursion::eliminate(draft, None)?;
    // Common prefixes need no search, so a large grammar does not spend its budget on them.
    let mut factored = draft.clone();
    left_factor::factor_written(&mut factored, None);
    if View::of(&factored).conflicts.len() <= View::of(draft).conflicts.len() {
        *draft = factored;
    }
    search::remove_conflicts(draft, None, Moves::All)
}
