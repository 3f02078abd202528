//! The names by which an action refers to the symbols of its rule.

use std::ops::Range;

use super::code::{CodeScanner, quoted_end, spliced_line_end};

/// Where `name` stands in each `$name`, `@name`, `$[name]` and `$<type>name` of an action.
///
/// Strings and comments are left out. Without brackets a name ends at a dot or a dash.
pub fn named_references(action: &str) -> Vec<Range<usize>> {
    let (text, scanner) = (action.as_bytes(), CodeScanner::default());
    let (mut names, mut at) = (Vec::new(), 0);
    while at < text.len() {
        at = match text[at..] {
            [b'"' | b'\'', ..] => quoted_end(text, at).unwrap_or_else(|end| end),
            [b'/', b'/', ..] => spliced_line_end(text, at),
            [b'/', b'*', ..] => scanner.comment_end(text, at).unwrap_or(text.len()),
            [b'$', b'$', ..] | [b'@', b'$', ..] => at + 2,
            [b'$' | b'@', ..] => {
                let name = name_at(text, after_tag(text, at + 1));
                let end = name.end;
                if !name.is_empty() && !text[name.start].is_ascii_digit() {
                    names.push(name);
                }
                end
            }
            _ => at + 1,
        };
    }
    names
}

fn after_tag(text: &[u8], start: usize) -> usize {
    let mut depth = 0;
    for (at, byte) in text.iter().enumerate().skip(start) {
        match byte {
            b'<' => depth += 1,
            _ if depth == 0 => return at,
            b'>' if text[at - 1] != b'-' => depth -= 1,
            _ => {}
        }
    }
    text.len()
}

fn name_at(text: &[u8], at: usize) -> Range<usize> {
    let (start, inner): (_, &[u8]) = match text.get(at) {
        Some(b'[') => (at + 1, b"_.-"),
        _ => (at, b"_"),
    };
    let name =
        text[start..].iter().take_while(|it| it.is_ascii_alphanumeric() || inner.contains(it));
    start..start + name.count()
}
