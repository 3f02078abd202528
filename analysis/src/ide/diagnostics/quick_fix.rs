//! The fixes that a diagnostic can name. Each is a file of the same name in `actions/catalog/`.

use text_size::TextRange;

use crate::edit::Fix;
use crate::grammar::{Nonterminal, Terminal};

/// Unless it says otherwise, a fix is about the rule that its diagnostic is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum QuickFix {
    BindElse,
    ChangeName {
        uses: Vec<TextRange>,
        meant: Nonterminal,
    },
    ChooseReading(Fix),
    CreateRule(Terminal),
    DeclarePrecedence,
    DeclareToken(Terminal),
    /// It is in the file of [`Self::EliminateLeftRecursion`].
    EliminateAndFactor,
    EliminateLeftRecursion,
    LeftFactor,
    MakeStart(Nonterminal),
    RemoveCycle,
    RemoveDuplicates,
    RemoveEmptyRound,
    RemovePrecedence(Terminal),
    RemoveToken(Terminal),
    RemoveUseless,
    SplitIntoLevels,
    SubstituteEmpty,
}
