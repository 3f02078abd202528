//! How an action refers to the symbols of its rule: `$$`, `$1`, `@name`, `$<type>[name]`.

use std::ops::Range;

use super::code::{CodeScanner, byte_set, quoted_end, spliced_line_end};

/// Its ranges are in the text of the action.
pub struct Reference {
    pub range: Range<usize>,
    /// It starts with `$`. One with `@` is about the symbol's location.
    pub is_value: bool,
    pub has_type: bool,
    pub target: Target,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Target {
    /// `$$`.
    Result,
    /// From 1. Those below are on the stack before the rule.
    Position(i64),
    /// `$[name]`.
    Bracketed(Range<usize>),
    /// `$name`, which ends at a dot or a dash.
    Name(Range<usize>),
    /// A `$` or `@` that nothing follows.
    Stray,
}

/// Strings and comments are left out.
pub fn references(action: &str) -> Vec<Reference> {
    const SPECIAL: [bool; 256] = byte_set(b"$@\"'/");
    let (text, scanner) = (action.as_bytes(), CodeScanner::default());
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(plain) = text[at..].iter().position(|&byte| SPECIAL[usize::from(byte)]) {
        at += plain;
        at = match text[at..] {
            [b'"' | b'\'', ..] => quoted_end(text, at).unwrap_or_else(|end| end),
            [b'/', b'/', ..] => spliced_line_end(text, at),
            [b'/', b'*', ..] => scanner.comment_end(text, at).unwrap_or(text.len()),
            [b'/', ..] => at + 1,
            _ => {
                let reference = reference_at(action, at);
                let end = reference.range.end;
                found.push(reference);
                end
            }
        };
    }
    found
}

/// Where `name` stands in each reference that has one.
pub fn named_references(action: &str) -> Vec<Range<usize>> {
    let name = |reference: Reference| match reference.target {
        Target::Bracketed(name) | Target::Name(name) => Some(name),
        _ => None,
    };
    references(action).into_iter().filter_map(name).collect()
}

/// As much of a name as a reference without brackets can hold.
pub fn stem(name: &str) -> &str {
    name.split(['.', '-']).next().unwrap_or(name)
}

fn reference_at(action: &str, start: usize) -> Reference {
    let text = action.as_bytes();
    let is_value = text[start] == b'$';
    let after_type = tag_end(text, start + 1).filter(|_| is_value);
    let at = after_type.unwrap_or(start + 1);
    let skip = |from: usize, over: fn(&u8) -> bool| {
        from + text[from..].iter().take_while(|byte| over(byte)).count()
    };
    let (target, end) = match text[at..] {
        [b'$', ..] => (Target::Result, at + 1),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            let end = skip(at + 1, u8::is_ascii_digit);
            (Target::Position(action[at..end].parse().unwrap_or(i64::MAX)), end)
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let end = skip(at, |&byte| byte.is_ascii_alphanumeric() || byte == b'_');
            (Target::Name(at..end), end)
        }
        // To Bison a dot is a letter, so `$.size` is a reference.
        [b'.', ..] => {
            let end = skip(at + 1, |&byte| byte.is_ascii_alphanumeric() || byte == b'_');
            (Target::Name(at..end), end)
        }
        [b'[', b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => {
            match skip(at + 1, |byte| byte.is_ascii_alphanumeric() || b"_.-".contains(byte)) {
                end if text.get(end) == Some(&b']') => (Target::Bracketed(at + 1..end), end + 1),
                _ => (Target::Stray, start + 1),
            }
        }
        _ => (Target::Stray, start + 1),
    };
    Reference { range: start..end, is_value, has_type: after_type.is_some(), target }
}

/// The end of the `<type>` at `start`. It holds no `$`, which keeps a row of unclosed ones linear.
fn tag_end(text: &[u8], start: usize) -> Option<usize> {
    let mut depth = 0;
    for (at, byte) in text.iter().enumerate().skip(start) {
        match byte {
            b'<' => depth += 1,
            _ if depth == 0 => return (at > start + "<>".len()).then_some(at),
            b'>' if text[at - 1] != b'-' => depth -= 1,
            b'\n' | b'$' => break,
            _ => {}
        }
    }
    None
}
