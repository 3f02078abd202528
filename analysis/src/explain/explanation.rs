//! What is found out about one cause: derivations and inputs, without words or positions.

use itertools::Itertools;

use super::{Lookahead, Move};
use crate::grammar::{Grammar, Production, Step, Symbol, Terminal, Tree};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub conclusion: Conclusion,
    /// The lookahead of the cell that is shown. Two empty alternatives of a useless rule may have none.
    pub token: Option<Terminal>,
    /// Two if they are of the same input, and otherwise one for each choice that can be taken.
    pub readings: Vec<Reading>,
    /// The choices that the table holds though the token never comes after them there.
    pub untaken: Vec<Production>,
    /// How the token gets into FOLLOW: from the inside out, each production and the position in its body.
    pub follow: Vec<(Production, usize)>,
    /// How many of the cause's conflicts are proved to be ambiguities.
    pub proved: usize,
    /// How many tokens settle them. `None` for an ambiguity, and where nothing can be claimed.
    pub lookahead: Option<Lookahead>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conclusion {
    /// One input has two trees that look different. Precedence may keep a parser from reaching its conflict.
    Ambiguous { is_reached: bool },
    /// One input is read in two ways that give the same tree, as with `a? a?`.
    SameTree,
    /// LALR(1) has no conflict at all without precedence, so the grammar is unambiguous.
    Unambiguous,
    /// A stronger LR class has no conflict here.
    Artefact,
    /// No ambiguity was found within the budget.
    Open,
}

/// How one choice reads an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub production: Production,
    pub action: Move,
    /// With only what matters expanded. For an ambiguity, its root is the innermost ambiguous rule.
    pub form: Derivation,
    /// `None` if a symbol of the form derives no sentence, or only one that is far too long.
    pub input: Option<Input>,
    /// Whether every symbol of the form derives a sentence.
    pub is_productive: bool,
}

/// A tree with a point of decision.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub tree: Tree,
    /// The node whose production is the choice.
    pub choice: usize,
    /// The first node after the point of decision, or the number of nodes.
    pub point: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    /// The start symbol, unless no input leads from there to the conflict.
    pub root: Symbol,
    pub tokens: Vec<Terminal>,
    /// How many of them come before the decision.
    pub read: usize,
}

impl Explanation {
    /// Whether there are several inputs, and all are the same up to the decision.
    pub fn agree(&self) -> bool {
        let inputs = self.readings.iter().filter_map(|reading| reading.input.as_ref());
        inputs.clone().count() > 1 && inputs.map(|input| &input.tokens[..input.read]).all_equal()
    }
}

impl Derivation {
    pub fn root(&self, grammar: &Grammar) -> Symbol {
        self.tree.0[0].symbol(grammar)
    }

    /// How many leaves come before the decision.
    pub fn read(&self) -> usize {
        self.tree.0[..self.point].iter().filter(|step| matches!(step, Step::Leaf(_))).count()
    }

    pub(super) fn to_input(&self, grammar: &Grammar) -> Input {
        let tokens = self.tree.frontier().filter_map(Symbol::terminal).collect();
        Input { root: self.root(grammar), tokens, read: self.read() }
    }
}
