//! How each language writes the few things that a parser is made of. `%` marks what is filled in.

use itertools::Itertools;

use crate::ide::words::printable;

const WIDTH: usize = 100;
const INDENT: &str = "    ";

pub struct Dialect {
    pub template: &'static str,
    pub string: fn(&str) -> String,
    /// A regular expression as the standard library takes it, if it does.
    pub pattern: fn(&str) -> Option<String>,
    pub comment: &'static str,
    pub booleans: [&'static str; 2],
    /// The first and last line of a table, by its name and the type of a row; and a constant.
    pub table: [&'static str; 2],
    pub constant: &'static str,
    /// The lines before a function's block, with its FOLLOW set at `follow_line`, and those after.
    pub function: [&'static [&'static str]; 2],
    pub follow_line: usize,
    /// How deep that block is indented.
    pub level: usize,
    pub first_call: &'static str,
    /// A call of a method that cannot fail, and of one that can.
    pub call: [&'static str; 2],
    pub list: &'static str,
    pub fail: &'static str,
    pub when: &'static str,
    pub or_when: &'static str,
    pub otherwise: &'static str,
    pub repeat_while: &'static str,
    pub repeat: &'static str,
    pub again: &'static str,
    pub leave: &'static str,
    pub close: Option<&'static str>,
    pub start: &'static str,
    pub starts: &'static str,
    pub another_start: &'static str,
    pub each_start: &'static str,
}

pub const PYTHON: Dialect = Dialect {
    template: include_str!("templates/python.txt"),
    string: python_string,
    pattern: super::python_regex::compiled,
    comment: "#",
    booleans: ["False", "True"],
    table: ["% = [", "]"],
    constant: "% = %",
    function: [&["@rule(follow=[%])", "def %(self) -> None:"], &[]],
    follow_line: 0,
    level: 2,
    first_call: "                self.%()",
    call: ["self.%(%)"; 2],
    list: "%",
    fail: "raise self.mismatch()",
    when: "if self.at(%):",
    or_when: "elif self.at(%):",
    otherwise: "else:",
    repeat_while: "while self.at(%):",
    repeat: "while True:",
    again: "continue",
    leave: "break",
    close: None,
    start: "start = self.mark()",
    starts: "starts = []",
    another_start: "starts.append(self.mark())",
    each_start: "for start in reversed(starts):",
};

pub const RUST: Dialect = Dialect {
    template: include_str!("templates/rust.txt"),
    string: |text| format!("{text:?}"),
    pattern: |_| None,
    comment: "//",
    booleans: ["false", "true"],
    table: ["const %: &[%] = &[", "];"],
    constant: "const %: bool = %;",
    function: [
        &["fn %(&mut self) -> Step {", "    let follow = [%];", "    self.rule(&follow, |p| {"],
        &["        Ok(())", "    })", "}"],
    ],
    follow_line: 1,
    level: 3,
    first_call: "            let result = self.%();",
    call: ["p.%(%);", "p.%(%)?;"],
    list: "&[%]",
    fail: "return Err(p.mismatch());",
    when: "if p.at(&[%]) {",
    or_when: "} else if p.at(&[%]) {",
    otherwise: "} else {",
    repeat_while: "while p.at(&[%]) {",
    repeat: "loop {",
    again: "continue;",
    leave: "break;",
    close: Some("}"),
    start: "let start = p.mark();",
    starts: "let mut starts = Vec::new();",
    another_start: "starts.push(p.mark());",
    each_start: "for start in starts.into_iter().rev() {",
};

impl Dialect {
    pub fn comment(&self, level: usize, text: &str) -> String {
        line(level, &format!("{} {}", self.comment, printable(text)))
    }
}

/// Puts the values in the places of `%`. They are not looked at, so a user's text stays text.
pub fn filled(pattern: &str, values: &[&str]) -> String {
    let gaps = pattern.matches('%').count();
    pattern.split('%').interleave(values.iter().copied().take(gaps)).collect()
}

pub fn line(level: usize, text: &str) -> String {
    format!("{}{text}\n", INDENT.repeat(level))
}

/// Items with commas between them, on lines of their own if they are many.
pub fn listed(level: usize, items: &[String]) -> String {
    let (short, indent) = (items.join(", "), INDENT.repeat(level));
    // The rest of the line is about this long.
    if indent.len() + short.len() + 24 <= WIDTH {
        return short;
    }
    let mut rows: Vec<String> = Vec::new();
    for item in items {
        match rows.last_mut().filter(|row| row.len() + item.len() + 2 <= WIDTH) {
            Some(row) => row.extend([" ", item, ","]),
            None => rows.push(format!("{indent}{INDENT}{item},")),
        }
    }
    format!("\n{}\n{indent}", rows.join("\n"))
}

pub fn python_string(text: &str) -> String {
    let quote = if text.contains('"') && !text.contains('\'') { '\'' } else { '"' };
    let escaped = |c: char| match c {
        _ if c == '\\' || c == quote => format!("\\{c}"),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if is_visible(c) => c.to_string(),
        '\0'..='\u{ffff}' => format!("\\u{:04x}", u32::from(c)),
        _ => format!("\\U{:08x}", u32::from(c)),
    };
    format!("{quote}{}{quote}", text.chars().map(escaped).join(""))
}

pub fn is_visible(c: char) -> bool {
    c.is_ascii_graphic() || c.escape_debug().len() == 1
}
