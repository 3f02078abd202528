//! The values of numbers and of quoted text.

use smol_str::SmolStr;

pub fn number(text: &str) -> Option<usize> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => usize::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

/// Decodes C's escapes, so that `A`, `\101` and `\x41` are equal. `None` if one is invalid.
pub fn unescape(text: &str) -> Option<SmolStr> {
    let (mut decoded, mut rest) = (String::new(), text);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (character, len) = escape(escaped)?;
        decoded.push_str(plain);
        decoded.push(character);
        rest = &escaped[len..];
    }
    Some(if decoded.is_empty() { text.into() } else { (decoded + rest).into() })
}

/// The character that the text after a backslash stands for, and the length of that text.
fn escape(text: &str) -> Option<(char, usize)> {
    let numeric = |skip: usize, radix: u32, most: usize| {
        let len = text[skip..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let value = u32::from_str_radix(&text[skip..skip + len], radix).ok()?;
        Some((char::from_u32(value)?, skip + len))
    };
    let character = match text.chars().next()? {
        '0'..='7' => return numeric(0, 8, 3),
        'x' => return numeric(1, 16, usize::MAX),
        'u' => return numeric(1, 16, 4),
        'U' => return numeric(1, 16, 8),
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        itself @ ('\\' | '\'' | '"' | '?') => itself,
        _ => return None,
    };
    Some((character, 1))
}
