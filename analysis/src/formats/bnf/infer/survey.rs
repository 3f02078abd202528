//! The evidence for inference, gathered in one pass that assumes no notation.

use std::sync::Arc;

use smol_str::SmolStr;
use text_size::TextSize;

use super::tally::{Sign, Tally};
use crate::formats::bnf::frame::{Frame, Shape};
use crate::formats::bnf::framer::Framer;
use crate::formats::bnf::lexer::Kind;
use crate::formats::bnf::marks::{WEAK_OPERATORS, empty_word};
use crate::formats::bnf::notation::Lexical;
use crate::formats::bnf::spelling::name_text;
use crate::syntax::Change;

/// The rules that have one operator. Any of them may turn out to be titles or stray lines.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub tally: Tally,
    pub first_head: Option<SmolStr>,
}

#[derive(Clone, Debug, Default)]
pub struct Observations {
    pub arrows: Rules,
    /// In the order of [`WEAK_OPERATORS`].
    pub weak: [Rules; WEAK_OPERATORS.len()],
    words: Vec<SmolStr>,
    /// The words for empty that a directive names as symbols, by their places.
    pub declared: Vec<usize>,
    /// The name after the first `%start`.
    pub start: Option<SmolStr>,
}

/// About how many bytes are surveyed again for a small edit.
const BLOCK: usize = 8 << 10;

/// The evidence of a text in blocks of whole items, kept so that an edit costs only its own block.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    pub lexical: Lexical,
    blocks: Vec<(usize, Arc<Block>)>,
}

#[derive(Debug, Default)]
struct Block {
    len: usize,
    /// How many bytes from its start were looked at.
    horizon: usize,
    observations: Observations,
}

impl Survey {
    /// `previous` must have the same `lexical`.
    pub fn new(text: &str, lexical: Lexical, previous: Option<(&str, &Self)>) -> Self {
        let untouched = previous.into_iter().flat_map(|(old, survey)| {
            let change = Change::between(old, text);
            survey.blocks.iter().filter_map(move |(start, block)| {
                Some((change.moved(*start..start + block.horizon)?, block))
            })
        });
        let mut untouched = untouched.peekable();
        // A short text has several blocks too, so that it takes the same paths as a long one.
        let size = BLOCK.min(text.len() / 4 + 1);
        let framer = Framer::surveying(lexical);
        let (mut blocks, mut offset) = (Vec::new(), 0);
        while offset < text.len() {
            while untouched.next_if(|(start, _)| *start < offset).is_some() {}
            let block = match untouched.next_if(|(start, _)| *start == offset) {
                Some((_, block)) => Arc::clone(block),
                None => {
                    let gap = untouched.peek().map_or(text.len(), |(start, _)| *start) - offset;
                    // Leaving no small remainder keeps the blocks few, however long the editing goes on.
                    let room = if gap < 2 * size { gap } else { size };
                    Arc::new(Block::read(&framer, &text[offset..], room))
                }
            };
            let len = block.len;
            blocks.push((offset, block));
            offset += len;
        }
        Self { lexical, blocks }
    }

    /// The words of all `%notation` lines.
    pub fn words(&self) -> Vec<SmolStr> {
        self.blocks.iter().flat_map(|(_, block)| &block.observations.words).cloned().collect()
    }

    pub fn observations(&self) -> Observations {
        let mut sum = Observations::default();
        for (offset, block) in &self.blocks {
            sum.add(&block.observations, TextSize::new(*offset as u32));
        }
        sum
    }
}

impl Block {
    /// Reads items until they fill `room`.
    fn read(framer: &Framer, rest: &str, room: usize) -> Self {
        let mut block = Self::default();
        for (offset, frame) in framer.frames(rest) {
            block.observations.add_frame(&frame, TextSize::new(offset as u32));
            block.len = offset + frame.len;
            block.horizon = block.horizon.max(offset + frame.horizon);
            if block.len >= room {
                break;
            }
        }
        block
    }
}

impl Rules {
    fn add(&mut self, later: &Self, offset: TextSize) {
        if later.tally[Sign::Rule].any() {
            self.tally.add(&later.tally, offset);
            self.first_head = self.first_head.take().or_else(|| later.first_head.clone());
        }
    }
}

impl Observations {
    /// The rules that are read if `weak_operator` is the file's.
    pub fn rules(&self, weak_operator: Option<&str>) -> impl Iterator<Item = &Rules> + use<'_> {
        let weak = WEAK_OPERATORS.iter().position(|&weak| Some(weak) == weak_operator);
        [&self.arrows].into_iter().chain(weak.map(|at| &self.weak[at]))
    }

    pub fn tally(&self, weak_operator: Option<&str>) -> Tally {
        let mut tally = Tally::default();
        self.rules(weak_operator).for_each(|rules| tally.add(&rules.tally, TextSize::new(0)));
        tally
    }

    fn add(&mut self, later: &Self, offset: TextSize) {
        self.arrows.add(&later.arrows, offset);
        self.weak.iter_mut().zip(&later.weak).for_each(|(rules, later)| rules.add(later, offset));
        self.declared.extend_from_slice(&later.declared);
        self.start = self.start.take().or_else(|| later.start.clone());
    }

    fn add_frame(&mut self, frame: &Frame, offset: TextSize) {
        let mut lexemes = frame.significant();
        match (frame.shape, lexemes.next()) {
            (Shape::Rule(header), _) => {
                let weak = WEAK_OPERATORS.iter().position(|weak| *weak == header.operator.text);
                let rules = weak.map_or(&mut self.arrows, |index| &mut self.weak[index]);
                rules.tally.add_rule(frame, header, offset);
                rules.first_head.get_or_insert_with(|| name_text(header.head.text));
            }
            (Shape::Directive, Some(keyword)) if keyword.text == "%notation" => {
                self.words.extend(
                    lexemes.filter(|it| it.kind == Kind::Argument).map(|it| it.text.into()),
                );
            }
            (Shape::Directive, Some(keyword))
                if keyword.text == "%start" && self.start.is_none() =>
            {
                self.start = lexemes.next().map(|name| name_text(name.text));
            }
            (Shape::Directive, Some(keyword)) if keyword.text == "%token" => {
                self.declared.extend(lexemes.filter_map(|it| empty_word(it.text)));
            }
            _ => {}
        }
    }
}
