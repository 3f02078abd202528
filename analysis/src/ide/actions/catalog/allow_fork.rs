//! Letting the parser take every choice of a conflict, until the input decides.

use crate::ide::actions::marked::{Marked, Places, after};
use crate::ide::actions::offer::{Offer, Plan};

pub fn offer(marked: &Marked, places: &Places) -> Option<Offer> {
    let marker =
        marked.syntax.fork(&marked.fresh_name(marked.rule_name(places.ends.first()?.0), &[]));
    let ends = places.ends.iter().map(|it| after(it.1, &marker));
    let edits = ends.chain(places.shifts.iter().flat_map(|it| it.marked(&marker))).collect();
    Some(Offer::new(
        format!("Let the parser try each choice, with the marker `{marker}`"),
        Plan::Edit(edits),
    ))
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "@top T { A \"x\" \"y\" | B \"x\" \"z\" }\nA { ‸\"n\" }\nB { \"n\" }\n",
        "Let the parser try each choice, with the marker `~a`",
        "@top T { A \"x\" \"y\" | B \"x\" \"z\" }\nA { \"n\" ~a }\nB { \"n\" ~a }\n",
    );
}

#[test]
fn the_marker_goes_into_a_repetition() {
    crate::ide::actions::tests::example(
        "@top T { A \"x\" \"y\" }\nA { ‸\"n\" \"x\"* }\n",
        "Let the parser try each choice, with the marker `~a`",
        "@top T { A \"x\" \"y\" }\nA { \"n\" (~a \"x\")* ~a }\n",
    );
}
