//! Rewrites from grammar to grammar, one a file. They know no text.
//!
//! Each works on a [`Draft`], in which EBNF groups are rules like any other, so the algorithms see
//! only plain BNF. Every nonterminal keeps its language through every step, which is why steps can
//! follow one another freely. The one exception is asked for: `%nonassoc` in precedence levels.

pub mod dangling_else;
mod draft;
mod duplicates;
mod extract;
mod first_follow;
mod inline;
pub mod left_factor;
mod left_recursion;
pub mod levels;
mod make_ll1;
pub mod operators;
mod refusal;
mod search;
mod to_bnf;
mod useless;

use self::draft::Draft;
pub use self::draft::{Purpose, Rewritten, Target};
pub use self::refusal::Refusal;
use crate::grammar::{Node, Nonterminal, RuleSet};
use crate::stop::Stop;

/// What to do to a grammar. Where the rule is `None`, it is done to all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rewrite {
    EliminateLeftRecursion(Option<Nonterminal>),
    RemoveCycle(Nonterminal),
    LeftFactor(Option<Nonterminal>),
    ResolveFirstFollow(Nonterminal),
    MakeLl1,
    /// The rule, in place of one use or of all.
    Inline(Nonterminal, Option<Node>),
    /// The elements or the alternatives from the first to the last.
    Extract(Node, Node),
    RemoveUseless,
    RemoveDuplicates(Nonterminal),
    ToBnf(Option<Nonterminal>),
    PrecedenceLevels(Nonterminal),
    BindElse(Nonterminal),
}

impl Rewrite {
    /// The rewritten grammar, which equals `rules` if there was nothing to do.
    pub fn apply(
        self,
        rules: &RuleSet,
        target: &Target,
        stop: &Stop,
    ) -> Result<Rewritten, Refusal> {
        let mut owned = Draft::new(rules, target, stop);
        let draft = &mut owned;
        match self {
            Self::EliminateLeftRecursion(head) => left_recursion::eliminate(draft, head),
            Self::RemoveCycle(head) => left_recursion::remove_cycle(draft, head),
            Self::LeftFactor(head) => left_factor::left_factor(draft, head),
            Self::ResolveFirstFollow(head) => first_follow::resolve(draft, head),
            Self::MakeLl1 => make_ll1::make_ll1(draft),
            Self::Inline(head, place) => inline::inline(draft, head, place),
            Self::Extract(first, last) => extract::extract(draft, first, last),
            Self::RemoveUseless => useless::remove(draft),
            Self::RemoveDuplicates(head) => duplicates::remove(draft, head),
            Self::ToBnf(head) => to_bnf::convert(draft, head),
            Self::PrecedenceLevels(head) => levels::split(draft, head),
            Self::BindElse(head) => dangling_else::bind(draft, head),
        }?;
        Ok(owned.finish())
    }
}
