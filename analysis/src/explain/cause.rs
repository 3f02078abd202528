//! The conflicts that one change to the grammar would remove.

use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::{Grammar, Production};
use crate::parser_class::ParserClass;
use crate::sets::TerminalSet;
use crate::{ll, lr};

/// What one diagnostic is about. Its productions are those of [`Cause::grammar`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    pub class: ParserClass,
    pub kind: Kind,
    /// All that compete, the one at fault first.
    pub choices: Vec<Choice>,
    pub tokens: TerminalSet,
    /// The cells of the table, the most telling first.
    pub cells: Vec<Cells>,
    pub stronger: Stronger,
}

/// How the stronger LR classes fare with an LR conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stronger {
    /// This is the weakest that has no conflict here.
    Solves(ParserClass),
    /// Canonical LR(1) has some of these conflicts too.
    Fails,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Alternatives share a first token, or can both be empty.
    FirstFirst,
    FirstFollow,
    /// An EBNF loop whose round can be empty.
    EmptyRound,
    /// The overlaps that one left recursion causes.
    LeftRecursion,
    /// Shift/reduce between `A → α B •` and `B → B • op …`, which precedence would settle.
    Operators,
    /// Shift/reduce between `A → α A •` and `A → α A • else …`.
    Dangling,
    /// Any other shift/reduce conflict.
    ShiftReduce,
    ReduceReduce,
}

/// One thing that the parser could do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub production: Production,
    pub action: Move,
    /// The contested tokens on which it could.
    pub tokens: TerminalSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    /// Predict the production, which starts with the token.
    Start,
    /// Predict the production, which derives ε.
    Vanish,
    Reduce,
    /// Read the token, as the symbol at this position of the body or as the start of it.
    Shift(usize),
}

/// Cells of one row that hold the same actions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cells {
    Ll(ll::Conflict),
    /// Either a shift and one reduction, or reductions alone; and the LR(0) state with the same items.
    Lr(lr::Conflict, lr::State),
}

impl Cells {
    pub fn tokens(&self) -> &TerminalSet {
        match self {
            Self::Ll(conflict) => &conflict.tokens,
            Self::Lr(conflict, _) => &conflict.tokens,
        }
    }

    /// How many conflicts each of the cells counts for.
    pub fn weight(&self) -> usize {
        match self {
            Self::Lr(conflict, _) if !conflict.shifts => conflict.reductions.len() - 1,
            _ => 1,
        }
    }

    pub fn lr(&self) -> Option<&lr::Conflict> {
        match self {
            Self::Ll(_) => None,
            Self::Lr(conflict, _) => Some(conflict),
        }
    }
}

impl Cause {
    pub fn grammar<'a>(&self, facts: &'a Facts) -> &'a Grammar {
        facts.grammar(self.class)
    }

    pub fn solved_by(&self) -> Option<ParserClass> {
        if let Stronger::Solves(class) = self.stronger { Some(class) } else { None }
    }

    pub fn culprit(&self) -> &Choice {
        &self.choices[0]
    }

    pub fn productions(&self) -> impl Iterator<Item = Production> + '_ {
        self.choices.iter().map(|choice| choice.production)
    }

    /// How many conflicts it stands for. Those of an LR table are counted as in the verdict.
    pub fn count(&self) -> usize {
        self.cells.iter().map(|cells| cells.tokens().len().max(1) * cells.weight()).sum()
    }

    pub fn code(&self) -> Code {
        match self.kind {
            Kind::FirstFirst | Kind::EmptyRound => Code::FirstFirst,
            Kind::FirstFollow => Code::FirstFollow,
            Kind::LeftRecursion => Code::LeftRecursion,
            Kind::Operators | Kind::Dangling | Kind::ShiftReduce => Code::ShiftReduce,
            Kind::ReduceReduce => Code::ReduceReduce,
        }
    }
}
