//! Rules and expressions as they are written. Two are equal if they say the same, wherever they stand.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use itertools::Itertools;
use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

use super::literal::Text;
use crate::syntax::Repeat;
use crate::text::quoted_units;

/// A range that takes no part in comparing.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Place(pub TextRange);

impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Hash for Place {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Word {
    pub text: SmolStr,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    /// It is `_anon` for an inline rule that has only props.
    pub name: Word,
    pub props: Vec<Prop>,
    pub parameters: Vec<Word>,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Prop {
    /// With its `@`, if it has one.
    pub name: Word,
    pub value: Vec<PropPart>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PropPart {
    pub word: Word,
    /// It is written `{name}`.
    pub is_parameter: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Marker {
    pub name: Word,
    /// It is written `~name`, and not `!name`.
    pub is_fork: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    pub kind: ExprKind,
    /// The expressions directly inside it.
    pub parts: Vec<Expr>,
    pub place: Place,
    /// How deep and how many its expressions are, with itself.
    pub depth: usize,
    pub size: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    /// The parts are its arguments.
    Name(Word),
    /// Never empty.
    Literal(Text),
    /// Code points.
    Set {
        ranges: Vec<Range<u32>>,
        is_inverted: bool,
    },
    /// `_`
    Any,
    /// `@digit` and its like, without the `@`.
    Class(&'static str),
    /// With the markers before each part, and those at the end.
    Sequence(Vec<Vec<Marker>>),
    Choice,
    Repeat(Repeat),
    /// The one part is its body.
    Inline(Word, Vec<Prop>),
    /// The parts are the token and the text.
    Specialize {
        props: Vec<Prop>,
        extends: bool,
    },
}

impl Expr {
    pub fn new(kind: ExprKind, parts: Vec<Self>, place: TextRange) -> Self {
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        let size = 1 + parts.iter().map(|part| part.size).sum::<usize>();
        Self { kind, parts, place: Place(place), depth, size }
    }

    pub fn empty(place: TextRange) -> Self {
        Self::new(ExprKind::Sequence(vec![Vec::new()]), Vec::new(), place)
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.kind, ExprKind::Sequence(_)) && self.parts.is_empty()
    }

    /// Its name, if it is one without arguments.
    pub fn bare_name(&self) -> Option<&Word> {
        match &self.kind {
            ExprKind::Name(name) if self.parts.is_empty() => Some(name),
            _ => None,
        }
    }

    /// The sides of a choice, or else itself.
    pub fn alternatives(&self) -> &[Self] {
        if self.kind == ExprKind::Choice { &self.parts } else { std::slice::from_ref(self) }
    }

    /// Itself and all that is inside it, in the order of the text.
    pub fn all(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|it| pending.extend(it.parts.iter().rev()))
        })
    }

    fn binding(&self) -> u8 {
        match self.kind {
            ExprKind::Choice => 0,
            ExprKind::Sequence(_) if !self.parts.is_empty() => 1,
            _ => 2,
        }
    }
}

/// Without props and markers, which keeps the names of instances short.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |separator, binding| {
            self.parts.iter().format_with(separator, move |part, write| {
                match part.binding() < binding {
                    true => write(&format_args!("({part})")),
                    false => write(part),
                }
            })
        };
        match &self.kind {
            ExprKind::Name(name) if self.parts.is_empty() => f.write_str(&name.text),
            ExprKind::Name(name) => write!(f, "{}<{}>", name.text, joined(", ", 0)),
            ExprKind::Literal(text) => f.write_str(&quoted_units(text)),
            ExprKind::Set { ranges, is_inverted } => {
                let set: crate::char_set::CharSet =
                    ranges.iter().map(|it| (it.start, it.end - 1)).collect();
                write!(f, "{}{set}", if *is_inverted { '!' } else { '$' })
            }
            ExprKind::Any => f.write_str("_"),
            ExprKind::Class(name) => write!(f, "@{name}"),
            ExprKind::Sequence(_) if self.parts.is_empty() => f.write_str("()"),
            ExprKind::Sequence(_) => joined(" ", 1).fmt(f),
            ExprKind::Choice => joined(" | ", 1).fmt(f),
            ExprKind::Repeat(Repeat::Optional) => write!(f, "{}?", joined("", 2)),
            ExprKind::Repeat(Repeat::ZeroOrMore) => write!(f, "{}*", joined("", 2)),
            ExprKind::Repeat(_) => write!(f, "{}+", joined("", 2)),
            ExprKind::Inline(name, _) => f.write_str(&name.text),
            ExprKind::Specialize { extends, .. } => {
                write!(
                    f,
                    "@{}<{}>",
                    if *extends { "extend" } else { "specialize" },
                    joined(", ", 0)
                )
            }
        }
    }
}

/// Turns the places within an item into places in the file.
pub trait Shift {
    fn shift(&mut self, offset: TextSize);
}

impl<T: Shift> Shift for Vec<T> {
    fn shift(&mut self, offset: TextSize) {
        self.iter_mut().for_each(|it| it.shift(offset));
    }
}

impl Shift for Word {
    fn shift(&mut self, offset: TextSize) {
        self.place.0 += offset;
    }
}

impl Shift for Prop {
    fn shift(&mut self, offset: TextSize) {
        self.name.shift(offset);
        self.value.iter_mut().for_each(|part| part.word.shift(offset));
    }
}

impl Shift for Rule {
    fn shift(&mut self, offset: TextSize) {
        self.name.shift(offset);
        self.props.shift(offset);
        self.parameters.shift(offset);
        self.body.shift(offset);
    }
}

impl Shift for Expr {
    fn shift(&mut self, offset: TextSize) {
        self.place.0 += offset;
        self.parts.shift(offset);
        match &mut self.kind {
            ExprKind::Name(name) => name.shift(offset),
            ExprKind::Sequence(markers) => {
                markers.iter_mut().flatten().for_each(|marker| marker.name.shift(offset));
            }
            ExprKind::Inline(name, props) => {
                name.shift(offset);
                props.shift(offset);
            }
            ExprKind::Specialize { props, .. } => props.shift(offset),
            _ => {}
        }
    }
}
