//! An alternative as its actions see it.

use text_size::TextRange;

use crate::formats::yacc::words::Word;
use crate::syntax::TokenKind;

/// A symbol or an action.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub word: Word<'a>,
    /// The `name` of `[name]`.
    pub label: Option<&'a str>,
    /// The `<type>` before an action.
    pub tag: Option<Word<'a>>,
}

impl Part<'_> {
    pub fn is_action(&self) -> bool {
        self.word.kind == TokenKind::Code
    }
}

pub struct Body<'a> {
    /// The `:` or `|` before it.
    pub opening: TextRange,
    /// The head, and then each part at its number. Mid-rule actions are among them.
    pub parts: Vec<Part<'a>>,
    /// The one at the end.
    pub action: Option<Part<'a>>,
    /// `%prec`, `%empty` and their like, each with its argument.
    pub annotations: Vec<(Word<'a>, Option<Word<'a>>)>,
}

impl<'a> Body<'a> {
    pub fn head(&self) -> Part<'a> {
        self.parts[0]
    }

    /// From the first symbol to the last, or the opening if there is none.
    pub fn range(&self) -> TextRange {
        let ranges = self.parts[1..].iter().map(|part| part.word.range);
        ranges.reduce(TextRange::cover).unwrap_or(self.opening)
    }
}

/// The alternatives of a rule without syntax errors.
pub fn bodies<'a>(mut words: impl Iterator<Item = Word<'a>>) -> Vec<Body<'a>> {
    let Some(word) = words.next() else { return Vec::new() };
    let mut head = Part { word, label: None, tag: None };
    let (mut bodies, mut tag) = (Vec::<Body>::new(), None);
    while let Some(word) = words.next() {
        let label = || word.text.strip_prefix('[').map(|text| text.trim_end_matches(']').trim());
        match (word.kind, bodies.last_mut()) {
            (TokenKind::Operator | TokenKind::Bar, _) => {
                let (opening, mut parts) = (word.range, Vec::with_capacity(8));
                parts.push(head);
                bodies.push(Body { opening, parts, action: None, annotations: Vec::new() });
            }
            (_, None) => head.label = label(),
            (TokenKind::Keyword, Some(body)) => {
                let has_argument = ["%prec", "%dprec", "%merge", "%expect"]
                    .iter()
                    .any(|it| word.text.starts_with(it));
                body.annotations.push((word, has_argument.then(|| words.next()).flatten()));
            }
            (TokenKind::Symbol | TokenKind::Code, Some(body)) => {
                body.parts.push(Part { word, label: None, tag: tag.take() });
            }
            (TokenKind::Argument, _) if word.is_tag() => tag = Some(word),
            (TokenKind::Argument, Some(body)) => {
                body.parts.last_mut().into_iter().for_each(|part| part.label = label());
            }
            _ => {}
        }
    }
    for body in &mut bodies {
        body.action = body.parts.pop_if(|part| part.is_action());
    }
    bodies
}
