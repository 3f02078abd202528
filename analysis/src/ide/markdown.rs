//! Putting a user's text into Markdown so that it stays text.

use super::words::printable;

/// Running text, also for a table cell.
pub fn text(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in printable(text).chars() {
        // The colon, dot and at sign would let a renderer see a link or an emoji.
        if r"\`*_[]<>|&~#!$:.@".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// A code span. It is not for a table cell, where a bar would end it.
pub fn code(text: &str) -> String {
    let text = printable(text);
    let fence = "`".repeat(longest_backtick_run(&text) + 1);
    let pad = if text.starts_with(['`', ' ']) || text.ends_with(['`', ' ']) || text.is_empty() {
        " "
    } else {
        ""
    };
    format!("{fence}{pad}{text}{pad}{fence}")
}

/// A message whose symbols are in backticks. Where a symbol has a backtick of its own, all is text.
pub(crate) fn message(message: &str) -> String {
    if message.matches('`').count() % 2 == 1 || message.contains("``") {
        return text(message);
    }
    let parts = message.split('`').zip([text, code].into_iter().cycle());
    parts.map(|(part, escape)| escape(part)).collect()
}

/// A fenced block of several lines.
pub(crate) fn block(text: &str) -> String {
    let fence = "`".repeat(longest_backtick_run(text).max(2) + 1);
    format!("{fence}text\n{}\n{fence}", itertools::join(text.lines().map(printable), "\n"))
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}
