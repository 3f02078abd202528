//! Settling a doubt about the notation, or correcting a slip. The format that found it also knows the edits.

use crate::edit::Fix;
use crate::ide::actions::offer::{Offer, Plan};

pub fn offer(fix: &Fix) -> Offer {
    Offer::new(&fix.title, Plan::Edit(fix.edits.clone()))
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> ‸aSb | c\n",
        "Insert spaces between the symbols",
        "S -> a S b | c\n",
    );
}
