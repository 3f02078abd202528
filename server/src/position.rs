//! Byte offsets as lines and columns.

use grammar_analysis::{TextRange, TextSize};
use ropey::Rope;
use ropey::str_utils::byte_to_line_idx;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
}

impl Unit {
    fn count(self, text: &str) -> usize {
        if self == Self::Utf8 || text.is_ascii() { text.len() } else { text.encode_utf16().count() }
    }
}

/// A place in a text. Both parts count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// A text that knows its lines, which end in LF, CRLF or CR. Clones share their storage.
#[derive(Clone, Debug)]
pub struct Lines {
    rope: Rope,
    unit: Unit,
}

impl Lines {
    pub fn new(text: &str, unit: Unit) -> Self {
        Self { rope: Rope::from_str(text), unit }
    }

    /// An offset inside a character or a CRLF counts as its start, and one past the text as the end.
    pub fn position(&self, offset: TextSize) -> Position {
        // Walking down the rope is the cost, so the rest is read from one chunk where possible.
        // No chunk ends inside a character or a CRLF.
        let offset = usize::from(offset).min(self.rope.len_bytes());
        let (chunk, chunk_offset, chunk_index, chunk_line) = self.rope.chunk_at_byte(offset);
        let splits = |at: usize| {
            !chunk.is_char_boundary(at)
                || chunk[..at].ends_with('\r') && chunk[at..].starts_with('\n')
        };
        let end = (0..=offset - chunk_offset).rfind(|&at| !splits(at)).unwrap_or(0);
        let line = chunk_line + byte_to_line_idx(chunk, end);
        let column = match chunk[..end].rsplit_once(['\r', '\n']) {
            Some((_, before)) => self.unit.count(before),
            None => {
                let line_start = self.units_before(self.rope.line_to_char(line));
                self.units_before(chunk_index) - line_start + self.unit.count(&chunk[..end])
            }
        };
        Position { line: line as u32, column: column as u32 }
    }

    /// A column inside a character counts as its start, one past its line as the line's end, and a
    /// line past the text as the text's end.
    pub fn offset(&self, position: Position) -> TextSize {
        let line = position.line as usize;
        if line >= self.rope.len_lines() {
            return TextSize::new(self.rope.len_bytes() as u32);
        }
        let wanted = self.units_before(self.rope.line_to_char(line)) + position.column as usize;
        let units = wanted.min(self.units_before(self.line_end(line)));
        let index = match self.unit {
            Unit::Utf8 => self.rope.byte_to_char(units),
            Unit::Utf16 => self.rope.utf16_cu_to_char(units),
        };
        TextSize::new(self.rope.char_to_byte(index) as u32)
    }

    /// Replaces a range whose ends came from [`Self::offset`].
    pub fn replace(&mut self, range: TextRange, text: &str) {
        let start = self.rope.byte_to_char(range.start().into());
        self.rope.remove(start..self.rope.byte_to_char(range.end().into()));
        self.rope.insert(start, text);
    }

    pub fn text(&self) -> String {
        String::from(&self.rope)
    }

    fn units_before(&self, index: usize) -> usize {
        match self.unit {
            Unit::Utf8 => self.rope.char_to_byte(index),
            Unit::Utf16 => self.rope.char_to_utf16_cu(index),
        }
    }

    /// The index of the character that ends `line`.
    fn line_end(&self, line: usize) -> usize {
        let (start, next) = (self.rope.line_to_char(line), self.rope.line_to_char(line + 1));
        let backward = self.rope.chars_at(next).reversed().take(next - start);
        next - backward.take_while(|c| matches!(c, '\r' | '\n')).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every place where a cursor can be, found by walking the text.
    fn places(text: &str, unit: Unit) -> Vec<(TextSize, Position)> {
        let mut places = Vec::new();
        let mut at = Position { line: 0, column: 0 };
        for (offset, c) in text.char_indices() {
            if c == '\n' && text[..offset].ends_with('\r') {
                continue;
            }
            places.push((TextSize::new(offset as u32), at));
            match (c, unit) {
                ('\r' | '\n', _) => at = Position { line: at.line + 1, column: 0 },
                (_, Unit::Utf8) => at.column += c.len_utf8() as u32,
                (_, Unit::Utf16) => at.column += c.len_utf16() as u32,
            }
        }
        places.push((TextSize::of(text), at));
        places
    }

    #[test]
    fn anything_maps_to_the_nearest_place_before_it() {
        let pieces = ["a", "é", "→", "😀", "\n", "\r", "\r\n", "\u{c}", "\u{85}", "\u{2028}"];
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..18 {
            let unit = [Unit::Utf8, Unit::Utf16][round % 2];
            // Edits make chunks of all sizes. Without its line ends, a line spans several.
            let mut lines = Lines::new("", unit);
            for _ in 0..round * round / 2 {
                let at = lines.offset(Position { line: rng.u32(..200), column: rng.u32(..5) });
                let choices = if round % 3 == 0 { 4 } else { pieces.len() };
                let inserted: String = (0..8).map(|_| pieces[rng.usize(..choices)]).collect();
                lines.replace(TextRange::empty(at), &inserted);
            }
            let text = lines.text();
            let places = places(&text, unit);
            for offset in (0..text.len() as u32 + 3).map(TextSize::new) {
                let expected = places[places.partition_point(|place| place.0 <= offset) - 1];
                assert_eq!(lines.position(offset), expected.1, "{text:?} at {offset:?}");
            }
            for _ in 0..100 {
                let column = if rng.u8(..10) == 0 { u32::MAX } else { rng.u32(..12) };
                let position =
                    Position { line: rng.u32(..places[places.len() - 1].1.line + 3), column };
                let expected = places[places.partition_point(|place| place.1 <= position) - 1];
                assert_eq!(lines.offset(position), expected.0, "{text:?} at {position:?}");
            }
        }
    }

    #[test]
    fn an_edit_can_join_two_line_ends() {
        let mut lines = Lines::new("a\r😀\nb", Unit::Utf16);
        lines.replace(TextRange::new(2.into(), 6.into()), "");
        assert_eq!(lines.text(), "a\r\nb");
        assert_eq!(lines.position(3.into()), Position { line: 1, column: 0 });
    }
}
