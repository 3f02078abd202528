//! Lines, columns and the byte-order mark.

use text_size::TextSize;
use unicode_width::UnicodeWidthStr;

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// Where the first line starts: after the byte-order mark, if there is one.
pub fn top(text: &str) -> TextSize {
    TextSize::of(text) - TextSize::of(text.trim_start_matches(BYTE_ORDER_MARK))
}

/// How many lines end in the text, by LF, CRLF or CR.
pub fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

pub fn last_line(text: &str) -> &str {
    text.rsplit(['\n', '\r']).next().unwrap_or(text)
}

/// The column at the end of `text`, which starts at `column`. Tab stops are `tab` columns apart.
pub fn column_after(column: usize, text: &str, tab: usize) -> usize {
    let line = last_line(text);
    let mut stretches = line.split('\t').map(UnicodeWidthStr::width);
    let first = if line.len() == text.len() { column } else { 0 } + stretches.next().unwrap_or(0);
    stretches.fold(first, |column, width| (column / tab + 1) * tab + width)
}

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// White space within a line, with the invisible characters that pasted text brings along.
pub fn is_space(c: char) -> bool {
    (c.is_whitespace() && !is_line_end(c)) || matches!(c, BYTE_ORDER_MARK | '\u{200b}' | '\u{2060}')
}

pub fn run_len(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

pub fn line_len(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

/// UTF-16 units in double quotes, with escapes as in JavaScript.
pub fn quoted_units(units: &[u16]) -> String {
    let spelled = char::decode_utf16(units.iter().copied()).map(|unit| match unit {
        Ok('\'') => "'".to_owned(),
        Ok(c) => c.escape_debug().to_string(),
        Err(half) => format!("\\u{:x}", half.unpaired_surrogate()),
    });
    format!("\"{}\"", spelled.collect::<String>())
}
