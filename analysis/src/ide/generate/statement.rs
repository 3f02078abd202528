//! What a generated function does, in no particular language.

use crate::grammar::{Nonterminal, Terminal};
use crate::sets::TerminalSet;
use crate::transform::predictive::Reduce;

/// Blocks nest only as deep as `plan` lets them, so these functions may recurse.
pub type Block = Vec<Statement>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Expect(Terminal),
    /// Reads the token that a choice has just looked at.
    Take,
    Call(Nonterminal),
    Reduce(Reduce),
    /// Remembers where the function's node starts.
    Start,
    /// Makes a node of all since the start.
    Node(Nonterminal),
    /// For a right-recursive list: no starts yet, one more start, and a node for each from the inside out.
    Starts,
    AnotherStart,
    Nodes(Nonterminal),
    Choose(Choice),
    While(TerminalSet, Block),
    /// It ends with its block, unless that continues.
    Loop(Block),
    Continue,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub arms: Vec<(TerminalSet, Block)>,
    /// For any other token, which without it is an error.
    pub otherwise: Option<Block>,
}

impl Choice {
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.arms.iter().map(|(_, block)| block).chain(&self.otherwise)
    }

    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        self.arms.iter_mut().map(|(_, block)| block).chain(&mut self.otherwise)
    }
}

impl Statement {
    fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::Choose(choice) => choice.blocks().collect(),
            Self::While(_, block) | Self::Loop(block) => vec![block],
            _ => Vec::new(),
        }
    }

    fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Self::Choose(choice) => choice.blocks_mut().collect(),
            Self::While(_, block) | Self::Loop(block) => vec![block],
            _ => Vec::new(),
        }
    }
}

/// The statements of a block and of those within it.
pub fn all(block: &[Statement]) -> Vec<&Statement> {
    let within = |it| Statement::blocks(it).into_iter().flat_map(|block| all(block));
    block.iter().flat_map(|it| std::iter::once(it).chain(within(it))).collect()
}

pub fn depth(block: &[Statement]) -> usize {
    block.iter().flat_map(Statement::blocks).map(|inner| 1 + depth(inner)).max().unwrap_or(0)
}

/// Replaces each statement, from the inside out.
pub fn rewrite(block: &mut Block, replace: &impl Fn(Statement) -> Block) {
    for mut statement in std::mem::take(block) {
        statement.blocks_mut().into_iter().for_each(|inner| rewrite(inner, replace));
        block.extend(replace(statement));
    }
}
