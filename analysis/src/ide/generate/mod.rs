//! A recursive-descent parser that builds the trees of the grammar as written.
//!
//! `plan` turns the LL(1) form into functions with loops, `print` writes those in a `dialect`, and
//! they go into a template with the tables of the lexer.

mod dialect;
mod plan;
mod print;
mod python_regex;
mod statement;
mod tables;
#[cfg(test)]
mod tests;

use std::str::FromStr;

use serde::Serialize;

use self::dialect::Dialect;
use super::file::GrammarFile;
use super::print::has_code;
use super::{ll1_form, trial, words};
use crate::stop::Stop;
use crate::transform::Refusal;

/// A language that a parser can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Python 3.9 or later.
    Python,
    /// Rust, in any edition.
    Rust,
}

impl FromStr for Language {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        match &*word.to_lowercase() {
            "python" => Ok(Self::Python),
            "rust" => Ok(Self::Rust),
            _ => Err(format!("unknown language `{word}`; use python or rust")),
        }
    }
}

/// A generated parser.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Generated {
    /// One file, which needs only the language's standard library.
    pub code: String,
    /// What was decided for the author, or is left for the author to do.
    pub notes: Vec<String>,
}

pub fn generate(file: &GrammarFile, language: Language, stop: &Stop) -> Result<Generated, Refusal> {
    let rules = &file.facts().ok_or_else(|| Refusal::unfit("the file has no rules"))?.rules;
    if file.has_syntax_errors() {
        return Err(Refusal::unfit("the grammar has syntax errors; mend them first"));
    }
    let (form, mut notes) = ll1_form::form(file, rules, stop)?;
    let dialect = match language {
        Language::Python => &dialect::PYTHON,
        Language::Rust => &dialect::RUST,
    };
    let lexer = trial::lexer(file, &rules.symbols).map_err(Refusal::Unfit)?;
    let (tables, unmatched) = tables::write(dialect, &rules.symbols, &lexer);
    if !unmatched.is_empty() {
        let names = unmatched.iter().map(|&it| words::quoted(&rules.symbols, it));
        notes.push(format!(
            "the lexer knows {} only by name; `match_by_hand` is the place to match their text",
            words::list(names, "and", 8)
        ));
    }
    if !rules.other_starts.is_empty() {
        let start = words::quoted(&rules.symbols, rules.start);
        notes.push(format!("the parser is for {start}, the first of the start symbols"));
    }
    if file.tree.rules().any(|(item, rule)| has_code(file, item.range(rule.span))) {
        notes.push("the actions are left out; the parser builds a tree instead".to_owned());
    }
    let printed = print::functions(dialect, rules, &form, &plan::functions(&form));
    let comments = notes.iter().map(|note| dialect.comment(0, &format!("Note: {note}.")));
    let parts = [
        ("notes", comments.collect()),
        ("tables", tables),
        ("start", printed.start),
        ("rules", printed.text),
    ];
    Ok(Generated { code: fill(dialect, &parts, &printed.methods), notes })
}

/// A line `@part` gives way to that part. What is between `@if method` and `@end` stays if that is called.
fn fill(dialect: &Dialect, parts: &[(&str, String)], methods: &[&str]) -> String {
    let (mut code, mut is_wanted) = (String::new(), true);
    for line in dialect.template.lines() {
        match line.strip_prefix('@').map(|it| it.split_once(' ').ok_or(it)) {
            Some(Ok((_, method))) => is_wanted = methods.contains(&method),
            Some(Err("end")) => is_wanted = true,
            Some(Err(name)) => code.extend(parts.iter().filter(|it| it.0 == name).map(|it| &*it.1)),
            None if is_wanted => code.extend([line, "\n"]),
            None => {}
        }
    }
    code
}
