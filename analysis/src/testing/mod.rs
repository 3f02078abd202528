//! Random grammars, and slow versions of the algorithms that are written from their definitions.

mod language;
pub mod naive;
pub mod naive_k;
pub mod naive_lr;
mod random;

pub use language::{languages, sentences};
pub use random::{random_bnf, random_ebnf};

use crate::facts::Facts;
use crate::formats::{self, Hints};
use crate::grammar::RuleSet;

/// The rules of a text, which must have no syntax error.
pub fn rules(text: &str) -> RuleSet {
    let parsed = formats::read(text.into(), &Hints::default(), None);
    assert!(!parsed.tree.has_errors(), "cannot read:\n{text}");
    parsed.lower(None).0.unwrap()
}

pub fn facts(text: &str) -> Facts {
    Facts::new(rules(text))
}

/// Random grammars, every fourth in EBNF, each with its text.
pub fn random_facts(seed: u64, count: usize) -> impl Iterator<Item = (String, Facts)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(move |index| {
        let text = if index % 4 == 3 { random_ebnf(&mut rng) } else { random_bnf(&mut rng) };
        let facts = facts(&text);
        (text, facts)
    })
}
