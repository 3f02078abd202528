//! Everyday editing: moving between the mentions of a symbol, renaming it, and seeing the file's shape.

mod completion;
mod folding;
mod highlighting;
mod hints;
#[cfg(test)]
mod marked;
mod outline;
mod references;
mod rename;

pub use completion::{Completion, CompletionKind, Completions};
pub use folding::Fold;
pub use highlighting::{Highlight, HighlightKind};
pub use hints::Hint;
pub use outline::{OutlineEntry, OutlineKind};
pub use references::Reference;
