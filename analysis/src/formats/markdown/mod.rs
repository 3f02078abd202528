//! A grammar in Markdown. The rest of the text is masked, byte for byte, and another format reads
//! what is left. So all positions are those of the file.

mod block;
mod choice;
mod markup;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use self::block::{Block, blocks};
use self::choice::{Choice, choose};
use super::foreign::declined;
use super::format::{Parsed, Reader};
use super::skipped::MASK;
use super::{abnf, bnf};
use crate::code::Code;
use crate::syntax::{Note, SyntaxTree};
use crate::text::{is_line_end, is_space};

pub static READER: Reader = Reader {
    id: "markdown",
    extensions: &["md", "markdown"],
    languages: &[],
    recognizes: |_| false,
    read,
};

fn read(text: Arc<str>, notation: &[String], _previous: Option<&Parsed>) -> Parsed {
    let bare = markup::hidden(&text);
    let blocks = blocks(&text, &bare, notation);
    let around = masked(&bare, blocks.iter().map(|block| block.whole));
    let prose = Block::read(&around, "", TextRange::up_to(TextSize::of(&*text)), notation);
    let Choice { kept, reads_prose, notes } = match choose(&blocks, &prose) {
        Ok(choice) => choice,
        Err((range, reason)) => {
            let tree = declined(SyntaxTree::new(text, Vec::new()), range, &reason);
            return Parsed::new(tree, bnf::Bnf::default());
        }
    };
    let visible = if reads_prose {
        let others = blocks.iter().filter(|block| !kept.iter().any(|it| it.whole == block.whole));
        masked(&bare, others.map(|block| block.whole))
    } else {
        let ends = kept.iter().flat_map(|block| [block.code.start(), block.code.end()]);
        let ends = [0.into()].into_iter().chain(ends).chain([TextSize::of(&*text)]);
        masked(&bare, ends.tuples().map(|(start, end)| TextRange::new(start, end)))
    };
    let is_abnf =
        kept.iter().any(|block| block.tag == "abnf") || (abnf::READER.recognizes)(&visible);
    let reader = if is_abnf { &abnf::READER } else { &bnf::READER };
    let Parsed { tree, format } = (reader.read)(visible.into(), notation, None);
    let mut tree = SyntaxTree { text, ..Arc::unwrap_or_clone(tree) };
    if tree.why_unread().is_none() {
        let is_code = |note: &Note| kept.iter().any(|block| block.code.contains_range(note.range));
        tree.notes.retain(|note| !note.is_skipped || is_code(note));
        tree.notes.extend(notes.into_iter().map(|(range, message, is_skipped)| Note {
            is_skipped,
            ..Note::new(Code::Notation, range, message)
        }));
    }
    Parsed { tree: Arc::new(tree), format }
}

/// Each range, of whole lines, becomes one line of the same length.
fn masked(text: &str, ranges: impl Iterator<Item = TextRange>) -> String {
    let is_blank = |c| is_space(c) || is_line_end(c);
    let mut result = String::with_capacity(text.len());
    for range in ranges {
        let inner = text[range].trim_start_matches(is_blank);
        result.push_str(&text[result.len()..usize::from(range.end()) - inner.len()]);
        result.extend(std::iter::repeat_n(MASK, inner.trim_end_matches(is_blank).len()));
    }
    let rest = &text[result.len()..];
    result + rest
}
