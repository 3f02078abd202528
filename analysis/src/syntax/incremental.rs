//! Reparsing only the items that an edit touches.
//!
//! An item depends on the mode before it, its own text and its lookahead, and on nothing else.
//! Wherever those three are as they were, the old item is what a fresh parse would give.

use std::ops::Range;
use std::sync::Arc;

use text_size::TextSize;

use super::{Item, Placed, SyntaxTree};

/// Reads one format, an item at a time.
pub trait ItemReader {
    /// Reads the item that `rest` starts with. `rest` runs to the end of the file and is not empty.
    fn item(&self, rest: &str, mode: u8) -> Item;
}

/// Splits `text` into items. `previous` must have been read by an equal reader.
pub fn read_items(
    reader: &impl ItemReader,
    text: &str,
    previous: Option<&SyntaxTree>,
) -> Vec<Placed> {
    let mut reusable = previous.into_iter().flat_map(|tree| untouched(tree, text)).peekable();
    let mut items = Vec::with_capacity(previous.map_or(0, |tree| tree.items.len() + 1));
    let (mut offset, mut mode) = (0, 0);
    while offset < text.len() {
        while reusable.next_if(|old| old.offset < offset).is_some() {}
        let item = match reusable.next_if(|old| old.offset == offset && old.mode == mode) {
            Some(old) => Arc::clone(old.item),
            None => Arc::new(reader.item(&text[offset..], mode)),
        };
        let placed = Placed { offset: TextSize::new(offset as u32), item };
        offset += usize::from(placed.len);
        mode = placed.next_mode;
        items.push(placed);
    }
    items
}

struct Reusable<'a> {
    /// In the new text.
    offset: usize,
    mode: u8,
    item: &'a Arc<Item>,
}

/// The items of `tree` that saw none of what differs in `new`.
fn untouched<'a>(tree: &'a SyntaxTree, new: &'a str) -> impl Iterator<Item = Reusable<'a>> {
    let change = Change::between(&tree.text, new);
    let modes = std::iter::once(0).chain(tree.items.iter().map(|item| item.next_mode));
    tree.items.iter().zip(modes).filter_map(move |(placed, mode)| {
        let start = usize::from(placed.offset);
        let offset = change.moved(start..start + usize::from(placed.len + placed.lookahead))?;
        Some(Reusable { offset, mode, item: &placed.item })
    })
}

/// The stretch in which two versions of a text differ.
#[derive(Clone, Copy)]
pub struct Change {
    start: usize,
    old_end: usize,
    new_end: usize,
}

impl Change {
    pub fn between(old: &str, new: &str) -> Self {
        let (old, new) = (old.as_bytes(), new.as_bytes());
        let start = common_prefix(old, new);
        let suffix = common_suffix(&old[start..], &new[start..]);
        Self { start, old_end: old.len() - suffix, new_end: new.len() - suffix }
    }

    /// Where a range of the old text starts in the new one, if the change does not touch it.
    pub fn moved(self, range: Range<usize>) -> Option<usize> {
        if range.end <= self.start {
            Some(range.start)
        } else {
            Some(range.start.checked_sub(self.old_end)? + self.new_end)
        }
    }
}

/// Whole blocks are compared first, since that is a `memcmp`.
const BLOCK: usize = 256;

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let blocks = BLOCK * equal_run(a.chunks_exact(BLOCK), b.chunks_exact(BLOCK));
    blocks + equal_run(a[blocks..].iter(), b[blocks..].iter())
}

fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let blocks = BLOCK * equal_run(a.rchunks_exact(BLOCK), b.rchunks_exact(BLOCK));
    blocks + equal_run(a.iter().rev().skip(blocks), b.iter().rev().skip(blocks))
}

fn equal_run<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}
