//! How text becomes tokens, and productions become nodes, in a format that says so itself.

use std::ops::Range;
use std::sync::Arc;

use index_vec::{IndexVec, define_index_type};
use smol_str::SmolStr;

use super::{Grammar, Nonterminal, SkipSet, Symbol, Terminal};

/// A rule set as its generator builds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Compiled {
    /// The generator's own productions, with their markers.
    pub grammar: Arc<Grammar>,
    pub lexicon: Lexicon,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lexicon {
    pub tokens: IndexVec<Terminal, TokenInfo>,
    /// The main one comes first. Each of the others is *local*: a state uses its tokens alone, or none of them.
    pub scanners: Vec<Scanner>,
    pub externals: Vec<External>,
    pub specializations: Vec<Specialization>,
    pub skip_sets: IndexVec<SkipSet, Skip>,
    /// For each written nonterminal.
    pub rules: IndexVec<Nonterminal, RuleInfo>,
    /// Whether code keeps a context for the external tokenizers.
    pub has_context: bool,
}

impl Lexicon {
    /// The token that is scanned where this one is wanted: for a keyword, the name that it specializes.
    pub fn base(&self, token: Terminal) -> Terminal {
        let base = |&token: &Terminal| self.tokens[token].base;
        // External specializers can name each other in a circle.
        std::iter::successors(Some(token), base).take(self.tokens.len()).last().unwrap_or(token)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TokenInfo {
    /// The index of the scanner that matches it.
    pub scanner: Option<usize>,
    /// The index of the code that finds it.
    pub external: Option<usize>,
    /// The token that it is a special case of.
    pub base: Option<Terminal>,
    /// Its name in a tree, if it shows there.
    pub node: Option<SmolStr>,
    /// It is matched only where a dialect is switched on.
    pub needs_dialect: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleInfo {
    /// Its name in a tree, if it shows there.
    pub node: Option<SmolStr>,
    /// Of two parses, that with the higher sum of these wins.
    pub dynamic_precedence: i32,
}

/// Tokens that are matched together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scanner {
    pub nfa: Nfa,
    /// Lists of levels, the strongest first.
    pub precedence: Vec<Vec<Vec<Terminal>>>,
    /// The pairs that are declared to overlap.
    pub conflicts: Vec<[Terminal; 2]>,
    /// The token for text that no other matches.
    pub fallback: Option<Terminal>,
}

/// A tokenizer or specializer that is written in code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct External {
    pub name: SmolStr,
    /// The tokens that must not be expected together with its own.
    pub conflicts: Vec<Terminal>,
}

/// Where `base` matches exactly `text`, it is `token`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Specialization {
    pub base: Terminal,
    pub text: Arc<[u16]>,
    pub token: Terminal,
    /// It is also still its base.
    pub extends: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Skip {
    /// For messages, such as `@skip { space }`.
    pub spelling: SmolStr,
    /// The tokens that are skipped on their own.
    pub tokens: Vec<Terminal>,
    /// The start symbol for the rest, if there is more.
    pub root: Option<Nonterminal>,
    /// The first symbols of all that is skipped.
    pub first: Vec<Symbol>,
}

define_index_type! {
    pub struct NfaState = u32;
}

/// A nondeterministic automaton over UTF-16 units and [`Nfa::END`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa(pub IndexVec<NfaState, NfaNode>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NfaNode {
    pub edges: Vec<(Range<u32>, NfaState)>,
    /// Where it leads without reading.
    pub empty: Vec<NfaState>,
    pub accepts: Option<Terminal>,
}

impl Default for Nfa {
    fn default() -> Self {
        Self(vec![NfaNode::default()].into())
    }
}

impl Nfa {
    pub const START: NfaState = NfaState::from_raw_unchecked(0);
    /// The letter for the end of the text.
    pub const END: u32 = 0x1_0000;

    pub fn add_state(&mut self) -> NfaState {
        self.0.push(NfaNode::default())
    }

    /// The states that `from` lead to without reading, themselves too, in order.
    pub fn closure(&self, mut from: Vec<NfaState>) -> Vec<NfaState> {
        let mut reached = std::collections::BTreeSet::new();
        while let Some(state) = from.pop() {
            if reached.insert(state) {
                from.extend(&self.0[state].empty);
            }
        }
        reached.into_iter().collect()
    }
}
