//! Finding the end of an action, a prologue or a comment, as Bison does for C and its kin.
//!
//! To learn that one is never closed takes a scan to the end of the file. What such a scan saw is
//! remembered, so that a file full of unclosed braces is still read in linear time. Every text
//! given to one scanner is a suffix of the same file, so places are kept as distances from its end.

use std::cell::{Cell, RefCell};

use memchr::{memchr_iter, memchr2};
use rustc_hash::FxHashMap;

/// A scan leaves a mark each time it enters a new block of this many bytes.
const BLOCK: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Closer {
    /// `}`, which nests.
    Brace,
    /// `%}`.
    Prologue,
}

#[derive(Default)]
pub struct CodeScanner {
    /// The last search for `*/`: where it began, and where it found one.
    comment: Cell<Option<(usize, Option<usize>)>>,
    /// How many unmatched closers lie between a mark and the end of the file.
    closers_after: RefCell<FxHashMap<(Closer, usize), isize>>,
}

pub struct ClosedCode {
    pub end: usize,
    /// The first `/*` in it that nothing closes.
    pub open_comment: Option<usize>,
}

struct Mark {
    distance: usize,
    depth: isize,
    /// The least depth from here to the next mark.
    lowest: isize,
}

impl CodeScanner {
    /// The end of the comment whose `/*` is at `start`.
    pub fn comment_end(&self, text: &[u8], start: usize) -> Option<usize> {
        let from = text.len() - start - 2;
        let found = match self.comment.get() {
            Some((began, found)) if (found.unwrap_or(0)..=began).contains(&from) => found,
            _ => {
                let body = &text[start + 2..];
                let slash = memchr_iter(b'/', body).find(|&at| body[..at].ends_with(b"*"));
                let found = slash.map(|at| from - (at - 1));
                self.comment.set(Some((from, found)));
                found
            }
        };
        found.map(|distance| text.len() - distance + 2)
    }

    /// Skips the code that begins at `at`, just after its opening.
    pub fn close(&self, text: &[u8], mut at: usize, closer: Closer) -> Option<ClosedCode> {
        let nests = closer == Closer::Brace;
        let (mut depth, mut open_comment) = (1, None);
        let mut marks: Vec<Mark> = Vec::new();
        let mut block = (text.len() - at) / BLOCK;
        let lowest = loop {
            let Some(plain) = text[at..].iter().position(|&byte| SPECIAL[usize::from(byte)]) else {
                break depth;
            };
            at += plain;
            let distance = text.len() - at;
            if distance / BLOCK != block {
                block = distance / BLOCK;
                match self.closers_after.borrow().get(&(closer, distance)) {
                    Some(&closers) if closers < depth => break depth - closers,
                    _ => marks.push(Mark { distance, depth, lowest: depth }),
                }
            }
            let (change, end) = match text[at..] {
                [b'{', ..] if nests => (1, at + 1),
                [b'}', ..] if nests => (-1, at + 1),
                [b'<', b'%', ..] if nests => (1, at + 2),
                [b'%', b'>', ..] if nests => (-1, at + 2),
                [b'%', b'}', ..] if !nests => (-1, at + 2),
                [b'<', b'<', ..] => (0, at + 2),
                [b'"' | b'\'', ..] => (0, quoted_end(text, at).unwrap_or_else(|end| end)),
                [b'/', b'/', ..] => (0, spliced_line_end(text, at)),
                [b'/', b'*', ..] => {
                    let end = self.comment_end(text, at);
                    open_comment = open_comment.or(end.is_none().then_some(at));
                    (0, end.unwrap_or(at + 2))
                }
                _ => (0, at + 1),
            };
            (depth, at) = (depth + change, end);
            if depth == 0 {
                return Some(ClosedCode { end, open_comment });
            }
            if let Some(mark) = marks.last_mut() {
                mark.lowest = mark.lowest.min(depth);
            }
        };
        self.remember(closer, &marks, lowest);
        None
    }

    fn remember(&self, closer: Closer, marks: &[Mark], mut lowest: isize) {
        let mut closers_after = self.closers_after.borrow_mut();
        for mark in marks.iter().rev() {
            lowest = lowest.min(mark.lowest);
            closers_after.insert((closer, mark.distance), mark.depth - lowest);
        }
    }
}

/// The bytes that can open or close something.
const SPECIAL: [bool; 256] = byte_set(b"{}<%\"'/");

pub const fn byte_set(mut members: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    while let [byte, rest @ ..] = members {
        set[*byte as usize] = true;
        members = rest;
    }
    set
}

/// The end of the literal whose quote is at `start`, or else the end of the line that cuts it off.
pub fn quoted_end(text: &[u8], start: usize) -> Result<usize, usize> {
    let mut at = start + 1;
    loop {
        at += match text[at..] {
            [] | [b'\n' | b'\r', ..] => return Err(at),
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', _, ..] => 2,
            [quote, ..] if quote == text[start] => return Ok(at + 1),
            _ => 1,
        };
    }
}

pub fn line_end(text: &[u8], from: usize) -> usize {
    memchr2(b'\n', b'\r', &text[from..]).map_or(text.len(), |at| from + at)
}

/// In code, a backslash joins its line to the next.
pub fn spliced_line_end(text: &[u8], from: usize) -> usize {
    let mut end = line_end(text, from);
    while end < text.len() && text[end - 1] == b'\\' {
        end = line_end(text, end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 });
    }
    end
}
