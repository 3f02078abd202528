//! The evidence for inference, gathered in one pass that assumes no notation.

use smol_str::SmolStr;
use text_size::TextSize;

use super::foreign::{self, MARKS};
use super::frame::{Frame, Framer, Shape};
use super::lexer::Kind;
use super::notation::WEAK_OPERATORS;
use super::signs::{Tally, Votes};
use super::spelling::name_text;

/// The rules that have one operator. Any of them may turn out to be titles or stray lines.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub tally: Tally,
    pub first_head: Option<SmolStr>,
    pub lines: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub arrows: Rules,
    /// In the order of [`WEAK_OPERATORS`].
    pub weak: [Rules; WEAK_OPERATORS.len()],
    /// Lines that belong to no rule or directive.
    pub strays: Votes,
    pub fences: u32,
    pub marks: [Votes; MARKS],
    /// The words of all `%notation` lines.
    pub words: Vec<SmolStr>,
    /// The name after the first `%start`.
    pub start: Option<SmolStr>,
}

impl Evidence {
    pub fn of(text: &str) -> Self {
        let mut evidence = Self::default();
        for (offset, frame) in Framer::surveying().frames(text) {
            evidence.add_frame(&frame, TextSize::new(offset as u32));
        }
        evidence
    }

    fn add_frame(&mut self, frame: &Frame, offset: TextSize) {
        if let Some((mark, lexeme)) = foreign::mark(frame) {
            self.marks[mark as usize].add(Votes::one(lexeme.span().0), offset);
        }
        let mut lexemes = frame.significant();
        match (frame.shape, lexemes.next()) {
            (Shape::Rule(header), _) => {
                let weak = WEAK_OPERATORS.iter().position(|weak| *weak == header.operator.text);
                let rules = weak.map_or(&mut self.arrows, |index| &mut self.weak[index]);
                rules.tally.add_rule(frame, header, offset);
                rules.first_head.get_or_insert_with(|| name_text(header.head.text));
                rules.lines += 1 + lexemes.filter(|lexeme| lexeme.starts_line).count() as u32;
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
            (Shape::Stray, Some(first)) => self.strays.add(Votes::one(first.span().0), offset),
            (Shape::Fence, _) => self.fences += 1,
            _ => {}
        }
    }
}
