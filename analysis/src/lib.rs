//! Analysis and rewriting of context-free grammars: text in, plain values out.

mod code;
mod edit;
mod limits;
mod syntax;

pub use code::{Code, Severity};
pub use edit::TextEdit;
pub use text_size::{TextRange, TextSize};
