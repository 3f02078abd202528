//! Findings as words and edits. Each feature starts from a [`file::GrammarFile`].

pub mod actions;
pub mod diagnostics;
pub mod file;
pub mod format;
pub mod generate;
pub mod hover;
mod ll1_form;
pub mod markdown;
pub mod navigation;
pub mod parse_tree;
mod print;
pub mod report;
pub mod settings;
pub mod stages;
pub mod trial;
pub mod typing;
pub mod views;
pub mod words;
