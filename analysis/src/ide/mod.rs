//! Findings as words and edits: the API that the server and the command line share.

mod actions;
mod analysis;
mod diagnostics;
mod format;
mod hover;
pub mod markdown;
mod navigation;
mod parse_tree;
mod report;
mod settings;
mod trial;
mod views;
mod words;

pub use actions::*;
pub use analysis::Analysis;
pub use diagnostics::*;
pub use format::*;
pub use hover::Hover;
pub use navigation::*;
pub use parse_tree::{ParseNode, ParseTree};
pub use report::{LlVerdict, LrVerdict, RuleSets, Verdict};
pub use settings::Settings;
pub use trial::*;
pub use views::*;
pub use words::printable;
