//! The built binary, driven as its users drive it.
#![cfg(test)]

mod bison;
mod check;
mod client;
mod command;
mod examples;
mod fix;
mod fmt;
mod generate;
mod lezer;
mod loose_notations;
mod lsp;
mod notations;
mod panel;
mod parse;
mod report;
mod table;
