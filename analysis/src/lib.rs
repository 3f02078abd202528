//! Analysis and rewriting of context-free grammars: text in, plain values out.

mod code;
mod edit;
mod explain;
mod facts;
mod grammar;
mod graph;
mod ide;
mod interpret;
mod limits;
mod ll;
mod lr;
mod parser_class;
mod rows;
mod sets;
mod stop;
mod syntax;
#[cfg(test)]
mod testing;
mod transform;

pub use code::{Code, Severity};
pub use edit::TextEdit;
pub use ide::*;
pub use parser_class::ParserClass;
pub use stop::{Stop, Stopped};
pub use text_size::{TextRange, TextSize};
