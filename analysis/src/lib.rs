//! Analysis and rewriting of context-free grammars: text in, plain values out.
//!
//! Everything starts from an [`Analysis`]. This finds a left recursion and takes its quick fix:
//!
//! ```
//! use grammar_analysis::{Analysis, Code, Settings, Stage, Stop, TextEdit};
//!
//! let (text, stop) = ("E -> E + n | n\n", Stop::new());
//! let analysis = Analysis::new(text, &Settings::default());
//!
//! let warning = &analysis.diagnostics(Stage::Conflicts, &stop)?[0];
//! assert_eq!(warning.code, Code::LeftRecursion);
//!
//! let best = &analysis.actions(warning.range, &stop)?[0];
//! let edits = analysis.resolve_action(&best.id, &stop)?;
//! assert_eq!(TextEdit::apply(text, &edits), "E -> n E'\nE' -> + n E' | ε\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod api;
mod char_set;
mod code;
mod edit;
mod explain;
mod facts;
mod formats;
mod grammar;
mod graph;
mod ide;
mod interpret;
mod limits;
mod ll;
mod lr;
mod parallel;
mod parser_class;
mod rows;
mod scanning;
mod sets;
mod stop;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
mod transform;

pub use api::{Analysis, Fixed};
pub use code::{Code, Severity};
pub use edit::TextEdit;
pub use explain::Effort;
pub use formats::Unformatted;
pub use ide::actions::{Action, ActionId, ActionKind, Goal};
pub use ide::diagnostics::{ConflictReading, Diagnostic, Example, Related, Stage};
pub use ide::generate::{Generated, Language};
pub use ide::hover::Hover;
pub use ide::markdown;
pub use ide::navigation::{
    Completion, CompletionKind, Completions, Fold, Highlight, HighlightKind, Hint, OutlineEntry,
    OutlineKind, Reference,
};
pub use ide::parse_tree::{ParseNode, ParseTree};
pub use ide::report::{LlVerdict, LrVerdict, RuleSets, Verdict};
pub use ide::settings::Settings;
pub use ide::trial::{
    Rewriting, Samples, Trial, TrialError, TrialOutcome, TrialParse, TrialStep, TrialToken,
};
pub use ide::typing::Progress;
pub use ide::views::{
    AutomatonView, CellAddress, ConflictEntry, ConflictView, ConflictsView, EditView, FixView,
    ItemView, NoView, ParseTable, PlaceView, Railroad, RailroadLink, SetsRow, SetsView, Sheet,
    SheetFormat, SourceRange, StateView, TableAction, TableCell, TableColumn, TableEntry,
    TableOutline, TableProduction, TableRow, TerminalList, TransitionView, VerdictView,
    VerdictsView, WhichConflict, Window,
};
pub use ide::words::printable;
pub use parser_class::ParserClass;
pub use stop::{Stop, Stopped};
pub use text_size::{TextRange, TextSize};
pub use transform::Refusal;
