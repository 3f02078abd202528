//! What strings and sets of characters stand for.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use crate::char_set::LAST_CHAR;

/// UTF-16 units, since an escape can give half a character.
pub type Text = Arc<[u16]>;

/// A code point, and whether it was written without an escape.
type Decoded = (u32, bool);

/// `written` has its quotes.
pub fn string(written: &str) -> Result<Text, String> {
    let mut units = Vec::new();
    for (code, _) in decode(&written[1..written.len() - 1])? {
        match char::from_u32(code) {
            Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
            None => units.push(code as u16),
        }
    }
    Ok(units.into())
}

/// The ranges of `$[…]` or `![…]` as they are written, in order.
pub fn set(written: &str) -> Result<Vec<Range<u32>>, String> {
    let halves = decode(&written[2..written.len() - 1])?;
    let members = halves.into_iter().coalesce(|high, low| match (high.0, low.0) {
        (0xD800..0xDC00, 0xDC00..0xE000) => {
            Ok((0x1_0000 + ((high.0 & 0x3FF) << 10 | low.0 & 0x3FF), false))
        }
        _ => Err((high, low)),
    });
    let (members, mut ranges) = (members.collect_vec(), Vec::new());
    let mut rest = &members[..];
    while let [(first, _), after @ ..] = rest {
        let last;
        (last, rest) = match after {
            [(0x2D, true), (last, _), after @ ..] => (last, after),
            _ => (first, after),
        };
        if last < first {
            return Err(format!("the range `{}-{}` runs backwards", shown(*first), shown(*last)));
        }
        ranges.push(*first..last + 1);
    }
    ranges.sort_unstable_by_key(|range| range.start);
    match ranges.iter().tuple_windows().find(|(a, b)| b.start < a.end) {
        Some((_, again)) => Err(format!("this set has `{}` twice", shown(again.start))),
        None => Ok(ranges),
    }
}

fn shown(code: u32) -> String {
    char::from_u32(code).map_or_else(|| format!("\\u{code:x}"), |c| c.escape_debug().to_string())
}

fn decode(mut text: &str) -> Result<Vec<Decoded>, String> {
    let mut decoded = Vec::new();
    while let Some(first) = text.chars().next() {
        let (code, len) = match text.strip_prefix('\\') {
            Some(rest) => escape(rest).map(|(code, len)| (code, len + 1))?,
            None => (first.into(), first.len_utf8()),
        };
        decoded.push((code, first != '\\'));
        text = &text[len..];
    }
    Ok(decoded)
}

/// What the text after a backslash stands for, and how much of it does.
fn escape(text: &str) -> Result<(u32, usize), String> {
    let letter = text.chars().next().unwrap_or('\\');
    let rest = text.get(1..).unwrap_or_default();
    let hex = |digits: &str| crate::text::run_len(digits, |c| c.is_ascii_hexdigit());
    let braced = rest.strip_prefix('{').filter(|it| hex(it) > 0 && it[hex(it)..].starts_with('}'));
    let (digits, len) = match (letter, braced) {
        ('u' | 'U', Some(inner)) => (&inner[..hex(inner)], hex(inner) + 3),
        ('u' | 'U', _) if hex(rest) >= 4 => (&rest[..4], 5),
        ('x' | 'X', _) if hex(rest) >= 2 => (&rest[..2], 3),
        _ => {
            let meant = match letter {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                'f' => '\u{c}',
                '0' => '\0',
                'b' | 'B' | 'N' | 'T' | 'R' | 'F' => '\u{8}',
                other => other,
            };
            return Ok((meant.into(), letter.len_utf8().min(text.len())));
        }
    };
    let code = u32::from_str_radix(digits, 16).ok().filter(|&code| code <= LAST_CHAR);
    Ok((code.ok_or_else(|| format!("`\\{}` is past the last character", &text[..len]))?, len))
}
