//! Random grammars, and slow versions of the algorithms that are written from their definitions.

mod language;
mod random;

pub use language::sentences;
pub use random::{random_bnf, random_ebnf};

use crate::facts::Facts;
use crate::grammar::{RuleSet, lower};
use crate::syntax::{self, Hints};

/// The rules of a text, which must have no syntax error.
pub fn rules(text: &str) -> RuleSet {
    let tree = syntax::parse(text.into(), &Hints::default(), None);
    assert!(!tree.has_errors(), "cannot read:\n{text}");
    lower(&tree, None).0.unwrap()
}

pub fn facts(text: &str) -> Facts {
    Facts::new(rules(text))
}
